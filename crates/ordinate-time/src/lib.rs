//! Exact time: ratios, contours, the tempo map and meters.
//!
//! Times are in whole notes, so a quarter note is `r(1, 4)`.
//!
//! This crate is a part of `ordinate`; depend on that crate, whose API is the stable one.

mod builder;
mod contour;
mod curve;
mod interpolate;
mod meter;
mod meters;
mod ratio;
mod reading;
mod segment;
mod slope;
mod tempo;
mod text;
mod time;
mod value;

pub use builder::{ContourBuilder, SegmentBuilder, contour, segment};
pub use contour::{Contour, Cursor};
pub use curve::Curve;
pub use interpolate::Interpolate;
pub use meter::Meter;
pub use meters::{Bar, Meters};
#[doc(hidden)]
pub use ratio::reduce::common_divisor as gcd;
pub use ratio::{Ratio, r};
#[doc(hidden)]
pub use reading::plain_signs;
pub use segment::Segment;
pub use slope::Slope;
pub use tempo::{Tempo, TempoSpan};
pub use time::{Time, bar, bars};
pub use value::Value;
