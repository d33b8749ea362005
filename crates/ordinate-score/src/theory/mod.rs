//! Music theory as plain values: intervals, chords, numerals, voicings, sets and rows.
//!
//! Nothing here draws on chance, so each function can be used in a script as it stands.

mod chord;
mod interval;

pub use chord::{Chord, ChordKind, Role, Tone};
#[doc(hidden)]
pub use chord::{DegreeChange, DegreeType, MusicXmlHarmony};
pub use interval::Interval;
