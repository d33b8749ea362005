//! `<phrase>`.

use std::sync::Arc;

use ordinate_report::Place;
use ordinate_time::Value;

use super::music::{IntoMusic, Music};
use super::play::PhraseName;
use super::written::written_at;

/// Music that is generated once and can be played many times. [`phrase`] makes one.
#[derive(Clone, Debug)]
pub struct Phrase {
    pub(crate) name: String,
    pub(crate) seed: Option<u64>,
    pub(crate) music: Arc<Vec<Music>>,
    pub(crate) place: Place,
}

/// Begins a phrase. It is generated once, from its own time 0, so each [`play`](crate::play) gives the same notes.
///
/// Its notes with no velocity take the dynamics of the place where they are played.
#[track_caller]
pub fn phrase(name: impl Into<String>) -> Phrase {
    Phrase { name: name.into(), seed: None, music: Arc::default(), place: Place::caller() }
}

impl Phrase {
    /// Adds an element after the last.
    #[must_use]
    pub fn then(mut self, music: impl IntoMusic) -> Self {
        Arc::make_mut(&mut self.music).push(music.into_music());
        self
    }

    /// Gives it a seed of its own, so that its notes stay the same when the piece's seed changes.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    written_at!(place);

    /// Whether `other` is a clone of it.
    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.music, &other.music) && self.seed == other.seed
    }
}

impl From<&Phrase> for Phrase {
    fn from(phrase: &Phrase) -> Self {
        phrase.clone()
    }
}

impl From<Phrase> for PhraseName {
    fn from(phrase: Phrase) -> Self {
        Self { name: phrase.name.clone(), brought: Some(Arc::new(phrase)) }
    }
}

impl From<&Phrase> for PhraseName {
    fn from(phrase: &Phrase) -> Self {
        phrase.clone().into()
    }
}

/// Its `@name`, for a source to list. The piece must be given the phrase too.
impl From<Phrase> for Value {
    fn from(phrase: Phrase) -> Self {
        format!("@{}", phrase.name.trim_start_matches('@')).into()
    }
}
