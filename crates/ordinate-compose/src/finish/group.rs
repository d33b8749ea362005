//! Voices that share rules: their scouts run ahead, and hand what they see to one search.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ordinate_chance::Step;
use ordinate_report::{Limits, Result};
use ordinate_score::Note;
use ordinate_time::Ratio;

use super::voice::VoiceRun;
use crate::run::{Choir, Solver};
use crate::search::{Breaches, Cast, Chord, Entry, Joint, Slot};
use crate::time::Clock;
use crate::value::overflow;

/// About how many steps of each voice are searched at once, where they have no end.
const WINDOW: usize = 32;

/// The search of a choir, or of one voice.
#[derive(Debug)]
pub(crate) struct Group(Mutex<State>);

#[derive(Debug)]
struct State {
    scouts: Vec<VoiceRun>,
    joint: Joint,
    score: Arc<Clock>,
    limits: Limits,
    /// How far the scouts have been, if the voices have no end.
    seen: Option<Ratio>,
    /// The time before which all pitches are found, unless all are, or the search has failed.
    found: Result<Option<Ratio>>,
}

impl Group {
    pub(crate) fn new(
        scouts: Vec<VoiceRun>,
        joint: Joint,
        is_endless: bool,
        score: Arc<Clock>,
        limits: Limits,
    ) -> Self {
        let (seen, found) = (is_endless.then_some(Ratio::ZERO), Ok(Some(Ratio::ZERO)));
        Self(Mutex::new(State { scouts, joint, score, limits, seen, found }))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Solver for Group {
    fn through(&self, time: Ratio) -> Result<()> {
        let mut state = self.state();
        while state.found.clone()?.is_some_and(|until| until <= time) {
            // All the voices then tell the same error, so it is reported once.
            state.found = state.search().map_err(|error| state.scouts[0].blame(error));
        }
        Ok(())
    }

    fn take(&self, step: (usize, usize, u64)) -> Option<(Slot, Option<Chord>)> {
        self.state().joint.found.remove(&step)
    }

    fn breaches(&self, voice: usize) -> Breaches {
        std::mem::take(&mut self.state().joint.breaches[voice])
    }
}

impl State {
    fn search(&mut self) -> Result<Option<Ratio>> {
        loop {
            self.seen =
                self.seen.map(|seen| seen.checked_add(1).ok_or_else(overflow)).transpose()?;
            (0..self.scouts.len()).try_for_each(|voice| self.scout(voice))?;
            self.seen =
                self.seen.filter(|_| self.scouts.iter().any(|scout| scout.frontier().is_some()));
            let is_seen =
                |entry: &&Entry| self.seen.is_some_and(|seen| entry.slot.score_time <= seen);
            self.limits.work(self.scouts.len() + self.joint.pending.len())?;
            if self.seen.is_none()
                || self.joint.pending.iter().filter(is_seen).count()
                    >= WINDOW * self.scouts.len().max(2)
            {
                return self.joint.search(self.seen, &self.score, &self.limits);
            }
        }
    }

    /// Runs one scout on, and takes what it has seen.
    fn scout(&mut self, voice: usize) -> Result<()> {
        let (scout, joint) = (&mut self.scouts[voice], &mut self.joint);
        match self.seen {
            Some(time) => scout.advance_through(time),
            None => scout.advance(true),
        }
        if let Some((_, error)) = scout.fault() {
            return Err(error);
        }
        let Choir::Scout(seen) = &mut scout.cx.choir else { return Ok(()) };
        seen.generators
            .drain(..)
            .for_each(|(id, source, rules)| joint.add_generator(voice, id, source, rules));
        for ((id, first), has_begun) in seen.passes.drain(..) {
            if has_begun {
                joint.open_passes.insert((voice, id, first))
            } else {
                joint.open_passes.remove(&(voice, id, first))
            };
        }
        joint.pending.extend(seen.entries.drain(..).map(|entry| Entry { voice, ..entry }));
        let mut written = scout.finisher.heard.replace(Vec::new()).unwrap_or_default();
        written.retain(|note| scout.finisher.length.is_none_or(|end| note.onset() < end));
        written.sort_by_key(|note| (note.onset(), note.line()));
        for chord in written.chunk_by(|a, b| (a.onset(), a.line()) == (b.onset(), b.line())) {
            joint.pending.push(entry(chord, voice, &scout.cx.clock)?);
            Joint::check_size(joint.pending.len())?;
        }
        Joint::check_size(joint.pending.len())
    }
}

/// Written notes that start together, and are on the score's clock.
fn entry(notes: &[Note], voice: usize, clock: &Clock) -> Result<Entry> {
    let (score_time, mut pitches) =
        (notes[0].onset(), Vec::from_iter(notes.iter().map(Note::pitch)));
    let end = notes
        .iter()
        .filter_map(|note| score_time.checked_add(note.duration()))
        .max()
        .ok_or_else(overflow)?;
    let time = clock.own_time(score_time)?;
    let length = clock.own_time(end)?.checked_sub(time);
    let step = Step { duration: length, sustain: length, ..Step::new(0, time) };
    let cast = Cast::Fixed(Chord::of(&mut pitches).ok_or_else(overflow)?);
    let slot = Slot { step, score_time, sounds: true, size: 1, reader: Default::default(), cast };
    Ok(Entry { voice, line: notes[0].line(), slot, end, pass: None })
}
