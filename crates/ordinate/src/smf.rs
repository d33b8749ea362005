//! To and from the [`Smf`] of the midly crate, for work on a MIDI file's events.
//!
//! ```
//! use ordinate::prelude::*;
//! use ordinate::smf::{self, midly};
//!
//! let duet = piece("Duet").voice(voice("A").then(note(C4, 1))).voice(voice("B").then(note(E4, 1)));
//! let arena = midly::Arena::new();
//! let (mut file, _warnings) = smf::from_score(&duet.render()?, &SaveOptions::new(), &arena)?;
//! file.tracks.pop();
//! assert_eq!(smf::to_score(&file)?.note_count(), 1);
//! # Ok::<(), ordinate::Error>(())
//! ```

#[doc(no_inline)]
pub use midly;
use midly::{Arena, Smf};
use ordinate_report::{Error, Result, Warning};
use ordinate_score::Score;

use crate::{Format, Save, SaveOptions};

/// The events that saving `score` as MIDI would write, and a warning for whatever MIDI cannot
/// hold. An `Smf` borrows its text, which `arena` keeps.
///
/// # Errors
/// If MIDI cannot hold the score.
pub fn from_score<'a>(
    score: &Score,
    options: &SaveOptions,
    arena: &'a Arena,
) -> Result<(Smf<'a>, Vec<Warning>)> {
    let mut bytes = Vec::new();
    let warnings = score.write_to(Format::Midi, options, &mut bytes)?;
    let file = Smf::parse(arena.add_vec(bytes)).map_err(|cause| Error::new(cause.to_string()))?;
    Ok((file, warnings))
}

/// The score that loading `file` from the disk would give.
///
/// # Errors
/// If its events make no MIDI file, or pass a limit.
pub fn to_score(file: &Smf<'_>) -> Result<Score> {
    let mut bytes = Vec::new();
    let refused = |cause| Error::new(format!("the events make no MIDI file: {cause}"));
    file.write(&mut bytes).map_err(refused)?;
    ordinate_formats::midi::read(&bytes, None)
}
