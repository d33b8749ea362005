//! Rules, and the search for a line that keeps them.

mod heard;
mod line;

pub use line::Line;
