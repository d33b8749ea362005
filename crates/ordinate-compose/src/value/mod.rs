//! What a written or drawn value means: a number, a time, a pitch, or an attribute of a note.

mod amount;
mod draft;
mod parameter;
mod style;
mod tuning;
pub(crate) mod words;

pub(crate) use amount::{Amount, DEFAULT_GRID, overflow, positive, step_overflow};
pub(crate) use draft::{Defaults, Draft, WrittenStep, cut, make_room, surely_ends_by};
pub(crate) use parameter::with_parameters;
pub use parameter::{Parameter, ValueKind};
pub(crate) use style::{Style, Velocity, check_listed, is_none, learned, restyled};
pub(crate) use tuning::{PitchReader, Tuning, chord_size, playable};
