//! How far a channel sounds from its keys, over time. Offsets are in millionths of a semitone.

use std::cmp::Reverse;
use std::iter::once;

use crate::midi::protocol::{SEMITONE, wheel};

const CENT: i32 = SEMITONE / 100;
/// Bends that turn back by less than this in all are taken as straight.
const SLIGHT: u64 = 5 * CENT as u64;
/// A pitch is held if it lasts for one part in this many of its note.
const HELD_SHARE: u64 = 3;
/// The most moments at which one note's bend is looked at.
const MAX_SAMPLES: u64 = 48;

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
    /// Whether that is a fair account of it.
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

    /// Whether it is 0 throughout.
    pub(super) fn is_level(&self) -> bool {
        self.0.is_empty()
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
        let straight = Bend { at_start: first.offset, glide, is_even: true };
        if travelled == 0 {
            return straight;
        }
        let distance = u64::from(glide.unsigned_abs());
        let is_one_way = travelled <= distance + SLIGHT;
        let sag = self.at(start.midpoint(end)).offset.abs_diff(first.offset + glide / 2);
        if is_one_way && u64::from(sag) <= distance / 4 + SLIGHT {
            return straight;
        }
        let stays = self.stays(start, end);
        let total: u64 = stays.iter().map(|&(_, ticks)| ticks).sum();
        let longest = stays.iter().max_by_key(|&&(offset, ticks)| (ticks, Reverse(offset.abs())));
        let held = longest.filter(|&&(_, ticks)| HELD_SHARE * ticks >= total);
        match held {
            Some(&(offset, _)) => Bend { at_start: offset, glide: 0, is_even: false },
            None if is_one_way => Bend { is_even: false, ..straight },
            None => Bend { at_start: centre(&stays, total), glide: 0, is_even: false },
        }
    }

    /// Each offset between `start` and `end`, lowest first, and how long is spent at it.
    fn stays(&self, start: u64, end: u64) -> Vec<(i32, u64)> {
        let after = |tick| self.0.partition_point(|point| point.tick <= tick);
        let inside = &self.0[after(start)..after(end - 1)];
        let mut stays: Vec<(i32, u64)> = if inside.len() < MAX_SAMPLES as usize {
            let offsets = once(self.at(start).offset).chain(inside.iter().map(|p| p.offset));
            let ticks = inside.iter().map(|point| point.tick);
            let spans = once(start).chain(ticks.clone()).zip(ticks.chain(once(end)));
            offsets.zip(spans.map(|(from, to)| to - from)).collect()
        } else {
            // Steps of the golden ratio cannot keep time with a vibrato.
            let share = |index: u64| index.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 48;
            let ticks =
                (0..MAX_SAMPLES).map(|index| start + (((end - start) * share(index)) >> 16));
            ticks.map(|tick| (self.at(tick).offset, 1)).collect()
        };
        stays.sort_unstable();
        stays.dedup_by(|later, earlier| {
            let is_same = later.0 == earlier.0;
            earlier.1 += if is_same { later.1 } else { 0 };
            is_same
        });
        stays
    }
}

/// The offset that a vibrato turns about: the mean, or a whole semitone that is as near as can be told.
fn centre(stays: &[(i32, u64)], total: u64) -> i32 {
    let sum: i128 = stays.iter().map(|&(at, ticks)| i128::from(at) * i128::from(ticks)).sum();
    let mean = (sum / i128::from(total)) as i32;
    let swing = stays[stays.len() - 1].0 - stays[0].0;
    let nearest = |unit: i32| (mean + unit / 2).div_euclid(unit) * unit;
    nearest(if (nearest(SEMITONE) - mean).abs() <= swing / 2 { SEMITONE } else { CENT })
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
