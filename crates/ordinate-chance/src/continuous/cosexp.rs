//! Ames's cosine-exponential distribution.

use super::{Distribution, bounded};
use crate::catalogue::{Fault, take};
use crate::math::{GREATEST_RATIO, StandardCosexp, between};
use crate::{Domain, IntoSource};

const RATIO: Domain = Domain {
    allows: |x| (1.0 / GREATEST_RATIO..=GREATEST_RATIO).contains(&x),
    words: "from 0.000001 to 1000000",
};

/// The density `ratio`^(cos 2π(z + `turns`) / 2), as z goes from 0 at `min` to 1 at `max`.
#[track_caller]
pub fn cosexp<A, B>(min: impl IntoSource<A>, max: impl IntoSource<B>) -> Cosexp {
    Cosexp::new().min(min).max(max)
}

bounded! {
    Cosexp("cosexp", MovablePeak::start): "Values in a range, with one peak that can be moved anywhere in it";
    example r#"<cosexp min="0" max="12" turns="0.25" ratio="9"/>"#;
    turns: number(Domain::ANY) = "0", "Moves the peak down from `max` by this share of the range; past `min` it wraps to `max`";
    ratio: number(RATIO) = "4", "How many times likelier the peak is than the trough";
}

#[derive(Clone)]
struct MovablePeak {
    standard: StandardCosexp,
    min: f64,
    max: f64,
}

impl Distribution for MovablePeak {
    fn new(numbers: &[f64], (min, max): (f64, f64)) -> Result<Self, Fault> {
        let [turns, ratio] = take(numbers);
        Ok(Self { standard: StandardCosexp::new(turns, ratio), min, max })
    }

    fn quantile(&self, u: f64) -> f64 {
        between(self.min, self.max, self.standard.quantile(u))
    }
}
