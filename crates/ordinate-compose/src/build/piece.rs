//! `<score>`.

use std::path::PathBuf;
use std::sync::Arc;

use ordinate_report::{Limit, Limits, Place, Warning};
use ordinate_score::Score;
use ordinate_time::Time;

use super::choir::{Choir, Member, member_methods};
use super::definitions::{Definitions, control_method, defining_methods};
use super::section::{Form, Section};
use super::timeline::{MarkerBuilder, Timeline, timeline_methods};
use super::voice::Voice;
use super::written::{Written, written_at};
use crate::trace::Trace;

/// A description of music. [`piece`] makes one, and [`render`](Piece::render) or [`stream`](Piece::stream) makes its notes.
#[derive(Clone, Debug)]
pub struct Piece {
    pub(crate) title: String,
    pub(crate) composer: Option<String>,
    pub(crate) seed: u64,
    pub(crate) length: Option<Written<Time>>,
    pub(crate) max_notes: u64,
    pub(crate) timeline: Timeline,
    pub(crate) sections: Vec<Section>,
    pub(crate) form: Option<Form>,
    pub(crate) markers: Vec<MarkerBuilder>,
    pub(crate) members: Vec<Member>,
    pub(crate) definitions: Definitions,
    /// The score that it was made from, if any. What no builder can give is copied from there.
    pub(crate) model: Option<Arc<Score>>,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) place: Place,
    pub(crate) trace: Option<Arc<Trace>>,
}

/// Begins a piece: seed 1, in 4/4, with 120 quarter notes a minute.
#[track_caller]
pub fn piece(title: impl Into<String>) -> Piece {
    Piece {
        title: title.into(),
        composer: None,
        seed: 1,
        length: None,
        max_notes: Limits::default().max(Limit::Notes),
        timeline: Timeline::default(),
        sections: Vec::new(),
        form: None,
        markers: Vec::new(),
        members: Vec::new(),
        definitions: Definitions::default(),
        model: None,
        files: Vec::new(),
        warnings: Vec::new(),
        place: Place::caller(),
        trace: None,
    }
}

impl Piece {
    /// Names the composer.
    #[must_use]
    pub fn composer(mut self, composer: impl Into<String>) -> Self {
        self.composer = Some(composer.into());
        self
    }

    /// Sets the seed, which decides every random choice. A seed gives the same notes in every release.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Sets its length. Longer music is cut, and shorter music is followed by silence.
    #[must_use]
    #[track_caller]
    pub fn length(mut self, length: impl Into<Time>) -> Self {
        self.length = Some(Written::new(length.into(), &self.place));
        self
    }

    /// Sets the most notes and rests that it may make: 20 million by default.
    #[must_use]
    pub fn max_notes(mut self, most: u64) -> Self {
        self.max_notes = most;
        self
    }

    /// Defines a section, so that the form can name it as `"@name"`, or list it in a source.
    #[must_use]
    pub fn section(mut self, section: impl Into<Section>) -> Self {
        self.sections.push(section.into());
        self
    }

    /// Sets the order of its sections.
    #[must_use]
    pub fn form(mut self, form: Form) -> Self {
        self.form = Some(form);
        self
    }

    /// Adds a rehearsal mark: `marker("Coda").at(bar(33))`.
    #[must_use]
    pub fn marker(mut self, marker: MarkerBuilder) -> Self {
        self.markers.push(marker);
        self
    }

    timeline_methods!();
    member_methods!();
    defining_methods!();
    control_method!();
    written_at!(place);

    /// Notes a file that it was read from, so that no output replaces it.
    #[doc(hidden)]
    #[must_use]
    pub fn reading(mut self, file: PathBuf) -> Self {
        self.files.push(file);
        self
    }

    /// The seed that it was given.
    #[doc(hidden)]
    pub fn own_seed(&self) -> u64 {
        self.seed
    }

    /// The files that it was read from.
    #[doc(hidden)]
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Adds a warning from reading it, for its score to carry.
    #[doc(hidden)]
    #[must_use]
    pub fn warning(mut self, warning: Warning) -> Self {
        self.warnings.push(warning);
        self
    }
}
