//! `<generate>`.

use ordinate_chance::{IntoSource, Source};
use ordinate_time::{Time, Value};

use super::common::{Common, common_methods};
use super::or_source::{self, OrSource};
use super::play::PhraseName;
use super::rule::Rule;
use super::scale::ScaleBuilder;
use super::settings::{Settings, generator_methods, note_methods};
use super::written::Written;
use crate::value::with_parameters;

/// What the parameters of a step do when it does not sound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rests {
    /// They are still drawn, so the other notes do not change.
    #[default]
    Draw,
    /// They wait for the next note.
    Skip,
}

/// A process that draws notes. [`generate`] makes one.
///
/// Each parameter takes a constant, a contour, any source or a closure: see [`IntoSource`].
/// It may read another of the same step as `"@duration"`, `"@sustain"`, `"@pitch"` or `"@degree"`.
#[derive(Clone, Debug)]
pub struct Generate {
    pub(crate) name: Option<Written<String>>,
    pub(crate) like: Option<Written<String>>,
    pub(crate) seed: Option<u64>,
    pub(crate) from: Option<Written<PhraseName>>,
    pub(crate) delay: Option<Written<Time>>,
    pub(crate) anchor: Option<Written<Value>>,
    pub(crate) length: Option<Written<Source>>,
    pub(crate) count: Option<Written<Source>>,
    pub(crate) scale: Option<Written<ScaleBuilder>>,
    pub(crate) unit: Option<Written<Time>>,
    pub(crate) grid: Option<Written<Time>>,
    pub(crate) rests: Option<Rests>,
    pub(crate) settings: Settings,
    pub(crate) rules: Vec<Rule>,
    pub(crate) common: Common,
}

/// Draws steps until its `length` is filled, its `count` is made, or the piece's length is reached.
/// With none of these it never ends, and the piece can only be [streamed](crate::Piece::stream).
#[track_caller]
pub fn generate() -> Generate {
    Generate {
        name: None,
        like: None,
        seed: None,
        from: None,
        delay: None,
        anchor: None,
        length: None,
        count: None,
        scale: None,
        unit: None,
        grid: None,
        rests: None,
        settings: Settings::default(),
        rules: Vec::new(),
        common: Common::new(),
    }
}

impl Generate {
    /// Names it. Its random streams then depend on the name, so it keeps its notes when you add a generator before it.
    #[must_use]
    #[track_caller]
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(Written::new(name.into(), &self.common.place));
        self
    }

    /// Copies each setting that this one does not give from the generator `"@name"`, except its name, start
    /// and random streams. A duration brings its `unit` and `grid` along.
    #[must_use]
    #[track_caller]
    pub fn like(mut self, name: impl Into<String>) -> Self {
        self.like = Some(Written::new(name.into(), &self.common.place));
        self
    }

    /// Gives it a seed of its own, so that its notes stay the same when the piece's seed changes.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    /// Stops when this much time is filled; the last step is cut to fit. A source is drawn from at each start.
    #[must_use]
    #[track_caller]
    pub fn length<K>(mut self, length: impl OrSource<Time, K>) -> Self {
        self.length = Some(Written::new(or_source::length(length), &self.common.place));
        self
    }

    /// Stops after this many steps, rests included. A source is drawn from at each start.
    #[must_use]
    #[track_caller]
    pub fn count<K>(mut self, count: impl IntoSource<K>) -> Self {
        self.count = Some(Written::new(count.into_source(), &self.common.place));
        self
    }

    /// Moves each pitch to the nearest of a scale, or of a [`Harmony`](crate::Harmony)'s chord, and gives degrees their meaning.
    ///
    /// With no scale, listed pitches stay as written and computed ones round to a semitone;
    /// `"none"` keeps them unrounded.
    #[must_use]
    #[track_caller]
    pub fn scale(mut self, scale: impl Into<ScaleBuilder>) -> Self {
        self.scale = Some(Written::new(scale.into(), &self.common.place));
        self
    }

    /// Puts degree 0 in the octave from this pitch up. With a harmony it is C4 by default.
    #[must_use]
    #[track_caller]
    pub fn anchor(mut self, pitch: impl Into<Value>) -> Self {
        self.anchor = Some(Written::new(pitch.into(), &self.common.place));
        self
    }

    /// Copies the notes of a phrase (`&tune` or `"@tune"`) or of a voice (`"Flute"`), and keeps
    /// all that it does not give itself. It ends with those notes.
    ///
    /// ```
    /// # use ordinate_compose::*;
    /// let shadow = generate().from("Tune").scale("A minor").snap("below");
    /// let duo = piece("Shadow").voice(voice("Tune").then(notes("E5 C5"))).voice(voice("Shadow").then(shadow));
    /// assert_eq!(duo.render()?.parts()[1].notes()[1].pitch().name(), "B4");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    #[must_use]
    #[track_caller]
    pub fn from(mut self, music: impl Into<PhraseName>) -> Self {
        self.from = Some(Written::new(music.into(), &self.common.place));
        self
    }

    /// Makes the notes that it takes [`from`](Self::from) other music come this much later.
    #[must_use]
    #[track_caller]
    pub fn delay(mut self, delay: impl Into<Time>) -> Self {
        self.delay = Some(Written::new(delay.into(), &self.common.place));
        self
    }

    /// Multiplies each duration, so that a transform over whole numbers can count sixteenths.
    #[must_use]
    #[track_caller]
    pub fn unit(mut self, unit: impl Into<Time>) -> Self {
        self.unit = Some(Written::new(unit.into(), &self.common.place));
        self
    }

    /// Snaps every onset to a multiple of `grid`. With none, only computed times snap, to 1/1920.
    #[must_use]
    #[track_caller]
    pub fn grid(mut self, grid: impl Into<Time>) -> Self {
        self.grid = Some(Written::new(grid.into(), &self.common.place));
        self
    }

    /// Says what the parameters of a step do when it does not sound.
    #[must_use]
    pub fn rests(mut self, rests: Rests) -> Self {
        self.rests = Some(rests);
        self
    }

    /// Adds a rule for its pitches, which are then searched for. Its rhythm cannot then depend on the pitches.
    #[must_use]
    pub fn rule(mut self, rule: impl Into<Rule>) -> Self {
        self.rules.push(rule.into());
        self
    }

    with_parameters!(generator_methods);
    with_parameters!(note_methods);
    common_methods!();
}
