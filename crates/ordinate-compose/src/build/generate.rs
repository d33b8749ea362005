//! `<generate>`.

use ordinate_chance::{IntoSource, Read, Source};
use ordinate_time::Time;

use super::music::common_methods;
use super::{Common, Rule, ScaleBuilder, Written};

/// What a generator draws at each step, in the order that it does where none reads another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Parameter {
    Density,
    Duration,
    Strike,
    Sustain,
    Chord,
    Pitch,
    Degree,
    Velocity,
    Gate,
    Glide,
    GlideTo,
    Articulation,
    Slur,
}

impl Parameter {
    /// Its name in a spec, which is also its stream's name.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Density => "density",
            Self::Duration => "duration",
            Self::Strike => "strike",
            Self::Sustain => "sustain",
            Self::Chord => "chord",
            Self::Pitch => "pitch",
            Self::Degree => "degree",
            Self::Velocity => "velocity",
            Self::Gate => "gate",
            Self::Glide => "glide",
            Self::GlideTo => "glide-to",
            Self::Articulation => "articulation",
            Self::Slur => "slur",
        }
    }

    /// How other parameters read it.
    pub(crate) fn read(self) -> Option<Read> {
        Read::PARAMETERS.into_iter().find(|read| read.name() == self.name())
    }

    /// The parameter that says the same in another way, so that only one of the two can be given.
    pub(crate) fn rival(self) -> Option<Self> {
        match self {
            Self::Pitch => Some(Self::Degree),
            Self::Degree => Some(Self::Pitch),
            Self::Glide => Some(Self::GlideTo),
            Self::GlideTo => Some(Self::Glide),
            _ => None,
        }
    }
}

/// The parameters that an element was given.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings(Vec<(Parameter, Written<Source>)>);

impl Settings {
    pub(crate) fn set(&mut self, parameter: Parameter, source: Written<Source>) {
        self.0.retain(|(given, _)| *given != parameter);
        self.0.reserve_exact(1);
        self.0.push((parameter, source));
    }

    pub(crate) fn get(&self, parameter: Parameter) -> Option<&Written<Source>> {
        self.iter().find(|(given, _)| *given == parameter).map(|(_, source)| source)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Parameter, &Written<Source>)> {
        self.0.iter().map(|(parameter, source)| (*parameter, source))
    }
}

/// Adds a method for each parameter to a builder with the fields `settings` and `common`.
macro_rules! parameter_methods {
    ($($(#[$doc:meta])* $method:ident => $parameter:ident,)*) => {$(
        $(#[$doc])*
        #[must_use]
        #[track_caller]
        pub fn $method<K>(mut self, $method: impl IntoSource<K>) -> Self {
            let source = Written::new($method.into_source(), &self.common.place);
            self.settings.set(Parameter::$parameter, source);
            self
        }
    )*};
}
pub(crate) use parameter_methods;

/// Adds the parameters that shape a note's performance.
macro_rules! note_methods {
    () => {
        parameter_methods! {
            /// The share of the written length that sounds: 1 unless given.
            gate => Gate,
            /// The semitones travelled by the release.
            glide => Glide,
            /// The pitch reached by the release; for a chord, one for all or one for each.
            glide_to => GlideTo,
            /// `"staccato"`, `"tenuto"`, `"accent"`, `"marcato"`, … or `"none"`.
            articulation => Articulation,
            /// Whether a note is joined to the next. On [`notes`](crate::notes), `"within"` joins all but the last.
            slur => Slur,
        }
    };
}
pub(crate) use note_methods;

/// What the parameters of a step do when it does not sound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rests {
    /// They are drawn all the same, so thinning a line moves no note.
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
    pub(crate) length: Option<Written<Time>>,
    pub(crate) count: Option<u64>,
    pub(crate) scale: Option<Written<ScaleBuilder>>,
    pub(crate) unit: Option<Written<Time>>,
    pub(crate) grid: Option<Written<Time>>,
    pub(crate) rests: Option<Rests>,
    pub(crate) settings: Settings,
    pub(crate) rules: Vec<Rule>,
    pub(crate) common: Common,
}

/// Draws steps until its `length` is filled, its `count` is made, or the piece's length is reached.
#[track_caller]
pub fn generate() -> Generate {
    Generate {
        name: None,
        like: None,
        seed: None,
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
    /// Names it. Its streams then follow from the name, and stay when generators are added before it.
    #[must_use]
    #[track_caller]
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(Written::new(name.into(), &self.common.place));
        self
    }

    /// Takes from the generator `"@name"` all that this one does not give, but for its name, start
    /// and streams. A duration brings its `unit` and `grid` along.
    #[must_use]
    #[track_caller]
    pub fn like(mut self, name: impl Into<String>) -> Self {
        self.like = Some(Written::new(name.into(), &self.common.place));
        self
    }

    /// Gives it a seed of its own, so that it stays while the piece's seed varies the rest.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    /// Stops when this much time is filled; the last step is cut to fit.
    #[must_use]
    #[track_caller]
    pub fn length(mut self, length: impl Into<Time>) -> Self {
        self.length = Some(Written::new(length.into(), &self.common.place));
        self
    }

    /// Stops after this many steps, rests included.
    #[must_use]
    pub fn count(mut self, count: u64) -> Self {
        self.count = Some(count);
        self
    }

    /// Moves each pitch to the nearest of a scale, and gives degrees their meaning.
    ///
    /// With no scale, listed pitches stay as written and computed ones round to a semitone;
    /// `"none"` keeps them unrounded.
    #[must_use]
    #[track_caller]
    pub fn scale(mut self, scale: impl Into<ScaleBuilder>) -> Self {
        self.scale = Some(Written::new(scale.into(), &self.common.place));
        self
    }

    /// Multiplies each duration, so that a law over whole numbers can count sixteenths.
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

    /// Adds a rule for its pitches, which are then searched for. Its rhythm may not read them.
    #[must_use]
    pub fn rule(mut self, rule: impl Into<Rule>) -> Self {
        self.rules.push(rule.into());
        self
    }

    parameter_methods! {
        /// The time to the next step: a quarter note unless given. A group is a cell, played whole.
        duration => Duration,
        /// Steps per whole note, integrated over time. The duration then counts mean steps.
        density => Density,
        /// The written length, where it differs from the duration, so that notes may overlap.
        sustain => Sustain,
        /// The chance that a step sounds: 1 unless given.
        strike => Strike,
        /// How many different pitches a step draws: 1 unless given.
        chord => Chord,
        /// The pitch: C4 unless given. A group is a chord, and `"rest"` is silence.
        pitch => Pitch,
        /// In place of the pitch, steps of the scale from its root.
        degree => Degree,
        /// How hard a note is struck, from 1 to 127: the voice's dynamics unless given.
        velocity => Velocity,
    }
    note_methods!();
    common_methods!();
}
