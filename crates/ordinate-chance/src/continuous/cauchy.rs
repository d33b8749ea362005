//! Cauchy's distribution.

use std::f64::consts::PI;

use super::{Centered, Distribution, unbounded};
use crate::math::{Side, Tails};
use crate::{Domain, IntoSource};

/// `median` + `scale` × tan π(u − ½): a narrow peak with wild outliers. It mostly wants bounds.
#[track_caller]
pub fn cauchy<A, B>(median: impl IntoSource<A>, scale: impl IntoSource<B>) -> Cauchy {
    Cauchy::new().median(median).scale(scale)
}

unbounded! {
    Cauchy("cauchy", Centered::<Standard>::start): "A narrow peak with wild outliers";
    example r#"<cauchy median="66" scale="2" min="36" max="96"/>"#;
    median: number(Domain::ANY) = "0", "The middle of the peak";
    scale: number(Domain::NOT_NEGATIVE) = "1", "Half of all values lie within this of the median";
}

#[derive(Clone, Default)]
struct Standard;

impl Tails for Standard {
    fn ln_tail(&self, side: Side, x: f64) -> f64 {
        libm::log(self.tails(side.pick(x, -x)).0)
    }

    fn point_of_ln(&self, side: Side, ln_tail: f64) -> f64 {
        self.point(side, libm::exp(ln_tail))
    }

    fn tails(&self, x: f64) -> (f64, f64) {
        (libm::atan2(1.0, -x) / PI, libm::atan2(1.0, x) / PI)
    }

    fn point(&self, side: Side, tail: f64) -> f64 {
        let below =
            if tail < 0.25 { -1.0 / libm::tan(PI * tail) } else { libm::tan(PI * (tail - 0.5)) };
        side.pick(below, -below)
    }
}
