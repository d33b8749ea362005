//! Standard MIDI Files, out and in.

mod protocol;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub use read::{read, read_track};
pub use write::write;

/// `count` and a noun that agrees with it.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
