//! What all tracks have in common.

use std::sync::atomic::{AtomicU64, Ordering};

use ordinate_report::{Error, Result, budget};
use ordinate_score::{Ensemble, Score};
use ordinate_time::Ratio;

use super::clock::Clock;

/// The most events that glides and controllers may add to a file.
const MAX_MOVES: u64 = budget!(50_000_000);

pub(super) struct Context<'a> {
    pub(super) score: &'a Score,
    pub(super) ensemble: Ensemble<'a>,
    pub(super) clock: Clock,
    /// The score's length, or the last release if that is later.
    pub(super) end: Ratio,
    moves: AtomicU64,
}

impl<'a> Context<'a> {
    pub(super) fn new(score: &'a Score, ensemble: Ensemble<'a>, clock: Clock, end: Ratio) -> Self {
        Self { score, ensemble, clock, end, moves: AtomicU64::new(0) }
    }

    /// The seconds from the beginning to `tick`.
    pub(super) fn seconds(&self, tick: u64) -> f64 {
        self.ensemble.tempo().seconds_real(self.clock.time(tick))
    }

    /// The number of the bar that holds `tick`.
    pub(super) fn bar(&self, tick: u64) -> i64 {
        self.score.meters().bar_at(Ratio::new(tick as i64, 4 * i64::from(self.clock.ppq())))
    }

    /// Counts events of glides and controllers against [`MAX_MOVES`].
    pub(super) fn count_moves(&self, count: u64) -> Result<()> {
        if self.moves.fetch_add(count, Ordering::Relaxed) + count <= MAX_MOVES {
            return Ok(());
        }
        Err(Error::limit(format!("glides and controllers need more than {MAX_MOVES} MIDI events"))
            .help("use fewer or shorter glides, or slower contours for the controllers"))
    }
}
