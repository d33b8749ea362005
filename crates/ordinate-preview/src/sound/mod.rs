//! What a score sounds like, apart from who plays it. The WAV writer and the page share all of it.

mod bank;
mod controls;
mod instruments;
mod kit;
mod level;
mod patch;
mod tone;

pub(crate) use bank::{FIRST_DRUM, PATCHES};
pub(crate) use controls::{Controls, Envelope};
pub(crate) use level::Level;
pub(crate) use patch::{Layer, Patch, Source, Spectrum, VELOCITY_CURVE, hertz};
pub(crate) use tone::{Performance, Tone};
