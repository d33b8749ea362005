//! A contour under serde: a number, a list of segments, or `{"loop": segments}`.

use std::borrow::Cow;
use std::fmt;

use ordinate_report::Result;
use ordinate_time::{Contour, Curve, Segment};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::checked::{Checked, Restore, refusal};
use super::scalar::{Exact, Text, each};

pub(super) struct Shape<'a>(Cow<'a, Contour<f64>>);

impl<'a> From<&'a Contour<f64>> for Shape<'a> {
    fn from(contour: &'a Contour<f64>) -> Self {
        Self(Cow::Borrowed(contour))
    }
}

impl From<Shape<'_>> for Contour<f64> {
    fn from(shape: Shape<'_>) -> Self {
        shape.0.into_owned()
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredSegment {
    from: Exact,
    to: Exact,
    origin: f64,
    goal: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    curve: Option<Text<Curve>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Looping<S> {
    r#loop: Vec<S>,
}

impl Restore for Segment<f64> {
    type Stored = StoredSegment;
    const EXPECTED: &str = "a segment with `from`, `to`, `origin` and `goal`";

    fn restore(StoredSegment { from, to, origin, goal, curve }: StoredSegment) -> Result<Self> {
        Self::new(from.0, to.0, origin, goal)?.with_curve(curve.map_or(Curve::Linear, |c| c.0))
    }
}

impl Serialize for Shape<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let [only] = self.0.segments()
            && Contour::constant(*only.origin()).is_ok_and(|constant| constant == *self.0)
        {
            return serializer.serialize_f64(*only.origin());
        }
        let segments = each(self.0.segments(), |segment| StoredSegment {
            from: Exact(segment.from()),
            to: Exact(segment.to()),
            origin: *segment.origin(),
            goal: *segment.goal(),
            curve: (segment.curve() != Curve::Linear).then_some(Text(segment.curve())),
        });
        if self.0.is_looping() {
            Looping { r#loop: segments }.serialize(serializer)
        } else {
            segments.serialize(serializer)
        }
    }
}

impl<'de> Deserialize<'de> for Shape<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ShapeVisitor).map(|contour| Self(Cow::Owned(contour)))
    }
}

struct ShapeVisitor;

impl<'de> Visitor<'de> for ShapeVisitor {
    type Value = Contour<f64>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number or a list of segments")
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Contour<f64>, E> {
        Contour::constant(value).map_err(refusal)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Contour<f64>, E> {
        self.visit_f64(value as f64)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Contour<f64>, E> {
        self.visit_f64(value as f64)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Contour<f64>, A::Error> {
        joined(Vec::deserialize(de::value::SeqAccessDeserializer::new(list))?)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Contour<f64>, A::Error> {
        Ok(joined(Looping::deserialize(MapAccessDeserializer::new(map))?.r#loop)?.looping(true))
    }
}

fn joined<E: de::Error>(segments: Vec<Checked<Segment<f64>>>) -> Result<Contour<f64>, E> {
    Contour::from_segments(segments.into_iter().map(|segment| segment.0)).map_err(refusal)
}
