//! Borel's motion with shorter steps.

use super::Lurch;
use crate::Stream;
use crate::catalogue::source;

/// Goes down or up by |u − v| of the room on that side. It is uniform, with a mean step of 1/6.
#[track_caller]
pub fn moderate() -> Moderate {
    Moderate::new()
}

source! {
    Driver Moderate("moderate", |given| Lurch::start(given, share)):
        "Mostly steps and sometimes leaps, evenly over the range";
    example "<moderate/>";
    holds NOTHING;
}

fn share(stream: &mut Stream) -> f64 {
    (stream.uniform() - stream.uniform()).abs()
}
