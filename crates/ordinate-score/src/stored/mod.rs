//! A score under serde. Its form is the JSON that `docs/formats.md` describes.

mod checked;
mod harmony;
mod note;
mod scalar;
mod score;
mod shape;
mod timing;
mod voice;

pub use checked::with_refusal;
pub use scalar::Version;
