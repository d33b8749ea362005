//! One description of each built-in source.
//!
//! An [`Entry`] gives a source's XML name, parameters, defaults and example. A Rust builder and
//! the spec reader both fill [`Arguments`] for it, so the two cannot differ. To add a source, write
//! a file with `source!` in its family's folder, and add a line to the list in `list.rs`.

mod arguments;
mod entry;
mod given;
pub(crate) mod list;
mod macros;
mod numbers;

pub use arguments::{Argument, Arguments};
pub(crate) use entry::Described;
pub use entry::{Entry, Family, Holds, Item, Kind, Need, Parameter};
pub(crate) use given::{Fault, Given, check_order, unequal_lists};
pub use list::ENTRIES;
pub(crate) use macros::{parameter, setter, source};
pub(crate) use numbers::{Numbers, take};

/// The source whose XML name is `name`, in any letter case.
pub fn find(name: &str) -> Option<&'static Entry> {
    ENTRIES.iter().find(|entry| entry.name.eq_ignore_ascii_case(name))
}
