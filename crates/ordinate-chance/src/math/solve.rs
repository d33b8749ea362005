//! Inverts a tail of a distribution whose density is log-concave.
//!
//! The logarithm of such a tail is concave, so Newton's method on it converges from any start,
//! and as well at 1e-300 as at a half. Gamma is such a distribution in ln x, and beta in ln(x / (1 - x)).

use super::{Side, ln_complement};

const MOST_STEPS: usize = 200;

/// What is known of one tail at a point.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub(super) side: Side,
    pub(super) ln_tail: f64,
    /// The density over the tail.
    pub(super) hazard: f64,
    /// The derivative of the density's logarithm.
    pub(super) slope: f64,
}

impl Reading {
    /// The same point, seen from `side`.
    pub(super) fn on(self, side: Side) -> Self {
        if side == self.side {
            return self;
        }
        let ln_tail = ln_complement(self.ln_tail);
        Self { side, ln_tail, hazard: self.hazard * libm::exp(self.ln_tail - ln_tail), ..self }
    }
}

/// The point within `low..=high` where the logarithm of the tail on `side` is `target`.
pub(super) fn solve(
    side: Side,
    target: f64,
    start: f64,
    (low, high): (f64, f64),
    read: impl Fn(f64) -> Reading,
) -> f64 {
    let mut point = start.min(high).max(low);
    for _ in 0..MOST_STEPS {
        let reading = read(point).on(side);
        let miss = reading.ln_tail - target;
        let derivative = side.pick(reading.hazard, -reading.hazard);
        let newton = miss / derivative;
        let bend = newton * (reading.slope - derivative) / 2.0;
        // Halley's step triples the correct digits, so the last need not be checked.
        let step = if bend.abs() < 0.5 { newton / (1.0 - bend) } else { newton };
        let next = (point - step).min(high).max(low);
        if next == point || miss.abs() < 1e-5 - target * 1e-13 && step.abs() < 1e-4 {
            return next;
        }
        point = next;
    }
    point
}

/// The value of 1 / (first + a₁ / (b₁ + a₂ / (b₂ + …))) by Lentz's method, where `term(k)` is (aₖ, bₖ).
pub(super) fn continued_fraction(first: f64, mut term: impl FnMut(u32) -> (f64, f64)) -> f64 {
    const MOST_TERMS: u32 = 100_000;
    let away_from_zero = |x: f64| if x == 0.0 { 1e-300 } else { x };
    let (mut value, mut upper, mut lower) = (first, first, 0.0);
    for k in 1..MOST_TERMS {
        let (a, b) = term(k);
        lower = 1.0 / away_from_zero(b + a * lower);
        upper = away_from_zero(b + a / upper);
        let factor = upper * lower;
        value *= factor;
        if (factor - 1.0).abs() < 1e-15 {
            break;
        }
    }
    1.0 / value
}
