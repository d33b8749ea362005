//! Modulators, by which a note's key and velocity change the settings of a zone.

use super::generator::ATTENUATION;

/// The bits of a source: what it reads, and how that is shaped.
const INDEX: u16 = 0x7f;
const IS_CONTROLLER: u16 = 1 << 7;
const IS_FALLING: u16 = 1 << 8;
const IS_BIPOLAR: u16 = 1 << 9;
const CURVE_SHIFT: u16 = 10;

const ABSOLUTE_VALUE: u16 = 2;

/// What tells one modulator from another. A zone's own replaces a more general one with its route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Route {
    pub(super) source: u16,
    pub(super) generator: u16,
    /// A second source, by which the first is multiplied.
    pub(super) scale: u16,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Modulator {
    pub(super) route: Route,
    pub(super) amount: i16,
    pub(super) transform: u16,
}

impl Modulator {
    /// What every instrument has unless it says otherwise: the level is the square of the velocity.
    /// The specification also lets velocity close the filter, which fonts are not made to expect.
    pub(super) const VELOCITY_TO_LEVEL: Self = Self {
        route: Route { source: 0x0502, generator: ATTENUATION as u16, scale: 0 },
        amount: 960,
        transform: 0,
    };

    /// What it adds to its generator.
    pub(super) fn value(&self, key: u8, velocity: u8) -> f64 {
        let read = |source| read(source, key, velocity).unwrap_or(0.0);
        let scale = if self.route.scale & 0xff == 0 { 1.0 } else { read(self.route.scale) };
        let value = f64::from(self.amount) * read(self.route.source) * scale;
        if self.transform == ABSOLUTE_VALUE { value.abs() } else { value }
    }
}

/// A source's value, from 0 or -1 to 1. Controllers rest where they change nothing, since the mixer
/// plays volume, expression and pan.
fn read(source: u16, key: u8, velocity: u8) -> Option<f64> {
    let value = match (source & IS_CONTROLLER != 0, source & INDEX) {
        (false, 2) => velocity,
        (false, 3) => key,
        // Pressure, the pitch wheel and its range.
        (false, 10 | 13) => 0,
        (false, 14) => 64,
        (false, 16) => 2,
        (false, _) => return None,
        (true, 7 | 11) => 127,
        // Balance, pan, and the controllers of timbre.
        (true, 8 | 10 | 70..=79) => 64,
        (true, _) => 0,
    };
    let is_bipolar = source & IS_BIPOLAR != 0;
    let share = f64::from(value) / if is_bipolar { 128.0 } else { 127.0 };
    let share = if source & IS_FALLING == 0 { share } else { 1.0 - share };
    let signed = if is_bipolar { 2.0 * share - 1.0 } else { share };
    Some(match source >> CURVE_SHIFT {
        0 => signed,
        1 => concave(signed.abs()).copysign(signed),
        2 => convex(signed.abs()).copysign(signed),
        3 if share >= 0.5 => 1.0,
        3 if is_bipolar => -1.0,
        _ => 0.0,
    })
}

/// The share of 96 dB by which the square of `1 - share` is below 1.
fn concave(share: f64) -> f64 {
    (-40.0 / 96.0 * libm::log10(1.0 - share)).min(1.0)
}

pub(super) fn convex(share: f64) -> f64 {
    1.0 - concave(1.0 - share)
}
