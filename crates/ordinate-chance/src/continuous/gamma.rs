//! The gamma distribution.

use super::{Distribution, SHAPE, check_not_below_zero, unbounded};
use crate::catalogue::{Fault, take};
use crate::math::{Cut, StandardGamma};
use crate::{Domain, IntoSource};

/// The density x^(`shape` − 1) e^(−x / `scale`), whose mean is `shape` × `scale`.
#[track_caller]
pub fn gamma<A, B>(shape: impl IntoSource<A>, scale: impl IntoSource<B>) -> Gamma {
    Gamma::new().shape(shape).scale(scale)
}

unbounded! {
    Gamma("gamma", Cut::<StandardGamma>::start): "Waiting times, from bursts to a nearly steady pulse";
    example r#"<gamma shape="4" scale="1/16"/>"#;
    shape: number(SHAPE) = required, "Below 1, bursts; at 1, like `exponential`; above 1, more and more regular";
    scale: number(Domain::POSITIVE) = "1", "The mean is this times `shape`";
}

impl Distribution for Cut<StandardGamma> {
    fn new(numbers: &[f64], bounds: (f64, f64)) -> Result<Self, Fault> {
        let [shape, scale] = take(numbers);
        check_not_below_zero(bounds)
            .map(|()| Cut::new(StandardGamma::new(shape), 0.0, scale, bounds))
    }

    fn quantile(&self, u: f64) -> f64 {
        Cut::quantile(self, u)
    }
}
