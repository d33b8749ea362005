//! Clocks, and contours that are read on them.

mod clock;
mod contour;

mod stretch;

pub(crate) use clock::Clock;
pub(crate) use contour::{ContourReader, CountedContour, Timing, covering};

pub(crate) use stretch::Stretch;

/// The most segments that a looping tempo or control may unroll to.
pub(crate) const MAX_UNROLLED: usize = ordinate_report::budget!(2_000_000);
