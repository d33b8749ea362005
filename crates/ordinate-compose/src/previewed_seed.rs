//! The seed that `ordinate preview` asks a script for.
//!
//! The first seed that the script uses becomes the one that is asked for, and every other moves by
//! as much, so seeds that differ still do.

use std::env;
use std::sync::{LazyLock, OnceLock};

/// The variable of the environment that holds the seed.
pub const VARIABLE: &str = "ORDINATE_PREVIEW_SEED";

static ASKED: LazyLock<Option<u64>> = LazyLock::new(|| env::var(VARIABLE).ok()?.parse().ok());
static FIRST: OnceLock<u64> = OnceLock::new();

/// The first seed that this process has used, as it was written.
pub fn first_written() -> Option<u64> {
    FIRST.get().copied()
}

/// Whether the seeds in use are not those that are written.
pub fn is_on_trial() -> bool {
    ASKED.zip(first_written()).is_some_and(|(asked, written)| asked != written)
}

/// The seed that stands in for `written`, if the preview asks for one.
pub(crate) fn instead_of(written: u64) -> Option<u64> {
    let first = *FIRST.get_or_init(|| written);
    ASKED.map(|asked| written.wrapping_sub(first).wrapping_add(asked))
}
