//! Checking a generator's rules, and starting their sources.

use ordinate_chance::{Domain, Path, Read, Source, Step};
use ordinate_report::{Error, Place, Result, quoted};
use ordinate_score::{IntoPitch, Pitch};
use ordinate_time::{Ratio, Time, Value};

use super::Rules;
use super::measure::{OCTAVE, micro};
use crate::build::{Predicate, Rule, RuleKind, Written};
use crate::render::compiler::Compiler;
use crate::render::generator::playable;
use crate::render::host::{Drawn, Purpose};
use crate::render::scope::Site;
use crate::render::words;

/// The most rules that one generator may have.
const MOST_RULES: usize = 1000;
const LAST: Domain = Domain {
    allows: |last| (0.0..=1000.0).contains(&last) && last.fract() == 0.0,
    words: "a whole number from 0 to 1000",
};
const WEIGHT: Domain =
    Domain { allows: |weight| (0.0..=1e12).contains(&weight), words: "from 0 to 1e12" };

/// A checked rule.
#[derive(Clone, Debug)]
pub(super) struct Clause {
    pub(super) name: String,
    pub(super) test: Test,
    /// Its own numbers: `min` and `max` of a range, `max` of a leap, or `last`.
    pub(super) numbers: [Option<Number>; 2],
    pub(super) weight: Option<Number>,
    /// Its pitches or distances, in millionths of a semitone, in ascending order.
    pub(super) list: Vec<i64>,
    /// Which of [`Rules::voices`] it is about, if it is about one.
    pub(super) voice: usize,
    pub(super) from: Option<Ratio>,
    pub(super) to: Option<Ratio>,
    pub(super) place: Place,
}

#[derive(Clone, Debug)]
pub(super) enum Test {
    Range,
    Leap,
    Fresh,
    Start,
    End,
    Intervals,
    Above,
    Below,
    NoParallels,
    NoDirect,
    Own(Predicate),
}

/// A number of a rule, which is read at each onset.
#[derive(Clone, Debug)]
pub(super) struct Number {
    pub(super) source: Drawn,
    name: &'static str,
    domain: Domain,
}

impl Number {
    pub(super) fn read(&mut self, step: &Step) -> Result<f64> {
        self.source.next(step, |value| self.domain.check(self.name, words::number(value)?))
    }
}

impl Compiler<'_> {
    /// Checks `rules`, and reports their mistakes. Their streams lie under `path`.
    pub(crate) fn rules(&mut self, rules: &[Rule], site: &Site, path: Path) -> Rules {
        if let Some(extra) = rules.get(MOST_RULES) {
            let error = Error::new(format!("the generator has more than {MOST_RULES} rules"));
            self.findings.report(error.help("split it into several generators").at(&extra.place));
        }
        let mut voices = Vec::new();
        let clauses = (0..)
            .zip(rules.iter().take(MOST_RULES))
            .map(|(index, rule)| self.clause(rule, site, path.index(index), &mut voices))
            .collect();
        if !site.in_phrase {
            self.casting.count_a_search();
        }
        Rules { clauses, voices, path: path.name("order"), line: Vec::new(), last_note: None }
    }

    fn clause(&mut self, rule: &Rule, site: &Site, path: Path, voices: &mut Vec<String>) -> Clause {
        let mut number = |source: Option<&Source>, place: &Place, name, domain| {
            let written = Written { value: source?.clone(), place: place.clone() };
            let number = self.rule_number(&written, site, path, name, domain);
            self.findings.keep(number)
        };
        let weight = rule.weight.as_ref();
        let weight = weight.and_then(|it| number(Some(&it.value), &it.place, "weight", WEIGHT));
        let mut own =
            |source: Option<&Source>, name, domain| number(source, &rule.place, name, domain);
        let (test, numbers) = match &rule.kind {
            RuleKind::Range { min, max } => (
                Test::Range,
                [own(min.as_ref(), "min", Domain::ANY), own(max.as_ref(), "max", Domain::ANY)],
            ),
            RuleKind::Leap { max } => {
                (Test::Leap, [own(max.as_ref(), "max", Domain::NOT_NEGATIVE), None])
            }
            RuleKind::Fresh { last } => (Test::Fresh, [own(Some(last), "last", LAST), None]),
            RuleKind::Start => (Test::Start, [None, None]),
            RuleKind::End => (Test::End, [None, None]),
            RuleKind::Intervals => (Test::Intervals, [None, None]),
            RuleKind::Above => (Test::Above, [None, None]),
            RuleKind::Below => (Test::Below, [None, None]),
            RuleKind::NoParallels => (Test::NoParallels, [None, None]),
            RuleKind::NoDirect => (Test::NoDirect, [None, None]),
            RuleKind::Own { holds, .. } => (Test::Own(holds.clone()), [None, None]),
        };
        self.findings.keep(check_bounds(rule));
        let list = self.findings.keep(list(rule)).unwrap_or_default();
        let (from, to) = self.reach(rule, site);
        let mut voice = 0;
        for with in &rule.with {
            let name = self.casting.listen(with, site.in_phrase);
            let Some(name) = self.findings.keep(name) else { continue };
            voice = voices.iter().position(|known| *known == name).unwrap_or(voices.len());
            if voice == voices.len() {
                voices.push(name);
            }
        }
        let (name, place) = (rule.name().to_owned(), rule.place.clone());
        Clause { name, test, numbers, weight, list, voice, from, to, place }
    }

    fn rule_number(
        &mut self,
        written: &Written<Source>,
        site: &Site,
        path: Path,
        name: &'static str,
        domain: Domain,
    ) -> Result<Number> {
        let check = |value: &Value| domain.check(name, words::number(value)?).map(drop);
        let source = self.start(written, site, path.name(name), Purpose::new(name, &check))?;
        if source.reads.has(Read::Pitch) || source.reads.has(Read::Degree) {
            let error = Error::new(format!("a rule's `{name}` cannot read the pitch"));
            return Err(source.blame(error.help("it is read before the pitches are searched for")));
        }
        Ok(Number { source, name, domain })
    }

    /// Its `from` and its `to`.
    fn reach(&mut self, rule: &Rule, site: &Site) -> (Option<Ratio>, Option<Ratio>) {
        let mut position = |time: Option<&Written<Time>>, attribute| {
            let Written { value, place } = time?;
            let position = self.findings.position(value, site.clock.meters(), place, attribute);
            self.findings.keep(position)
        };
        let (from, to) = (position(rule.from.as_ref(), "from"), position(rule.to.as_ref(), "to"));
        if let Some((to, written)) = to.zip(rule.to.as_ref())
            && to <= from.unwrap_or_default()
        {
            let error = Error::new(format!(
                "the rule applies from {} to {to}, which is no time at all",
                from.unwrap_or_default()
            ));
            self.findings.report(written.blame("to", error.help("put `to` later than `from`")));
        }
        (from, to)
    }
}

/// Fails for a range or a leap that says nothing, and for a range that is upside down.
fn check_bounds(rule: &Rule) -> Result<()> {
    let constant = |source: &Source| words::number(source.value()?).ok();
    let error = match &rule.kind {
        RuleKind::Range { min: None, max: None } => {
            Error::new("the range has no ends").help("give it a `min`, a `max` or both")
        }
        RuleKind::Range { min: Some(min), max: Some(max) }
            if constant(min).zip(constant(max)).is_some_and(|(min, max)| min > max) =>
        {
            Error::new("the range's `min` lies above its `max`").help("swap them")
        }
        RuleKind::Leap { max: None } if rule.list.is_none() => Error::new("the leap has no limit")
            .help("give it a `max`, a list of distances to `allow`, or both"),
        _ => return Ok(()),
    };
    Err(error.at(&rule.place))
}

/// The pitches or distances that `rule` lists.
fn list(rule: &Rule) -> Result<Vec<i64>> {
    let Some(values) = &rule.list else { return Ok(Vec::new()) };
    let (attribute, read): (_, fn(&Value) -> Result<i64>) = match rule.kind {
        RuleKind::Start | RuleKind::End => ("pitch", listed_pitch),
        RuleKind::Leap { .. } => ("allow", distance),
        RuleKind::Intervals => ("allow", |value| Ok(distance(value)? % OCTAVE)),
        _ => ("intervals", |value| Ok(distance(value)? % OCTAVE)),
    };
    let place = rule.place.attribute(attribute);
    let values = values.clone().map_err(|error| error.at(&place))?;
    if values.is_empty() {
        let error = Error::new(format!("`{attribute}` lists nothing"));
        return Err(error.help("list at least one value, or take the rule out").at(&place));
    }
    let read = |value| read(value).map_err(|error| error.at(&place.item(&value.to_string())));
    let mut list = values.iter().map(read).collect::<Result<Vec<i64>>>()?;
    list.sort_unstable();
    list.dedup();
    Ok(list)
}

fn listed_pitch(value: &Value) -> Result<i64> {
    if value.members().is_some() {
        return Err(Error::new(format!("{} is a chord, where a pitch is wanted", quoted(value)))
            .help("the rule judges a chord by its highest note: list that"));
    }
    let pitch: Pitch = value.into_pitch()?;
    playable(pitch).map(|()| pitch.micro().into())
}

fn distance(value: &Value) -> Result<i64> {
    match words::number(value)? {
        semitones @ 0.0..=128.0 => Ok(micro(semitones)),
        _ => Err(Error::new(format!("{} is not a distance from 0 to 128", quoted(value)))
            .help("count semitones without a sign: each stands for both up and down")),
    }
}
