//! What moves within a sampled note: envelopes and slow oscillators, as functions of its age.

use super::generator::AT_ONCE;
use super::modulator::convex;

/// The decibels that the volume falls by in a whole decay or release.
const RANGE: f64 = 96.0;

/// The frequency that lies `cents` above key 0.
pub(super) fn hertz(cents: f64) -> f64 {
    440.0 * libm::exp2((cents - 6900.0) / 1200.0)
}

pub(super) fn amplitude(decibels: f64) -> f64 {
    libm::exp2(decibels * (std::f64::consts::LOG2_10 / 20.0))
}

/// A time that is given in 1200ths of a doubling from one second.
fn seconds(time: f64) -> f64 {
    if time <= f64::from(AT_ONCE) { 0.0 } else { libm::exp2(time.min(8000.0) / 1200.0) }
}

/// Six stages, in seconds. A decay or a release takes its time to fall the whole way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Envelope {
    delay: f64,
    attack: f64,
    hold: f64,
    decay: f64,
    sustain: f64,
    pub(super) release: f64,
    /// Whether it rises in amplitude and falls in decibels.
    is_volume: bool,
}

impl Envelope {
    /// Reads the eight generators that `values` starts with.
    pub(super) fn new(values: &[f64], key: u8, is_volume: bool) -> Self {
        let keyed = |time: f64, change: f64| seconds(time + change * (60.0 - f64::from(key)));
        let whole_fall = if is_volume { 10.0 * RANGE } else { 1000.0 };
        // A volume that fell at once would click.
        let shortest = if is_volume { 0.015 } else { 0.001 };
        Self {
            delay: seconds(values[0]),
            attack: seconds(values[1]),
            hold: keyed(values[2], values[6]),
            decay: keyed(values[3], values[7]).max(0.001),
            sustain: (1.0 - values[4] / whole_fall).clamp(0.0, 1.0),
            release: seconds(values[5]).max(shortest),
            is_volume,
        }
    }

    pub(super) fn is_waiting(&self, age: f64) -> bool {
        age < self.delay
    }

    /// Its value from 0 to 1 at `age`, if the key comes up at `held`; `None` once it has died away.
    pub(super) fn at(&self, age: f64, held: f64) -> Option<f64> {
        let since = age.min(held) - self.delay;
        let height = if since < self.attack {
            let share = (since / self.attack).max(0.0);
            match (self.is_volume, age <= held) {
                (true, true) => return Some(share),
                (false, true) => return Some(convex(share)),
                (true, false) => 1.0 + 20.0 / RANGE * libm::log10(share),
                (false, false) => convex(share),
            }
        } else {
            (1.0 - (since - self.attack - self.hold) / self.decay).clamp(self.sustain, 1.0)
        };
        let height = height - (age - held).max(0.0) / self.release;
        let value = || if self.is_volume { amplitude(RANGE * (height - 1.0)) } else { height };
        (height > 0.0).then(value)
    }
}

/// A triangle wave from -1 to 1, which starts upward from 0 after a delay.
#[derive(Clone, Copy, Debug)]
pub(super) struct Oscillator {
    delay: f64,
    hertz: f64,
}

impl Oscillator {
    /// Reads the two generators that `values` starts with.
    pub(super) fn new(values: &[f64]) -> Self {
        Self { delay: seconds(values[0]), hertz: hertz(values[1].clamp(-16_000.0, 4500.0)) }
    }

    pub(super) fn at(&self, age: f64) -> f64 {
        let turns = (age - self.delay).max(0.0) * self.hertz + 0.75;
        4.0 * (turns - turns as u64 as f64 - 0.5).abs() - 1.0
    }
}
