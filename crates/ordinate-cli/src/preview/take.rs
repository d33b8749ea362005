//! One rendering of the piece, and what has been worked out from it.

use std::sync::OnceLock;
use std::time::SystemTime;

use hyper::body::Bytes;
use ordinate::{Piece, Place, Result, Score};
use ordinate_preview::html;
use tokio::sync::OnceCell;

pub(super) struct Take {
    pub(super) score: Score,
    /// What the page draws and plays.
    pub(super) piece: Bytes,
    /// The name of its downloads, without an extension.
    pub(super) stem: String,
    pub(super) warnings: Vec<String>,
    /// What the page knows it by. It is a time, so that it differs from an earlier preview's too.
    pub(super) id: u128,
    /// The engraved pages, once they have been asked for.
    pub(super) pages: OnceCell<Bytes>,
    /// What it was rendered from, with its seed.
    pub(super) recipe: Option<Piece>,
    /// The same notes with their origins, and the places that those stand for.
    traced: OnceLock<Option<(Score, Vec<Place>)>>,
}

impl Take {
    pub(super) fn new(score: Score, stem: String) -> Result<Self> {
        Ok(Self {
            piece: html::piece(&score)?.into(),
            warnings: score.warnings().iter().map(ToString::to_string).collect(),
            id: SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos(),
            pages: OnceCell::new(),
            recipe: None,
            traced: OnceLock::new(),
            score,
            stem,
        })
    }

    /// Stands in for `old` if it is the same music, so that such a save does not break the sound.
    pub(super) fn succeed(&mut self, old: &Self) {
        if self.piece == old.piece && self.score == old.score {
            (self.id, self.pages) = (old.id, old.pages.clone());
        }
    }

    /// The element that made note `index` of voice `part`, as the page counts them. The first call
    /// renders the piece again.
    pub(super) fn origin(&self, part: usize, index: usize) -> Option<Place> {
        let (recipe, note) = (self.recipe.as_ref()?, html::written_note(&self.score, part, index)?);
        let (score, places) = self.traced.get_or_init(|| recipe.render_traced().ok()).as_ref()?;
        let origin = score.parts().get(part)?.notes().get(note)?.origin();
        places.get(origin.checked_sub(1)?).cloned()
    }
}
