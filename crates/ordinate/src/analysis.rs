//! Counts of a score's notes, as tables to draw from.

use std::collections::{BTreeMap, HashMap};

use ordinate_chance::Table;
use ordinate_score::{Note, Part, Score};

/// Counts the notes of a [`Score`] or a [`Part`]. Drums and grace notes do not count, and a
/// microtone counts as its nearest key. What never occurs is not in the table.
///
/// ```
/// use ordinate::prelude::*;
///
/// let score = piece("").voice(voice("A").then(notes("C4 D4 E4 C5"))).render()?;
/// assert_eq!(score.pitch_class_counts(), Table::from_pairs([(0, 2), (2, 1), (4, 1)])?);
/// assert_eq!(score.interval_counts(), Table::from_pairs([(2, 2), (8, 1)])?);
/// # Ok::<(), ordinate::Error>(())
/// ```
pub trait Analysis: sealed::Parts {
    /// How many notes have each pitch class, from 0 for C to 11 for B.
    fn pitch_class_counts(&self) -> Table {
        let notes = self.as_parts().iter().flat_map(pitched);
        counts(notes.map(|note| note.pitch().key().rem_euclid(12)))
    }

    /// How often each interval leads from a note to the next in its part and
    /// [`line`](Note::line): in semitones, below 0 if it falls. A chord counts as its top note.
    fn interval_counts(&self) -> Table {
        counts(self.as_parts().iter().flat_map(intervals))
    }
}

impl Analysis for Score {}
impl Analysis for Part {}

mod sealed {
    use super::{Part, Score};

    pub trait Parts {
        fn as_parts(&self) -> &[Part];
    }

    impl Parts for Score {
        fn as_parts(&self) -> &[Part] {
            self.parts()
        }
    }

    impl Parts for Part {
        fn as_parts(&self) -> &[Part] {
            std::slice::from_ref(self)
        }
    }
}

fn pitched(part: &Part) -> impl DoubleEndedIterator<Item = &Note> {
    part.notes().iter().filter(|note| !part.instrument_of(note).is_drums())
}

fn intervals(part: &Part) -> impl Iterator<Item = i32> {
    // Read backwards, a chord gives its top note first.
    let mut later: HashMap<usize, &Note> = HashMap::new();
    pitched(part).rev().filter_map(move |note| match later.get(&note.line()) {
        Some(next) if next.onset() == note.onset() => None,
        _ => later.insert(note.line(), note).map(|next| next.pitch().key() - note.pitch().key()),
    })
}

fn counts(values: impl Iterator<Item = i32>) -> Table {
    let mut counts = BTreeMap::new();
    values.for_each(|value| *counts.entry(i64::from(value)).or_insert(0.0) += 1.0);
    Table::from_pairs(counts).expect("there are few values, and each has a count above 0")
}
