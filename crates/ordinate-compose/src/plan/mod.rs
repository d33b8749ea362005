//! The third stage: bars are counted, sources are started on their random streams, and what is drawn once
//! for everyone is drawn: meters, harmonies, phrases and the form.
//!
//! It gives a cursor for each voice, and says which voices read which.

mod definitions;
mod dependencies;
mod ensemble;
mod extent;
mod form;
mod frame;
mod generator;
mod harmony;
mod host;
mod learn;
mod meters;
mod music;
mod order;
mod piece;
mod play;
mod rules;
mod section;
mod setting;
mod stage;
mod timeline;
mod voice;
mod written_time;

pub(crate) use piece::{Plan, plan};
