//! Rules, and the search for a line that keeps them. It is given slots and a source of pitches.
//!
//! `dive` finds pitches that keep the strict rules, and if they break a preference, `beam` looks for
//! cheaper ones. Whatever line comes out is judged once more from its start before it is used.

mod beam;
mod breaches;
mod choices;
mod clause;
mod dive;
mod effort;
mod failure;
mod heard;
mod judge;
mod line;
pub(crate) mod measure;
mod rules;
mod slot;
mod state;

pub(crate) use breaches::Breaches;
pub(crate) use clause::{Clause, Number, Predicate, Test};
pub(crate) use effort::Effort;
pub(crate) use heard::{Feed, Heard};
pub use line::Line;
pub(crate) use rules::Rules;
pub(crate) use slot::{Chord, Request, Slot};
