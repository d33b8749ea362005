//! `<section>` and `<form>`.

use std::sync::Arc;

use ordinate_report::Place;
use ordinate_time::{Time, Value};

use super::definitions::{Definitions, defining_methods};
use super::music::{IntoMusic, Music};
use super::play::PhraseName;
use super::timeline::{Timeline, timeline_methods};
use super::voice::Voice;
use super::written::{Written, written_at};

/// Music for the whole ensemble, which a [`form`] plays. [`section`] makes one.
#[derive(Clone, Debug)]
pub struct Section {
    pub(crate) name: String,
    pub(crate) length: Option<Written<Time>>,
    pub(crate) parts: Arc<Vec<Voice>>,
    pub(crate) timeline: Timeline,
    pub(crate) definitions: Definitions,
    pub(crate) place: Place,
}

/// Begins a section. It counts time from its own start, and has the same notes each time it is played.
///
/// ```
/// # use ordinate_compose::*;
/// let verse = section("Verse").meter("3/4").part(voice("Flute").then(notes("C5 E5 G5")));
/// let plan = form().then(play(&verse)).then(play(&verse).transpose(2));
/// let score = piece("Song").voice(voice("Flute").instrument("flute")).form(plan).render()?;
/// assert_eq!((score.note_count(), score.markers().len()), (6, 2));
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[track_caller]
pub fn section(name: impl Into<String>) -> Section {
    let (length, parts, timeline, definitions) = Default::default();
    Section { name: name.into(), length, parts, timeline, definitions, place: Place::caller() }
}

impl Section {
    /// Stops its generators and cuts its notes here. By default, it lasts to the barline after its longest part.
    #[must_use]
    #[track_caller]
    pub fn length(mut self, length: impl Into<Time>) -> Self {
        self.length = Some(Written::new(length.into(), &self.place));
        self
    }

    /// Adds what one of the piece's voices plays here: `part(voice("Flute").then(tune))`.
    ///
    /// A part may have a staff, chords, rules, dynamics and definitions. Several for one voice sound together.
    #[must_use]
    pub fn part(mut self, part: impl Into<Voice>) -> Self {
        Arc::make_mut(&mut self.parts).push(part.into());
        self
    }

    timeline_methods!();
    defining_methods!();
    written_at!(place);
}

impl From<&Section> for Section {
    fn from(section: &Section) -> Self {
        section.clone()
    }
}

impl From<Section> for PhraseName {
    fn from(section: Section) -> Self {
        Self { name: section.name.clone(), brought: Some(Arc::new(section)) }
    }
}

impl From<&Section> for PhraseName {
    fn from(section: &Section) -> Self {
        section.clone().into()
    }
}

/// Its `@name`, for a source to list. The piece must be given the section too.
impl From<Section> for Value {
    fn from(section: Section) -> Self {
        format!("@{}", section.name.trim_start_matches('@')).into()
    }
}

/// The order of a piece's sections. [`form`] makes one.
#[derive(Clone, Debug)]
pub struct Form {
    pub(crate) music: Vec<Music>,
    pub(crate) place: Place,
}

/// Begins a form, which plays sections in turn from time 0. The voices' own music sounds alongside.
///
/// ```
/// # use ordinate_compose::*;
/// # use ordinate_chance::sources::choice;
/// let [calm, wild] = ["C4", "C4 G5"].map(|tune| section(tune).part(voice("Oboe").then(notes(tune))));
/// let plan = form().then(repeat(8).then(play(choice([&calm, &wild]))));
/// let score = piece("Moods").voice(voice("Oboe")).section(calm).section(wild).form(plan).render()?;
/// assert_eq!(score.markers().len(), 8);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[track_caller]
pub fn form() -> Form {
    Form { music: Vec::new(), place: Place::caller() }
}

impl Form {
    /// Adds a [`play`](crate::play) of a section, a [`repeat`](crate::repeat) or a [`rest`](crate::rest).
    #[must_use]
    pub fn then(mut self, music: impl IntoMusic) -> Self {
        self.music.push(music.into_music());
        self
    }

    written_at!(place);
}
