//! Exact time, held to mathematics.

mod contour;
mod meters;
mod ratio;
mod ratio_laws;
mod tempo;

use proptest::test_runner::{Config, RngSeed};

/// The same `cases` inputs on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// The text of the error in `result`.
#[track_caller]
fn refusal<T: std::fmt::Debug>(result: ordinate_report::Result<T>) -> String {
    result.unwrap_err().to_string()
}
