//! Any element of music, and the two that hold others.

use ordinate_chance::{IntoSource, Source};
use ordinate_score::{Part, Score};

use super::common::{Common, common_methods};
use super::generate::Generate;
use super::material::{Material, material};
use super::notes::{NoteBuilder, Notes};
use super::play::Play;
use super::written::Written;

/// Any element of music. Each builder becomes one where it is passed to `then` or `with`.
///
/// An element starts when the one before it ends. It does not wait for notes that ring on.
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

macro_rules! materials {
    ($($from:ty => |$it:ident| $score:expr;)*) => {$(
        impl From<$from> for Music {
            #[track_caller]
            fn from($it: $from) -> Self {
                material($score).into()
            }
        }
    )*};
}
materials! {
    Score => |score| score;
    &Score => |score| score.clone();
    Part => |part| part;
    &Part => |part| part.clone();
}

/// Music played several times over. [`repeat`] makes one.
#[derive(Clone, Debug)]
pub struct Repeat {
    pub(crate) times: Source,
    pub(crate) music: Vec<Music>,
    pub(crate) common: Common,
}

/// Plays its music a number of `times`, or [`forever`]. Generators in it give new notes each time.
///
/// An `at` within it is a position in the first repetition, and moves along with each later one.
#[track_caller]
pub fn repeat<K>(times: impl IntoSource<K>) -> Repeat {
    Repeat { times: times.into_source(), music: Vec::new(), common: Common::new() }
}

/// In place of a number of repeats: until the piece's length, or without end when it is
/// [streamed](crate::Piece::stream).
pub fn forever() -> Source {
    Source::new("forever")
}

impl Repeat {
    /// Adds an element after the last.
    #[must_use]
    pub fn then(mut self, music: impl IntoMusic) -> Self {
        self.music.push(music.into_music());
        self
    }

    common_methods!(and staff);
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

    common_methods!(and staff);
}
