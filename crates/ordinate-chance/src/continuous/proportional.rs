//! The log-uniform distribution.

use super::Distribution;
use crate::catalogue::{Fault, source};
use crate::{Domain, IntoSource};

/// `min` × (`max` / `min`)ᵘ: each doubling is as likely as any other.
#[track_caller]
pub fn proportional<A, B>(min: impl IntoSource<A>, max: impl IntoSource<B>) -> Proportional {
    Proportional::new().min(min).max(max)
}

source! {
    Continuous Proportional("proportional", Logarithmic::start):
        "Any value in a range, evenly by ratio: each doubling is equally likely";
    example r#"<proportional min="1/32" max="1"/>"#;
    holds DRIVER;
    min: number(Domain::POSITIVE) = required, "The least value, above 0";
    max: number(Domain::POSITIVE) = required, "The greatest value";
}

#[derive(Clone)]
struct Logarithmic {
    min: f64,
    max: f64,
    ln_min: f64,
    ln_ratio: f64,
}

impl Distribution for Logarithmic {
    fn new(_: &[f64], (min, max): (f64, f64)) -> Result<Self, Fault> {
        let ln_min = libm::log(min);
        Ok(Self { min, max, ln_min, ln_ratio: libm::log(max) - ln_min })
    }

    fn quantile(&self, u: f64) -> f64 {
        match u {
            ..=0.0 => self.min,
            1.0.. => self.max,
            _ => libm::exp(self.ln_min + self.ln_ratio * u).clamp(self.min, self.max),
        }
    }
}
