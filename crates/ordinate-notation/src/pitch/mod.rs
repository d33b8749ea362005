//! Pitches as they are written: on a line or a space, with an accidental.

mod accidentals;
pub(crate) mod drums;
mod local_keys;
mod naming;
mod tone;
mod written;

pub(crate) use accidentals::{Accidental, Accidentals};
pub(crate) use naming::names;
pub(crate) use tone::{MIDDLE_C, Tone};
pub(crate) use written::WrittenKey;
