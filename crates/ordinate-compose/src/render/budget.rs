//! The limits on how many notes and rests a piece makes, and how many segments its voices follow.

use std::sync::atomic::{AtomicU64, Ordering};

use ordinate_report::{Error, Result};

/// The most plays that the phrases of a piece may hold; each is kept until a voice writes it out.
const MOST_KEPT_PLAYS: u64 = 1_000_000;
/// The most segments and meters that voices keep copies of.
const MOST_SEGMENTS: usize = 5_000_000;

/// The steps that are left, shared by the voices that run at once.
#[derive(Debug)]
pub(crate) struct Budget {
    most: u64,
    spent: AtomicU64,
    kept_plays: AtomicU64,
}

impl Budget {
    pub(crate) fn new(most: u64) -> Self {
        Self { most, spent: AtomicU64::new(0), kept_plays: AtomicU64::new(0) }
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

    /// Counts a play that a phrase keeps.
    pub(crate) fn keep_play(&self) -> Result<()> {
        if self.kept_plays.fetch_add(1, Ordering::Relaxed) < MOST_KEPT_PLAYS {
            return Ok(());
        }
        Err(Error::new(format!("the piece's phrases hold more than {MOST_KEPT_PLAYS} plays"))
            .help("repeat with the play's own `repeat`, or do the repeating in the voice")
            .past_limit("plays"))
    }

    /// The error for too many steps. None is left after it, so the other voices soon stop.
    pub(crate) fn exceeded(&self) -> Error {
        self.spent.store(u64::MAX, Ordering::Relaxed);
        Error::new(format!("the piece makes more than {} notes and rests", self.most))
            .help("shorten it, or raise the limit with `--max-notes` (`max_notes` in a script)")
            .past_limit("notes")
    }
}

/// The segments and meters that voices have copied to their own clocks and parts.
#[derive(Debug, Default)]
pub(crate) struct Copies(usize);

impl Copies {
    /// Counts `segments` that are about to be copied.
    pub(crate) fn add(&mut self, segments: usize) -> Result<()> {
        self.0 = self.0.saturating_add(segments);
        if self.0 <= MOST_SEGMENTS {
            return Ok(());
        }
        Err(Error::new(format!("the voices follow more than {MOST_SEGMENTS} segments in all"))
            .help("controls, dynamics, tempi and meters count for each voice, and a loop for each turn: use fewer")
            .past_limit("segments"))
    }
}
