//! How one voice reads the notes of another.

mod feed;
mod follow;
mod heard;

pub(crate) use feed::{Feed, Listener};
pub use follow::Voices;
pub(crate) use follow::{Following, Reading};
pub(crate) use heard::{Heard, Moment};
