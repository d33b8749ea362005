//! The limit on how many notes and rests a piece makes.

use std::sync::atomic::{AtomicU64, Ordering};

use ordinate_report::{Error, Result};

/// The steps that are left, shared by the voices that run at once.
#[derive(Debug)]
pub(crate) struct Budget {
    most: u64,
    spent: AtomicU64,
}

impl Budget {
    pub(crate) fn new(most: u64) -> Self {
        Self { most, spent: AtomicU64::new(0) }
    }

    /// The steps that may still be made.
    pub(crate) fn left(&self) -> u64 {
        self.most.saturating_sub(self.spent.load(Ordering::Relaxed))
    }

    /// Takes `steps` from what is left.
    pub(crate) fn spend(&self, steps: u64) -> Result<()> {
        let within = |spent: u64| spent.checked_add(steps).filter(|&total| total <= self.most);
        self.spent
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, within)
            .map(drop)
            .map_err(|_| self.exceeded())
    }

    /// Fails if `steps` could not be made even with nothing else in the piece.
    pub(crate) fn could_hold(&self, steps: u64) -> Result<()> {
        if steps <= self.most { Ok(()) } else { Err(self.exceeded()) }
    }

    pub(crate) fn exceeded(&self) -> Error {
        Error::new(format!("the piece makes more than {} notes and rests", self.most))
            .help("shorten it, or raise the limit with `--max-notes` (`max_notes` in a script)")
    }
}
