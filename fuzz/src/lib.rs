//! What the fuzz targets share: the promises that hold for any input, and makers of likely inputs.

mod dice;
mod invent;
mod markup;
mod promises;
mod schema;
mod share;
mod values;

pub use invent::invented_spec;
pub use markup::{crossed, mutated};
pub use promises::{accepted, escaped, reads_back, try_import, try_piece, try_spec, written};
pub use share::Share;
