//! The uniform distribution.

use super::{Distribution, bounded};
use crate::IntoSource;
use crate::catalogue::Fault;
use crate::math::between;

/// Any value from `min` to `max`, evenly. Bounds that move are a tendency mask.
#[track_caller]
pub fn uniform<A, B>(min: impl IntoSource<A>, max: impl IntoSource<B>) -> Uniform {
    Uniform::new().min(min).max(max)
}

bounded! {
    Uniform("uniform", Flat::start): "Any value in a range, evenly";
    example r#"<uniform min="48" max="72"/>"#;
}

#[derive(Clone)]
struct Flat(f64, f64);

impl Distribution for Flat {
    fn new(_: &[f64], (min, max): (f64, f64)) -> Result<Self, Fault> {
        Ok(Self(min, max))
    }

    fn quantile(&self, u: f64) -> f64 {
        between(self.0, self.1, u)
    }
}
