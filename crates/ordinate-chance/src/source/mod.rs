//! What every source is made of.
//!
//! A [`Source`] is a recipe. Each use starts it with a [`Setup`], which checks its parameters and
//! gives it a random stream of its own; the result is a [`Running`] source, which draws and clones cheaply.

mod convert;
mod custom;
mod draw;
mod draws;
mod host;
mod iterator;
pub(crate) mod options;
mod param;
mod recipe;
mod references;
mod setup;
mod step;
mod stream;

pub use convert::{IntoSource, IntoSources, IntoValues, Sources, Values, computed, kind};
pub use custom::{Driver, Transform, of_step, of_time};
pub use draw::{Draw, Offer, Running};
pub use draws::Draws;
pub use host::{BarCounter, Host, Named, PlainHost};
pub use param::{Domain, Drive, Param};
pub use recipe::{Recipe, Source};
pub use setup::{Role, Setup, Started};
pub use step::{FromNote, Read, Reads, Step};
pub(crate) use stream::hash;
pub use stream::{Path, Stream};
