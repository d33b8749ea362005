//! The normal distribution.

use super::{Centered, Distribution, unbounded};
use crate::math::StandardNormal;
use crate::{Domain, IntoSource};

/// Gauss's bell around `mean`, with two thirds of its values within one `deviation`.
#[track_caller]
pub fn normal<A, B>(mean: impl IntoSource<A>, deviation: impl IntoSource<B>) -> Normal {
    Normal::new().mean(mean).deviation(deviation)
}

unbounded! {
    Normal("normal", Centered::<StandardNormal>::start): "A bell around a mean";
    example r#"<normal mean="66" deviation="5"/>"#;
    mean: number(Domain::ANY) = "0", "The middle of the bell";
    deviation: number(Domain::NOT_NEGATIVE) = "1", "The standard deviation; at 0 every value is the mean";
}
