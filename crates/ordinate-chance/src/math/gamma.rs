//! The gamma distribution of scale 1: the incomplete gamma function and its inverse.

use super::solve::{Reading, continued_fraction, solve};
use super::{Side, StandardNormal, Tails, ln_complement};

#[derive(Clone, Copy, Debug)]
pub(crate) struct StandardGamma {
    shape: f64,
    /// ln Γ(shape + 1), which keeps its digits for small shapes.
    ln_factorial: f64,
}

impl StandardGamma {
    pub(crate) fn new(shape: f64) -> Self {
        Self { shape, ln_factorial: libm::lgamma(shape + 1.0) }
    }

    /// The tail that converges quickly at `x`, whose logarithm is `t`.
    fn read(&self, x: f64, t: f64) -> Reading {
        let shape = self.shape;
        let (side, ratio) = if x < shape + 1.0 + shape.sqrt().min(shape) {
            let (mut sum, mut term, mut divisor) = (1.0, 1.0, shape);
            while term > sum * 1e-17 {
                divisor += 1.0;
                term *= x / divisor;
                sum += term;
            }
            (Side::Lower, sum)
        } else {
            let first = x + 1.0 - shape;
            let term = |k| (f64::from(k) * (shape - f64::from(k)), first + 2.0 * f64::from(k));
            (Side::Upper, shape * continued_fraction(first, term))
        };
        let ln_tail = shape * t - x - self.ln_factorial + libm::log(ratio);
        Reading { side, ln_tail, hazard: shape / ratio, slope: shape - x }
    }
}

impl Tails for StandardGamma {
    const LEAST: f64 = 0.0;

    fn ln_tail(&self, side: Side, x: f64) -> f64 {
        self.read(x, libm::log(x)).on(side).ln_tail
    }

    fn point_of_ln(&self, side: Side, ln_tail: f64) -> f64 {
        let shape = self.shape;
        let other = ln_complement(ln_tail);
        let (ln_lower, ln_upper) = side.pick((ln_tail, other), (other, ln_tail));
        // The lower tail is at most x^shape / shape!, and the upper obeys Bernstein's bound.
        let low = (ln_lower + self.ln_factorial) / shape;
        let high = libm::log(shape - ln_upper + (2.0 * shape).sqrt() * (-ln_upper).sqrt());
        let start = if shape >= 1.0 {
            // Wilson and Hilferty: the cube root is nearly normal.
            let ninth = 1.0 / (9.0 * shape);
            let root = 1.0 - ninth + StandardNormal.point_of_ln(side, ln_tail) * ninth.sqrt();
            if root > 0.0 { libm::log(shape * root * root * root) } else { low }
        } else if low < -0.7 {
            low
        } else {
            libm::log((-ln_upper - self.ln_factorial + libm::log(shape)).max(0.5))
        };
        libm::exp(solve(side, ln_tail, start, (low, high), |t| self.read(libm::exp(t), t)))
    }
}
