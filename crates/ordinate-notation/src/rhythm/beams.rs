//! Which notes share a beam.

use std::ops::Range;

use super::grid::Grid;
use super::symbols::{Rhythm, Symbol};
use super::value::{EIGHTH, QUARTER};

/// The beams that a note shares with its neighbours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Beams {
    pub(crate) before: u8,
    pub(crate) after: u8,
}

impl Beams {
    /// MusicXML's word for each beam of a note that has `flags`; `off_beat` turns its hooks back.
    pub(crate) fn words(self, flags: u8, off_beat: bool) -> impl Iterator<Item = &'static str> {
        let levels = if self == Self::default() { 0 } else { flags };
        (1..=levels).map(move |level| match (level <= self.before, level <= self.after) {
            (true, true) => "continue",
            (true, false) => "end",
            (false, true) => "begin",
            _ if self.before > self.after || self.before == self.after && off_beat => {
                "backward hook"
            }
            _ => "forward hook",
        })
    }
}

/// Adds to `beams` those of the symbols in `range`, which are one voice of a bar of `grid`.
///
/// Notes are beamed by the beat, across the short rests inside it. A bracket that crosses a beat
/// has beams of its own, and plain eighths that fill two or three beats of a section share one.
pub(crate) fn beam(
    rhythm: &Rhythm,
    range: Range<usize>,
    grid: &Grid,
    unit: i64,
    beams: &mut Vec<Beams>,
) {
    let symbols = &rhythm.symbols[range];
    let first = beams.len();
    beams.resize(first + symbols.len(), Beams::default());
    let beams = &mut beams[first..];
    let mut last: Option<(usize, (i64, bool))> = None;
    for (index, symbol) in symbols.iter().enumerate() {
        if symbol.value.flags() == 0 {
            last = None;
        } else if symbol.sounds {
            let group = group_of(rhythm, symbols, index, grid, unit);
            if let Some((before, _)) = last.filter(|&(_, other)| other == group) {
                let shared = shared_beams(&symbols[before..=index]);
                (beams[before].after, beams[index].before) = (shared, shared);
            }
            last = Some((index, group));
        }
    }
}

/// The tick at which the beam group of a symbol starts, and whether a bracket makes that group.
fn group_of(
    rhythm: &Rhythm,
    symbols: &[Symbol],
    index: usize,
    grid: &Grid,
    unit: i64,
) -> (i64, bool) {
    let symbol = &symbols[index];
    let beat = grid.beat((symbol.tick / unit) as i32);
    let ticks = |position: i32| i64::from(position) * unit;
    if let Some(bracket) = rhythm.brackets_over(symbol).last() {
        let start = rhythm.symbols[bracket.first as usize].tick;
        let last = &rhythm.symbols[bracket.last as usize];
        let length = last.tick + last.ticks - start;
        if start < ticks(beat.start) || start + length > ticks(beat.end) {
            let pulse = length / i64::from(bracket.tuplet.actual);
            let by_pulse = bracket.pulse.plain_units() >= QUARTER;
            return (
                if by_pulse { symbol.tick - (symbol.tick - start) % pulse } else { start },
                true,
            );
        }
    } else if symbol.ticks == ticks(EIGHTH) && beat.length() == QUARTER && grid.end() >= 3 * QUARTER
    {
        let section = grid.section(beat.start);
        let count = (section.length() / EIGHTH) as usize;
        let first =
            index.checked_sub(((symbol.tick - ticks(section.start)) / symbol.ticks) as usize);
        let plain = |other: &Symbol| other.sounds && other.ticks == symbol.ticks;
        let run = first.and_then(|first| symbols.get(first..first + count));
        if count <= 6
            && grid.pulse() >= QUARTER
            && run.is_some_and(|run| run[0].tick == ticks(section.start) && run.iter().all(plain))
        {
            return (ticks(section.start), false);
        }
    }
    (ticks(beat.start), false)
}

/// How many beams join the first and last of `symbols`, between which are only rests.
fn shared_beams(symbols: &[Symbol]) -> u8 {
    let (first, last) = (symbols[0], symbols[symbols.len() - 1]);
    if first.bracket != last.bracket {
        return 1;
    }
    symbols.iter().map(|symbol| symbol.value.flags()).min().unwrap_or(1)
}
