//! Which voices the rules of which others read, and so the order in which voices are made.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use ordinate_report::{Error, Place, Result, Warning, quoted};

use super::effort::Effort;
use super::heard::Heard;
use crate::build::Written;
use crate::render::findings::Findings;
use crate::render::scope::{bare, unknown};

/// What the rules of each voice ask for, gathered while a piece is checked.
#[derive(Debug, Default)]
pub(crate) struct Casting {
    /// The names that each checked voice reads.
    listens: Vec<Vec<Written<String>>>,
    /// Those of the voice being checked.
    present: Vec<Written<String>>,
    present_searches: bool,
    searching_voices: u64,
    /// The reserves that all phrases share.
    pub(crate) phrase_effort: Effort,
}

/// The order in which voices are made, and what those made so far hold.
#[derive(Debug, Default)]
pub(crate) struct Ensemble {
    /// Each voice's round: it reads only voices of earlier ones.
    pub(crate) rounds: Vec<usize>,
    /// The voices that rules read, by name; `None` until one is made.
    heard: BTreeMap<String, Option<Arc<Heard>>>,
    effort: Effort,
}

impl Casting {
    /// Notes that the voice being checked reads `with`, and returns that name.
    pub(super) fn listen(&mut self, with: &Written<String>, in_phrase: bool) -> Result<String> {
        if in_phrase {
            let error = Error::new(format!(
                "a rule in a phrase cannot read the voice {}",
                quoted(&with.value)
            ))
            .help("a phrase is made once, before any voice: move the generator into a voice");
            return Err(with.blame("with", error));
        }
        self.present.push(with.clone());
        Ok(bare(&with.value).to_owned())
    }

    pub(super) fn count_a_search(&mut self) {
        self.present_searches = true;
    }

    /// Closes the list of the voice that has just been checked.
    pub(crate) fn end_voice(&mut self) {
        self.listens.push(std::mem::take(&mut self.present));
        self.searching_voices += u64::from(std::mem::take(&mut self.present_searches));
    }

    /// Orders the voices, which have these `names`. It reports unknown names and circles.
    pub(crate) fn ensemble(&self, names: &[&str], findings: &mut Findings) -> Ensemble {
        let numbers: HashMap<&str, usize> = names.iter().map(|name| bare(name)).zip(0..).collect();
        let mut heard = BTreeMap::new();
        let mut reads: Vec<Vec<(usize, &Written<String>)>> = Vec::new();
        for (listens, name) in self.listens.iter().zip(names) {
            let known = listens.iter().filter_map(|with| {
                let others = names.iter().copied().filter(|other| other != name);
                let number = with.judge("with", |name| {
                    numbers.get(bare(name)).ok_or_else(|| unknown("voice", name, others)).copied()
                });
                let number = findings.keep(number)?;
                heard.insert(bare(names[number]).to_owned(), None);
                Some((number, with))
            });
            reads.push(known.collect());
        }
        let rounds = findings.keep(rounds(&reads, names)).unwrap_or_default();
        Ensemble { rounds, heard, effort: Effort::shared_by(self.searching_voices) }
    }
}

/// For each voice, the length of the longest chain of voices that it waits for.
fn rounds(reads: &[Vec<(usize, &Written<String>)>], names: &[&str]) -> Result<Vec<usize>> {
    let mut rounds: Vec<Option<usize>> = vec![None; reads.len()];
    let mut is_entered = vec![false; reads.len()];
    for first in 0..reads.len() {
        let mut chain = vec![(first, reads[first].iter())];
        while let Some((voice, unread)) = chain.last_mut() {
            is_entered[*voice] = true;
            match unread.find(|(other, _)| rounds[*other].is_none()) {
                Some(&(other, with)) if is_entered[other] => {
                    let circle = chain.iter().map(|link| link.0).skip_while(|&link| link != other);
                    return Err(with.blame("with", in_a_circle(circle.map(|link| names[link]))));
                }
                Some(&(other, _)) => chain.push((other, reads[other].iter())),
                None => {
                    let latest = reads[*voice].iter().filter_map(|read| rounds[read.0]).max();
                    rounds[*voice] = Some(latest.map_or(0, |latest| latest + 1));
                    chain.pop();
                }
            }
        }
    }
    Ok(rounds.into_iter().flatten().collect())
}

fn in_a_circle<'a>(circle: impl Iterator<Item = &'a str>) -> Error {
    /// The most voices of a circle that the message names.
    const NAMED: usize = 12;
    let mut names: Vec<String> = circle.take(NAMED + 1).map(quoted).collect();
    if let [only] = &names[..] {
        return Error::new(format!("a rule of {only} reads its own voice"))
            .help("`with` names another voice; `leap` and `fresh` compare a line with itself");
    }
    names.iter_mut().skip(NAMED).for_each(|name| *name = "…".into());
    names.push(names[0].clone());
    Error::new(format!("these voices read one another in a circle: {}", names.join(" → ")))
        .help("one of them must be made first: keep the rules between two voices in just one")
}

impl Ensemble {
    /// Whether some rule reads the voice `name`.
    pub(crate) fn reads(&self, name: &str) -> bool {
        self.heard.contains_key(bare(name))
    }

    pub(crate) fn add(&mut self, name: &str, heard: Heard) {
        self.heard.insert(bare(name).to_owned(), Some(Arc::new(heard)));
    }

    /// What one voice's searches start with.
    pub(crate) fn searches(&self) -> Searches<'_> {
        Searches { ensemble: Some(self), effort: self.effort, ..Searches::default() }
    }
}

/// What the searches of one voice or phrase share.
#[derive(Debug, Default)]
pub(crate) struct Searches<'a> {
    ensemble: Option<&'a Ensemble>,
    pub(crate) effort: Effort,
    /// For each broken preference, by its place and name: its turn, how many notes, and the first bar.
    breaches: HashMap<(Place, String), (usize, usize, i64)>,
}

impl Searches<'_> {
    /// The voice `name`, unless it failed, which it has reported.
    pub(super) fn heard(&self, name: &str) -> Result<Arc<Heard>> {
        let heard = self.ensemble.and_then(|ensemble| ensemble.heard.get(name)?.clone());
        heard.ok_or_else(Error::already_reported)
    }

    pub(super) fn add_breach(&mut self, place: &Place, name: &str, notes: usize, bar: i64) {
        let new = (self.breaches.len(), 0, bar);
        let (_, count, first) = self.breaches.entry((place.clone(), name.into())).or_insert(new);
        (*count, *first) = (*count + notes, bar.min(*first));
    }

    /// A remark on each preference that was broken.
    pub(crate) fn into_remarks(self) -> Vec<Warning> {
        let mut breaches: Vec<_> = self.breaches.into_iter().collect();
        breaches.sort_by_key(|&(_, (turn, ..))| turn);
        let remark = |((place, name), (_, notes, bar)): ((Place, String), (usize, usize, i64))| {
            let message = match notes {
                1 => format!("1 note breaks the preference {}", quoted(name)),
                _ => {
                    format!("{notes} notes break the preference {}, from this bar on", quoted(name))
                }
            };
            let help = "raise its `weight` to have it broken less, or take that off to forbid it";
            Warning::new(message).help(help).at(&place).in_bar(bar)
        };
        breaches.into_iter().map(remark).collect()
    }
}
