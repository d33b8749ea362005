//! A score under serde. Its form is the JSON that `docs/formats.md` describes.

mod scalar;
mod shape;
mod voice;

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use ordinate_report::{Error, Result};
use ordinate_time::{Meter, Meters, Ratio, Tempo, r};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Key, Part, Score};
pub use scalar::Version;
use scalar::{Exact, Ignored, Text};
use shape::Shape;
use voice::StoredVoice;

/// What stands between the message and the mend in a deserialiser's error.
pub const BEFORE_HELP: &str = "; help: ";

/// `S` and `V` are the seconds and a voice, which are written and read as different types.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Score", expecting = "a score", deny_unknown_fields)]
#[serde(bound(deserialize = "S: Deserialize<'de> + Default, V: Deserialize<'de>"))]
struct StoredScore<'a, S, V> {
    version: Version,
    #[serde(default)]
    title: Cow<'a, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    composer: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    copyright: Option<Cow<'a, str>>,
    seed: Option<u64>,
    #[serde(default)]
    length: Exact,
    #[serde(default)]
    seconds: S,
    #[serde(skip_serializing_if = "Option::is_none")]
    tempo: Option<StoredTempo<'a>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    meters: Vec<StoredMeter>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    keys: Vec<StoredKey>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    markers: Vec<StoredMarker<'a>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    contours: Vec<StoredContour<'a>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    choirs: Vec<StoredChoir<'a>>,
    voices: Vec<V>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a tempo with a `bpm`", deny_unknown_fields)]
struct StoredTempo<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    beat: Option<Exact>,
    bpm: Shape<'a>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a meter with `at` and `signature`", deny_unknown_fields)]
struct StoredMeter {
    at: Exact,
    signature: Text<Meter>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pickup: Option<Exact>,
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
    name: Cow<'a, str>,
    first: usize,
    count: usize,
}

const QUARTER: Ratio = r(1, 4);

/// Keys with default values are left out, so the format must describe itself, as JSON does.
impl Serialize for Score {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (tempo, meters) = (self.tempo(), self.meters());
        let changes = if *meters == Meters::default() { &[] } else { meters.changes() };
        let meter = |(at, meter): &(Ratio, Meter)| StoredMeter {
            at: Exact(*at),
            signature: Text(meter.clone()),
            pickup: meters.pickup().filter(|_| at.is_zero()).map(Exact),
        };
        let stored = StoredScore {
            version: Version,
            title: self.title().into(),
            composer: self.composer().map(Cow::from),
            copyright: self.copyright().map(Cow::from),
            seed: Some(self.seed()),
            length: Exact(self.length()),
            seconds: self.seconds(),
            tempo: (*tempo != Tempo::default()).then(|| StoredTempo {
                beat: (tempo.beat() != QUARTER).then_some(Exact(tempo.beat())),
                bpm: tempo.contour().into(),
            }),
            meters: each(changes, meter),
            keys: each(self.keys(), |&(at, key)| StoredKey { at: Exact(at), name: Text(key) }),
            markers: each(self.markers(), |(at, text)| StoredMarker {
                at: Exact(*at),
                text: text.into(),
            }),
            contours: each(self.contours(), |(name, contour)| StoredContour {
                name: name.into(),
                value: contour.into(),
            }),
            choirs: each(self.choirs(), |choir| StoredChoir {
                name: choir.name().into(),
                first: choir.parts().start,
                count: choir.parts().len(),
            }),
            voices: each(self.parts(), |part| StoredVoice::of(part, self)),
        };
        stored.serialize(serializer)
    }
}

fn each<'a, T, U>(items: &'a [T], store: impl FnMut(&'a T) -> U) -> Vec<U> {
    items.iter().map(store).collect()
}

/// Everything is checked as the builders check it. An unknown key or a later version is an error.
impl<'de> Deserialize<'de> for Score {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Checked(stored) = Checked::<StoredScore<Ignored, _>>::deserialize(deserializer)?;
        stored.into_score().map_err(refusal)
    }
}

/// The whole is only read as a map here: what is wrong between its keys lies at no one place.
impl Restore for StoredScore<'static, Ignored, Checked<Part>> {
    type Stored = Self;
    const EXPECTED: &str = "a score, which is an object with `version` and `voices`";

    fn restore(stored: Self) -> Result<Self> {
        Ok(stored)
    }
}

impl StoredScore<'_, Ignored, Checked<Part>> {
    fn into_score(self) -> Result<Score> {
        let mut score = Score::new(self.title).with_length(self.length.0)?;
        if let Some(notice) = self.copyright {
            score = score.with_copyright(notice);
        }
        if let Some(composer) = self.composer {
            score = score.with_composer(composer);
        }
        if let Some(seed) = self.seed {
            score = score.with_seed(seed);
        }
        if let Some(StoredTempo { beat, bpm }) = self.tempo {
            score = score.with_tempo(Tempo::new(bpm.into(), beat.map_or(QUARTER, |beat| beat.0))?);
        }
        score = score.with_meters(meters(self.meters)?);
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
        for Checked(part) in self.voices {
            score.add_part(part)?;
        }
        for StoredChoir { name, first, count } in self.choirs {
            score.add_choir(name, first..first.saturating_add(count))?;
        }
        Ok(score)
    }
}

fn meters(stored: Vec<StoredMeter>) -> Result<Meters> {
    let mut meters = Meters::default();
    let mut latest = None;
    for StoredMeter { at: Exact(at), signature: Text(meter), pickup } in stored {
        if latest == Some(at) {
            return Err(Error::new(format!("two meters start at {at}")));
        } else if latest.is_none() && at.is_zero() {
            meters = Meters::new(meter, pickup.map(|pickup| pickup.0))?;
        } else if pickup.is_some() {
            return Err(Error::new(format!("the meter at {at} has a pickup"))
                .help("only the meter at 0 can have one"));
        } else {
            meters.change(at, meter)?;
        }
        latest = Some(at);
    }
    Ok(meters)
}

/// A value that is stored as a map, and checked as soon as the map ends.
trait Restore: Sized {
    type Stored: de::DeserializeOwned;
    const EXPECTED: &str;

    fn restore(stored: Self::Stored) -> Result<Self>;
}

/// Checks inside the visitor, where a deserialiser still knows its place in the text.
struct Checked<T>(T);

impl<'de, T: Restore> Deserialize<'de> for Checked<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Restorer<T>(PhantomData<T>);

        impl<'de, T: Restore> Visitor<'de> for Restorer<T> {
            type Value = T;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(T::EXPECTED)
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
                let stored = T::Stored::deserialize(MapAccessDeserializer::new(map))?;
                T::restore(stored).map_err(refusal)
            }
        }

        deserializer.deserialize_any(Restorer(PhantomData)).map(Self)
    }
}

/// `error` as a deserialiser's own, on one line.
fn refusal<E: de::Error>(error: Error) -> E {
    match error.problems().first().map(|problem| (problem.message(), problem.help())) {
        Some((message, Some(help))) => E::custom(format_args!("{message}{BEFORE_HELP}{help}")),
        Some((message, None)) => E::custom(message),
        None => E::custom(error),
    }
}
