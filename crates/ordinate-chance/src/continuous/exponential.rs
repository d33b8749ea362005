//! The exponential distribution.

use super::{Distribution, check_not_below_zero, unbounded};
use crate::catalogue::{Fault, take};
use crate::math::{LEAST_UPPER_TAIL, between};
use crate::{Domain, IntoSource};

/// −`mean` × ln(1 − u): the time between events that take no notice of one another.
#[track_caller]
pub fn exponential<K>(mean: impl IntoSource<K>) -> Exponential {
    Exponential::new().mean(mean)
}

unbounded! {
    Exponential("exponential", Waiting::start): "Waiting times between independent events, like rain";
    example r#"<exponential mean="1/8"/>"#;
    mean: number(Domain::POSITIVE) = "1", "The mean value, before any cut";
}

/// The distribution has no memory, so a cut below only shifts it.
#[derive(Clone)]
struct Waiting {
    mean: f64,
    min: f64,
    max: f64,
    /// The mass within the range, and beyond it.
    within: f64,
    beyond: f64,
}

impl Distribution for Waiting {
    fn new(numbers: &[f64], bounds: (f64, f64)) -> Result<Self, Fault> {
        check_not_below_zero(bounds)?;
        let ([mean], min, max) = (take(numbers), bounds.0.max(0.0), bounds.1);
        let ln_beyond = (min - max) / mean;
        Ok(Self { mean, min, max, within: -libm::expm1(ln_beyond), beyond: libm::exp(ln_beyond) })
    }

    fn quantile(&self, u: f64) -> f64 {
        if self.max.is_finite() && (u >= 1.0 || self.within < f64::EPSILON) {
            return between(self.min, self.max, u);
        }
        let lower = u * self.within;
        let upper = (1.0 - u).max(LEAST_UPPER_TAIL) + u * self.beyond;
        let ln_upper = if lower < 0.5 { libm::log1p(-lower) } else { libm::log(upper) };
        (self.min - self.mean * ln_upper).min(self.max.min(f64::MAX))
    }
}
