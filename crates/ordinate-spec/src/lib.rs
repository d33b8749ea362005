//! The XML score spec: its reader, its schema, and a writer of scores as plain notes.
//!
//! One description of each element serves the reader, the schema and the suggestions.
//! The reader calls the public builders, and has no musical logic of its own.
//!
//! This crate is a part of `ordinate`; depend on that crate, whose API is the stable one.

mod contents;
mod limits;
mod read;
mod schema;
mod vocabulary;
mod write;
mod xml;

pub use contents::Contents;
pub use limits::LARGEST_FILE;
pub use read::{files, read, read_with, source};
pub use schema::schema;
pub use vocabulary::{SourceHelp, sources};
pub use write::write;
