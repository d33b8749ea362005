//! Arithmetic that gives every result that fits.
//!
//! Terms are below 2⁶³, so a product of two, or a sum of two such products, is exact in `i128`.

use super::Ratio;
use super::reduce::{fitted, wide};

impl Ratio {
    /// The sum with a ratio or an integer, if it fits.
    #[inline]
    pub fn checked_add(self, other: impl TryInto<Self>) -> Option<Self> {
        let other = other.try_into().ok()?;
        let (b, d) = (self.denom(), other.denom());
        let factor = |denom: i64| i128::from(std::hint::select_unpredictable(b == d, 1, denom));
        let (a, c) = (i128::from(self.numer()), i128::from(other.numer()));
        wide(a * factor(d) + c * factor(b), i128::from(b) * factor(d))
    }

    /// The difference from a ratio or an integer, if it fits.
    #[inline]
    pub fn checked_sub(self, other: impl TryInto<Self>) -> Option<Self> {
        self.checked_add(-other.try_into().ok()?)
    }

    /// The product with a ratio or an integer, if it fits.
    #[inline]
    pub fn checked_mul(self, other: impl TryInto<Self>) -> Option<Self> {
        let ((a, b), (c, d)) = (self.wide_terms(), other.try_into().ok()?.wide_terms());
        wide(a * c, b * d)
    }

    /// The quotient by a ratio or an integer, if that is not 0 and the quotient fits.
    #[inline]
    pub fn checked_div(self, other: impl TryInto<Self>) -> Option<Self> {
        self.checked_mul(other.try_into().ok()?.checked_recip()?)
    }

    /// What is left above the greatest multiple of `modulus` that is not above it: never negative.
    /// It is `None` if `modulus` is 0 or the result does not fit.
    #[inline]
    pub fn checked_rem_euclid(self, modulus: Self) -> Option<Self> {
        let ((a, b), (c, d)) = (self.wide_terms(), modulus.abs().wide_terms());
        wide(floor_and_rest(a * d, c * b)?.1, b * d)
    }

    /// The [`floor`](Self::floor) of the quotient by `divisor`, even where the quotient itself does
    /// not fit. It is `None` if `divisor` is 0 or the floor does not fit.
    #[inline]
    pub fn checked_div_floor(self, divisor: Self) -> Option<i64> {
        let ((a, b), (c, d)) = (self.wide_terms(), divisor.checked_recip()?.wide_terms());
        floor_and_rest(a * c, b * d)?.0.try_into().ok()
    }

    /// The nearest multiple of `grid`; a half rounds up.
    /// It is `None` if `grid` is not positive or the result does not fit.
    #[inline]
    pub fn checked_snap(self, grid: Self) -> Option<Self> {
        let ((a, b), (c, d)) = (self.wide_terms(), grid.wide_terms());
        let (steps, rest) = floor_and_rest(a * d, c * b)?;
        wide((steps + i128::from(2 * rest >= c * b)) * c, d)
    }

    /// 1 divided by it, unless it is 0.
    #[inline]
    pub const fn checked_recip(self) -> Option<Self> {
        if self.is_zero() {
            return None;
        }
        Some(Self::from_reduced(self.denom() * self.signum(), self.numer().abs()))
    }

    /// 1 divided by it.
    ///
    /// # Panics
    /// If it is 0.
    #[inline]
    #[must_use]
    #[track_caller]
    pub const fn recip(self) -> Self {
        self.checked_recip().expect("0 has no reciprocal")
    }

    /// It raised to `exponent`, if that fits and is not a negative power of 0.
    pub fn checked_pow(self, exponent: i32) -> Option<Self> {
        let (a, b) = if exponent < 0 { self.checked_recip()? } else { self }.wide_terms();
        fitted(a.checked_pow(exponent.unsigned_abs())?, b.checked_pow(exponent.unsigned_abs())?)
    }

    /// It raised to `exponent`.
    ///
    /// # Panics
    /// Where [`checked_pow`](Self::checked_pow) gives `None`.
    #[must_use]
    #[track_caller]
    pub fn pow(self, exponent: i32) -> Self {
        match self.checked_pow(exponent) {
            Some(power) => power,
            None => panic!("{self} to the power {exponent} is not a ratio with 64-bit terms"),
        }
    }

    /// It doubled or halved until it lies from 1 up to, not including, 2.
    /// It is `None` if it is not positive or the result does not fit.
    pub fn checked_octave_reduce(self) -> Option<Self> {
        if !self.is_positive() {
            return None;
        }
        let aligned = |term: i64| i128::from(term) << term.leading_zeros();
        let (numer, denom) = (aligned(self.numer()), aligned(self.denom()));
        wide(if numer < denom { 2 * numer } else { numer }, denom)
    }

    /// It doubled or halved until it lies from 1 up to, not including, 2: 3 becomes 3/2.
    ///
    /// # Panics
    /// Where [`checked_octave_reduce`](Self::checked_octave_reduce) gives `None`.
    #[must_use]
    #[track_caller]
    pub fn octave_reduce(self) -> Self {
        match self.checked_octave_reduce() {
            Some(reduced) => reduced,
            None => panic!("{self} cannot be reduced by octaves to a ratio with 64-bit terms"),
        }
    }
}

/// Floored division by a positive `divisor`, in 64 bits where that is enough.
#[inline]
pub(crate) fn floor_and_rest(dividend: i128, divisor: i128) -> Option<(i128, i128)> {
    if divisor <= 0 {
        return None;
    }
    Some(match (u64::try_from(dividend), u64::try_from(divisor)) {
        (Ok(a), Ok(b)) => ((a / b).into(), (a % b).into()),
        _ => (dividend.div_euclid(divisor), dividend.rem_euclid(divisor)),
    })
}
