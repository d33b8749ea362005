//! Choices about how a score is written.

use ordinate_preview::wav::{SoundFont, WavOptions};

/// Choices about how a score is written. Each format heeds those that concern it.
///
/// ```
/// use ordinate::prelude::*;
///
/// let mut midi = Vec::new();
/// Score::new("Tacet").write_to(Format::Midi, &SaveOptions::new().ppq(96), &mut midi)?;
/// assert_eq!(midi[12..14], 96_u16.to_be_bytes());
/// # Ok::<(), ordinate::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SaveOptions {
    pub(crate) ppq: Option<u16>,
    pub(crate) mpe: bool,
    pub(crate) max_tuplet: Option<u32>,
    pub(crate) wav: WavOptions,
}

impl SaveOptions {
    /// The choices that [`Save::save`](crate::Save::save) makes.
    pub fn new() -> Self {
        Self::default()
    }

    /// MIDI's ticks in a quarter note, from 1 to 32767. Unless it is given, it is chosen so that
    /// every note falls on a tick.
    pub fn ppq(self, ppq: u16) -> Self {
        Self { ppq: Some(ppq), ..self }
    }

    /// Writes MIDI as MIDI Polyphonic Expression, with a channel for each note.
    pub fn mpe(self, mpe: bool) -> Self {
        Self { mpe, ..self }
    }

    /// The largest tuplet in notation, nested ones multiplied: 15 unless it is given, and 1 for
    /// none. A rhythm that needs a larger one is quantised.
    pub fn max_tuplet(self, max_tuplet: u32) -> Self {
        Self { max_tuplet: Some(max_tuplet), ..self }
    }

    /// Plays sound through `soundfont`, in place of the built-in synthesiser.
    pub fn soundfont(self, soundfont: SoundFont) -> Self {
        Self { wav: self.wav.soundfont(soundfont), ..self }
    }

    /// Calls `report` as sound is written, with the share that is done, which ends at 1.
    pub fn progress(self, report: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { wav: self.wav.progress(report), ..self }
    }
}
