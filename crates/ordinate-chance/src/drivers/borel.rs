//! Borel's motion.

use super::Lurch;
use crate::Stream;
use crate::catalogue::source;

/// A coin picks a uniform point below the last value, or above it. It lingers near 0 and 1.
#[track_caller]
pub fn borel() -> Borel {
    Borel::new()
}

source! {
    Driver Borel("borel", |given| Lurch::start(given, Stream::uniform)):
        "Leaps anywhere below or above the last value, and lingers at the ends";
    example "<borel/>";
    holds NOTHING;
}
