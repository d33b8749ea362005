//! A generator at work: it draws each step's parameters, and makes notes of them.

mod block;
mod density;
mod derived;
mod doubling;
mod pass;
mod rhythm;
mod ruled;
mod step;
mod tick_table;

pub(crate) use density::Density;
pub(crate) use derived::Derived;
pub(crate) use pass::Generator;
pub(crate) use rhythm::Rhythm;
pub(crate) use ruled::Ruled;
pub(crate) use step::{Stage, Stepper};
