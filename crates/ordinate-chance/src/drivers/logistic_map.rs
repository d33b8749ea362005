//! The logistic map.

use super::Orbit;
use crate::catalogue::source;
use crate::{Domain, IntoSource};

const RATE: Domain = Domain { allows: |x| (0.0..=4.0).contains(&x), words: "from 0 to 4" };

/// Each value is `rate` × x × (1 − x) of the last: cycles up to about 3.57, mostly chaos above.
#[track_caller]
pub fn logistic_map<K>(rate: impl IntoSource<K>) -> LogisticMap {
    LogisticMap::new().rate(rate)
}

source! {
    Driver LogisticMap("logistic-map", |given| Orbit::start(given, "rate", |rate, x| rate * x * (1.0 - x))):
        "Cycles or chaos, with figures that almost return";
    example r#"<logistic-map rate="3.93" start="0.5"/>"#;
    holds NOTHING;
    rate: number(RATE) = "3.93", "Up to 4: a cycle of 2 at 3.2, of 3 at 3.83, chaos at 3.93";
    start: number(Domain::UNIT) = "0.5", "The first value";
}
