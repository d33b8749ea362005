//! The builders: a piece as it is written, in a script or by the reader of specs.
//!
//! A builder judges nothing. It keeps what it was given and where, and rendering reports every
//! mistake at once. The reader of specs calls `written_at` first, so that each thing given after it
//! is placed in that start tag; in a script, each is placed at its own call.

mod choir;
mod common;
mod control;
mod definitions;
mod from_score;
mod generate;
mod material;
mod music;
mod notes;
mod phrase;
mod piece;
mod play;
mod rule;
mod scale;
mod settings;
mod timeline;
mod voice;
mod written;

pub use choir::{Choir, choir};
pub use control::{ControlBuilder, control};
pub use generate::{Generate, Rests, generate};
pub use material::{Material, material};
pub use music::{IntoMusic, Music, Repeat, Together, forever, repeat, together};
pub use notes::{NoteBuilder, Notes, note, notes, rest};
pub use phrase::{Phrase, phrase};
pub use piece::{Piece, piece};
pub use play::{PhraseName, Play, play};
pub use rule::{
    LeapRule, MotionRule, OwnRule, Rule, above, below, end, fresh, intervals, leap, leaps,
    no_direct, no_parallels, range, rule, start,
};
pub use scale::{ScaleBuilder, scale};
pub use timeline::{
    KeyBuilder, MarkerBuilder, MeterBuilder, TempoBuilder, key, marker, meter, tempo,
};
pub use voice::{Voice, voice};
pub use written::Given;

pub(crate) use choir::Member;
pub(crate) use common::Common;
pub(crate) use definitions::Definitions;
pub(crate) use music::Element;
pub(crate) use scale::ScaleKind;
pub(crate) use settings::Settings;
pub(crate) use voice::VoiceSetup;
pub(crate) use written::Written;
