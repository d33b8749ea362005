//! The exact number that all time is counted in.

mod arithmetic;
mod float;
mod operators;
pub(crate) mod reduce;
mod text;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::num::NonZeroI64;

use ordinate_report::{Error, Result};

pub(crate) use arithmetic::floor_and_rest;

/// An exact fraction with 64-bit terms, always reduced, its denominator positive.
///
/// It never wraps: the operators panic on overflow in every build, and the `checked_` methods
/// give `None`. Both give every result whose reduced terms fit. No term is `i64::MIN`, so every
/// ratio can be negated. Under serde it is text, such as `"3/8"`. It converts to
/// num-rational's `Rational64` with `into`, and back with `try_into`.
///
/// ```
/// # use ordinate_time::{Ratio, r};
/// assert_eq!(r(1, 12) * 3, r(1, 4));
/// assert_eq!("0.375".parse(), Ok(r(3, 8)));
/// assert_eq!(Ratio::MAX.checked_add(1), None);
/// ```
#[derive(Clone, Copy)]
pub struct Ratio {
    numer: i64,
    /// Since it is never 0, an optional ratio is no larger, and is passed in two registers.
    denom: NonZeroI64,
}

/// The ratio `numer`/`denom`: short for [`Ratio::new`].
///
/// # Panics
/// If `denom` is 0, or a reduced term is `i64::MIN`.
#[inline]
#[track_caller]
pub const fn r(numer: i64, denom: i64) -> Ratio {
    Ratio::new(numer, denom)
}

impl Ratio {
    /// 0.
    pub const ZERO: Self = Self::integer(0);
    /// 1: as a time, a whole note.
    pub const ONE: Self = Self::integer(1);
    /// 2.
    pub const TWO: Self = Self::integer(2);
    /// The least ratio, −(2⁶³ − 1).
    pub const MIN: Self = Self::integer(-i64::MAX);
    /// The greatest ratio, 2⁶³ − 1.
    pub const MAX: Self = Self::integer(i64::MAX);

    /// `numer`/`denom`, reduced.
    ///
    /// # Panics
    /// If `denom` is 0, or a reduced term is `i64::MIN`.
    #[inline]
    #[track_caller]
    pub const fn new(numer: i64, denom: i64) -> Self {
        assert!(denom != 0, "a ratio's denominator cannot be 0");
        Self::checked_new(numer, denom).expect("a ratio's term cannot be i64::MIN")
    }

    /// `numer`/`denom`, reduced; `None` if `denom` is 0, or a reduced term is `i64::MIN`.
    #[inline]
    pub const fn checked_new(numer: i64, denom: i64) -> Option<Self> {
        if denom > 0 && numer != i64::MIN {
            Some(reduce::narrow(numer, denom))
        } else {
            reduce::wide(numer as i128, denom as i128)
        }
    }

    /// The whole number `value`.
    ///
    /// # Panics
    /// If it is `i64::MIN`.
    #[inline]
    #[track_caller]
    pub const fn integer(value: i64) -> Self {
        assert!(value != i64::MIN, "a ratio's term cannot be i64::MIN");
        Self::from_reduced(value, 1)
    }

    /// Terms that the caller knows to share no factor, with `denom` positive.
    #[doc(hidden)]
    #[inline]
    pub const fn from_reduced(numer: i64, denom: i64) -> Self {
        debug_assert!(denom > 0 && numer != i64::MIN);
        Self { numer, denom: NonZeroI64::new(denom).expect("a ratio's denominator cannot be 0") }
    }

    /// `numer`/`denom`, reduced; `None` if `denom` is 0 or the reduced terms do not fit.
    #[doc(hidden)]
    #[inline]
    pub const fn from_wide(numer: i128, denom: i128) -> Option<Self> {
        reduce::wide(numer, denom)
    }

    /// The numerator, which carries the sign.
    #[inline]
    pub const fn numer(self) -> i64 {
        self.numer
    }

    /// The denominator, which is positive.
    #[inline]
    pub const fn denom(self) -> i64 {
        self.denom.get()
    }

    /// Both terms, wide enough to multiply by any other term.
    #[inline]
    pub(crate) const fn wide_terms(self) -> (i128, i128) {
        (self.numer() as i128, self.denom() as i128)
    }

    /// Whether it is a whole number.
    #[inline]
    pub const fn is_integer(self) -> bool {
        self.denom() == 1
    }

    /// Whether it is 0.
    #[inline]
    pub const fn is_zero(self) -> bool {
        self.numer() == 0
    }

    /// Whether it is above 0.
    #[inline]
    pub const fn is_positive(self) -> bool {
        self.numer() > 0
    }

    /// Whether it is below 0.
    #[inline]
    pub const fn is_negative(self) -> bool {
        self.numer() < 0
    }

    /// −1, 0 or 1, as it is below, at or above 0.
    #[inline]
    pub const fn signum(self) -> i64 {
        self.numer().signum()
    }

    /// Its distance from 0.
    #[inline]
    #[must_use]
    pub const fn abs(self) -> Self {
        Self::from_reduced(self.numer().abs(), self.denom())
    }

    /// The greatest whole number that is not above it.
    #[inline]
    pub const fn floor(self) -> i64 {
        self.numer().div_euclid(self.denom())
    }

    /// The least whole number that is not below it.
    #[inline]
    pub const fn ceil(self) -> i64 {
        -(-self.numer()).div_euclid(self.denom())
    }

    /// The nearest whole number; a half rounds up.
    #[inline]
    pub const fn round(self) -> i64 {
        let rest = self.fract().numer();
        self.floor() + (rest >= self.denom() - rest) as i64
    }

    /// What lies above its [`floor`](Self::floor): from 0 up to, not including, 1.
    #[inline]
    #[must_use]
    pub const fn fract(self) -> Self {
        Self::from_reduced(self.numer().rem_euclid(self.denom()), self.denom())
    }
}

impl Default for Ratio {
    #[inline]
    fn default() -> Self {
        Self::ZERO
    }
}

impl PartialEq for Ratio {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.numer() == other.numer() && self.denom() == other.denom()
    }
}

impl Eq for Ratio {}

impl Ord for Ratio {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let ((a, b), (c, d)) = (self.wide_terms(), other.wide_terms());
        (a * d).cmp(&(c * b))
    }
}

impl PartialOrd for Ratio {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Ratio {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.numer(), self.denom()).hash(state);
    }
}

macro_rules! from_narrow_integers {
    ($($type:ty),*) => {$(
        impl From<$type> for Ratio {
            #[inline]
            fn from(value: $type) -> Self {
                Self::from_reduced(value.into(), 1)
            }
        }
    )*};
}
from_narrow_integers!(i8, i16, i32, u8, u16, u32);

macro_rules! try_from_wide_integers {
    ($($type:ty),*) => {$(
        impl TryFrom<$type> for Ratio {
            type Error = Error;

            #[inline]
            fn try_from(value: $type) -> Result<Self> {
                reduce::fitted(value as i128, 1).ok_or_else(|| text::too_large(value))
            }
        }
    )*};
}
try_from_wide_integers!(i64, u64, isize, usize);

impl From<Ratio> for num_rational::Rational64 {
    #[inline]
    fn from(ratio: Ratio) -> Self {
        Self::new_raw(ratio.numer(), ratio.denom())
    }
}

/// It fails where [`Ratio::checked_new`] gives `None`.
impl TryFrom<num_rational::Rational64> for Ratio {
    type Error = Error;

    fn try_from(ratio: num_rational::Rational64) -> Result<Self> {
        let (numer, denom) = ratio.into_raw();
        Self::checked_new(numer, denom).ok_or_else(|| match denom {
            0 => Error::new(format!("{numer}/0 divides by 0")),
            _ => text::too_large(format_args!("{numer}/{denom}")),
        })
    }
}
