//! Ways to hear and see a score with nothing else installed: sound, a piano roll, a page that
//! plays, and a plot of a source's values.
//!
//! This crate is a part of `ordinate`; depend on that crate, whose API is the stable one.

pub mod html;
mod picture;
pub mod plot;
mod sound;
pub mod svg;
pub mod wav;
