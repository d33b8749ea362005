//! Notation: a score as bars, tuplets, ties, beams and marks, written as MusicXML 4.0 or LilyPond.
//!
//! `page` decides how each note is written, `marks` what stands above and below the notes, and
//! `layout` how each bar looks. The writers only spell that out.
//!
//! This crate is a part of `ordinate`; depend on that crate, whose API is the stable one.

mod bars;
mod clefs;
mod hands;
mod layout;
mod lengths;
pub mod lilypond;
mod limits;
mod links;
mod marks;
pub mod musicxml;
pub mod mxl;
mod options;
mod page;
mod pitch;
mod rhythm;
mod setup;
mod timing;
mod voices;

pub use options::{Channels, DEFAULT_MAX_TUPLET, Options};
