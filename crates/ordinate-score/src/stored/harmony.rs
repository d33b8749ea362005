//! A harmony under serde.

use std::borrow::Cow;

use ordinate_report::Result;
use serde::{Deserialize, Serialize, Serializer};

use super::checked::Restore;
use super::scalar::{Exact, Ignored, Text, each};
use crate::Progression;
use crate::theory::{Chord, Tone};

/// `T` is a chord's tones, which are written but not read.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Harmony", deny_unknown_fields)]
#[serde(bound(deserialize = "T: Deserialize<'de> + Default"))]
pub(super) struct StoredHarmony<'a, T> {
    name: Cow<'a, str>,
    chords: Vec<StoredChord<T>>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a chord with `at` and `symbol`", deny_unknown_fields)]
#[serde(bound(deserialize = "T: Deserialize<'de> + Default"))]
struct StoredChord<T> {
    at: Exact,
    symbol: Text<Chord>,
    #[serde(default)]
    tones: T,
}

/// Semitones above C, which are whole but in a microtone.
pub(super) struct PitchClass(Tone);

impl Serialize for PitchClass {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.pitch_class() {
            whole if whole.fract() == 0.0 => serializer.serialize_u8(whole as u8),
            between => serializer.serialize_f64(between),
        }
    }
}

impl<'a> StoredHarmony<'a, Vec<PitchClass>> {
    pub(super) fn of(harmony: &'a Progression) -> Self {
        let chords = each(harmony.chords(), |(at, chord)| StoredChord {
            at: Exact(*at),
            symbol: Text(chord.clone()),
            tones: each(chord.tones(), |&tone| PitchClass(tone)),
        });
        Self { name: harmony.name().into(), chords }
    }
}

impl Restore for Progression {
    type Stored = StoredHarmony<'static, Ignored>;
    const EXPECTED: &str = "a harmony with `name` and `chords`";

    fn restore(StoredHarmony { name, chords }: Self::Stored) -> Result<Self> {
        Self::new(name, chords.into_iter().map(|chord| (chord.at.0, chord.symbol.0)))
    }
}
