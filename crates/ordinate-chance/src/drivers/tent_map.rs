//! The tent map, which Ordinate has in place of Ames's Baker.

use super::Orbit;
use crate::catalogue::source;
use crate::{Domain, IntoSource};

/// At 2, each step would shift one bit out of a float, which would soon be 0.
const SLOPE: Domain = Domain { allows: |x| (0.0..2.0).contains(&x), words: "from 0 to below 2" };

/// Each value is `slope` × min(x, 1 − x) of the last.
#[track_caller]
pub fn tent_map<K>(slope: impl IntoSource<K>) -> TentMap {
    TentMap::new().slope(slope)
}

source! {
    Driver TentMap("tent-map", |given| Orbit::start(given, "slope", |slope, x| slope * x.min(1.0 - x))):
        "Chaos that climbs and falls back";
    example r#"<tent-map slope="1.99" start="0.3"/>"#;
    holds NOTHING;
    slope: number(SLOPE) = "1.99", "Below 2; the nearer to 2, the more of the range it covers";
    start: number(Domain::UNIT) = "0.3", "The first value";
}
