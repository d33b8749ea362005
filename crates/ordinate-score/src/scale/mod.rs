//! Scales: patterns of pitches that repeat at a period, in any tuning.

mod named;
mod pattern;
mod snap;

pub use pattern::Scale;
pub use snap::Snap;
