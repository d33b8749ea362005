//! How far a channel sounds from its keys, over time. Offsets are in millionths of a semitone.

use crate::midi::protocol::{SEMITONE, wheel};

const CENT: i32 = SEMITONE / 100;
/// Bends that turn back by less than this in all are taken as straight.
const SLIGHT: u64 = 5 * CENT as u64;
/// The coarse tuning that leaves pitches alone.
const COARSE_CENTRE: u8 = 64;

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

    /// The tuning of all channels together.
    pub(super) fn master(mut changes: Vec<(u64, MasterChange)>) -> Self {
        changes.sort_by_key(|&(tick, _)| tick);
        let (mut tuning, mut detuning) = (Self::default(), Detuning::NONE);
        for (tick, change) in changes {
            match change {
                MasterChange::Fine(fine) => detuning.fine = fine,
                MasterChange::Coarse(coarse) => detuning.coarse = coarse,
                MasterChange::Reset => detuning = Detuning::NONE,
            }
            tuning.set(tick, detuning.offset());
        }
        tuning
    }
}

/// Fine and coarse tuning, as a channel and a whole synthesiser both have them.
#[derive(Clone, Copy)]
pub(super) struct Detuning {
    /// The high and low seven bits of a wheel with a range of one semitone.
    pub(super) fine: [u8; 2],
    pub(super) coarse: u8,
}

impl Detuning {
    pub(super) const NONE: Self = Self { fine: [64, 0], coarse: COARSE_CENTRE };

    pub(super) fn offset(self) -> i32 {
        let fine = u16::from(self.fine[0]) << 7 | u16::from(self.fine[1]);
        offset(fine, SEMITONE) + (i32::from(self.coarse) - i32::from(COARSE_CENTRE)) * SEMITONE
    }
}

/// A universal system-exclusive message that retunes every channel.
#[derive(Clone, Copy)]
pub(super) enum MasterChange {
    Fine([u8; 2]),
    Coarse(u8),
    /// General MIDI is switched on.
    Reset,
}

impl MasterChange {
    pub(super) fn parse(data: &[u8]) -> Option<Self> {
        match *data {
            [0x7F, _, 4, 3, low @ ..0x80, high @ ..0x80, 0xF7] => Some(Self::Fine([high, low])),
            [0x7F, _, 4, 4, _, coarse @ ..0x80, 0xF7] => Some(Self::Coarse(coarse)),
            [0x7E, _, 9, 1 | 3, 0xF7] => Some(Self::Reset),
            _ => None,
        }
    }
}

/// Whether a system-exclusive message tunes single keys: by the MIDI Tuning Standard, or Roland's GS.
pub(super) fn retunes_keys(data: &[u8]) -> bool {
    matches!(
        data,
        [0x7E | 0x7F, _, 8, ..] | [0x41, _, 0x42, 0x12, 0x40, 0x10..=0x1F, 0x40..=0x4B, ..]
    )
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
