//! What a script can learn from a score.

mod key;
mod notes;
