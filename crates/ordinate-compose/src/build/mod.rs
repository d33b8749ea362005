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
mod harmony;
mod material;
mod music;
mod notes;
mod or_source;
mod phrase;
mod piece;
mod play;
mod rule;
mod scale;
mod section;
mod settings;
mod sources;
mod timeline;
mod voice;
mod written;

pub use choir::{Choir, choir};
pub use control::{ControlBuilder, control};
pub use generate::{Generate, Rests, generate};
pub use harmony::{Harmony, harmony};
pub use material::{Material, material};
pub use music::{IntoMusic, Music, Repeat, Together, forever, repeat, together};
pub use notes::{NoteBuilder, Notes, note, notes, rest};
pub use or_source::OrSource;
pub use phrase::{Phrase, phrase};
pub use piece::{Piece, piece};
pub use play::{PhraseName, Play, play};
pub use rule::{
    LeapRule, MotionRule, OwnRule, Rule, above, below, complete, each_other, end, fresh, in_scale,
    intervals, leap, leaps, no_direct, no_parallels, ordered, range, resolve, rule, spacing, start,
};
pub use scale::{ScaleBuilder, scale};
pub use section::{Form, Section, form, section};
pub use sources::{Data, Follow, Hertz, follow, hertz, of_voices};
pub use timeline::{
    KeyBuilder, MarkerBuilder, MeterBuilder, TempoBuilder, key, marker, meter, tempo,
};
pub use voice::{Voice, voice};
pub use written::Given;

pub(crate) use choir::Member;
pub(crate) use common::{Brought, Common};
pub(crate) use definitions::Definitions;
pub(crate) use harmony::HarmonyParts;
pub(crate) use music::Element;
pub(crate) use scale::ScaleKind;
pub(crate) use settings::Settings;
pub(crate) use timeline::Timeline;
pub(crate) use voice::VoiceSetup;
pub(crate) use written::Written;
