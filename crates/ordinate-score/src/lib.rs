//! Pitches, scales, instruments, notes, and the [`Score`] that holds them as plain data.
//!
//! This crate is a part of `ordinate`; depend on that crate, whose API is the stable one.

mod analysis;
mod articulation;
mod clef;
mod control;
pub mod dynamics;
mod edit;
mod instrument;
mod key;
pub mod marks;
mod names;
mod note;
mod part;
mod performance;
mod pipeline;
mod pitch;
mod progression;
mod scale;
mod score;
mod stored;
mod summary;
mod swing;
pub mod theory;
mod value;

pub use articulation::Articulation;
pub use clef::Clef;
pub use control::Control;
pub use dynamics::{Dynamic, F, FF, FFF, FFFF, MF, MP, P, PP, PPP, PPPP, dynamic};
pub use edit::Distance;
#[doc(hidden)]
pub use edit::contour_window;
pub use instrument::{Family, Instrument, Transposition};
pub use key::Key;
pub use note::Note;
pub use part::Part;
#[doc(hidden)]
pub use performance::{Ensemble, Performer, TimedNote, TimedSound};
pub use performance::{Performed, PerformedTempo};
pub use pipeline::pipeline;
pub use pitch::{IntoPitch, Pitch, Spelling, drums, pitches};
pub use progression::Progression;
pub use scale::Scale;
pub use score::{Group, Score};
#[doc(hidden)]
pub use stored::{Version, with_refusal};
pub use swing::Swing;
#[doc(hidden)]
pub use value::Word;
