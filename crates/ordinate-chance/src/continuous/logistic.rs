//! The logistic distribution.

use super::{Centered, Distribution, unbounded};
use crate::math::{Side, Tails, ln_complement, softplus};
use crate::{Domain, IntoSource};

/// `mean` + `scale` × ln(u / (1 − u)): a bell with longer tails than the normal.
#[track_caller]
pub fn logistic<A, B>(mean: impl IntoSource<A>, scale: impl IntoSource<B>) -> Logistic {
    Logistic::new().mean(mean).scale(scale)
}

unbounded! {
    Logistic("logistic", Centered::<Standard>::start): "A bell with more outliers than the normal";
    example r#"<logistic mean="66" scale="3"/>"#;
    mean: number(Domain::ANY) = "0", "The middle of the bell";
    scale: number(Domain::NOT_NEGATIVE) = "1", "Its width; the standard deviation is 1.81 times this";
}

#[derive(Clone, Default)]
struct Standard;

impl Tails for Standard {
    fn ln_tail(&self, side: Side, x: f64) -> f64 {
        -softplus(side.pick(-x, x))
    }

    fn point_of_ln(&self, side: Side, ln_tail: f64) -> f64 {
        side.pick(1.0, -1.0) * (ln_tail - ln_complement(ln_tail))
    }

    fn point(&self, side: Side, tail: f64) -> f64 {
        side.pick(1.0, -1.0) * libm::log(tail / (1.0 - tail))
    }
}
