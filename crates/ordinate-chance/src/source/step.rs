//! What a draw can see.

use ordinate_time::{Ratio, Value};

/// The step of a generator that a value is drawn for.
///
/// A generator draws the duration, then the sustain, then the pitch, then the rest, unless `@name`s
/// call for another order. A step shows what has been drawn for it so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step {
    #[doc(hidden)]
    pub time: Ratio,
    #[doc(hidden)]
    pub start: Ratio,
    #[doc(hidden)]
    pub number: u64,
    #[doc(hidden)]
    pub duration: Option<Ratio>,
    #[doc(hidden)]
    pub sustain: Option<Ratio>,
    #[doc(hidden)]
    pub pitch: Option<f64>,
    #[doc(hidden)]
    pub degree: Option<i64>,
    /// Whether `pitch` and `degree` are this step's. Otherwise they are what `@pitch` and `@degree`
    /// read on a rest: the last note's.
    #[doc(hidden)]
    pub has_pitch: bool,
    /// The pitch and the degree of the last earlier step that had one.
    #[doc(hidden)]
    pub last: Option<(f64, Option<i64>)>,
    #[doc(hidden)]
    pub from: Option<FromNote>,
}

/// The note that a step of a generator with `from` stands for; of a chord, the highest.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FromNote {
    /// Its pitch in semitones.
    pub pitch: f64,
    /// Its written length, in whole notes.
    pub duration: Ratio,
    /// Its velocity. One that waits for a voice's dynamics reads as 80.
    pub velocity: u8,
}

impl FromNote {
    #[doc(hidden)]
    pub fn new(pitch: f64, duration: Ratio, velocity: u8) -> Self {
        Self { pitch, duration, velocity }
    }
}

impl Step {
    /// Step `number`, counted from 0, at `time`.
    pub fn new(number: u64, time: Ratio) -> Self {
        Self { time, number, ..Self::default() }
    }

    /// Its onset on the voice's clock, in whole notes.
    pub fn time(&self) -> Ratio {
        self.time
    }

    /// Where its generator started, on the voice's clock.
    pub fn start(&self) -> Ratio {
        self.start
    }

    /// How many steps its generator made before it.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The time to the next step.
    pub fn duration(&self) -> Option<Ratio> {
        self.duration
    }

    /// The written length of its note.
    pub fn sustain(&self) -> Option<Ratio> {
        self.sustain
    }

    /// Its pitch in semitones; of a chord, the highest. It is `None` for a rest, and for the rhythm
    /// and the pitch itself, which are drawn before there is one.
    pub fn pitch(&self) -> Option<f64> {
        self.pitch.filter(|_| self.has_pitch)
    }

    /// The degree of its [`pitch`](Self::pitch) in the generator's scale.
    pub fn degree(&self) -> Option<i64> {
        self.degree.filter(|_| self.has_pitch)
    }

    /// The last pitch that its generator drew before this step, if it has drawn one.
    pub fn last_pitch(&self) -> Option<f64> {
        Some(self.last?.0)
    }

    /// The degree of the [`last_pitch`](Self::last_pitch) in the generator's scale.
    pub fn last_degree(&self) -> Option<i64> {
        self.last?.1
    }

    /// The note that it stands for, if its generator takes its steps `from` other music.
    pub fn source_note(&self) -> Option<FromNote> {
        self.from
    }

    /// The parameter that `read` names.
    #[doc(hidden)]
    pub fn read(&self, read: Read) -> Option<Value> {
        match read {
            Read::Time => Some(self.time.into()),
            Read::Anything => None,
            Read::Duration => self.duration.map(Value::from),
            Read::Sustain => self.sustain.map(Value::from),
            Read::Pitch => self.pitch.map(Value::from),
            Read::Degree => self.degree.map(Value::from),
            Read::FromPitch => self.from.map(|note| note.pitch.into()),
            Read::FromDuration => self.from.map(|note| note.duration.into()),
            Read::FromVelocity => self.from.map(|note| note.velocity.into()),
        }
    }
}

/// A part of its step that a source can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Read {
    /// The onset, as contours, waves and closures do.
    Time,
    /// `@duration`.
    Duration,
    /// `@sustain`.
    Sustain,
    /// `@pitch`.
    Pitch,
    /// `@degree`.
    Degree,
    /// `@from.pitch`.
    FromPitch,
    /// `@from.duration`.
    FromDuration,
    /// `@from.velocity`.
    FromVelocity,
    /// Any of these, as a script's own code may.
    Anything,
}

impl Read {
    /// Those that have an `@name`.
    pub const PARAMETERS: [Self; 7] = [
        Self::Duration,
        Self::Sustain,
        Self::Pitch,
        Self::Degree,
        Self::FromPitch,
        Self::FromDuration,
        Self::FromVelocity,
    ];

    /// The name after the `@`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Time => "time",
            Self::Duration => "duration",
            Self::Sustain => "sustain",
            Self::Pitch => "pitch",
            Self::Degree => "degree",
            Self::FromPitch => "from.pitch",
            Self::FromDuration => "from.duration",
            Self::FromVelocity => "from.velocity",
            Self::Anything => "step",
        }
    }
}

/// A set of [`Read`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reads(u16);

impl Reads {
    /// Whether `read` is in the set.
    pub fn has(self, read: Read) -> bool {
        self.0 & (1 << read as u8) != 0
    }

    /// Puts `read` in the set.
    pub fn add(&mut self, read: Read) {
        self.0 |= 1 << read as u8;
    }
}
