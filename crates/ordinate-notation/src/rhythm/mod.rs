//! From the instants of one voice in one bar to notes, rests, brackets and beams.
//!
//! Lengths are counted in *units*, which are written 128ths. Instants are counted in *ticks*, of
//! which a bar has as many to a unit as make all its instants whole numbers.

mod beams;
mod grid;
mod placement;
mod quantise;
mod search;
mod symbols;
mod value;

pub(crate) use beams::{Beams, beam};
pub(crate) use grid::Grid;
pub(crate) use ordinate_time::gcd;
pub(crate) use quantise::{Instant, Quantiser};
pub(crate) use search::{Cut, Search};
pub(crate) use symbols::{Bracket, Rhythm, Symbol};
pub(crate) use value::{EIGHTH, NoteValue, QUARTER, Tuplet, WHOLE};

/// The least common multiple of two positive numbers, or `i64::MAX` if it is greater.
pub(crate) fn lcm(a: i64, b: i64) -> i64 {
    (a / gcd(a, b)).saturating_mul(b)
}
