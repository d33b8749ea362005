//! The memory and the work that the tables of one piece may take together.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use ordinate_report::{Error, Result};

/// The most bytes in sources, their lists and tables, and scales.
const MOST_BYTES: usize = 512 << 20;
/// The most steps that building them may take: a couple of seconds.
const MOST_WORK: usize = 200_000_000;

/// What has been taken so far. Clones share one account, whose total no thread's timing changes.
#[derive(Clone, Debug, Default)]
pub struct Allowance(Arc<Taken>);

#[derive(Debug, Default)]
struct Taken {
    bytes: AtomicUsize,
    work: AtomicUsize,
}

impl Allowance {
    /// Takes the memory of `count` things of type `T`.
    pub fn hold<T>(&self, count: usize) -> Result<()> {
        if take(&self.0.bytes, count.saturating_mul(size_of::<T>()), MOST_BYTES) {
            return Ok(());
        }
        let limit = MOST_BYTES >> 20;
        Err(Error::new(format!(
            "the piece's sources, tables and scales take more than {limit} MiB"
        ))
        .help("use smaller ones, or fewer: each use of a named source counts anew")
        .past_limit("bytes"))
    }

    /// Takes `steps` of work.
    pub fn work(&self, steps: usize) -> Result<()> {
        if take(&self.0.work, steps, MOST_WORK) {
            return Ok(());
        }
        let what = "tables, grammars, sieves and learned chains";
        Err(Error::new(format!("the piece's {what} take more than {MOST_WORK} steps to build"))
            .help("use smaller ones; each use builds its own, and a table that moves is built again at each step")
            .past_limit("work"))
    }

    /// Fails if a limit has been passed, so that nothing more is built in vain.
    pub fn check(&self) -> Result<()> {
        self.hold::<u8>(0).and_then(|()| self.work(0))
    }
}

/// Adds `more` to `total`, and tells whether that is still within `most`.
fn take(total: &AtomicUsize, more: usize, most: usize) -> bool {
    if more == 0 {
        return total.load(Ordering::Relaxed) <= most;
    }
    let add = |before: usize| Some(before.saturating_add(more));
    let before = total.fetch_update(Ordering::Relaxed, Ordering::Relaxed, add);
    before.is_ok_and(|before| before.saturating_add(more) <= most)
}
