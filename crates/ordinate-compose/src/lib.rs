//! From a [`Piece`], which is a recipe, to a [`Score`](ordinate_score::Score) or a [`NoteStream`].
//!
//! This crate is a part of `ordinate`; depend on that crate, whose API is the stable one.
//!
//! A piece goes through five stages: `build`, `resolve`, `plan`, `run` and `finish`. Rules call on
//! `search`. Each group of modules below imports only from the groups before it.

mod findings;
#[doc(hidden)]
pub mod previewed_seed;
mod source;
mod time;
mod trace;
mod value;

mod search;

mod build;
mod finish;
mod run;

mod resolve;

mod plan;

mod render;
mod stream;

pub use build::*;
pub use search::Line;
pub use source::draws;
pub use stream::{NoteStream, StreamedNote};
#[doc(hidden)]
pub use value::{Parameter, ValueKind};
