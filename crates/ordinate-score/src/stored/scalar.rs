//! Single values under serde.

use std::fmt;
use std::marker::PhantomData;
use std::str::FromStr;

use ordinate_report::{Error, Result, quoted};
use ordinate_time::Ratio;
use serde::de::{self, IgnoredAny, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::checked::refusal;
use crate::Pitch;

/// The version of the stored form.
const VERSION: u32 = 1;

/// A value that follows from the others, and so is written but not read.
pub(super) type Ignored = IgnoredAny;

pub(super) fn each<'a, T, U>(items: &'a [T], store: impl FnMut(&'a T) -> U) -> Vec<U> {
    items.iter().map(store).collect()
}

/// Reads `null` as a key that is left out.
pub(super) fn or_default<'de, D: Deserializer<'de>, T: Deserialize<'de> + Default>(
    deserializer: D,
) -> Result<T, D::Error> {
    Option::deserialize(deserializer).map(Option::unwrap_or_default)
}

/// A value that can be read from text, and from a number as from its digits.
pub(super) trait Scalar: FromStr<Err = Error> {
    const EXPECTED: &str;

    fn from_number(number: f64) -> Result<Self> {
        number.to_string().parse()
    }
}

struct ScalarVisitor<T>(PhantomData<T>);

impl<T: Scalar> Visitor<'_> for ScalarVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(T::EXPECTED)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        text.parse().map_err(refusal)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<T, E> {
        self.visit_str(itoa::Buffer::new().format(number))
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<T, E> {
        self.visit_str(itoa::Buffer::new().format(number))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<T, E> {
        T::from_number(number).map_err(refusal)
    }
}

macro_rules! read_as_scalar {
    ($($type:ty),*) => {$(
        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_any(ScalarVisitor(PhantomData))
            }
        }
    )*};
}
read_as_scalar!(Version, Exact, Semitones);

/// A whole number, which other programs may write as `80.0`.
#[derive(Serialize)]
#[serde(transparent)]
pub(super) struct Whole<T>(pub(super) T);

impl<'de, T: TryFrom<i128>> Deserialize<'de> for Whole<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = deserializer.deserialize_any(WholeVisitor)?;
        let unfit = |_| refusal(Error::new(format!("{number} is out of range here")));
        T::try_from(number).map(Self).map_err(unfit)
    }
}

struct WholeVisitor;

impl Visitor<'_> for WholeVisitor {
    type Value = i128;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a whole number")
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<i128, E> {
        Ok(number.into())
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<i128, E> {
        Ok(number.into())
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<i128, E> {
        if number.fract() != 0.0 {
            return Err(refusal(
                Error::new(format!("{number} is not a whole number")).help("round it"),
            ));
        }
        Ok(number as i128)
    }
}

/// The version of a stored score. Reading one refuses any that this release does not know.
#[derive(Clone, Copy, Debug)]
pub struct Version;

impl Serialize for Version {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u32(VERSION)
    }
}

impl Scalar for Version {
    const EXPECTED: &str = "a version number";
}

impl FromStr for Version {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.parse::<f64>() {
            Ok(version) if version == f64::from(VERSION) => Ok(Self),
            Ok(version) if version > f64::from(VERSION) => Err(Error::new(format!(
                "the score is of version {version}, and this release reads version {VERSION}"
            ))
            .help("install a later release of Ordinate")),
            _ => Err(Error::new(format!("there is no version {}", quoted(text)))
                .help(format!("write {VERSION}"))),
        }
    }
}

/// A ratio as text. There are two to a note, so the plain `3/8` has a short way in and out.
#[derive(Clone, Copy, Default)]
pub(super) struct Exact(pub(super) Ratio);

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut numer, mut denom) = (itoa::Buffer::new(), itoa::Buffer::new());
        let numer = numer.format(self.0.numer());
        if self.0.is_integer() {
            return serializer.serialize_str(numer);
        }
        let denom = denom.format(self.0.denom());
        let mut text = [b'/'; 40];
        let text = &mut text[..numer.len() + 1 + denom.len()];
        text[..numer.len()].copy_from_slice(numer.as_bytes());
        text[numer.len() + 1..].copy_from_slice(denom.as_bytes());
        serializer.serialize_str(str::from_utf8(text).map_err(serde::ser::Error::custom)?)
    }
}

impl Scalar for Exact {
    const EXPECTED: &str = "a ratio such as \"3/8\"";

    /// Few digits were typed, and are meant as they stand. Many were computed, as 1/12 or a sum of
    /// twelfths is, and stand for any simple ratio that only rounding parts them from.
    fn from_number(number: f64) -> Result<Self> {
        const MAX_TYPED_DIGITS: usize = 12;
        const MAX_DENOM: i64 = 1 << 16;
        const ROUNDING: f64 = 1e-12;
        let text = number.to_string();
        let digits = text.trim_start_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit);
        let is_near =
            |ratio: &Ratio| (ratio.to_f64() - number).abs() <= ROUNDING * number.abs().max(1.0);
        if digits.count() > MAX_TYPED_DIGITS
            && let Some(ratio) = Ratio::best(number, MAX_DENOM).ok().filter(is_near)
        {
            return Ok(Self(ratio));
        }
        text.parse()
    }
}

impl FromStr for Exact {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (numer, denom) = text.split_once('/').unwrap_or((text, "1"));
        let terms = numer.parse::<u32>().ok().zip(denom.parse::<u32>().ok());
        let plain = terms.and_then(|(numer, denom)| Ratio::checked_new(numer.into(), denom.into()));
        plain.map_or_else(|| text.parse(), Ok).map(Self)
    }
}

/// A pitch, written as a number and read in any of its forms.
pub(super) struct Semitones(pub(super) Pitch);

impl Serialize for Semitones {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_f64(self.0.semitones())
    }
}

impl Scalar for Semitones {
    const EXPECTED: &str = "a pitch such as 60 or \"C4\"";

    fn from_number(number: f64) -> Result<Self> {
        Pitch::new(number).map(Self)
    }
}

impl FromStr for Semitones {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.parse().map(Self)
    }
}

/// A value as the text that a spec has for it.
pub(super) struct Text<T>(pub(super) T);

impl<T: fmt::Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<T: FromStr<Err = Error>> Scalar for Text<T> {
    const EXPECTED: &str = "a name";
}

impl<T: FromStr<Err = Error>> FromStr for Text<T> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.parse().map(Self)
    }
}

impl<'de, T: FromStr<Err = Error>> Deserialize<'de> for Text<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ScalarVisitor(PhantomData))
    }
}
