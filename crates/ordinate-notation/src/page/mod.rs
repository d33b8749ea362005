//! A score worked out for the page: all that is decided before any of it is written.

mod part;
mod player;
mod rows;
mod shared;

pub(crate) use part::PartPage;
pub(crate) use rows::Row;
pub(crate) use shared::{Page, check_noteheads};
