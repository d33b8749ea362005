//! A position or a length as a composer writes it, in whole notes or in bars.

use std::fmt;

use ordinate_report::{Error, Result, quoted};

use crate::reading::plain_signs;
use crate::{Meters, Ratio, Value};

/// A position or a length: whole notes, [`bar`]`(5)` or [`bars`]`(8)`.
///
/// It is made from a [`Ratio`], an integer, a float or text such as `"bar 5+1/8"`.
/// A mistake in it is reported when the piece is rendered.
#[derive(Clone, Debug)]
pub struct Time(Value);

/// The start of bar `number`; the first full bar is 1.
pub fn bar(number: i64) -> Time {
    format!("bar {number}").into()
}

/// The length of `count` bars, from wherever it starts.
pub fn bars(count: i64) -> Time {
    format!("{count} bars").into()
}

/// What a time counts its whole notes from.
enum Base {
    Nothing,
    Bar(i64),
    Bars(Ratio),
}

impl Time {
    /// The time on a clock with these `meters`, counted from its 0.
    #[doc(hidden)]
    pub fn position(&self, meters: &Meters) -> Result<Ratio> {
        self.length(meters, Ratio::ZERO)
    }

    /// The length of something that begins at `start`; a bar's number is where it ends.
    #[doc(hidden)]
    pub fn length(&self, meters: &Meters, start: Ratio) -> Result<Ratio> {
        let (base, offset) = self.parts()?;
        let end = match base {
            Base::Nothing => return Ok(offset),
            Base::Bar(number) => meters.bar_start(number)?,
            Base::Bars(count) => meters.after_bars(start, count)?,
        };
        end.checked_sub(start).and_then(|length| length.checked_add(offset)).ok_or_else(|| {
            Error::new(format!("{} is too far to count exactly", quoted(self)))
                .help("write a smaller or simpler time")
        })
    }

    /// Whether it depends on the meters.
    #[doc(hidden)]
    pub fn counts_bars(&self) -> bool {
        matches!(self.parts(), Ok((Base::Bar(_) | Base::Bars(_), _)))
    }

    /// The count of bars, if it is a whole number of them and no more.
    #[doc(hidden)]
    pub fn whole_bars(&self) -> Option<i64> {
        match self.parts() {
            Ok((Base::Bars(count), offset)) if offset.is_zero() && count.is_integer() => {
                Some(count.numer())
            }
            _ => None,
        }
    }

    /// The time as it was written.
    #[doc(hidden)]
    pub fn value(&self) -> &Value {
        &self.0
    }

    fn parts(&self) -> Result<(Base, Ratio)> {
        if let Some(ratio) = self.0.ratio().filter(|_| self.0.tag() == 0) {
            return Ok((Base::Nothing, ratio));
        }
        self.0.text().and_then(in_bars).ok_or_else(|| self.not_a_time())
    }

    fn not_a_time(&self) -> Error {
        let text = self.to_string();
        let help = if self.0.number().is_some() && self.0.tag() == 0 {
            "time is exact: write a fraction with smaller terms, such as `7/24`"
        } else if text.replace(' ', "").ends_with("/0") {
            "a fraction cannot have 0 below the line"
        } else if Value::list(&text)
            .is_ok_and(|items| items.len() > 1 && items.iter().all(|item| item.ratio().is_some()))
        {
            "one time is wanted here; to take several durations in turn, put them in square brackets"
        } else if self.0.reference().is_some() {
            "this time cannot follow a contour or a source: write a number"
        } else {
            "time is in whole notes: write `1/4` for a quarter, `3/8` for a dotted one, `bar 5` or `8 bars`"
        };
        Error::new(format!("{} is not a time", quoted(text))).help(help)
    }
}

/// Reads `bar 5` or `8 bars`, with any offset after it.
fn in_bars(text: &str) -> Option<(Base, Ratio)> {
    let text = plain_signs(text).to_lowercase();
    let exact = |text: &str| Value::item(text).ratio();
    let offset = |text: &str| match text.trim() {
        "" => Some(Ratio::ZERO),
        signed => exact(&format!("0{signed}")).filter(|_| signed.starts_with(['+', '-'])),
    };
    let (before, after) = text.split_once("bar")?;
    if before.trim().is_empty() {
        let (number, rest) = after.split_at(after.find(['+', '-']).unwrap_or(after.len()));
        Some((Base::Bar(number.trim().parse().ok()?), offset(rest)?))
    } else {
        Some((Base::Bars(exact(before)?), offset(after.strip_prefix('s').unwrap_or(after))?))
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

macro_rules! time_from {
    ($($from:ty),*) => {$(
        impl From<$from> for Time {
            fn from(time: $from) -> Self {
                Self(time.into())
            }
        }
    )*};
}
time_from!(Ratio, Value, i32, i64, u32, usize, f64, &str, String);

impl From<Time> for Value {
    fn from(time: Time) -> Self {
        time.0
    }
}

/// Moves a time later: `bar(5) + r(1, 8)`.
impl std::ops::Add<Ratio> for Time {
    type Output = Self;

    fn add(self, offset: Ratio) -> Self {
        format!("{self}{}{offset}", if offset.is_negative() { "" } else { "+" }).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::r;

    fn waltz_with_pickup() -> Meters {
        Meters::new("3/4".parse().unwrap(), Some(r(1, 8))).unwrap()
    }

    #[test]
    fn a_position_counts_from_the_first_full_bar() {
        let at = |time: Time| time.position(&waltz_with_pickup()).unwrap();
        assert_eq!(at(bar(1)), r(1, 8));
        assert_eq!(at("Bar 5 + 1/8".into()), r(13, 4));
        assert_eq!(at(bar(2) + r(-1, 4)), r(5, 8));
        assert_eq!(at(0.25.into()), r(1, 4));
    }

    #[test]
    fn a_length_counts_from_its_start() {
        let from_bar_1 = |time: Time| time.length(&waltz_with_pickup(), r(1, 8)).unwrap();
        assert_eq!(from_bar_1(bars(8)), r(6, 1));
        assert_eq!(from_bar_1("1 bar+1/4".into()), r(1, 1));
        assert_eq!(from_bar_1(bar(3)), r(3, 2));
    }

    #[test]
    fn other_text_is_no_time() {
        for text in ["quarter", "bar", "bar 1.5", "2 bars 1", "1/0", "1e-30", "@a"] {
            assert!(Time::from(text).position(&Meters::default()).is_err(), "{text}");
        }
    }
}
