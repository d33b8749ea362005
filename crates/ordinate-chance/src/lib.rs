//! Drivers, transforms and selectors: the sources that a generator draws from.
//!
//! This crate is a part of `ordinate`; depend on that crate, whose API is the stable one.

pub mod catalogue;
mod continuous;
mod discrete;
mod drivers;
mod math;
mod residues;
mod selectors;
mod source;
mod table;

pub use catalogue::list::{builders, sources};
pub use residues::Sieve;
pub use selectors::cycle::Cycling;
pub use source::*;
pub use table::Table;
