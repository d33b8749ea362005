//! Drivers, laws and selectors: the sources that a generator draws from.
//!
//! This crate is a part of `ordinate`; depend on that crate, whose API is the stable one.

mod source;

pub use source::*;
