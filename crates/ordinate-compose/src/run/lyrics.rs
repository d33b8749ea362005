//! Syllables that wait for their notes.

use std::collections::VecDeque;

use ordinate_report::{Place, Result, Warning};
use ordinate_score::Note;
use ordinate_score::marks::syllables;

use super::log::Log;

/// What is left of some `lyrics`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lyrics(VecDeque<String>);

impl Lyrics {
    pub(crate) fn new(text: &str) -> Self {
        Self(syllables(text).map(|syllable| syllable.as_str().to_owned()).collect())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The work of making those that are left.
    pub(super) fn work(&self) -> usize {
        self.0.iter().map(|syllable| 8 + syllable.len()).sum()
    }

    /// The next syllable, or `""` after the last.
    pub(super) fn next(&mut self) -> String {
        self.0.pop_front().unwrap_or_default()
    }

    /// `notes`, which are in order, with the next syllable on the highest at each onset.
    pub(crate) fn sing(&mut self, notes: impl Iterator<Item = Note>) -> Result<Vec<Note>> {
        let mut notes: Vec<_> = notes.collect();
        for chord in notes.chunk_by_mut(|a, b| a.onset() == b.onset()) {
            let mut syllable = self.next();
            for note in chord.iter_mut().rev() {
                *note = note.with_lyric(std::mem::take(&mut syllable))?;
            }
        }
        Ok(notes)
    }

    /// The warning for any syllables that are left.
    pub(crate) fn unsung(&self) -> Option<Warning> {
        (!self.is_empty()).then(|| Log::unsung(self.0.len()))
    }

    /// Tells `log` how many are left of those that were written at `place`.
    pub(super) fn report(&self, place: &Place, log: &mut Log) {
        log.unsung.insert(place.clone(), self.0.len());
    }
}
