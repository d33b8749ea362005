//! What the fuzz targets share: the promises that hold for any input, and a maker of specs.

mod dice;
mod invent;
mod promises;
mod schema;
mod values;

pub use invent::invented_spec;
pub use promises::{accepted, escaped, try_piece, try_score, try_spec};
