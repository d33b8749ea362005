//! Standard MIDI Files, out and in.

mod protocol;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub use read::{read, read_track};
pub use write::write;
