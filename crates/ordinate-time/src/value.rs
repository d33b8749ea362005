//! What a source gives: an exact number, a real one, a word, or a group.

use std::fmt;
use std::sync::Arc;

use crate::Ratio;
use crate::reading::{self, Number};

/// The largest denominator at which a float in a script is taken for the fraction that it equals.
const LARGEST_WRITTEN_DENOMINATOR: i64 = 1_000_000;

/// One value of a parameter: a number, a word such as `C4` or `staccato`, or a group.
///
/// A group is a chord among pitches and a cell among durations. A number that a composer lists
/// stays exact; one that a transform computes is real, and is rounded to a grid or a scale where it is used.
///
/// ```
/// # use ordinate_time as ordinate;
/// use ordinate::{Value, r};
///
/// assert_eq!(Value::from("1/4+1/12").ratio(), Some(r(1, 3)));
/// assert_eq!(Value::from(0.375).ratio(), Some(r(3, 8)));
/// assert_eq!(Value::real(0.375).ratio(), None);
/// assert_eq!(Value::from([60, 64]).to_string(), "[60 64]");
/// ```
#[derive(Clone, Debug)]
pub struct Value(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Exact(Ratio),
    Real(f64),
    Word(Arc<Word>),
    Group(Arc<[Value]>),
}

#[derive(Debug)]
struct Word {
    text: Box<str>,
    number: Option<f64>,
    ratio: Option<Ratio>,
    tag: u64,
}

impl Value {
    /// A computed number, which is rounded where it is used as a pitch or a time.
    #[inline]
    pub const fn real(number: f64) -> Self {
        Self(Kind::Real(number))
    }

    /// A chord, or a cell of durations.
    pub fn group(members: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        Self(Kind::Group(members.into_iter().map(Into::into).collect()))
    }

    /// A word that stands for `ratio`. `tag` is for the layer that understood it; 0 means none did.
    #[doc(hidden)]
    pub fn word(text: &str, ratio: Option<Ratio>, tag: u64) -> Self {
        let number = ratio.map(Ratio::to_f64);
        Self(Kind::Word(Arc::new(Word { text: text.into(), number, ratio, tag })))
    }

    /// One item of text, with no brackets.
    pub(crate) fn item(text: &str) -> Self {
        match reading::number(text) {
            Some(Number::Exact(ratio)) => Self::word(text, Some(ratio), 0),
            Some(Number::Real(number)) => Self::inexact(text.into(), number),
            None => Self::word(text, None, 0),
        }
    }

    fn inexact(text: Box<str>, number: f64) -> Self {
        let number = number.is_finite().then_some(number);
        Self(Kind::Word(Arc::new(Word { text, number, ratio: None, tag: 0 })))
    }

    /// The number that it stands for, unless it is a group or a word with none.
    #[inline]
    pub fn number(&self) -> Option<f64> {
        match &self.0 {
            Kind::Exact(ratio) => Some(ratio.to_f64()),
            Kind::Real(number) => Some(*number),
            Kind::Word(word) => word.number,
            Kind::Group(_) => None,
        }
    }

    /// The number that it stands for, if that is exact.
    #[inline]
    pub fn ratio(&self) -> Option<Ratio> {
        match &self.0 {
            Kind::Exact(ratio) => Some(*ratio),
            Kind::Word(word) => word.ratio,
            Kind::Real(_) | Kind::Group(_) => None,
        }
    }

    /// The members of a chord or a cell.
    #[inline]
    pub fn members(&self) -> Option<&[Value]> {
        match &self.0 {
            Kind::Group(members) => Some(members),
            _ => None,
        }
    }

    /// The members of a group, or the value alone.
    #[doc(hidden)]
    #[inline]
    pub fn flat(&self) -> &[Value] {
        self.members().unwrap_or(std::slice::from_ref(self))
    }

    /// The text, if it was written as text.
    #[inline]
    pub fn text(&self) -> Option<&str> {
        match &self.0 {
            Kind::Word(word) => Some(&word.text),
            _ => None,
        }
    }

    /// The words for true and for false, in pairs.
    #[doc(hidden)]
    pub const FLAGS: [&str; 8] = ["true", "false", "yes", "no", "on", "off", "1", "0"];

    /// True or false, if it is one of the [`FLAGS`](Self::FLAGS) in any letter case.
    #[doc(hidden)]
    pub fn flag(&self) -> Option<bool> {
        let text = self.text().map_or_else(|| self.to_string().into(), std::borrow::Cow::from);
        Self::FLAGS.iter().position(|word| word.eq_ignore_ascii_case(&text)).map(|at| at % 2 == 0)
    }

    /// Whether a transform or a contour computed it, as opposed to a composer listing it.
    #[inline]
    pub fn is_computed(&self) -> bool {
        matches!(self.0, Kind::Real(_))
    }

    /// The name after the `@`, if it refers to a contour or a source.
    #[doc(hidden)]
    pub fn reference(&self) -> Option<&str> {
        self.text()?.strip_prefix('@').map(str::trim)
    }

    /// What [`Value::word`] was given, or 0.
    #[doc(hidden)]
    #[inline]
    pub fn tag(&self) -> u64 {
        match &self.0 {
            Kind::Word(word) => word.tag,
            _ => 0,
        }
    }

    /// The fraction that a decimal such as `0.333` was probably cut from.
    #[doc(hidden)]
    pub fn intended_fraction(&self) -> Option<Ratio> {
        reading::intended_fraction(
            self.ratio()?,
            &self
                .text()
                .map_or_else(|| self.number().unwrap_or_default().to_string(), str::to_owned),
        )
    }
}

/// Numbers are equal by value, however written; other words by their text in any letter case.
impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        if let (Some(a), Some(b)) = (self.ratio(), other.ratio()) {
            return a == b;
        }
        match (self.number(), other.number(), &self.0, &other.0) {
            (Some(a), Some(b), ..) => a == b,
            (None, None, Kind::Word(a), Kind::Word(b)) => a.text.eq_ignore_ascii_case(&b.text),
            (.., Kind::Group(a), Kind::Group(b)) => a == b,
            _ => false,
        }
    }
}

/// Words print as written, and reals so that they read back exactly.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::Exact(ratio) => ratio.fmt(f),
            Kind::Real(number) if *number == 0.0 || (1e-7..1e16).contains(&number.abs()) => {
                number.fmt(f)
            }
            Kind::Real(number) => write!(f, "{number:e}"),
            Kind::Word(word) => f.pad(&word.text),
            Kind::Group(members) => {
                f.write_str("[")?;
                for (index, member) in members.iter().enumerate() {
                    write!(f, "{}{member}", if index == 0 { "" } else { " " })?;
                }
                f.write_str("]")
            }
        }
    }
}

impl From<Ratio> for Value {
    #[inline]
    fn from(ratio: Ratio) -> Self {
        Self(Kind::Exact(ratio))
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Value {
            #[inline]
            fn from(integer: $integer) -> Self {
                match i64::try_from(integer) {
                    Ok(whole) if whole != i64::MIN => Ratio::integer(whole).into(),
                    _ => Self::inexact(integer.to_string().into(), integer as f64),
                }
            }
        }
    )*};
}
from_integers!(u8, u16, u32, u64, usize, i8, i16, i32, i64);

/// 1 for true and 0 for false.
impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        u8::from(flag).into()
    }
}

/// A listed float: exact where it equals a simple fraction, and never rounded as a pitch.
impl From<f64> for Value {
    fn from(number: f64) -> Self {
        match Ratio::best(number, LARGEST_WRITTEN_DENOMINATOR) {
            Ok(ratio) if ratio.to_f64() == number => ratio.into(),
            _ => Self::inexact(Self::real(number).to_string().into(), number),
        }
    }
}

/// One value as a spec writes it. Text that is no number stays a word, and is judged where it is used.
impl From<&str> for Value {
    fn from(text: &str) -> Self {
        let text = text.trim();
        if text.starts_with('[')
            && let Ok(items) = reading::list(text)
            && let [group] = &items[..]
        {
            return group.clone();
        }
        Self::item(text)
    }
}

/// Its signature, so that `6/8` is not `3/4`.
impl From<crate::Meter> for Value {
    fn from(meter: crate::Meter) -> Self {
        Self::word(&meter.to_string(), None, 0)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl<T: Into<Value> + Clone> From<&T> for Value {
    fn from(value: &T) -> Self {
        value.clone().into()
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(members: [T; N]) -> Self {
        Self::group(members)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(members: Vec<T>) -> Self {
        Self::group(members)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::r;

    #[test]
    fn a_float_is_the_fraction_that_it_equals() {
        assert_eq!(Value::from(1.0 / 3.0).ratio(), Some(r(1, 3)));
        assert_eq!(Value::from(60.5).ratio(), Some(r(121, 2)));
        let pi = Value::from(std::f64::consts::PI);
        assert_eq!((pi.ratio(), pi.is_computed()), (None, false));
        assert_eq!(Value::from(f64::NAN).number(), None);
    }

    #[test]
    fn equality_is_by_meaning() {
        assert_eq!(Value::from("0.25"), Value::from(r(1, 4)));
        assert_eq!(Value::from("Rest"), Value::from("rest"));
        assert_eq!(Value::from("[1, 2]"), Value::from([1, 2]));
        assert_ne!(Value::from("[1]"), Value::from(1));
    }

    #[test]
    fn a_real_prints_briefly_and_reads_back() {
        for number in [0.1 + 0.2, 1e-300, -7e200, 0.0] {
            let text = Value::real(number).to_string();
            assert!(text.len() < 30 && text.parse() == Ok(number));
        }
    }
}
