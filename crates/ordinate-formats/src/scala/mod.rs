//! Tunings in Scala's formats: a scale (`.scl`), and a map of it to the keyboard (`.kbm`).

mod file;
mod keymap;
#[cfg(test)]
mod tests;
mod tuning;

use ordinate_report::Result;
use ordinate_score::{Pitch, Scale};

use crate::text::{content, decode};
use file::File;
use tuning::Tuning;

/// Reads a scale from the name and the bytes of an `.scl` file, with degree 0 at `root`.
///
/// A `.kbm` file takes the root's place. Degrees then count its mapped keys from its middle key,
/// and are tuned by its reference frequency.
///
/// # Errors
/// If a file is damaged. The error gives its name, the line and the cause.
pub fn read(scl: (&str, &[u8]), kbm: Option<(&str, &[u8])>, root: Pitch) -> Result<Scale> {
    let text = decode(scl.1);
    let tuning = Tuning::read(File::new(scl.0, content(&text))?)?;
    match kbm {
        Some((name, bytes)) => keymap::read(File::new(name, content(&decode(bytes)))?, &tuning),
        None => tuning.on(root.semitones()),
    }
}
