//! Chords: what they hold, how they are written, and the scales that they give.

mod kinds;
mod musicxml;
mod numeral;
mod quality;
mod scales;
mod text;
mod tone;
mod value;

pub use kinds::ChordKind;
pub use musicxml::{DegreeChange, DegreeType, MusicXmlHarmony};
pub(crate) use tone::OCTAVE;
pub use tone::{Role, Tone};
pub use value::Chord;
