//! The distribution whose density is a straight line.

use ordinate_report::Error;

use super::{Distribution, bounded};
use crate::catalogue::{Fault, take};
use crate::math::{between, trapezoid_quantile};
use crate::{Domain, IntoSource};

/// A density that runs straight from height `origin` at `min` to height `goal` at `max`.
#[track_caller]
pub fn trapezoidal<A, B>(min: impl IntoSource<A>, max: impl IntoSource<B>) -> Trapezoidal {
    Trapezoidal::new().min(min).max(max)
}

bounded! {
    Trapezoidal("trapezoidal", Sloped::start): "Values in a range, leaning toward one end";
    example r#"<trapezoidal min="40" max="100" origin="3" goal="1"/>"#;
    origin: number(Domain::NOT_NEGATIVE) = "1", "The height of the density at `min`";
    goal: number(Domain::NOT_NEGATIVE) = "1", "The height of the density at `max`";
}

#[derive(Clone)]
struct Sloped {
    min: f64,
    max: f64,
    origin: f64,
    goal: f64,
}

impl Distribution for Sloped {
    fn new(numbers: &[f64], (min, max): (f64, f64)) -> Result<Self, Fault> {
        let [origin, goal] = take(numbers);
        if origin == 0.0 && goal == 0.0 {
            let error = Error::new("`origin` and `goal` are both 0, so no value can be drawn");
            return Err(Fault("goal", error.help("keep one of these heights above 0")));
        }
        Ok(Self { min, max, origin, goal })
    }

    fn quantile(&self, u: f64) -> f64 {
        between(self.min, self.max, trapezoid_quantile(self.origin, self.goal, u))
    }
}
