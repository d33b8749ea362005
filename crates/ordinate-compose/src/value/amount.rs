//! A length of time that is exact or real.

use ordinate_report::{Error, Result, quoted};
use ordinate_time::{Ratio, Time, Value, r};

use crate::bars::Bars;

/// The grid that computed times snap to unless another is given.
pub(crate) const DEFAULT_GRID: Ratio = r(1, 1920);
/// The largest whole number that every smaller one is a float below.
const WHOLE_FLOATS: f64 = (1_u64 << 53) as f64;

/// A number that stays exact for as long as it can.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Amount {
    Exact(Ratio),
    Real(f64),
}

impl Amount {
    pub(crate) const ZERO: Self = Self::Exact(Ratio::ZERO);

    /// The length that `value` stands for, where it begins at `start`. Whole numbers are exact.
    #[inline]
    pub(crate) fn of(value: &Value, bars: &Bars, start: Ratio) -> Result<Self> {
        match Self::fixed(value) {
            Some(amount) => Ok(amount),
            None => bars.length(&Time::from(value.clone()), start).map(Self::Exact),
        }
    }

    /// The length that `value` stands for, if that is the same wherever it begins.
    #[inline]
    pub(crate) fn fixed(value: &Value) -> Option<Self> {
        let of_real = |real: f64| match real.abs() < WHOLE_FLOATS && real == real as i64 as f64 {
            true => Self::Exact(Ratio::integer(real as i64)),
            false => Self::Real(real),
        };
        value
            .ratio()
            .map(Self::Exact)
            .or_else(|| value.number().map(of_real))
            .filter(|_| value.tag() == 0)
    }

    /// Checks a length that is written out for `attribute`: it must be above 0.
    pub(crate) fn check_listed(value: &Value, bars: &Bars, attribute: &str) -> Result<()> {
        match Self::of(value, bars, Ratio::ZERO)? {
            Self::Exact(length) => positive(length, value, attribute).map(drop),
            Self::Real(length) if length > 0.0 => Ok(()),
            Self::Real(_) => positive(Ratio::ZERO, value, attribute).map(drop),
        }
    }

    /// It as a time: on the default grid, unless it is exact.
    pub(crate) fn time(self) -> Result<Ratio> {
        match self {
            Self::Exact(time) => Ok(time),
            Self::Real(time) => Ratio::on_grid(time, DEFAULT_GRID),
        }
    }

    /// The length above 0 that `value`, in `attribute`, stands for where it begins at `start`.
    pub(crate) fn length(
        value: &Value,
        bars: &Bars,
        start: Ratio,
        attribute: &str,
    ) -> Result<Ratio> {
        match Self::of(value, bars, start)? {
            real @ Self::Real(length) if length > 0.0 => Ok(real.time()?.max(DEFAULT_GRID)),
            amount => positive(amount.time()?, value, attribute),
        }
    }

    /// It, unless it is negative.
    #[inline]
    pub(crate) fn not_negative(self, attribute: &str) -> Result<Self> {
        match self {
            Self::Exact(ratio) if ratio.is_negative() => Err(negative(ratio.into(), attribute)),
            Self::Real(real) if real < 0.0 => Err(negative(Value::real(real), attribute)),
            _ => Ok(self),
        }
    }

    #[inline]
    pub(crate) fn real(self) -> f64 {
        match self {
            Self::Exact(ratio) => ratio.to_f64(),
            Self::Real(real) => real,
        }
    }

    #[inline]
    fn combine(
        self,
        other: Self,
        exact: impl Fn(Ratio, Ratio) -> Option<Ratio>,
        real: impl Fn(f64, f64) -> f64,
    ) -> Self {
        match (self, other) {
            (Self::Exact(a), Self::Exact(b)) if let Some(result) = exact(a, b) => {
                Self::Exact(result)
            }
            _ => Self::Real(real(self.real(), other.real())),
        }
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        self.combine(other, Ratio::checked_add, |a, b| a + b)
    }

    pub(crate) fn minus(self, other: Self) -> Self {
        self.combine(other, Ratio::checked_sub, |a, b| a - b)
    }

    pub(crate) fn times(self, other: Self) -> Self {
        self.combine(other, Ratio::checked_mul, |a, b| a * b)
    }

    pub(crate) fn over(self, other: Self) -> Self {
        self.combine(other, Ratio::checked_div, |a, b| a / b)
    }
}

#[cold]
fn negative(value: Value, attribute: &str) -> Error {
    Error::new(format!("`{attribute}` came to {}, but cannot be negative", quoted(value)))
        .help("give its transform a `min` of 0 or more")
}

/// `length`, if it is above 0. It was written as `time`, in `attribute`.
pub(crate) fn positive(length: Ratio, time: &Value, attribute: &str) -> Result<Ratio> {
    if length.is_positive() {
        return Ok(length);
    }
    Err(Error::new(format!("`{attribute}` is {}, but must come to more than 0", quoted(time)))
        .help(match time.text() {
            Some(_) => "time is in whole notes: a quarter note is `1/4`",
            None => "a quarter note is `r(1, 4)`; Rust divides a bare `1/4` down to 0",
        }))
}

/// The error for a time whose terms do not fit in 64 bits.
#[cold]
pub(crate) fn overflow() -> Error {
    Error::new("a time is too large or too fine to count exactly")
        .help("use simpler ratios, or give the generator a `grid` such as `1/1920`")
}

/// The error for step `number`, counted from 0, whose end does not fit in a ratio.
#[cold]
pub(crate) fn step_overflow(number: u64, duration: Ratio) -> Error {
    Error::new(format!(
        "note {}, of {duration}, ends at a time too fine to count exactly",
        number + 1
    ))
    .help(
        "use ratios that share factors, or draw them in a generator with a `grid`, such as `1/1920`",
    )
}
