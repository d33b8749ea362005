//! What every element of music has, and the two that hold others.

use ordinate_report::Place;
use ordinate_score::Instrument;
use ordinate_time::Time;

use super::{Generate, Given, Material, NoteBuilder, Notes, Play, Written};

/// Any element of music. Each builder becomes one where it is passed to `then` or `with`.
///
/// An element starts where the last step of the one before it ended, whatever still sounds.
#[derive(Clone, Debug)]
pub struct Music(pub(crate) Element);

#[derive(Clone, Debug)]
pub(crate) enum Element {
    Note(NoteBuilder),
    Notes(Box<Notes>),
    Generate(Box<Generate>),
    Play(Box<Play>),
    Repeat(Box<Repeat>),
    Together(Box<Together>),
    Material(Box<Material>),
}

impl Music {
    pub(crate) fn common(&self) -> &Common {
        match &self.0 {
            Element::Note(note) => &note.common,
            Element::Notes(notes) => &notes.common,
            Element::Generate(generate) => &generate.common,
            Element::Play(play) => &play.common,
            Element::Repeat(repeat) => &repeat.common,
            Element::Together(together) => &together.common,
            Element::Material(material) => &material.common,
        }
    }

    /// The elements that it holds.
    pub(crate) fn held(&self) -> &[Music] {
        match &self.0 {
            Element::Repeat(repeat) => &repeat.music,
            Element::Together(together) => &together.music,
            _ => &[],
        }
    }
}

/// Anything that a voice, a phrase or a repeat can play.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an element of music",
    label = "not music",
    note = "use `note(C4, r(1, 4))`, `rest(..)`, `notes(..)`, `generate()`, `play(&phrase)`, `repeat(..)` or `together()`; a voice joins a piece with `.voice(..)`"
)]
pub trait IntoMusic {
    /// The element that it stands for.
    fn into_music(self) -> Music;
}

#[diagnostic::do_not_recommend]
impl<T: Into<Music>> IntoMusic for T {
    fn into_music(self) -> Music {
        self.into()
    }
}

macro_rules! elements {
    ($($variant:ident($builder:ty)),*) => {$(
        impl From<$builder> for Music {
            fn from(builder: $builder) -> Self {
                Self(Element::$variant(builder.into()))
            }
        }

        impl From<&$builder> for Music {
            fn from(builder: &$builder) -> Self {
                builder.clone().into()
            }
        }
    )*};
}
elements!(
    Note(NoteBuilder),
    Notes(Notes),
    Generate(Generate),
    Play(Play),
    Repeat(Repeat),
    Together(Together),
    Material(Material)
);

/// The start and the instrument of an element, and where it was written.
#[derive(Clone, Debug)]
pub(crate) struct Common {
    pub(crate) at: Option<Box<Written<Time>>>,
    pub(crate) instrument: Option<Box<Written<Given<Instrument>>>>,
    pub(crate) place: Place,
}

impl Common {
    #[track_caller]
    pub(crate) fn new() -> Self {
        Self { at: None, instrument: None, place: Place::caller() }
    }
}

/// Adds `at`, `instrument` and `written_at` to a builder with the field `common`.
macro_rules! common_methods {
    () => {
        /// Starts it at this time on the voice's clock, which may lie earlier, and not after the element before.
        #[must_use]
        #[track_caller]
        pub fn at(mut self, at: impl Into<ordinate_time::Time>) -> Self {
            self.common.at = Some(Box::new(super::Written::new(at.into(), &self.common.place)));
            self
        }

        /// Changes the sound of its notes alone.
        #[must_use]
        #[track_caller]
        pub fn instrument(
            mut self,
            instrument: impl Into<super::Given<ordinate_score::Instrument>>,
        ) -> Self {
            self.common.instrument =
                Some(Box::new(super::Written::new(instrument.into(), &self.common.place)));
            self
        }

        super::written::written_at!(common.place);
    };
}
pub(crate) use common_methods;

/// Music played several times over. [`repeat`] makes one.
#[derive(Clone, Debug)]
pub struct Repeat {
    pub(crate) times: u64,
    pub(crate) music: Vec<Music>,
    pub(crate) common: Common,
}

/// Plays the music that it is given `times` over, with its generators drawing on.
///
/// An `at` within it names a time in the first pass, and moves along with each later one.
#[track_caller]
pub fn repeat(times: u64) -> Repeat {
    Repeat { times, music: Vec::new(), common: Common::new() }
}

impl Repeat {
    /// Adds an element after the last.
    #[must_use]
    pub fn then(mut self, music: impl IntoMusic) -> Self {
        self.music.push(music.into_music());
        self
    }

    common_methods!();
}

/// Elements that start together. [`together`] makes one.
#[derive(Clone, Debug)]
pub struct Together {
    pub(crate) music: Vec<Music>,
    pub(crate) common: Common,
}

/// Starts all the music that it is given at once, and lasts until the longest ends.
#[track_caller]
pub fn together() -> Together {
    Together { music: Vec::new(), common: Common::new() }
}

impl Together {
    /// Adds an element that starts with the others.
    #[must_use]
    pub fn with(mut self, music: impl IntoMusic) -> Self {
        self.music.push(music.into_music());
        self
    }

    common_methods!();
}
