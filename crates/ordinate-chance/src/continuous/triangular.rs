//! The triangular distribution.

use ordinate_report::Error;

use super::{Distribution, bounded};
use crate::catalogue::{Fault, take};
use crate::math::{between, shown};
use crate::{Domain, IntoSource};

/// A density that rises straight from `min` to its [`mode`](Triangular::mode), and falls to `max`.
#[track_caller]
pub fn triangular<A, B>(min: impl IntoSource<A>, max: impl IntoSource<B>) -> Triangular {
    Triangular::new().min(min).max(max)
}

bounded! {
    Triangular("triangular", Peaked::start): "Values in a range, most of them near one point";
    example r#"<triangular min="48" max="84" mode="55"/>"#;
    mode: number(Domain::ANY) = optional, "The likeliest value; without it, the middle of the range";
}

#[derive(Clone)]
struct Peaked {
    min: f64,
    max: f64,
    /// The share of the range, and of the mass, that lies below the mode.
    peak: f64,
}

impl Distribution for Peaked {
    fn new(numbers: &[f64], (min, max): (f64, f64)) -> Result<Self, Fault> {
        let [mode] = take(numbers);
        if mode.is_nan() || min == max {
            return Ok(Self { min, max, peak: 0.5 });
        } else if !(min..=max).contains(&mode) {
            let [mode, min, max] = [mode, min, max].map(shown);
            let error = Error::new(format!("`mode` is {mode}, but must be from {min} to {max}"));
            return Err(Fault(
                "mode",
                error.help("keep it between `min` and `max`, or leave it out"),
            ));
        }
        let halved = |x: f64| if (max - min).is_finite() { x } else { x / 2.0 };
        Ok(Self { min, max, peak: (halved(mode) - halved(min)) / (halved(max) - halved(min)) })
    }

    fn quantile(&self, u: f64) -> f64 {
        let peak = self.peak;
        let share = if u <= peak {
            (u * peak).sqrt().min(peak)
        } else {
            ((u + peak * (1.0 - u)) / (1.0 + ((1.0 - u) * (1.0 - peak)).sqrt())).max(peak)
        };
        between(self.min, self.max, share)
    }
}
