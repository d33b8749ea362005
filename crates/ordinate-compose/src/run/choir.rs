//! A voice's part in a search of whole voices.
//!
//! Such a voice runs twice. A scout draws its rhythm ahead and notes what is written. The voice
//! itself follows, draws the same rhythm, and takes the pitches that were found.

use std::fmt::Debug;
use std::sync::Arc;

use ordinate_report::Result;
use ordinate_time::Ratio;

use crate::search::{Breaches, Chord, Entry, Rules, Slot};
use crate::source::SourceState;

/// Finds the pitches of several voices.
pub(crate) trait Solver: Debug + Send + Sync {
    /// Searches on, until every step that starts by `time` on the score's clock has its pitches.
    fn through(&self, time: Ratio) -> Result<()>;

    /// What was found for a voice, a generator and a step, if that step draws a pitch.
    fn take(&self, step: (usize, usize, u64)) -> Option<(Slot, Option<Chord>)>;

    /// The preferences that a voice breaks.
    fn breaches(&self, voice: usize) -> Breaches;
}

/// Whether a voice is bound by rules beyond those of its generators.
#[derive(Debug, Default)]
pub(crate) enum Choir {
    #[default]
    Free,
    Scout(Scouted),
    /// With its position among the voices that are searched.
    Member(Arc<dyn Solver>, usize),
}

/// What a scout has seen, and not yet handed on.
#[derive(Debug, Default)]
pub(crate) struct Scouted {
    pub(crate) entries: Vec<Entry>,
    pub(crate) generators: Vec<(usize, SourceState, Rules)>,
    /// Each generator and first step of a pass, and whether the pass has just begun or just ended.
    pub(crate) passes: Vec<((usize, u64), bool)>,
}
