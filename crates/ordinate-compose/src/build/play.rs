//! `<play>`.

use ordinate_chance::{IntoSource, Source};
use ordinate_time::{Time, Value};

use super::common::{Common, Reference, common_methods};
use super::scale::ScaleBuilder;
use super::written::Written;

/// The phrase that a [`play`] plays: a [`Phrase`](crate::Phrase) itself, or the `"@name"` of a defined one.
#[derive(Clone, Debug)]
pub struct PhraseName(pub(crate) Reference);

impl From<&str> for PhraseName {
    fn from(name: &str) -> Self {
        name.to_owned().into()
    }
}

impl From<String> for PhraseName {
    fn from(name: String) -> Self {
        Self(Reference { name, brought: None })
    }
}

/// A phrase, transformed. [`play`] makes one.
///
/// Whatever the order of the calls, it is rotated, reversed, inverted, transposed, stretched and then repeated.
#[derive(Clone, Debug)]
pub struct Play {
    pub(crate) phrase: Reference,
    pub(crate) rotate: Option<Written<Source>>,
    pub(crate) reverse: bool,
    pub(crate) invert: Option<Written<Value>>,
    pub(crate) transpose: Option<Written<Source>>,
    pub(crate) degrees: Option<Written<Source>>,
    pub(crate) scale: Option<Written<ScaleBuilder>>,
    pub(crate) stretch: Option<Written<Value>>,
    pub(crate) repeat: Option<Written<Source>>,
    pub(crate) length: Option<Written<Time>>,
    pub(crate) end: Option<Written<Time>>,
    pub(crate) lyrics: Option<Written<String>>,
    pub(crate) common: Common,
}

/// Plays a phrase: `play(&theme)`, or `play("@theme")` for one that is defined by name.
#[track_caller]
pub fn play(phrase: impl Into<PhraseName>) -> Play {
    Play {
        phrase: phrase.into().0,
        rotate: None,
        reverse: false,
        invert: None,
        transpose: None,
        degrees: None,
        scale: None,
        stretch: None,
        repeat: None,
        length: None,
        end: None,
        lyrics: None,
        common: Common::new(),
    }
}

impl Play {
    /// Brings each note this much earlier, unsplit, modulo the phrase's length.
    /// A source is drawn from at each repeat.
    #[must_use]
    #[track_caller]
    pub fn rotate<K>(mut self, time: impl IntoSource<K>) -> Self {
        self.rotate = Some(Written::new(time.into_source(), &self.common.place));
        self
    }

    /// Plays it backward: written starts and ends are mirrored, and so are glides.
    #[must_use]
    pub fn reverse(mut self) -> Self {
        self.reverse = true;
        self
    }

    /// Mirrors its pitches about `axis`.
    #[must_use]
    #[track_caller]
    pub fn invert(mut self, axis: impl Into<Value>) -> Self {
        self.invert = Some(Written::new(axis.into(), &self.common.place));
        self
    }

    /// Moves its pitches by semitones. A source is drawn from at each repeat.
    #[must_use]
    #[track_caller]
    pub fn transpose<K>(mut self, semitones: impl IntoSource<K>) -> Self {
        self.transpose = Some(Written::new(semitones.into_source(), &self.common.place));
        self
    }

    /// Moves its pitches by steps of the [`scale`](Self::scale); a note off the scale keeps its
    /// distance from the degree below. A source is drawn from at each repeat.
    #[must_use]
    #[track_caller]
    pub fn degrees<K>(mut self, steps: impl IntoSource<K>) -> Self {
        self.degrees = Some(Written::new(steps.into_source(), &self.common.place));
        self
    }

    /// The scale that [`degrees`](Self::degrees) counts in.
    #[must_use]
    #[track_caller]
    pub fn scale(mut self, scale: impl Into<ScaleBuilder>) -> Self {
        self.scale = Some(Written::new(scale.into(), &self.common.place));
        self
    }

    /// Multiplies its times by an exact factor: 2 is half the speed.
    #[must_use]
    #[track_caller]
    pub fn stretch(mut self, factor: impl Into<Value>) -> Self {
        self.stretch = Some(Written::new(factor.into(), &self.common.place));
        self
    }

    /// Plays it this many times, or [`forever`](crate::forever).
    #[must_use]
    #[track_caller]
    pub fn repeat<K>(mut self, times: impl IntoSource<K>) -> Self {
        self.repeat = Some(Written::new(times.into_source(), &self.common.place));
        self
    }

    /// A syllable for each note in turn, through all its repeats, in place of the phrase's own.
    #[must_use]
    #[track_caller]
    pub fn lyrics(mut self, lyrics: impl Into<String>) -> Self {
        self.lyrics = Some(Written::new(lyrics.into(), &self.common.place));
        self
    }

    /// Loops it, and cuts it to this length.
    #[must_use]
    #[track_caller]
    pub fn length(mut self, length: impl Into<Time>) -> Self {
        self.length = Some(Written::new(length.into(), &self.common.place));
        self
    }

    /// In place of [`at`](Self::at), where it must finish.
    #[must_use]
    #[track_caller]
    pub fn end(mut self, end: impl Into<Time>) -> Self {
        self.end = Some(Written::new(end.into(), &self.common.place));
        self
    }

    common_methods!(and staff);
}
