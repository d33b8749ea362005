//! The distribution over 0 to 1 whose density is the exponential of a cosine.
//!
//! Its Fourier series, whose coefficients are ratios of Bessel functions, integrates term by term.

use std::f64::consts::{PI, TAU};

/// The greatest ratio of peak to trough, or trough to peak, that `MOST_TERMS` serve.
pub(crate) const GREATEST_RATIO: f64 = 1e6;
const MOST_TERMS: usize = 32;
const MOST_STEPS: usize = 100;

#[derive(Clone, Copy, Debug)]
pub(crate) struct StandardCosexp {
    /// The density is exp(`depth` × cos 2π(z + `turns`)) / `area`.
    depth: f64,
    turns: f64,
    area: f64,
    /// Iₖ(depth) / I₀(depth) × 2 / πk, for k from 1.
    coefficients: [f64; MOST_TERMS],
    terms: usize,
}

impl StandardCosexp {
    pub(crate) fn new(turns: f64, ratio: f64) -> Self {
        let depth = libm::log(ratio).abs() / 2.0;
        let turns = turns - turns.floor() + if ratio < 1.0 { 0.5 } else { 0.0 };
        let mut coefficients = [0.0; MOST_TERMS];
        let mut next = 0.0;
        for (index, step) in coefficients.iter_mut().enumerate().rev() {
            next = depth / (2.0 * (index + 1) as f64 + depth * next);
            *step = next;
        }
        let (mut bessel, mut peak) = (1.0, 1.0);
        for (index, coefficient) in coefficients.iter_mut().enumerate() {
            bessel *= *coefficient;
            peak += 2.0 * bessel;
            *coefficient = bessel * 2.0 / (PI * (index + 1) as f64);
        }
        let terms = coefficients.partition_point(|&coefficient| coefficient > 1e-19);
        Self { depth, turns, area: libm::exp(depth) / peak, coefficients, terms }
    }

    /// Newton's method, within a bracket that is halved whenever a step would leave it.
    pub(crate) fn quantile(&self, u: f64) -> f64 {
        if u <= 0.0 || u >= 1.0 {
            return u;
        }
        let (mut low, mut high, mut z) = (0.0, 1.0, u);
        for _ in 0..MOST_STEPS {
            let miss = self.mass_below(z) - u;
            let step = miss * self.area / libm::exp(self.depth * libm::cos(TAU * (z + self.turns)));
            if step.abs() <= 1e-9 * z {
                return (z - step).clamp(low, high);
            }
            (low, high) = if miss < 0.0 { (z, high) } else { (low, z) };
            z = if low < z - step && z - step < high { z - step } else { (low + high) / 2.0 };
        }
        z
    }

    /// Each difference of sines is taken as a product, which keeps its digits near 0.
    fn mass_below(&self, z: f64) -> f64 {
        let (half_width, middle) = (libm::sincos(PI * z), libm::sincos(TAU * self.turns + PI * z));
        let turn = |(sin, cos): (f64, f64), by: (f64, f64)| {
            (sin * by.1 + cos * by.0, cos * by.1 - sin * by.0)
        };
        let (mut mass, mut width_angle, mut middle_angle) = (z, half_width, middle);
        for coefficient in &self.coefficients[..self.terms] {
            mass += coefficient * width_angle.0 * middle_angle.1;
            (width_angle, middle_angle) =
                (turn(width_angle, half_width), turn(middle_angle, middle));
        }
        mass
    }
}
