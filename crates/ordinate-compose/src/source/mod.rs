//! Sources that have started, and what is drawn from them.

mod chord;
mod draws;
mod state;

pub use draws::draws;
pub(crate) use state::{SourceKind, SourceState};
