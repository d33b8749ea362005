//! Readers and writers of the files that hold notes, tunings and data.
//!
//! This crate is a part of `ordinate`; depend on that crate, whose API is the stable one.

pub mod csound;
pub mod csv;
pub mod files;
pub mod json;
pub mod midi;
pub mod musicxml;
pub mod scala;
mod text;
pub mod xml_text;
