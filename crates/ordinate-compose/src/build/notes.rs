//! `<note>`, `<rest>` and `<notes>`.

use ordinate_chance::{IntoSource, IntoValues, Source, Values};

use ordinate_report::Place;

use super::common::{Common, common_methods};
use super::settings::{Settings, note_methods};
use super::written::Written;
use crate::value::{Parameter, with_parameters};

/// One note, chord or rest, as written. [`note`] and [`rest`] make one.
#[derive(Clone, Debug)]
pub struct NoteBuilder {
    pub(crate) pitch: Source,
    pub(crate) duration: Source,
    pub(crate) settings: Settings,
    pub(crate) common: Common,
}

/// One note, or a chord such as `[C4, E4, G4]`. Its duration is in whole notes, or in [`bars`](ordinate_time::bars).
#[track_caller]
pub fn note<P, D>(pitch: impl IntoSource<P>, duration: impl IntoSource<D>) -> NoteBuilder {
    NoteBuilder {
        pitch: pitch.into_source(),
        duration: duration.into_source(),
        settings: Settings::default(),
        common: Common::new(),
    }
}

/// Silence.
#[track_caller]
pub fn rest<D>(duration: impl IntoSource<D>) -> NoteBuilder {
    note("rest", duration)
}

impl NoteBuilder {
    /// How hard it is struck, from 1 to 127: the voice's dynamics by default.
    #[must_use]
    #[track_caller]
    pub fn velocity<K>(self, velocity: impl IntoSource<K>) -> Self {
        self.set(Parameter::Velocity, velocity.into_source())
    }

    with_parameters!(note_methods);
    common_methods!();
}

/// A line of notes, as written. [`notes`] makes one.
#[derive(Clone, Debug)]
pub struct Notes {
    pub(crate) pitches: Values,
    /// Notes typed with their times and marks, in place of the lists: pieces of text, each with its place.
    pub(crate) typed: Vec<(String, Place)>,
    pub(crate) durations: Option<Written<Values>>,
    pub(crate) velocities: Option<Written<Values>>,
    pub(crate) settings: Settings,
    pub(crate) common: Common,
}

/// One step for each of `pitches`: `[C4, D4, E4]`, or text such as `"C4 rest [E4 G4]"`.
///
/// Text may also give times, marks and barlines, and leave out octaves:
///
/// ```
/// # use ordinate_compose::*;
/// let joy = notes("F#4:1/4!p F# G A | (A G F# E) | D D E F# | F#:3/8 E:1/8 E:1/2!fermata |");
/// assert_eq!(piece("Joy").voice(voice("Tune").then(joy)).render()?.note_count(), 15);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[track_caller]
pub fn notes<K>(pitches: impl IntoValues<K>) -> Notes {
    let lacks_octave = |item: &str| item.parse::<ordinate_score::Spelling>().is_ok();
    let is_typed = |text: &&str| {
        text.contains([':', '|', '!', '(', '{'])
            || text.split([' ', '\n', '[', ']']).any(lacks_octave)
    };
    let typed = pitches.as_text().filter(is_typed).map(str::to_owned);
    let notes = Notes::listed(pitches);
    match typed {
        Some(text) => notes.typed(text, Place::caller()),
        None => notes,
    }
}

impl Notes {
    /// `pitches` as a plain list, whatever they look like.
    #[doc(hidden)]
    #[must_use]
    #[track_caller]
    pub fn listed<K>(pitches: impl IntoValues<K>) -> Self {
        Self {
            typed: Vec::new(),
            pitches: pitches.into_values(),
            durations: None,
            velocities: None,
            settings: Settings::default(),
            common: Common::new(),
        }
    }

    /// Adds typed text that was written at `place`.
    #[doc(hidden)]
    #[must_use]
    pub fn typed(mut self, text: impl Into<String>, place: Place) -> Self {
        self.typed.push((text.into(), place));
        self
    }

    /// The steps' durations, which cycle: quarter notes by default.
    #[must_use]
    #[track_caller]
    pub fn durations<K>(mut self, durations: impl IntoValues<K>) -> Self {
        self.durations = Some(Written::new(durations.into_values(), &self.common.place));
        self
    }

    /// The steps' velocities, which cycle: the voice's dynamics by default.
    #[must_use]
    #[track_caller]
    pub fn velocities<K>(mut self, velocities: impl IntoValues<K>) -> Self {
        self.velocities = Some(Written::new(velocities.into_values(), &self.common.place));
        self
    }

    with_parameters!(note_methods);
    common_methods!();
}
