//! Standard MIDI Files, out and in.

mod protocol;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use protocol::controller::initial as initial_value;
pub use read::{read, read_track};
pub use write::{Channel, Options, channels, write, write_with};
#[doc(hidden)]
pub use write::{Continuation, Message, messages};
