//! How the voices of a staff keep clear of each other: their stems and their rests.

use std::cmp::Reverse;

use super::heads::{Head, Kind};
use crate::rhythm::{Beams, Grid, QUARTER, Symbol};

/// Where a voice stands among the others of its staff in one bar.
#[derive(Clone, Copy)]
pub(crate) struct Stance {
    /// Whether all its stems go up or all down.
    pub(crate) up: bool,
    /// Whether it is the highest or the lowest.
    pub(crate) outer: bool,
    /// The step of its rests, unless they stand where its number puts them.
    pub(super) rest_step: Option<i32>,
}

/// The stance of each voice of a bar, given its rank and its noteheads.
pub(super) fn stances(voices: &[(usize, &[Head])], middle: i32) -> Vec<Stance> {
    let height = |heads: &[Head]| {
        let steps: i64 = heads.iter().map(|head| i64::from(head.tone.step)).sum();
        (16 * steps / heads.len().max(1) as i64) as i32
    };
    let mut order: Vec<usize> = (0..voices.len()).collect();
    order.sort_by_cached_key(|&place| Reverse(height(voices[place].1)));
    let mut stances = vec![Stance { up: true, outer: true, rest_step: None }; voices.len()];
    for (from_top, &place) in order.iter().enumerate() {
        let (rank, heads) = voices[place];
        let up = 2 * from_top < voices.len();
        let outer = from_top == 0 || from_top + 1 == voices.len();
        let own = (height(heads) / 16 - middle) & !1;
        let rest = match (outer, up) {
            (true, true) => own.max(4),
            (true, false) => own.min(-4),
            _ => own,
        };
        let usual = voices.len() == 2 && rank < 2 && up == (rank == 0);
        stances[place] = Stance { up, outer, rest_step: (!usual).then_some(middle + rest) };
    }
    stances
}

/// Whether the stems of a beamed group go up: the note furthest from the middle line decides.
pub(super) fn stems_up(heads: &[Head], middle: i32) -> bool {
    let steps =
        heads.iter().filter(|head| head.kind == Kind::Note).map(|head| i32::from(head.tone.step));
    steps.clone().min().unwrap_or(0) + steps.max().unwrap_or(0) < 2 * middle
}

/// How many of `symbols` share a stem direction with the first.
pub(super) fn beamed_together(symbols: &[Symbol], beams: &[Beams]) -> usize {
    let goes_on = |(symbol, beams): &(&Symbol, &Beams)| !symbol.sounds || beams.after > 0;
    if symbols[0].sounds { symbols.iter().zip(beams).take_while(goes_on).count() + 1 } else { 1 }
}

/// Whether the rest that opens `symbols` is left unprinted, in the voice at `place` of `count`.
///
/// Two voices show all their rests. Of more, the first accounts for the bar, and the others show
/// only those that place a note within its beat or its bracket.
pub(super) fn is_hidden(
    symbols: &[Symbol],
    (place, count): (usize, usize),
    grid: &Grid,
    unit: i64,
) -> bool {
    let rest = &symbols[0];
    if count <= 2 || place == 0 || rest.bracket.is_some() {
        return false;
    }
    let beat_end = i64::from(grid.beat((rest.tick / unit) as i32).end) * unit;
    let mut in_beat = symbols.iter().take_while(|symbol| symbol.tick < beat_end);
    rest.value.plain_units() > QUARTER || !in_beat.any(|symbol| symbol.sounds)
}
