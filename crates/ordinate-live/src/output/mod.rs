//! Where events go. Each output has a thread that waits for their times, so a slow one delays no other.

mod midi;
mod osc;
mod sound;
mod thread;

pub(crate) use self::midi::{Cue, MidiOutput};
pub(crate) use self::osc::Osc;
pub use self::sound::Sound;
pub(crate) use self::thread::{Output, Queue, spawn};
