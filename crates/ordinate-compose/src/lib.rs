//! From a [`Piece`], which is a recipe, to a [`Score`](ordinate_score::Score) or a [`NoteStream`].
//!
//! This crate is a part of `ordinate`; depend on that crate, whose API is the stable one.
//!
//! A piece goes through five stages: `build`, `resolve`, `plan`, `run` and `finish`. Rules call on
//! `search`. Each group of modules below imports only from the groups before it.

mod bars;
mod cost;
mod findings;
#[doc(hidden)]
pub mod previewed_seed;
mod trace;

mod value;

mod time;

mod source;

mod harmony;
mod listen;

mod search;

mod build;
mod finish;
mod run;

mod resolve;

mod plan;

mod assemble;
mod render;
mod stream;

pub use build::*;
pub use listen::Voices;
pub use search::Line;
pub use source::draws;
pub use stream::{NoteStream, StreamedNote};
#[doc(hidden)]
pub use value::{Parameter, ValueKind};
