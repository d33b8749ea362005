//! Pieces built in Rust, and the notes that they must give.

mod clocks;
mod density;
mod ensemble;
mod form;
mod limits;
mod mistakes;
mod parameters;
mod rhythm;
mod seeds;
mod support;
