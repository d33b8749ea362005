//! What a piece, a section, a choir and a voice can all hold.

use ordinate_chance::Source;

use super::control::ControlBuilder;
use super::harmony::Harmony;
use super::phrase::Phrase;
use super::rule::Rule;
use super::scale::ScaleBuilder;
use super::written::Written;

/// Named things, dynamics, controls and rules. A voice takes the nearest of each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Definitions {
    pub(crate) sources: Vec<(Written<String>, Source)>,
    pub(crate) scales: Vec<(Written<String>, ScaleBuilder)>,
    pub(crate) phrases: Vec<Phrase>,
    pub(crate) harmonies: Vec<Harmony>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) dynamics: Vec<Written<Source>>,
    pub(crate) controls: Vec<ControlBuilder>,
}

/// Adds the defining methods to a builder with the fields `definitions` and `place`.
macro_rules! defining_methods {
    () => {
        /// Names a contour or a source, so that all within can use it as `"@name"`.
        ///
        /// A named contour keeps the clock of the place that defines it, and has a lane in pictures.
        #[must_use]
        #[track_caller]
        pub fn define<K>(
            mut self,
            name: impl Into<String>,
            source: impl ordinate_chance::IntoSource<K>,
        ) -> Self {
            let name = super::written::Written::new(name.into(), &self.place);
            self.definitions.sources.push((name, source.into_source()));
            self
        }

        /// Names a scale, so that all within can use it as `"@name"`.
        #[must_use]
        #[track_caller]
        pub fn define_scale(
            mut self,
            name: impl Into<String>,
            scale: impl Into<super::scale::ScaleBuilder>,
        ) -> Self {
            let name = super::written::Written::new(name.into(), &self.place);
            self.definitions.scales.push((name, scale.into()));
            self
        }

        /// Defines a phrase, so that all within can play it, or learn from it, as `"@name"`.
        #[must_use]
        pub fn phrase(mut self, phrase: impl Into<super::phrase::Phrase>) -> Self {
            self.definitions.phrases.push(phrase.into());
            self
        }

        /// Defines a harmony, so that all within can follow it as `"@name"`. It keeps the clock of this place.
        #[must_use]
        pub fn harmony(mut self, harmony: impl Into<super::harmony::Harmony>) -> Self {
            self.definitions.harmonies.push(harmony.into());
            self
        }

        /// Sets the velocity of the notes within that give none: `MF` by default.
        #[must_use]
        #[track_caller]
        pub fn dynamics<K>(mut self, velocity: impl ordinate_chance::IntoSource<K>) -> Self {
            self.definitions
                .dynamics
                .push(super::written::Written::new(velocity.into_source(), &self.place));
            self
        }
    };
}

/// Adds `control` to a builder with the field `definitions`.
macro_rules! control_method {
    () => {
        /// Adds a [`control`](crate::control), such as the pan or the pedal, to the voices within.
        #[must_use]
        pub fn control(mut self, control: super::control::ControlBuilder) -> Self {
            self.definitions.controls.push(control);
            self
        }
    };
}
pub(crate) use {control_method, defining_methods};
