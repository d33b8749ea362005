//! XML as a stream of small trees, so that a long file is never held as one.
//!
//! A DOCTYPE is passed over: nothing is fetched, and no entity that it declares is expanded.

mod element;
mod entities;
mod stream;

pub(super) use element::Element;
pub(super) use stream::Xml;
pub use stream::root_name;
