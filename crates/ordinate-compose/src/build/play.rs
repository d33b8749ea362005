//! `<play>`.

use ordinate_chance::{IntoSource, Source};
use ordinate_time::Time;

use super::common::{Brought, Common, common_methods};
use super::or_source::{self, OrSource};
use super::scale::ScaleBuilder;
use super::written::Written;

/// Music that is named: a [`Phrase`](crate::Phrase) or a [`Section`](crate::Section) itself, or the `"@name"` of a defined one.
#[derive(Clone, Debug)]
pub struct PhraseName {
    pub(crate) name: String,
    pub(crate) brought: Option<Brought>,
}

impl From<&str> for PhraseName {
    fn from(name: &str) -> Self {
        name.to_owned().into()
    }
}

impl From<String> for PhraseName {
    fn from(name: String) -> Self {
        Self { name, brought: None }
    }
}

/// A phrase or a section, with changes such as transposition. [`play`] makes one.
///
/// Whatever the order of the calls, a phrase is cut to one bar, rotated, reversed, inverted,
/// transposed, stretched, mapped into another scale, and then repeated.
#[derive(Clone, Debug)]
pub struct Play {
    /// Its name, or else a source of names.
    pub(crate) music: Result<PhraseName, Source>,
    /// Whether a spec names it as a section, or as a phrase.
    pub(crate) is_section: Option<bool>,
    /// The attributes that may be drawn, by their names.
    pub(crate) changes: Vec<(&'static str, Written<Source>)>,
    pub(crate) scale: Option<Written<ScaleBuilder>>,
    pub(crate) into: Option<Written<ScaleBuilder>>,
    pub(crate) end: Option<Written<Time>>,
    pub(crate) lyrics: Option<Written<String>>,
    pub(crate) varies: bool,
    pub(crate) without: Vec<Written<String>>,
    pub(crate) marker: Option<String>,
    pub(crate) common: Common,
}

/// Plays a phrase, or in a [`form`](crate::form) a section: `play(&theme)`, or `play("@theme")` for
/// one that is defined by name. A source that lists them is drawn from each time the play starts.
///
/// ```
/// # use ordinate_compose::*;
/// let theme = phrase("theme").then(notes("D4 F#4 A4"));
/// let minor = play(&theme).reverse().scale("D major").into_scale("D minor");
/// let score = piece("Mirror").voice(voice("Oboe").then(minor)).render()?;
/// assert_eq!(score.parts()[0].notes()[1].pitch().name(), "F4");
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[track_caller]
pub fn play<K>(music: impl OrSource<PhraseName, K>) -> Play {
    let (is_section, changes, scale, into, end, lyrics, varies, without, marker) =
        Default::default();
    let (music, common) = (music.or_source(), Common::new());
    Play { music, is_section, changes, scale, into, end, lyrics, varies, without, marker, common }
}

impl Play {
    #[track_caller]
    fn change(mut self, attribute: &'static str, source: Source) -> Self {
        self.changes.retain(|(given, _)| *given != attribute);
        self.changes.push((attribute, Written::new(source, &self.common.place)));
        self
    }

    /// What it was given for an attribute that may be drawn.
    pub(crate) fn given(&self, attribute: &str) -> Option<&Written<Source>> {
        self.changes.iter().find(|(given, _)| *given == attribute).map(|(_, source)| source)
    }

    /// Says which attribute of a spec names its music.
    #[doc(hidden)]
    #[must_use]
    pub fn naming_a_section(self, is_section: bool) -> Self {
        Self { is_section: Some(is_section), ..self }
    }

    /// Plays one bar of the phrase, counted from 1. A source is drawn from at each repeat.
    #[must_use]
    #[track_caller]
    pub fn bar<K>(self, number: impl IntoSource<K>) -> Self {
        self.change("bar", number.into_source())
    }

    /// Moves each note this much earlier. Notes that would start before the phrase move to its end.
    /// A source is drawn from at each repeat.
    #[must_use]
    #[track_caller]
    pub fn rotate<K>(self, time: impl IntoSource<K>) -> Self {
        self.change("rotate", time.into_source())
    }

    /// Plays it backward: written starts and ends are mirrored, and so are glides.
    #[must_use]
    #[track_caller]
    pub fn reverse(self) -> Self {
        self.reverse_if(true)
    }

    /// Plays it backward at each repeat for which `condition` gives true, as `trial(0.5)` does at half of them.
    #[must_use]
    #[track_caller]
    pub fn reverse_if<K>(self, condition: impl IntoSource<K>) -> Self {
        self.change("reverse", condition.into_source())
    }

    /// Inverts its pitches around `axis`. A source is drawn from at each repeat, and may give `"none"`.
    #[must_use]
    #[track_caller]
    pub fn invert<K>(self, axis: impl IntoSource<K>) -> Self {
        self.change("invert", axis.into_source())
    }

    /// Moves its pitches by semitones. A source is drawn from at each repeat.
    #[must_use]
    #[track_caller]
    pub fn transpose<K>(self, semitones: impl IntoSource<K>) -> Self {
        self.change("transpose", semitones.into_source())
    }

    /// Moves its pitches by steps of the [`scale`](Self::scale); a note off the scale keeps its
    /// distance from the degree below. A source is drawn from at each repeat.
    #[must_use]
    #[track_caller]
    pub fn degrees<K>(self, steps: impl IntoSource<K>) -> Self {
        self.change("degrees", steps.into_source())
    }

    /// The scale that [`degrees`](Self::degrees) counts in, and that [`into_scale`](Self::into_scale) maps from.
    #[must_use]
    #[track_caller]
    pub fn scale(mut self, scale: impl Into<ScaleBuilder>) -> Self {
        self.scale = Some(Written::new(scale.into(), &self.common.place));
        self
    }

    /// Multiplies its times by an exact factor: 2 is half the speed. A source is drawn from at each repeat.
    #[must_use]
    #[track_caller]
    pub fn stretch<K>(self, factor: impl IntoSource<K>) -> Self {
        self.change("stretch", factor.into_source())
    }

    /// Maps it degree for degree from its [`scale`](Self::scale) into another. A harmony is read at
    /// each note's onset, so that a riff follows the chords.
    #[must_use]
    #[track_caller]
    pub fn into_scale(mut self, scale: impl Into<ScaleBuilder>) -> Self {
        self.into = Some(Written::new(scale.into(), &self.common.place));
        self
    }

    /// Plays it this many times, or [`forever`](crate::forever). A source is drawn from each time the play starts.
    #[must_use]
    #[track_caller]
    pub fn repeat<K>(self, times: impl IntoSource<K>) -> Self {
        self.change("repeat", times.into_source())
    }

    /// A syllable for each note in turn, through all its repeats, in place of the phrase's own.
    /// In a section they go to each voice that has lyrics there, or else to its first singer.
    #[must_use]
    #[track_caller]
    pub fn lyrics(mut self, lyrics: impl Into<String>) -> Self {
        self.lyrics = Some(Written::new(lyrics.into(), &self.common.place));
        self
    }

    /// Loops it, and cuts it to this length. A source is drawn from each time the play starts.
    #[must_use]
    #[track_caller]
    pub fn length<K>(self, length: impl OrSource<Time, K>) -> Self {
        self.change("length", or_source::length(length))
    }

    /// In place of [`at`](Self::at), where it must finish.
    #[must_use]
    #[track_caller]
    pub fn end(mut self, end: impl Into<Time>) -> Self {
        self.end = Some(Written::new(end.into(), &self.common.place));
        self
    }

    /// Gives a section new random notes each time. It then reads outer contours and harmonies from where it is played.
    #[must_use]
    pub fn vary(self) -> Self {
        Self { varies: true, ..self }
    }

    /// Gives a section these dynamics in place of its own. A part that has dynamics keeps them.
    #[must_use]
    #[track_caller]
    pub fn dynamics<K>(self, velocity: impl IntoSource<K>) -> Self {
        self.change("dynamics", velocity.into_source())
    }

    /// Leaves a voice out of a section. Call it for each, or put commas between their names.
    #[must_use]
    #[track_caller]
    pub fn without(mut self, voices: impl Into<String>) -> Self {
        self.without.push(Written::new(voices.into(), &self.common.place));
        self
    }

    /// The rehearsal mark of a section, in place of its name. With `""` it has none.
    #[must_use]
    pub fn marker(self, text: impl Into<String>) -> Self {
        Self { marker: Some(text.into()), ..self }
    }

    common_methods!(and staff);
}
