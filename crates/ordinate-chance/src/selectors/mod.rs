//! Selectors: sources that remember what they chose.

mod arithmetic;
mod combination;
pub(crate) mod constant;
pub(crate) mod cycle;
pub(crate) mod euclid;
pub(crate) mod feedback;
pub(crate) mod grammar;
pub(crate) mod group;
pub(crate) mod hold;
mod identity;
mod learned;
pub(crate) mod markov;
mod pool;
pub(crate) mod product;
mod rewriting;
pub(crate) mod series;
pub(crate) mod sieve;
pub(crate) mod sum;
pub(crate) mod walk;
