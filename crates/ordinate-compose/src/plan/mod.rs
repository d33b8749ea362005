//! The third stage: bars are counted, sources are started on their streams, and phrases are drawn.
//!
//! It gives a cursor for each voice, and all of the score but its parts.

mod generator;
mod host;
mod learn;
mod music;
mod order;
mod phrases;
mod piece;
mod planner;
mod play;
mod rules;
mod setting;
mod timeline;
mod voice;
mod written_time;

pub(crate) use piece::{Plan, plan};
pub(crate) use planner::Planner;
