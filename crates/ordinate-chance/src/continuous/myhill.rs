//! John Myhill's distribution of controlled indeterminacy.

use super::Distribution;
use crate::catalogue::{Fault, source, take};
use crate::{Domain, IntoSource};

const RATIO: Domain = Domain { allows: |x| x >= 1.0, words: "1 or more" };

/// Waiting times of this `mean` whose longest is `ratio` times the shortest.
///
/// With R the ratio, a = R^(−1 / (R − 1)) and b = a^R, the value is −mean × ln(a + (b − a)u).
#[track_caller]
pub fn myhill<A, B>(mean: impl IntoSource<A>, ratio: impl IntoSource<B>) -> Myhill {
    Myhill::new().mean(mean).ratio(ratio)
}

source! {
    Continuous Myhill("myhill", Loosened::start): "Waiting times, from a steady pulse to fully random";
    example r#"<myhill mean="1/8" ratio="16"/>"#;
    holds DRIVER;
    mean: number(Domain::POSITIVE) = "1", "The mean value";
    ratio: number(RATIO) = required, "The longest value over the shortest: 1 is a pulse, 128 nearly exponential";
}

/// Since b = a / R, the value is mean × (−ln a − ln(1 − u + u / R)).
#[derive(Clone)]
struct Loosened {
    mean: f64,
    ratio: f64,
    /// −ln a, the shortest value over the mean.
    shortest: f64,
}

impl Distribution for Loosened {
    fn new(numbers: &[f64], _: (f64, f64)) -> Result<Self, Fault> {
        let [mean, ratio] = take(numbers);
        Ok(Self {
            mean,
            ratio,
            shortest: if ratio == 1.0 { 1.0 } else { libm::log(ratio) / (ratio - 1.0) },
        })
    }

    fn quantile(&self, u: f64) -> f64 {
        let fall = u * (1.0 - 1.0 / self.ratio);
        let ln_rest =
            if fall < 0.5 { libm::log1p(-fall) } else { libm::log(1.0 - u + u / self.ratio) };
        (self.mean * (self.shortest - ln_rest)).min(f64::MAX)
    }
}
