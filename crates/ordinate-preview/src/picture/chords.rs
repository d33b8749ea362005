//! The harmonies, as rows of symbols.

use std::collections::BTreeSet;

use ordinate_score::{Part, Progression, Score};
use serde::Serialize;

/// The most harmonies under a piano roll.
pub(crate) const MAX_CHORD_LANES: usize = 4;

/// The most chords in a lane. Of more, it has an even choice.
const MAX_CHORDS: usize = 20_000;

/// One harmony against time.
#[derive(Debug, Serialize)]
pub(crate) struct ChordLane<'a> {
    pub(crate) name: &'a str,
    /// Times in whole notes, with their symbols.
    pub(crate) chords: Vec<(f64, &'a str)>,
}

/// The lanes of `score`: first the harmonies that a voice prints, and then the others.
pub(crate) fn chord_lanes(score: &Score) -> Vec<ChordLane<'_>> {
    let printed: BTreeSet<&str> = score.parts().iter().filter_map(Part::chords).collect();
    let mut harmonies: Vec<&Progression> = score.harmonies().iter().collect();
    harmonies.sort_by_key(|harmony| !printed.contains(harmony.name()));
    let lanes = harmonies.into_iter().filter_map(|harmony| {
        let count = harmony.chords().partition_point(|(at, _)| *at < score.length());
        let shown = harmony.chords()[..count].iter().step_by(count.div_ceil(MAX_CHORDS).max(1));
        let chords = shown.map(|(at, chord)| (at.to_f64(), chord.symbol())).collect();
        (count > 0).then_some(ChordLane { name: harmony.name(), chords })
    });
    lanes.take(MAX_CHORD_LANES).collect()
}
