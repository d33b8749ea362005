//! The crate through its public API.

mod analysis;
mod charts;
mod chord_scales;
mod chords;
mod editing;
mod instruments;
mod intervals;
mod keys;
mod marks;
mod notes;
mod ornaments;
mod performance;
mod pitches;
mod scales;
mod scores;
mod sets_and_rows;
mod voicings;

use ordinate_report::Result;
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// The text of the error in `result`, with its fix.
#[track_caller]
fn refusal<T: std::fmt::Debug>(result: Result<T>) -> String {
    result.unwrap_err().to_string()
}
