//! The limits on a whole piece, and the one meter that counts toward them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::{Error, Limit, Result};

/// The notes and rests that a piece may make unless told otherwise.
const DEFAULT_MAX_NOTES: u64 = 20_000_000;

/// Whether this is a build for fuzzing.
#[doc(hidden)]
pub const IS_FUZZED: bool = cfg!(fuzzing);

/// A limit that takes seconds to reach. A build for fuzzing has a thousandth of it, and so gets there at once.
#[doc(hidden)]
#[macro_export]
macro_rules! budget {
    ($max:expr) => {
        if $crate::IS_FUZZED { $max / 1000 } else { $max }
    };
}

/// What a piece has taken so far. Clones share one meter, whose totals no thread's timing changes.
#[derive(Clone, Debug)]
pub struct Limits(Arc<Meter>);

#[derive(Debug)]
struct Meter {
    max_notes: u64,
    spent: [AtomicU64; Limit::Work as usize + 1],
    is_abandoned: Arc<AtomicBool>,
}

impl Default for Limits {
    fn default() -> Self {
        Self::new(DEFAULT_MAX_NOTES, Arc::default())
    }
}

impl Limits {
    /// A meter at 0. Once `is_abandoned` is set, nothing more can be spent.
    pub fn new(max_notes: u64, is_abandoned: Arc<AtomicBool>) -> Self {
        Self(Arc::new(Meter { max_notes, spent: Default::default(), is_abandoned }))
    }

    /// The most that `limit` allows.
    pub fn max(&self, limit: Limit) -> u64 {
        match limit {
            Limit::Notes | Limit::KeptNotes => self.0.max_notes,
            Limit::KeptPlays => budget!(1_000_000),
            Limit::Segments => budget!(5_000_000),
            Limit::Names => budget!(2_000_000),
            Limit::Bytes => budget!(512 << 20),
            Limit::Work => budget!(200_000_000),
        }
    }

    /// How much has been taken of `limit`.
    pub fn spent(&self, limit: Limit) -> u64 {
        self.0.spent[limit as usize].load(Relaxed)
    }

    /// How much more `limit` allows.
    pub fn left(&self, limit: Limit) -> u64 {
        self.max(limit).saturating_sub(self.spent(limit))
    }

    /// Takes `amount` of `limit`. Once that has failed it always fails, so other voices soon stop.
    pub fn spend(&self, limit: Limit, amount: u64) -> Result<()> {
        let before = match amount {
            0 => self.spent(limit),
            _ => {
                let add = |before: u64| Some(before.saturating_add(amount));
                self.0.spent[limit as usize].fetch_update(Relaxed, Relaxed, add).unwrap_or(u64::MAX)
            }
        };
        match before.checked_add(amount) {
            _ if self.is_abandoned() => Err(Error::new("the render was abandoned")),
            Some(total) if total <= self.max(limit) => Ok(()),
            _ => Err(self.exceeded(limit)),
        }
    }

    /// Takes the memory of `count` things of type `T`.
    pub fn hold<T>(&self, count: usize) -> Result<()> {
        self.spend(Limit::Bytes, count.saturating_mul(size_of::<T>()) as u64)
    }

    /// Takes `steps` of work.
    pub fn work(&self, steps: usize) -> Result<()> {
        self.spend(Limit::Work, steps as u64)
    }

    /// Fails if memory or work has run out, so that nothing more is built in vain.
    pub fn check(&self) -> Result<()> {
        self.hold::<u8>(0).and_then(|()| self.work(0))
    }

    /// Whether the result is no longer wanted.
    pub fn is_abandoned(&self) -> bool {
        self.0.is_abandoned.load(Relaxed)
    }

    /// Does `work` whose memory is freed when it ends, so that all it takes counts only as work.
    /// A note then counts as 4 steps. Nothing else may spend meanwhile.
    pub fn lend<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let [lent @ .., _] = &self.0.spent;
        let before = lent.each_ref().map(|spent| spent.load(Relaxed));
        let result = work()?;
        let mut taken = 0;
        for (index, (spent, before)) in lent.iter().zip(before).enumerate() {
            let amount = spent.swap(before, Relaxed).saturating_sub(before);
            taken += if index == Limit::Bytes as usize { amount / 8 } else { 4 * amount };
        }
        self.spend(Limit::Work, taken).map(|()| result)
    }

    /// Starts counting notes and work again, as a stream does at each note that it gives.
    /// It still holds `held_notes`.
    pub fn renew(&self, held_notes: u64) {
        self.0.spent[Limit::Notes as usize].store(held_notes, Relaxed);
        self.0.spent[Limit::Work as usize].store(0, Relaxed);
    }

    /// The error for going past `limit`.
    #[cold]
    pub fn exceeded(&self, limit: Limit) -> Error {
        let max = self.max(limit);
        let (message, help) = match limit {
            Limit::KeptNotes => return self.exceeded(Limit::Notes),
            Limit::Notes => (
                format!("the piece makes more than {max} notes and rests"),
                "shorten it, or raise the limit with `--max-notes` (`max_notes` in a script)",
            ),
            Limit::KeptPlays => (
                format!("the piece's phrases hold more than {max} plays"),
                "repeat with the play's own `repeat`, or do the repeating in the voice",
            ),
            Limit::Segments => (
                format!("the voices follow more than {max} segments in all"),
                "controls, dynamics, tempi and meters count for each voice, and a loop for each turn: use fewer",
            ),
            Limit::Names => (
                format!("named contours and sources are used more than {max} times"),
                "a source that uses another several times multiplies its uses: nest fewer",
            ),
            Limit::Bytes => (
                format!("the piece's sources, tables and scales take more than {} MiB", max >> 20),
                "use smaller ones, or fewer: each use of a named source counts separately",
            ),
            Limit::Work => (
                format!("the piece takes more than {max} steps of work that make no note"),
                "use smaller tables, grammars, sieves and learned chains; each use builds its own, and a table that moves is built again at each step",
            ),
        };
        Error::new(message).help(help).past_limit(limit)
    }
}
