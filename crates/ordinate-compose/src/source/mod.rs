//! Sources that have started, and what is drawn from them.

mod chord;
mod draws;
mod extent;
mod hertz;
mod picker;
mod state;

pub use draws::draws;
pub(crate) use extent::{Count, Length};
pub(crate) use hertz::InHertz;
pub(crate) use picker::{Picker, index_of, listed_name};
pub(crate) use state::{SourceKind, SourceState};
