//! The rules of a generator, from one search to the next.

use std::sync::Arc;

use ordinate_chance::{Path, Running};
use ordinate_report::{Error, Result, quoted};
use ordinate_score::Pitch;

use super::beam::{self, Sweep};
use super::breaches::Breaches;
use super::clause::Clause;
use super::dive;
use super::effort::Effort;
use super::failure::failure;
use super::heard::Feed;
use super::judge::{Judge, Level, Past};
use super::slot::{Chord, Request};
use super::state::{Position, Replay, Search};
use crate::source::SourceState;

/// The notes of its line that a voice with no end remembers: as many as `fresh` can look at.
const REMEMBERED: usize = 1000;

/// The checked rules of a generator, and the line that it has made under them.
#[derive(Clone, Debug)]
pub(crate) struct Rules {
    clauses: Vec<Clause>,
    /// The voices that they read, by name.
    voices: Vec<(String, Arc<Feed>)>,
    /// Where the order of listed pitches comes from.
    path: Path,
    /// The pitch of each note so far; of a chord, the highest.
    line: Vec<Pitch>,
    past: Past,
}

impl Rules {
    pub(crate) fn new(clauses: Vec<Clause>, voices: Vec<(String, Arc<Feed>)>, path: Path) -> Self {
        Self { clauses, voices, path, line: Vec::new(), past: Past::default() }
    }

    /// Finds the pitches of the slots of `request` from the first on, and leaves `source` after them.
    pub(crate) fn search(
        &mut self,
        request: Request<'_>,
        source: &mut SourceState,
        effort: &mut Effort,
        breaches: &mut Breaches,
    ) -> Result<Vec<Option<Chord>>> {
        let (slots, earlier) = (request.slots, self.line.len());
        let bar = |slot: usize| request.clock.bar(slots[slot].step.time);
        let unread = request.is_open.then(|| self.clauses.clone());
        let judge = Judge::new(&mut self.clauses, &self.voices, &self.past, request)?;
        let mut search = Search::new(judge, request, source, self.path, &mut self.line);
        let root = search.root(&source.running)?;
        let found = dive::find(&mut search, &root, effort.for_finding(slots.len()))?;
        check_voices(&search)?;
        let finding = search.spent;
        let mut choices = found.map_err(|blockage| {
            effort.spend(slots.len(), finding, 0);
            failure(&search, &blockage, &source.place).in_bar(bar(blockage.furthest))
        })?;
        let until = finding + effort.for_improving(slots.len());
        let mut best = cheapest(&mut search, &source.running, &root, &mut choices, until)?;
        check_voices(&search)?;
        effort.spend(slots.len(), finding, search.spent - finding);

        if let Some(unread) = unread {
            // The window ends just before a note, so that the rules know which note follows the last.
            let kept = best.notes.partition_point(|&slot| slot < slots.len().div_ceil(2));
            search.slots = &slots[..best.notes.get(kept).map_or(slots.len(), |&slot| slot)];
            search.line.truncate(earlier);
            best = search.replay(&source.running, &choices[..kept])?;
            self.clauses = unread;
            Judge::new(
                &mut self.clauses,
                &[],
                &self.past,
                Request { slots: search.slots, ..request },
            )?;
        }
        for (clause, breach) in self.clauses.iter().zip(best.breaches) {
            breach.into_iter().for_each(|(notes, first)| breaches.add(clause, notes, bar(first)));
        }
        self.past = search.judge.past_after(best.notes.last().copied());
        source.running = best.end.source;
        Ok(best.chords)
    }

    /// Frees the notes of its line that only a script's own rule could still look at.
    pub(crate) fn forget(&mut self) {
        if self.line.len() >= 2 * REMEMBERED {
            self.past.forgotten += self.line.drain(..self.line.len() - REMEMBERED).len();
        }
    }
}

/// Puts cheaper `choices` in their place, if it finds any. Their pitches are left on the search's line.
fn cheapest(
    search: &mut Search<'_>,
    source: &Running,
    root: &Position,
    choices: &mut Vec<u32>,
    until: u64,
) -> Result<Replay> {
    let earlier = search.line.len();
    loop {
        let looks_back = search.judge.looks_back(Level::Weighed);
        let guide = search.replay(source, choices)?;
        if guide.cost == 0 {
            return Ok(guide);
        }
        search.line.truncate(earlier);
        if search.judge.looks_back(Level::Weighed) != looks_back {
            continue;
        }
        let sweep = beam::sweep(search, root, &guide, until)?;
        search.line.truncate(earlier);
        match sweep {
            Sweep::Found(cheaper) => *choices = cheaper,
            Sweep::Nothing => {}
            Sweep::Again => continue,
        }
        return search.replay(source, choices);
    }
}

/// Fails if a closure asked for a voice that it was not given.
fn check_voices(search: &Search<'_>) -> Result<()> {
    let Some((name, place)) = search.judge.stranger.get() else { return Ok(()) };
    Err(Error::new(format!("the rule reads the voice {}, but does not name it", quoted(name)))
        .help("name it with the rule's `with`, so that it is made first")
        .at(place))
}
