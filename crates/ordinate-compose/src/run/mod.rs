//! The fourth stage: cursors that play through planned music, as far as they are asked to.
//!
//! A cursor is advanced through a time, makes at least every note that starts by then, and says
//! where it paused. With no time it runs to its end. Either way it makes the same notes.

mod change;
mod choir;
mod context;
mod generator;
mod held;
mod hints;
mod log;
mod lyrics;
mod node;
mod phrase;
mod play;
mod written;

pub(crate) use change::{Changes, semitones};
pub(crate) use choir::{Choir, Solver};
pub(crate) use context::{Context, Goal, Progress};
pub(crate) use generator::{Density, Derived, Generator, Rhythm, Ruled, Stage, Stepper};
pub(crate) use held::Held;
pub(crate) use hints::Hints;
pub(crate) use log::Log;
pub(crate) use lyrics::Lyrics;
pub(crate) use node::{Cursor, Node, Repeat, Sequence, Together};
pub(crate) use phrase::{Barline, Phrase};
pub(crate) use play::Play;
pub(crate) use written::{Material, Steps};
