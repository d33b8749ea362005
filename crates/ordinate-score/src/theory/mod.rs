//! Music theory as plain values: intervals, chords, numerals, voicings, sets and rows.
//!
//! Nothing here draws on chance, so each function can be used in a script as it stands.

mod chart;
mod chord;
mod interval;
mod pitch_class_set;
mod tone_row;
mod voicing;

pub use crate::scale::Snap;
#[doc(hidden)]
pub use chart::{Chart, ChartBar, ChartError, ChartItem};
pub use chord::{Chord, ChordKind, Role, Tone};
#[doc(hidden)]
pub use chord::{DegreeChange, DegreeType, MusicXmlHarmony};
pub use interval::Interval;
pub use pitch_class_set::PitchClassSet;
pub use tone_row::{RowForm, ToneRow};
pub use voicing::Voicing;
