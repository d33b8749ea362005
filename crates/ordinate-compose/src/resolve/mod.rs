//! The second stage: names, scopes, `like`, scales and written notes. It needs no seed, and draws nothing.
//!
//! An element with a mistake stays in the tree where it can, so that planning finds its others.

mod form;
mod generator;
mod harmony;
mod like;
mod music;
mod piece;
mod play;
mod rules;
mod scale;
mod scope;
mod surroundings;
mod survey;
pub(crate) mod tree;
mod typed;
mod written;

pub(crate) use harmony::chord;
pub(crate) use piece::resolve;
pub(crate) use scope::{Holder, ROOT, Scope, ScopeId, Scopes, Site, bare};
pub(crate) use tree::{MAX_DEPTH, Resolved, too_deep};
