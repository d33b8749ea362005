//! `<tempo>`, `<meter>`, `<key>` and `<marker>`.

use ordinate_chance::{IntoSource, Source};
use ordinate_report::Place;
use ordinate_score::Key;
use ordinate_time::{ContourBuilder, Meter, Time, r};

use super::or_source::OrSource;
use super::written::{Given, written_at};

/// The tempo, meters and keys of a piece or a section.
#[derive(Clone, Debug, Default)]
pub(crate) struct Timeline {
    pub(crate) tempo: Option<TempoBuilder>,
    pub(crate) meters: Vec<MeterBuilder>,
    pub(crate) keys: Vec<KeyBuilder>,
}

/// Adds `tempo`, `meter` and `key` to a builder with the field `timeline`.
macro_rules! timeline_methods {
    () => {
        /// Sets the tempo: a number of quarter notes a minute, a contour of them, or a [`tempo`](crate::tempo) with another beat.
        #[must_use]
        #[track_caller]
        pub fn tempo(mut self, tempo: impl Into<super::timeline::TempoBuilder>) -> Self {
            self.timeline.tempo = Some(tempo.into());
            self
        }

        /// Adds a meter: `"3/4"` from the start, or `meter("7/8").at(bar(9))`.
        #[must_use]
        #[track_caller]
        pub fn meter(mut self, meter: impl Into<super::timeline::MeterBuilder>) -> Self {
            self.timeline.meters.push(meter.into());
            self
        }

        /// Adds a key signature: `"F minor"` from the start, or `key("F major").at(bar(9))`.
        #[must_use]
        #[track_caller]
        pub fn key(mut self, key: impl Into<super::timeline::KeyBuilder>) -> Self {
            self.timeline.keys.push(key.into());
            self
        }
    };
}
pub(crate) use timeline_methods;

/// A tempo as written. [`tempo`] makes one; so does a number or a contour.
#[derive(Clone, Debug)]
pub struct TempoBuilder {
    pub(crate) bpm: Source,
    pub(crate) beat: Time,
    pub(crate) text: Option<String>,
    pub(crate) place: Place,
}

/// A tempo in beats a minute: a number, or a contour whose curves are exponential by default.
#[track_caller]
pub fn tempo<K>(bpm: impl IntoSource<K>) -> TempoBuilder {
    TempoBuilder {
        bpm: bpm.into_source(),
        beat: r(1, 4).into(),
        text: None,
        place: Place::caller(),
    }
}

impl TempoBuilder {
    /// The length of the beat: a quarter note by default.
    #[must_use]
    pub fn beat(mut self, beat: impl Into<Time>) -> Self {
        self.beat = beat.into();
        self
    }

    /// Its name in notation, such as `Allegro`.
    #[must_use]
    pub fn text(mut self, text: impl Into<String>) -> Self {
        self.text = Some(text.into());
        self
    }

    written_at!(place);
}

/// A meter and where it starts. [`meter`] makes one; so does text such as `"3/4"`.
#[derive(Clone, Debug)]
pub struct MeterBuilder {
    /// A signature, or else a source of them.
    pub(crate) signature: Result<Given<Meter>, Source>,
    pub(crate) at: Time,
    pub(crate) pickup: Option<Time>,
    pub(crate) place: Place,
}

/// A meter, such as `"3/4"` or `"3+2+2/8"`. A source of them is drawn from for each bar, up to the next meter.
#[track_caller]
pub fn meter<K>(signature: impl OrSource<Given<Meter>, K>) -> MeterBuilder {
    MeterBuilder {
        signature: signature.or_source(),
        at: 0.into(),
        pickup: None,
        place: Place::caller(),
    }
}

impl MeterBuilder {
    /// Where it starts: 0 by default.
    #[must_use]
    pub fn at(mut self, at: impl Into<Time>) -> Self {
        self.at = at.into();
        self
    }

    /// The length of an upbeat before bar 1, on the first meter only. Time 0 is then its start.
    #[must_use]
    pub fn pickup(mut self, pickup: impl Into<Time>) -> Self {
        self.pickup = Some(pickup.into());
        self
    }

    written_at!(place);
}

/// A key signature and where it starts. [`key`] makes one; so does text such as `"F minor"`.
#[derive(Clone, Debug)]
pub struct KeyBuilder {
    pub(crate) name: Given<Key>,
    pub(crate) at: Time,
    pub(crate) place: Place,
}

/// A key signature, such as `"F minor"`. It guides the spelling, and does not transpose.
#[track_caller]
pub fn key(name: impl Into<Given<Key>>) -> KeyBuilder {
    KeyBuilder { name: name.into(), at: 0.into(), place: Place::caller() }
}

impl KeyBuilder {
    /// Where it starts: 0 by default.
    #[must_use]
    pub fn at(mut self, at: impl Into<Time>) -> Self {
        self.at = at.into();
        self
    }

    written_at!(place);
}

/// A rehearsal mark and its place. [`marker`] makes one.
#[derive(Clone, Debug)]
pub struct MarkerBuilder {
    pub(crate) text: String,
    pub(crate) at: Time,
    pub(crate) place: Place,
}

/// A rehearsal mark.
#[track_caller]
pub fn marker(text: impl Into<String>) -> MarkerBuilder {
    MarkerBuilder { text: text.into(), at: 0.into(), place: Place::caller() }
}

impl MarkerBuilder {
    /// Where it stands: 0 by default.
    #[must_use]
    pub fn at(mut self, at: impl Into<Time>) -> Self {
        self.at = at.into();
        self
    }

    written_at!(place);
}

macro_rules! shorthands {
    ($($builder:ty = $make:ident($($from:ty),*);)*) => {$($(
        impl From<$from> for $builder {
            #[track_caller]
            fn from(value: $from) -> Self {
                $make(value)
            }
        }
    )*)*};
}
shorthands! {
    TempoBuilder = tempo(i32, u32, f64, &str, ContourBuilder);
    MeterBuilder = meter(&str, Meter);
    KeyBuilder = key(&str, Key);
}
