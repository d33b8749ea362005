//! The music of a voice or a phrase as it is made: notes, and plays that are not yet written out.
//!
//! A play stays a reference until it has been counted, so phrases that multiply past the limit are
//! refused before they take any memory.

use std::sync::Arc;

use ordinate_report::{Error, Place, Result};
use ordinate_score::{Instrument, Note};
use ordinate_time::Ratio;

use super::change::Change;
use super::clock::too_fine;

/// Notes on the clock of a voice or a phrase. One with velocity 0 waits for the voice's dynamics.
#[derive(Debug, Default)]
pub(crate) struct Passage {
    pub(crate) notes: Vec<Note>,
    pub(crate) plays: Vec<Playing>,
    /// How many notes and rests it makes, its plays' included.
    pub(crate) steps: u64,
    /// The latest end of any step.
    pub(crate) length: Ratio,
}

/// A phrase that has been generated.
#[derive(Debug)]
pub(crate) struct MadePhrase {
    pub(crate) passage: Passage,
    /// How deep phrases lie within it, itself included.
    pub(crate) depth: usize,
}

/// A phrase, changed and played `times` over from `start`.
#[derive(Debug)]
pub(crate) struct Playing {
    pub(crate) phrase: Arc<MadePhrase>,
    pub(crate) change: Change,
    pub(crate) start: Ratio,
    pub(crate) times: u64,
    /// Where its notes are cut.
    pub(crate) cut: Option<Ratio>,
    pub(crate) instrument: Option<Instrument>,
    pub(crate) place: Place,
}

/// Makes room for `more` notes. It grows by a quarter, so that the largest pieces waste little.
#[inline]
pub(crate) fn make_room(notes: &mut Vec<Note>, more: usize) {
    if notes.capacity() - notes.len() < more {
        notes.reserve_exact(more.max(notes.len() / 4).max(16));
    }
}

/// `note` cut at `end`, unless it starts there or later.
pub(crate) fn cut(note: Note, end: Ratio) -> Result<Option<Note>> {
    if note.onset().to_f64() + note.duration().to_f64() < end.to_f64() * (1.0 - 1e-9) {
        return Ok(Some(note));
    }
    let room = end.checked_sub(note.onset()).ok_or_else(too_fine)?;
    Ok(room
        .is_positive()
        .then(|| note.with_times_unchecked(note.onset(), note.duration().min(room))))
}

impl MadePhrase {
    /// All its notes, in no set order.
    pub(crate) fn notes(&self) -> Result<Vec<Note>> {
        let mut notes = self.passage.notes.clone();
        for playing in &self.passage.plays {
            playing.write(&mut notes)?;
        }
        Ok(notes)
    }
}

impl Passage {
    /// All its notes, in no set order. An error names the `bar` of its time.
    pub(crate) fn into_notes(mut self, bar: &dyn Fn(Ratio) -> i64) -> Result<Vec<Note>> {
        self.write_plays(bar)?;
        Ok(self.notes)
    }

    /// Makes notes of the plays so far.
    pub(crate) fn write_plays(&mut self, bar: &dyn Fn(Ratio) -> i64) -> Result<()> {
        self.plays.drain(..).try_for_each(|playing| {
            playing.write(&mut self.notes).map_err(|error| error.in_bar(bar(playing.start)))
        })
    }
}

impl Playing {
    fn write(&self, out: &mut Vec<Note>) -> Result<()> {
        let blame = |error: Error| error.at(&self.place);
        let length = self.phrase.passage.length;
        let notes = self
            .phrase
            .notes()
            .and_then(|notes| self.change.apply(notes, length))
            .map_err(blame)?;
        let period = length.checked_mul(self.change.stretch).ok_or_else(|| blame(too_fine()))?;
        for turn in 0..if notes.is_empty() { 0 } else { self.times } {
            let offset = period.checked_mul(turn).and_then(|time| time.checked_add(self.start));
            make_room(out, notes.len());
            for note in &notes {
                let onset = offset
                    .and_then(|offset| offset.checked_add(note.onset()))
                    .ok_or_else(|| blame(too_fine()))?;
                let note = note
                    .with_times_unchecked(onset, note.duration())
                    .with_instrument(note.instrument().or(self.instrument));
                out.extend(self.cut.map_or(Ok(Some(note)), |end| cut(note, end)).map_err(blame)?);
            }
        }
        Ok(())
    }
}
