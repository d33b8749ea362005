//! Choices about how a score is written.

use std::path::PathBuf;

use ordinate_preview::wav::{SoundFont, WavOptions};
use ordinate_report::{Error, Result, did_you_mean, quoted};
use ordinate_score::{Part, Score};

use crate::engraver::Engraver;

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
    pub(crate) exact_lengths: bool,
    pub(crate) concert: bool,
    pub(crate) part: Option<String>,
    pub(crate) engraver: Option<PathBuf>,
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

    /// Whether notation keeps every note's length, even where another is easier to read, as for
    /// drums, staccato notes, ringing arpeggios and played takes.
    pub fn exact_lengths(self, exact_lengths: bool) -> Self {
        Self { exact_lengths, ..self }
    }

    /// Whether notation shows every instrument at sounding pitch.
    pub fn concert(self, concert: bool) -> Self {
        Self { concert, ..self }
    }

    /// Writes only the voice of this `name`. In notation that is its player's part, in the voice's
    /// own meter and tempo, and in other formats a stem that keeps time with the others.
    ///
    /// ```
    /// use ordinate::prelude::*;
    ///
    /// let clarinet = voice("Clarinet").instrument("clarinet").then(notes([C4]));
    /// let duo = piece("Duo").voice(clarinet).voice(voice("Piano").then(notes([E4])));
    /// let mut part = Vec::new();
    /// duo.write_to(Format::LilyPond, &SaveOptions::new().part("Clarinet"), &mut part)?;
    /// let part = String::from_utf8_lossy(&part);
    /// assert!(part.contains("d'4") && !part.contains("Piano"));
    /// # Ok::<(), ordinate::Error>(())
    /// ```
    pub fn part(self, name: impl Into<String>) -> Self {
        Self { part: Some(name.into()), ..self }
    }

    /// The LilyPond or MuseScore that engraves a PDF. It is taken for MuseScore if its name says
    /// so. Unless it is given, one is looked for in the usual places.
    pub fn engraver(self, program: impl Into<PathBuf>) -> Self {
        Self { engraver: Some(program.into()), ..self }
    }

    /// The engraver that was given, or else one that is installed.
    #[doc(hidden)]
    pub fn find_engraver(&self) -> Result<Engraver> {
        Engraver::find(self.engraver.as_deref())
    }

    /// How sound is played.
    #[doc(hidden)]
    pub fn wav(&self) -> &WavOptions {
        &self.wav
    }

    /// The place in `score` of the one voice to write, if there is one.
    pub(crate) fn part_index(&self, score: &Score) -> Result<Option<usize>> {
        let mut names = score.parts().iter().map(Part::name);
        let Some(name) = &self.part else { return Ok(None) };
        let help = did_you_mean(name, names.clone());
        let missing = || Error::new(format!("there is no voice {}", quoted(name))).maybe_help(help);
        names.position(|known| known == name).map(Some).ok_or_else(missing)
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
