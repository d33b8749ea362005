//! Rules, and the search for a line that keeps them. It is given slots and a source of pitches.
//!
//! `dive` finds pitches that keep the strict rules, and if they break a preference, `beam` looks for
//! cheaper ones. Whatever line comes out is judged once more from its start before it is used.
//! `rules` asks this for one pass of a generator, and `joint` for whole voices together.

mod beam;
mod breaches;
mod choices;
mod clause;
mod conflict;
mod dive;
mod effort;
mod failure;
mod joint;
mod judge;
mod line;
pub(crate) mod measure;
mod panel;
mod rules;
mod slot;
mod solve;
mod state;
mod ties;

pub(crate) use breaches::Breaches;
pub(crate) use clause::{Clause, Number, On, Partners, Predicate, Test};
pub(crate) use effort::Effort;
pub(crate) use joint::{Entry, Joint, Member};
pub use line::Line;
pub(crate) use rules::Rules;
pub(crate) use slot::{Cast, Chord, Request, Slot};
