//! The integral of 1 ÷ tempo along each curve, and its inverse.
//!
//! All four have closed forms. Here `x` is the share of a span that has passed, `a` the tempo at
//! its start and `b` that at its end.

use libm::{atan2, cbrt, expm1, log, log1p};

use crate::Curve;
use crate::curve::spline;

/// Enough halvings to exhaust a float, should Newton's method never take hold.
const MOST_ROOT_STEPS: usize = 100;

/// The integral from 0 to `x` of 1 ÷ tempo.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Integral {
    Steady {
        a: f64,
    },
    Linear {
        a: f64,
        b: f64,
    },
    /// The tempo is `a` × e ^ (`rate` × `x`).
    Exponential {
        a: f64,
        rate: f64,
    },
    Spline(Spline),
}

impl Integral {
    pub(super) fn new(curve: Curve, a: f64, b: f64) -> Self {
        match curve {
            _ if a == b => Self::Steady { a },
            Curve::Step => Self::Steady { a },
            Curve::Linear => Self::Linear { a, b },
            Curve::Exponential => Self::Exponential { a, rate: log_of_growth(a, b - a, b) },
            Curve::Spline => Self::Spline(Spline::new(a, b)),
        }
    }

    #[inline]
    pub(super) fn to(&self, x: f64) -> f64 {
        match *self {
            Self::Steady { a } => x / a,
            Self::Linear { a, b } => log_of_growth(a, (b - a) * x, a * (1.0 - x) + b * x) / (b - a),
            Self::Exponential { a, rate } => -expm1(-rate * x) / (a * rate),
            Self::Spline(ref spline) => spline.to(x),
        }
    }

    /// The `x` at which the integral reaches `area`.
    pub(super) fn inverse(&self, area: f64) -> f64 {
        match *self {
            Self::Steady { a } => area * a,
            Self::Linear { a, b } => a * expm1(area * (b - a)) / (b - a),
            Self::Exponential { a, rate } => -log1p((-area * a * rate).max(-1.0)) / rate,
            Self::Spline(ref spline) => spline.inverse(area),
        }
    }
}

/// ln(`end` ÷ `start`), where `end` is `start` + `rise`, accurate for a small rise and a steep fall.
#[inline]
fn log_of_growth(start: f64, rise: f64, end: f64) -> f64 {
    if rise > -0.5 * start { log1p(rise / start) } else { log(end / start) }
}

/// With u = 2x − 1 the tempo is a cubic in u, with one real root ρ and the complex pair
/// −ρ/2 ± iβ. Partial fractions turn the integral into two logarithms and an angle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Spline {
    a: f64,
    b: f64,
    rho: f64,
    beta: f64,
}

impl Spline {
    fn new(a: f64, b: f64) -> Self {
        // Cardano's substitution u = w + 1/w solves u³ − 3u = 2(a + b) ÷ (b − a).
        let roots = a.sqrt() + b.sqrt();
        let w = cbrt(roots * roots / (b - a));
        Self { a, b, rho: w + 1.0 / w, beta: 0.75_f64.sqrt() * (w - 1.0 / w).abs() }
    }

    fn to(&self, x: f64) -> f64 {
        let Self { a, b, rho, beta } = *self;
        let (travelled, offset) = (2.0 * x, rho / 2.0 - 1.0);
        let reached = offset + travelled;
        let quadratic = |real: f64| real * real + beta * beta;
        let real_root = log1p(-travelled / (1.0 + rho));
        let pair =
            log_of_growth(quadratic(offset), travelled * (offset + reached), quadratic(reached));
        let angle = atan2(travelled * beta, beta * beta + offset * reached);
        (pair + 3.0 * rho / beta * angle - 2.0 * real_root) / (3.0 * (rho * rho - 1.0) * (b - a))
    }

    /// Newton's method, kept inside a bracket.
    fn inverse(&self, area: f64) -> f64 {
        let (mut low, mut high) = (0.0, 1.0);
        let mut x = (area * self.a).clamp(low, high);
        for _ in 0..MOST_ROOT_STEPS {
            let excess = self.to(x) - area;
            *(if excess > 0.0 { &mut high } else { &mut low }) = x;
            let next = x - excess * (self.a + (self.b - self.a) * spline(x));
            if (next - x).abs() <= 1e-14 * x {
                return next;
            }
            x = if low < next && next < high { next } else { f64::midpoint(low, high) };
        }
        x
    }
}
