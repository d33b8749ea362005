//! A whole score under serde.

use std::borrow::Cow;

use ordinate_report::{Error, Result, did_you_mean, quoted};
use ordinate_time::{Meters, Ratio, Tempo};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::checked::{Checked, Restore, refusal};
use super::harmony::StoredHarmony;
use super::scalar::{Exact, Ignored, Text, Version, Whole, each, or_default};
use super::shape::Shape;
use super::timing::{StoredMeter, StoredTempo, restore_meters, store_meters};
use super::voice::StoredVoice;
use crate::{Key, Part, Progression, Score};

/// `S`, `H` and `V` are the seconds, a harmony and a voice, which are written and read as different types.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Score", expecting = "a score", deny_unknown_fields)]
#[serde(bound(
    deserialize = "S: Deserialize<'de> + Default, H: Deserialize<'de>, V: Deserialize<'de>"
))]
struct StoredScore<'a, S, H, V> {
    version: Version,
    #[serde(default, deserialize_with = "or_default")]
    title: Cow<'a, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    composer: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    copyright: Option<Cow<'a, str>>,
    seed: Option<Whole<u64>>,
    #[serde(default, deserialize_with = "or_default")]
    length: Exact,
    #[serde(default)]
    seconds: S,
    #[serde(skip_serializing_if = "Option::is_none")]
    cut: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    played: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tempo: Option<StoredTempo<'a>>,
    #[serde(default, deserialize_with = "or_default", skip_serializing_if = "Vec::is_empty")]
    tempo_texts: Vec<StoredMarker<'a>>,
    #[serde(default, deserialize_with = "or_default", skip_serializing_if = "Vec::is_empty")]
    meters: Vec<StoredMeter>,
    #[serde(default, deserialize_with = "or_default", skip_serializing_if = "Vec::is_empty")]
    keys: Vec<StoredKey>,
    #[serde(default, deserialize_with = "or_default", skip_serializing_if = "Vec::is_empty")]
    markers: Vec<StoredMarker<'a>>,
    #[serde(default, deserialize_with = "or_default", skip_serializing_if = "Vec::is_empty")]
    contours: Vec<StoredContour<'a>>,
    #[serde(default, deserialize_with = "or_default", skip_serializing_if = "Vec::is_empty")]
    harmonies: Vec<H>,
    #[serde(default, deserialize_with = "or_default", skip_serializing_if = "Vec::is_empty")]
    choirs: Vec<StoredChoir<'a>>,
    voices: Vec<V>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a key with `at` and `name`", deny_unknown_fields)]
struct StoredKey {
    at: Exact,
    name: Text<Key>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a marker with `at` and `text`", deny_unknown_fields)]
struct StoredMarker<'a> {
    at: Exact,
    text: Cow<'a, str>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a contour with `name` and `value`", deny_unknown_fields)]
struct StoredContour<'a> {
    name: Cow<'a, str>,
    value: Shape<'a>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a choir with `name`, `first` and `count`", deny_unknown_fields)]
struct StoredChoir<'a> {
    #[serde(deserialize_with = "or_default")]
    name: Cow<'a, str>,
    first: Whole<usize>,
    count: Whole<usize>,
}

impl<'a> StoredMarker<'a> {
    fn of((at, text): &'a (Ratio, String)) -> Self {
        Self { at: Exact(*at), text: text.into() }
    }
}

/// Keys with default values are left out, so the format must describe itself, as JSON does.
impl Serialize for Score {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (tempo, meters) = (self.tempo(), self.meters());
        let ensemble = self.ensemble();
        let stored = StoredScore {
            version: Version,
            title: self.title().into(),
            composer: self.composer().map(Cow::from),
            copyright: self.copyright().map(Cow::from),
            seed: Some(Whole(self.seed())),
            length: Exact(self.length()),
            seconds: self.seconds(),
            cut: (self.has_stated_length() && self.overhangs()).then_some(true),
            played: self.is_played().then_some(true),
            tempo: (*tempo != Tempo::default()).then(|| StoredTempo::of(tempo)),
            tempo_texts: each(self.tempo_texts(), StoredMarker::of),
            meters: if *meters == Meters::default() { Vec::new() } else { store_meters(meters) },
            keys: each(self.keys(), |&(at, key)| StoredKey { at: Exact(at), name: Text(key) }),
            markers: each(self.markers(), StoredMarker::of),
            contours: each(self.contours(), |(name, contour)| StoredContour {
                name: name.into(),
                value: contour.into(),
            }),
            harmonies: each(self.harmonies(), StoredHarmony::of),
            choirs: each(self.choirs(), |choir| StoredChoir {
                name: choir.name().into(),
                first: Whole(choir.parts().start),
                count: Whole(choir.parts().len()),
            }),
            voices: each(self.parts(), |part| StoredVoice::of(part, &ensemble)),
        };
        stored.serialize(serializer)
    }
}

/// Everything is checked as the builders check it. An unknown key or a later version is an error.
impl<'de> Deserialize<'de> for Score {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Checked(stored) = Checked::<StoredScore<Ignored, _, _>>::deserialize(deserializer)?;
        stored.into_score().map_err(refusal)
    }
}

/// The whole is only read as a map here: what is wrong between its keys lies at no one place.
impl Restore for StoredScore<'static, Ignored, Checked<Progression>, Checked<Part>> {
    type Stored = Self;
    const EXPECTED: &str = "a score, which is an object with `version` and `voices`";

    fn restore(stored: Self) -> Result<Self> {
        Ok(stored)
    }
}

impl StoredScore<'_, Ignored, Checked<Progression>, Checked<Part>> {
    fn into_score(self) -> Result<Score> {
        let mut score = Score::new(self.title)
            .with_length(self.length.0)?
            .with_stated_length(self.cut.unwrap_or_default())
            .with_played(self.played.unwrap_or_default());
        if let Some(notice) = self.copyright {
            score = score.with_copyright(notice);
        }
        if let Some(composer) = self.composer {
            score = score.with_composer(composer);
        }
        if let Some(Whole(seed)) = self.seed {
            score = score.with_seed(seed);
        }
        if let Some(tempo) = self.tempo {
            score = score.with_tempo(tempo.restore()?);
        }
        score = score.with_meters(restore_meters(self.meters)?);
        let mut tempo_texts = self.tempo_texts;
        tempo_texts.sort_by_key(|text| text.at.0);
        for (index, StoredMarker { at, text }) in tempo_texts.into_iter().enumerate() {
            score.add_tempo_text(at.0, text)?;
            if score.tempo_texts().len() == index {
                return Err(Error::new(format!("the tempo at {} has two names", at.0)));
            }
        }
        for (index, StoredKey { at, name }) in self.keys.into_iter().enumerate() {
            score.add_key(at.0, name.0)?;
            if score.keys().len() == index {
                return Err(Error::new(format!("two keys start at {}", at.0)));
            }
        }
        let mut markers = self.markers;
        markers.sort_by_key(|marker| marker.at.0);
        for StoredMarker { at, text } in markers {
            score.add_marker(at.0, text)?;
        }
        for StoredContour { name, value } in self.contours {
            score.add_contour(name, value.into());
        }
        for Checked(harmony) in self.harmonies {
            score.add_harmony(harmony)?;
        }
        for Checked(part) in self.voices {
            if let Some(name) = part.chords().filter(|name| score.harmony(name).is_none()) {
                return Err(Error::new(format!("there is no harmony {}", quoted(name)))
                    .maybe_help(did_you_mean(name, score.harmonies().iter().map(Progression::name)))
                    .in_voice(part.name()));
            }
            score.add_part(part)?;
        }
        for StoredChoir { name, first: Whole(first), count: Whole(count) } in self.choirs {
            score.add_choir(name, first..first.saturating_add(count))?;
        }
        Ok(score)
    }
}
