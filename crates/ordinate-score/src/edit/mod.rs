//! New scores and parts from old ones, with all that lies beside the notes kept in step.

mod cut;
mod join;
mod notes;
mod parts;
mod timeline;
mod transpose;

pub use timeline::window as contour_window;
pub use transpose::Distance;
