//! Which element made each note, for the preview. A note has no room for that, so only a traced
//! rendering keeps it, among the note's rare things.

use std::sync::{Mutex, PoisonError};

use ordinate_report::Place;

/// The most elements that are numbered, since rare things are limited and never freed.
const MAX_TRACED: usize = 100_000;

/// The places of the elements of music, numbered from 1.
#[derive(Debug, Default)]
pub(crate) struct Trace(Mutex<Vec<Place>>);

impl Trace {
    /// A new number for `place`, or 0 if there are too many.
    pub(crate) fn number(&self, place: &Place) -> usize {
        let mut places = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if places.len() == MAX_TRACED {
            return 0;
        }
        places.push(place.clone());
        places.len()
    }

    pub(crate) fn take(&self) -> Vec<Place> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
