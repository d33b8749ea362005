//! `<phrase>`.

use std::sync::Arc;

use ordinate_report::Place;

use super::written::written_at;
use super::{IntoMusic, Music};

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

    /// Gives it a seed of its own, so that it stays while the piece's seed varies the rest.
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

/// The phrase that a [`play`](crate::play) plays: a [`Phrase`] itself, or the `"@name"` of a defined one.
#[derive(Clone, Debug)]
pub struct PhraseName {
    pub(crate) name: String,
    /// The phrase itself, which then counts as defined on the piece.
    pub(crate) brought: Option<Phrase>,
}

impl From<&str> for PhraseName {
    fn from(name: &str) -> Self {
        Self { name: name.to_owned(), brought: None }
    }
}

impl From<String> for PhraseName {
    fn from(name: String) -> Self {
        Self { name, brought: None }
    }
}

impl From<Phrase> for PhraseName {
    fn from(phrase: Phrase) -> Self {
        Self { name: phrase.name.clone(), brought: Some(phrase) }
    }
}

impl From<&Phrase> for PhraseName {
    fn from(phrase: &Phrase) -> Self {
        phrase.clone().into()
    }
}
