//! Errors and warnings that name their place and their fix.
//!
//! This crate is a part of `ordinate`; depend on that crate, whose API is the stable one.

mod error;
mod kind;
mod limits;
mod place;
mod problem;
mod wording;

pub use error::{Error, Result};
pub use kind::{ErrorKind, Limit};
pub use limits::{IS_FUZZED, Limits};
pub use place::{Document, Place};
pub use problem::{Problem, Warning};
pub use wording::{counted, did_you_mean, listed, nearest, quoted};
