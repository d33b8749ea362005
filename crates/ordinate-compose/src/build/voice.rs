//! `<voice>`.

use ordinate_report::Place;
use ordinate_score::marks::Staff;
use ordinate_score::{Clef, Instrument, Part};
use ordinate_time::{Time, Value};

use super::definitions::{Definitions, control_method, defining_methods};
use super::music::{IntoMusic, Music};
use super::rule::Rule;
use super::scale::ScaleBuilder;
use super::timeline::{MeterBuilder, TempoBuilder};
use super::written::{Given, Written, written_at};

/// One player's music. [`voice`] makes one, and rendering makes a [`Part`] of it.
#[derive(Clone, Debug)]
pub struct Voice {
    pub(crate) name: String,
    pub(crate) instrument: Option<Written<Given<Instrument>>>,
    pub(crate) channel: Option<Written<i64>>,
    pub(crate) clef: Option<Written<Given<Clef>>>,
    /// The part that it was made from, if any, without its notes.
    pub(crate) model: Option<Part>,
    pub(crate) staff: Option<Written<Given<Staff>>>,
    pub(crate) chords: Option<Written<ScaleBuilder>>,
    pub(crate) setup: VoiceSetup,
    pub(crate) music: Vec<Music>,
    pub(crate) definitions: Definitions,
    pub(crate) place: Place,
}

/// What gives a voice its clock and its random streams.
#[derive(Clone, Debug, Default)]
pub(crate) struct VoiceSetup {
    pub(crate) at: Option<Written<Time>>,
    pub(crate) swing: Option<Written<Value>>,
    pub(crate) swing_unit: Option<Written<Time>>,
    pub(crate) seed: Option<u64>,
    pub(crate) keep: Option<Written<u64>>,
    pub(crate) tempo: Option<TempoBuilder>,
    pub(crate) meters: Vec<MeterBuilder>,
    pub(crate) is_mute: bool,
}

/// Begins a voice. Its name is unique in the piece, and its random streams depend on it.
#[track_caller]
pub fn voice(name: impl Into<String>) -> Voice {
    Voice {
        name: name.into(),
        instrument: None,
        channel: None,
        clef: None,
        model: None,
        staff: None,
        chords: None,
        setup: VoiceSetup::default(),
        music: Vec::new(),
        definitions: Definitions::default(),
        place: Place::caller(),
    }
}

impl Voice {
    /// Adds an element of music after the last.
    #[must_use]
    pub fn then(mut self, music: impl IntoMusic) -> Self {
        self.music.push(music.into_music());
        self
    }

    /// Its sound: a General MIDI name, a common one such as `"tenor sax"`, or `"drums"`. A piano by default.
    #[must_use]
    #[track_caller]
    pub fn instrument(mut self, instrument: impl Into<Given<Instrument>>) -> Self {
        self.instrument = Some(Written::new(instrument.into(), &self.place));
        self
    }

    /// Its MIDI channel, from 1 to 16: a free one by default.
    #[must_use]
    #[track_caller]
    pub fn channel(mut self, channel: impl Into<i64>) -> Self {
        self.channel = Some(Written::new(channel.into(), &self.place));
        self
    }

    /// Its clef: one that suits the instrument and the notes by default.
    #[must_use]
    #[track_caller]
    pub fn clef(mut self, clef: impl Into<Given<Clef>>) -> Self {
        self.clef = Some(Written::new(clef.into(), &self.place));
        self
    }

    /// Where it starts in the piece. Positions inside it are counted from there.
    #[must_use]
    #[track_caller]
    pub fn at(mut self, at: impl Into<Time>) -> Self {
        self.setup.at = Some(Written::new(at.into(), &self.place));
        self
    }

    /// Swings it: the first note of each pair takes `share` of the time. The written rhythm does not change.
    #[must_use]
    #[track_caller]
    pub fn swing(mut self, share: impl Into<Value>) -> Self {
        self.setup.swing = Some(Written::new(share.into(), &self.place));
        self
    }

    /// The note value that swings: an eighth by default.
    #[must_use]
    #[track_caller]
    pub fn swing_unit(mut self, unit: impl Into<Time>) -> Self {
        self.setup.swing_unit = Some(Written::new(unit.into(), &self.place));
        self
    }

    /// Gives it a seed of its own, so that its notes stay the same when the piece's seed changes.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.setup.seed = Some(seed);
        self
    }

    /// Keeps the notes that it had when the piece's seed was `seed`.
    /// A phrase that is defined outside the voice still changes with the piece's seed.
    #[must_use]
    #[track_caller]
    pub fn keep(mut self, seed: u64) -> Self {
        self.setup.keep = Some(Written::new(seed, &self.place));
        self
    }

    /// Gives it its own tempo, which can be steady or changing.
    #[must_use]
    #[track_caller]
    pub fn tempo(mut self, tempo: impl Into<TempoBuilder>) -> Self {
        self.setup.tempo = Some(tempo.into());
        self
    }

    /// Adds a meter of its own, on its own clock. These then give its bars, in place of the piece's.
    #[must_use]
    #[track_caller]
    pub fn meter(mut self, meter: impl Into<MeterBuilder>) -> Self {
        self.setup.meters.push(meter.into());
        self
    }

    /// Lets other voices read it, and leaves it out of the score.
    #[must_use]
    pub fn mute(mut self) -> Self {
        self.setup.is_mute = true;
        self
    }

    /// Prints the symbols of a harmony above it: `&harmony`, or its `"@name"`.
    #[must_use]
    #[track_caller]
    pub fn chords(mut self, harmony: impl Into<ScaleBuilder>) -> Self {
        self.chords = Some(Written::new(harmony.into(), &self.place));
        self
    }

    /// Puts its notes on the `"upper"` or the `"lower"` staff, where the instrument has two.
    #[must_use]
    #[track_caller]
    pub fn staff(mut self, staff: impl Into<Given<Staff>>) -> Self {
        self.staff = Some(Written::new(staff.into(), &self.place));
        self
    }

    /// Adds a rule for its whole line. It applies to all its generators, and takes the written notes between them into account.
    #[must_use]
    pub fn rule(mut self, rule: impl Into<Rule>) -> Self {
        self.definitions.rules.push(rule.into());
        self
    }

    defining_methods!();
    control_method!();
    written_at!(place);
}

impl From<&Voice> for Voice {
    fn from(voice: &Voice) -> Self {
        voice.clone()
    }
}
