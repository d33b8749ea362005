//! What can be played.

use std::sync::Arc;

use ordinate_compose::Piece;
use ordinate_score::Score;

/// A [`Piece`], with or without an end, or a [`Score`]. Either converts to this.
#[derive(Clone, Debug)]
pub struct Music(pub(crate) Kind);

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Piece(Arc<Piece>),
    Score(Arc<Score>),
}

impl From<Piece> for Music {
    fn from(piece: Piece) -> Self {
        Self(Kind::Piece(piece.into()))
    }
}

impl From<&Piece> for Music {
    fn from(piece: &Piece) -> Self {
        piece.clone().into()
    }
}

impl From<Score> for Music {
    fn from(score: Score) -> Self {
        Self(Kind::Score(score.into()))
    }
}

impl From<&Score> for Music {
    fn from(score: &Score) -> Self {
        score.clone().into()
    }
}
