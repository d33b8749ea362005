//! The gain that suits a piece, judged from its notes before any is played.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Tone;

/// The gain of a piece whose loudest moment is one note at full velocity.
const SOLO_GAIN: f64 = 0.38;

/// The share, in decibels, of a piece's distance from that solo that its gain makes up.
/// It is less than 1 so that a soft piece is still softer than a loud one.
const MADE_UP: f64 = 0.7;

/// The seconds for which even the shortest note counts as sounding.
const SHORTEST_PRESENCE: f64 = 0.08;

/// Finds the greatest power that sounds at once.
#[derive(Debug)]
pub(crate) struct Level {
    velocity_curve: f64,
    /// The bits of each sounding note's last second, and of its power.
    sounding: BinaryHeap<Reverse<(u64, u64)>>,
    power: f64,
    greatest: f64,
}

impl Level {
    /// For a player whose amplitudes are velocity to the power `velocity_curve`.
    pub(crate) fn new(velocity_curve: f64) -> Self {
        Self { velocity_curve, sounding: BinaryHeap::new(), power: 0.0, greatest: 0.0 }
    }

    /// Counts a tone that starts no earlier than those before it.
    pub(crate) fn add(&mut self, tone: &Tone) {
        while let Some(&Reverse((end, power))) = self.sounding.peek()
            && f64::from_bits(end) <= tone.start
        {
            self.power -= f64::from_bits(power);
            self.sounding.pop();
        }
        let faded = tone.start + tone.patch().longest_decay(tone.pitch) / 2.0;
        let end = tone.damped.min(faded).max(tone.start + SHORTEST_PRESENCE);
        let power = libm::pow(tone.force(), 2.0 * self.velocity_curve);
        self.sounding.push(Reverse((end.to_bits(), power.to_bits())));
        self.power += power;
        self.greatest = self.greatest.max(self.power);
    }

    /// What the whole piece is multiplied by.
    pub(crate) fn gain(&self) -> f64 {
        let amplitude = if self.greatest > 0.0 { self.greatest.sqrt() } else { 1.0 };
        SOLO_GAIN * libm::pow(amplitude, -MADE_UP)
    }
}
