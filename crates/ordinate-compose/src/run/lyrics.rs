//! Syllables that wait for their notes.

use std::collections::VecDeque;

use ordinate_report::Place;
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

    /// The next syllable, or `""` after the last.
    pub(super) fn next(&mut self) -> String {
        self.0.pop_front().unwrap_or_default()
    }

    /// Tells `log` how many are left of those that were written at `place`.
    pub(super) fn report(&self, place: &Place, log: &mut Log) {
        log.unsung.insert(place.clone(), self.0.len());
    }
}
