//! `<harmony>`.

use std::sync::Arc;

use ordinate_chance::{IntoSource, Recipe, Running, Setup, Source};
use ordinate_report::{Place, Result};
use ordinate_score::Key;
use ordinate_time::Time;

use super::common::Brought;
use super::scale::ScaleBuilder;
use super::written::{Given, Written};

/// A chord progression, which any voice can follow. [`harmony`] makes one.
///
/// Pass `&harmony` as a generator's `scale` for the chord's tones, or as its `duration` for a step at each chord.
#[derive(Clone, Debug)]
pub struct Harmony(pub(crate) Arc<HarmonyParts>);

#[derive(Clone, Debug)]
pub(crate) struct HarmonyParts {
    pub(crate) name: String,
    pub(crate) chords: Option<Written<Source>>,
    /// Music whose score has the chords.
    pub(crate) music: Option<Brought>,
    pub(crate) every: Option<Written<Source>>,
    pub(crate) key: Option<Written<Given<Key>>>,
    pub(crate) length: Option<Written<Time>>,
    pub(crate) end: Option<Written<String>>,
    pub(crate) is_looping: bool,
    pub(crate) place: Place,
}

/// Begins a harmony. It is drawn once, so all the voices that read it agree, whatever their rhythms.
///
/// ```
/// # use ordinate_compose::*;
/// let changes = harmony("changes").chords("Dm7 G7 | Cmaj7");
/// let bass = generate().scale(changes.bass()).anchor("C2").degree(0).duration(&changes);
/// let score = piece("Turn").voice(voice("Bass").then(bass)).render()?;
/// let names: Vec<_> = score.parts()[0].notes().iter().map(|note| note.pitch().name()).collect();
/// assert_eq!(names, ["D2", "G2", "C2"]);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[track_caller]
pub fn harmony(name: impl Into<String>) -> Harmony {
    let (chords, music, every, key, length, end, is_looping) = Default::default();
    let (name, place) = (name.into(), Place::caller());
    Harmony(Arc::new(HarmonyParts {
        name,
        chords,
        music,
        every,
        key,
        length,
        end,
        is_looping,
        place,
    }))
}

impl Harmony {
    #[track_caller]
    fn with<T>(
        mut self,
        value: T,
        field: fn(&mut HarmonyParts) -> &mut Option<Written<T>>,
    ) -> Self {
        let value = Written::new(value, &self.0.place);
        *field(Arc::make_mut(&mut self.0)) = Some(value);
        self
    }

    /// Its chords: a chart such as `"Dm7 G7 | Cmaj7 | %"`, or a source that lists them.
    #[must_use]
    #[track_caller]
    pub fn chords<K>(self, chords: impl IntoSource<K>) -> Self {
        self.with(chords.into_source(), |it| &mut it.chords)
    }

    /// Takes the chord symbols of a score, or of a MusicXML file.
    #[must_use]
    pub fn chords_of(mut self, score: impl super::IntoMusic) -> Self {
        Arc::make_mut(&mut self.0).music = Some(Arc::new(score.into_music()));
        self
    }

    /// How long each chord lasts, in place of a chart's barlines. For a source it is one bar by default.
    #[must_use]
    #[track_caller]
    pub fn every<K>(self, length: impl IntoSource<K>) -> Self {
        self.with(length.into_source(), |it| &mut it.every)
    }

    /// The key of its numerals: the piece's key by default, or else C major.
    #[must_use]
    #[track_caller]
    pub fn key(self, key: impl Into<Given<Key>>) -> Self {
        self.with(key.into(), |it| &mut it.key)
    }

    /// How long new chords are drawn from its source.
    #[must_use]
    #[track_caller]
    pub fn length(self, length: impl Into<Time>) -> Self {
        self.with(length.into(), |it| &mut it.length)
    }

    /// Its last chords, such as `"V I"`. They are reached only by moves that the source could make.
    #[must_use]
    #[track_caller]
    pub fn end(self, chords: impl Into<String>) -> Self {
        self.with(chords.into(), |it| &mut it.end)
    }

    /// Repeats it. Otherwise the last chord continues.
    #[must_use]
    pub fn looping(mut self) -> Self {
        Arc::make_mut(&mut self.0).is_looping = true;
        self
    }

    /// At each moment, a scale that contains the whole chord.
    #[track_caller]
    pub fn scale(&self) -> ScaleBuilder {
        self.named(".scale")
    }

    /// At each moment, the chord's bass in every octave.
    #[track_caller]
    pub fn bass(&self) -> ScaleBuilder {
        self.named(".bass")
    }

    #[track_caller]
    fn named(&self, suffix: &str) -> ScaleBuilder {
        ScaleBuilder {
            brought: Some(Arc::new(self.clone())),
            ..format!("{}{suffix}", self.reference()).into()
        }
    }

    /// Its `@name`.
    pub(crate) fn reference(&self) -> String {
        format!("@{}", self.0.name.trim().trim_start_matches('@'))
    }

    /// Says in which start tag of a spec it, and all that it is given from now on, was written.
    #[doc(hidden)]
    #[must_use]
    pub fn written_at(mut self, place: Place) -> Self {
        Arc::make_mut(&mut self.0).place = place;
        self
    }
}

impl From<&Harmony> for Harmony {
    fn from(harmony: &Harmony) -> Self {
        harmony.clone()
    }
}

/// At each moment, the tones of the chord.
impl From<&Harmony> for ScaleBuilder {
    #[track_caller]
    fn from(harmony: &Harmony) -> Self {
        harmony.named("")
    }
}

/// As a source, it gives the time to the next chord.
impl Recipe for Harmony {
    fn start(&self, setup: &mut Setup<'_>) -> Result<Running> {
        Ok(setup.held(0, &Source::new(self.reference())))
    }
}
