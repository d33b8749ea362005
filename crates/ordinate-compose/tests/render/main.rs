//! Pieces built in Rust, and the notes that they must give.

mod blocks;
mod clocks;
mod density;
mod doubts;
mod ensemble;
mod form;
mod invent;
mod limits;
mod marks;
mod mistakes;
mod parameters;
mod rhythm;
mod scripts;
mod seeds;
mod stream;
mod support;
