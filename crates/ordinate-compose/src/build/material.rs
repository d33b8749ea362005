//! Notes that come from elsewhere, as `<midi>` brings them.

use std::sync::Arc;

use ordinate_report::Result;
use ordinate_score::Score;

use super::common::{Common, common_methods};
use super::written::Written;

/// The notes of a finished score, as an element of music. [`material`] makes one.
#[derive(Clone, Debug)]
pub struct Material {
    pub(crate) score: Result<Arc<Score>>,
    /// The one part that is meant, if its notes are to stay as they are.
    pub(crate) part: Option<usize>,
    pub(crate) common: Common,
}

/// The notes of all parts of `score`, lasting as long as it does.
///
/// They sound on the instrument of the voice that plays them, but drums stay drums. A voice also
/// takes a [`Score`] or a [`Part`](ordinate_score::Part) as it is: `voice("Bass").then(&part)`.
#[track_caller]
pub fn material(score: impl Into<Arc<Score>>) -> Material {
    Material::read(Ok(score.into()))
}

impl Material {
    /// The result of reading a file; a failure is reported when the piece is rendered.
    #[doc(hidden)]
    #[track_caller]
    pub fn read(score: Result<Arc<Score>>) -> Self {
        Self { score, part: None, common: Common::new() }
    }

    /// It, with the result of reading a file in place of its score.
    #[doc(hidden)]
    #[must_use]
    pub fn holding(self, score: Result<Arc<Score>>) -> Self {
        Self { score, ..self }
    }

    common_methods!(and staff);
}
