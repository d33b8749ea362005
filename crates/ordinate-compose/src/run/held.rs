//! Notes that have been made ahead of their time.

use std::collections::BTreeMap;

use ordinate_time::Ratio;

use crate::value::Draft;

/// Notes as they are made: first those that are written or generated, then those of played phrases.
/// Notes with one onset and one pitch keep that order in their part.
pub(crate) type Made = [Vec<Draft>; 2];

/// Notes that wait until all earlier ones are made. They come out by onset, and then as they went in.
#[derive(Debug, Default)]
pub(crate) struct Held {
    notes: [BTreeMap<(Ratio, u64), Draft>; 2],
    count: u64,
}

impl Held {
    /// Takes the notes of `made` that come after the first `kept`.
    pub(crate) fn take(&mut self, made: &mut Made, kept: [usize; 2]) {
        for ((held, made), kept) in self.notes.iter_mut().zip(made).zip(kept) {
            for note in made.drain(kept..) {
                self.count += 1;
                held.insert((note.onset(), self.count), note);
            }
        }
    }

    /// Gives back those that start `before` a time, or all.
    pub(crate) fn release(&mut self, before: Option<Ratio>, made: &mut Made) {
        for (held, made) in self.notes.iter_mut().zip(made) {
            while let Some(first) = held.first_entry()
                && before.is_none_or(|time| first.key().0 < time)
            {
                made.push(first.remove());
            }
        }
    }
}
