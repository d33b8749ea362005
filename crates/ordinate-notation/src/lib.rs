//! Notation: a score as bars, tuplets, ties, beams and marks, written as MusicXML 4.0.
//!
//! This crate is a part of `ordinate`; depend on that crate, whose API is the stable one.

mod bars;
mod clefs;
mod hands;
mod limits;
mod links;
mod marks;
pub mod musicxml;
pub mod mxl;
mod page;
mod pitch;
mod rhythm;
mod timing;
mod voices;

/// The usual bound on the product of nested tuplets, which admits 5:4 inside 3:2.
pub const DEFAULT_MAX_TUPLET: u32 = 15;
