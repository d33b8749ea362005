//! How far a channel sounds from its keys, over time. Offsets are in millionths of a semitone.

use crate::midi::protocol::{SEMITONE, wheel};

const CENT: i32 = SEMITONE / 100;
/// Bends that turn back by less than this in all are taken as straight.
const SLIGHT: u64 = 5 * CENT as u64;

/// An offset that changes at ticks, from 0.
#[derive(Default)]
pub(super) struct Tuning(Vec<Point>);

#[derive(Clone, Copy, Default)]
struct Point {
    tick: u64,
    offset: i32,
    /// The distance covered so far, up and down.
    travelled: u64,
}

/// What the tuning does during a note.
pub(super) struct Bend {
    pub(super) at_start: i32,
    pub(super) glide: i32,
    /// Whether a straight glide is a fair account of it.
    pub(super) is_even: bool,
}

impl Tuning {
    /// Sets the offset from `tick`, which is no earlier than any before. The last at a tick counts,
    /// so a bend that is written just after its note-on is still that note's pitch.
    pub(super) fn set(&mut self, tick: u64, offset: i32) {
        self.0.pop_if(|last| last.tick == tick);
        let last = self.0.last().copied().unwrap_or_default();
        if last.offset != offset {
            let travelled = last.travelled + u64::from(offset.abs_diff(last.offset));
            self.0.push(Point { tick, offset, travelled });
        }
    }

    fn at(&self, tick: u64) -> Point {
        self.0[..self.0.partition_point(|point| point.tick <= tick)]
            .last()
            .copied()
            .unwrap_or_default()
    }

    /// The bend of a note from `start` to `end`. One on the tick of its note-off belongs to the next note.
    #[inline]
    pub(super) fn during(&self, start: u64, end: u64) -> Bend {
        let (first, last) = (self.at(start), self.at(end - 1));
        let (glide, travelled) = (last.offset - first.offset, last.travelled - first.travelled);
        let distance = u64::from(glide.unsigned_abs());
        let is_even = travelled == 0 || {
            let middle = self.at(start.midpoint(end)).offset;
            let sag = u64::from(middle.abs_diff(first.offset + glide / 2));
            travelled <= distance + SLIGHT && sag <= distance / 4 + SLIGHT
        };
        Bend { at_start: first.offset, glide, is_even }
    }
}

/// Whether a system-exclusive message retunes the synthesiser: as a whole, or key by key in the
/// way of the MIDI Tuning Standard or of Roland's GS.
pub(super) fn retunes(data: &[u8]) -> bool {
    matches!(
        data,
        [0x7F, _, 4, 3 | 4, ..]
            | [0x7E | 0x7F, _, 8, ..]
            | [0x41, _, 0x42, 0x12, 0x40, 0x10..=0x1F, 0x40..=0x4B, ..]
    )
}

/// Whether a system-exclusive message switches General MIDI on, which a score takes for granted.
pub(super) fn resets(data: &[u8]) -> bool {
    matches!(data, [0x7E, _, 9, 1 | 3, 0xF7])
}

/// A bend range of `semitones` and `cents`.
pub(super) fn range([semitones, cents]: [u8; 2]) -> i32 {
    i32::from(semitones) * SEMITONE + i32::from(cents) * CENT
}

/// The simplest offset that puts the wheel at `position`, so that 14 cents come back as 14.
pub(super) fn offset(position: u16, range: i32) -> i32 {
    let steps = i64::from(position) - i64::from(wheel::CENTRE);
    let exact = (steps * i64::from(range) / i64::from(wheel::CENTRE)) as i32;
    if exact == 0 {
        return 0;
    }
    let rounded =
        [SEMITONE, CENT, CENT / 10].map(|unit| (exact + unit / 2).div_euclid(unit) * unit);
    let is_stored_so = |&offset: &i32| {
        offset <= range && offset >= -range && wheel::position(offset, range) == position
    };
    rounded.into_iter().find(is_stored_so).unwrap_or(exact)
}
