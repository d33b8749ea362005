//! From a [`Piece`], which is a recipe, to a [`Score`](ordinate_score::Score), which is plain data.
//!
//! This crate is a part of `ordinate`; depend on that crate, whose API is the stable one.

mod build;
mod render;

pub use build::*;
pub use render::{Line, draws};
