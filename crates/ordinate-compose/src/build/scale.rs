//! `<scale>`, and the `scale` of a generator.

use ordinate_chance::{IntoValues, Values};
use ordinate_report::{Place, Result};
use ordinate_score::Scale;
use ordinate_time::Value;

use super::common::Brought;
use super::written::written_at;

/// A scale as written. [`scale`] makes one; so do a [`Scale`] and text such as `"D dorian"` or `"@name"`.
#[derive(Clone, Debug)]
pub struct ScaleBuilder {
    pub(crate) root: Value,
    pub(crate) kind: ScaleKind,
    pub(crate) brought: Option<Brought>,
    pub(crate) place: Place,
}

#[derive(Clone, Debug)]
pub(crate) enum ScaleKind {
    Undecided,
    Ready(Result<Scale>),
    Text(String),
    Steps(Values),
    Ratios(Values),
    Cents(Values),
    Edo(Value),
    Sieve(String),
}

/// Begins a scale whose degree 0 is `root`. Give it its steps, ratios, cents, divisions or sieve.
#[track_caller]
pub fn scale(root: impl Into<Value>) -> ScaleBuilder {
    ScaleBuilder {
        root: root.into(),
        kind: ScaleKind::Undecided,
        brought: None,
        place: Place::caller(),
    }
}

impl ScaleBuilder {
    /// The semitones from each degree to the next: `[2, 2, 1, 2, 2, 2, 1]`.
    #[must_use]
    pub fn steps<K>(self, steps: impl IntoValues<K>) -> Self {
        Self { kind: ScaleKind::Steps(steps.into_values()), ..self }
    }

    /// Frequency ratios to the root, the last being the period: `"9/8 5/4 3/2 2"`.
    #[must_use]
    pub fn ratios<K>(self, ratios: impl IntoValues<K>) -> Self {
        Self { kind: ScaleKind::Ratios(ratios.into_values()), ..self }
    }

    /// Cents above the root, the last being the period.
    #[must_use]
    pub fn cents<K>(self, cents: impl IntoValues<K>) -> Self {
        Self { kind: ScaleKind::Cents(cents.into_values()), ..self }
    }

    /// Equal divisions of the octave.
    #[must_use]
    pub fn edo(self, divisions: impl Into<Value>) -> Self {
        Self { kind: ScaleKind::Edo(divisions.into()), ..self }
    }

    /// The semitones from the root that a sieve holds: `"3@0 or 4@1"`.
    #[must_use]
    pub fn sieve(self, formula: impl Into<String>) -> Self {
        Self { kind: ScaleKind::Sieve(formula.into()), ..self }
    }

    /// The result of reading a file; a failure is reported when the piece is rendered.
    #[doc(hidden)]
    #[track_caller]
    pub fn read(ready: Result<Scale>) -> Self {
        Self { kind: ScaleKind::Ready(ready), ..scale(0) }
    }

    written_at!(place);
}

impl From<Scale> for ScaleBuilder {
    #[track_caller]
    fn from(ready: Scale) -> Self {
        Self::read(Ok(ready))
    }
}

impl From<String> for ScaleBuilder {
    #[track_caller]
    fn from(text: String) -> Self {
        Self { kind: ScaleKind::Text(text), ..scale(0) }
    }
}

impl From<&str> for ScaleBuilder {
    #[track_caller]
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<&Scale> for ScaleBuilder {
    #[track_caller]
    fn from(ready: &Scale) -> Self {
        ready.clone().into()
    }
}

impl From<&ScaleBuilder> for ScaleBuilder {
    fn from(scale: &ScaleBuilder) -> Self {
        scale.clone()
    }
}
