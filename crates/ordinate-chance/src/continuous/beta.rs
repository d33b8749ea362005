//! The beta distribution.

use super::{Distribution, SHAPE, bounded};
use crate::IntoSource;
use crate::catalogue::{Fault, take};
use crate::math::{StandardBeta, between};

/// The density z^(`alpha` − 1) (1 − z)^(`beta` − 1), as z goes from 0 at `min` to 1 at `max`.
#[track_caller]
pub fn beta<A, B>(min: impl IntoSource<A>, max: impl IntoSource<B>) -> Beta {
    Beta::new().min(min).max(max)
}

bounded! {
    Beta("beta", Stretched::start): "Values in a range, gathered in a hump or at the two ends";
    example r#"<beta min="40" max="100" alpha="2" beta="5"/>"#;
    alpha: number(SHAPE) = "2", "Below 1 it draws values toward `min`, and above 1 it keeps them away";
    beta: number(SHAPE) = "2", "Below 1 it draws values toward `max`, and above 1 it keeps them away";
}

#[derive(Clone)]
struct Stretched(StandardBeta, (f64, f64));

impl Distribution for Stretched {
    fn new(numbers: &[f64], bounds: (f64, f64)) -> Result<Self, Fault> {
        let [alpha, beta] = take(numbers);
        Ok(Self(StandardBeta::new(alpha, beta), bounds))
    }

    fn quantile(&self, u: f64) -> f64 {
        between(self.1.0, self.1.1, self.0.quantile(u))
    }
}
