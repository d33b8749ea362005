//! The few channels of a port that may be best for a note.

use crate::midi::protocol::{CHANNELS, Lane, wheel};

/// What rules out most of a port's spare channels for a note, laid out to be compared all at once.
pub(super) struct Shortlist {
    /// A bit for each.
    spare: u16,
    bends: [u16; CHANNELS],
    /// Infinite for a channel that is not spare. Floats hold any tick exactly, and compare in pairs.
    silent_from: [f64; CHANNELS],
}

impl Shortlist {
    pub(super) fn new(spare: &[Lane]) -> Self {
        let spare = spare.iter().fold(0, |bits, lane| bits | 1 << lane.channel());
        let silent_from =
            std::array::from_fn(|it| if spare >> it & 1 == 1 { 0.0 } else { f64::INFINITY });
        Self { spare, bends: [wheel::CENTRE; CHANNELS], silent_from }
    }

    #[inline]
    pub(super) fn update(&mut self, lane: Lane, bend: u16, silent_from: u64) {
        let number = usize::from(lane.channel());
        self.bends[number] = bend;
        if self.spare >> number & 1 == 1 {
            self.silent_from[number] = silent_from.min(i64::MAX as u64) as i64 as f64;
        }
    }

    /// The spare channels that may rank best, a bit each: those at `bend`, and those silent longest.
    #[inline]
    pub(super) fn candidates(&self, bend: u16) -> u16 {
        let (mut least, mut width) = (self.silent_from, CHANNELS / 2);
        while width > 0 {
            for place in 0..width {
                let (a, b) = (least[place], least[place + width]);
                least[place] = if a < b { a } else { b };
            }
            width /= 2;
        }
        let may_be_best = |it: usize| (self.bends[it] == bend) | (self.silent_from[it] == least[0]);
        (0..CHANNELS).fold(0, |bits, it| bits | u16::from(may_be_best(it)) << it) & self.spare
    }
}
