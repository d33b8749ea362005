//! To a float, and the three ways from one.

use num_traits::ToPrimitive;
use ordinate_report::{Error, Result};

use super::Ratio;
use super::text::too_large;

/// Every integer below this is a float.
const EXACT_IN_FLOAT: u64 = 1 << f64::MANTISSA_DIGITS;
/// The reciprocal of the distance within which [`Ratio::simplest`] looks.
const SIMPLEST_WITHIN: u128 = 10_000_000;

impl Ratio {
    /// The nearest float.
    #[inline]
    pub fn to_f64(self) -> f64 {
        if self.numer().unsigned_abs() | self.denom().unsigned_abs() < EXACT_IN_FLOAT {
            self.numer() as f64 / self.denom() as f64
        } else {
            self.large_to_f64()
        }
    }

    #[cold]
    fn large_to_f64(self) -> f64 {
        num_rational::Rational64::from(self).to_f64().expect("the denominator is not 0")
    }

    /// The ratio with the least denominator within 10⁻⁷ of `value`: `0.1 + 0.2` gives 3/10.
    ///
    /// # Errors
    /// If `value` is not finite, or is too large.
    pub fn simplest(value: f64) -> Result<Self> {
        const ONE: u128 = 1 << 64;
        by_fraction(value, |fraction| {
            let middle = (fraction * ONE as f64) as u128 * SIMPLEST_WITHIN;
            let scale = ONE * SIMPLEST_WITHIN;
            simplest_between((middle.saturating_sub(ONE), scale), (middle + ONE, scale))
        })
    }

    /// The multiple of `grid` that is nearest to `value`; a half rounds up.
    ///
    /// # Errors
    /// If `grid` is not positive, or `value` is not finite or is too large.
    #[inline]
    pub fn on_grid(value: f64, grid: Self) -> Result<Self> {
        if !grid.is_positive() {
            return Err(Error::new(format!("a grid must be above 0, not {grid}"))
                .help("give the finest step that is wanted, such as `1/16`"));
        }
        let steps = finite(value)? * grid.denom() as f64 / grid.numer() as f64;
        let below = steps.floor();
        let nearest = below + f64::from(steps - below >= 0.5);
        let snapped = if nearest.abs() < i64::MAX as f64 {
            grid.checked_mul(nearest as i64)
        } else {
            let numer = (nearest as i128).checked_mul(grid.numer().into());
            numer.and_then(|numer| Self::from_wide(numer, grid.denom().into()))
        };
        snapped.ok_or_else(|| too_large(format_args!("{value:e}")))
    }

    /// The ratio nearest to `value` whose denominator is at most `max_denom`: π gives 22/7 up to 10.
    ///
    /// # Errors
    /// If `max_denom` is below 1, or `value` is not finite or is too large.
    pub fn best(value: f64, max_denom: i64) -> Result<Self> {
        const ONE: u128 = 1 << 126;
        if max_denom < 1 {
            return Err(Error::new(format!(
                "the greatest denominator must be at least 1, not {max_denom}"
            )));
        }
        by_fraction(value, |fraction| {
            nearest_within((fraction * ONE as f64) as u128, ONE, max_denom as u128)
        })
    }
}

impl From<Ratio> for f64 {
    #[inline]
    fn from(ratio: Ratio) -> Self {
        ratio.to_f64()
    }
}

/// A numerator and a denominator.
type Terms = (u128, u128);

#[inline]
fn finite(value: f64) -> Result<f64> {
    if value.is_finite() {
        return Ok(value);
    }
    Err(Error::new(format!("{value} cannot be made a ratio")).help("give a finite number"))
}

/// `value`, with the fraction of its magnitude replaced by `approximate`'s.
fn by_fraction(value: f64, approximate: impl FnOnce(f64) -> Terms) -> Result<Ratio> {
    let magnitude = finite(value)?.abs();
    let (numer, denom) = approximate(magnitude.fract());
    Ratio::from_wide(numer as i128, denom as i128)
        .and_then(|fraction| fraction.checked_add(magnitude as u64))
        .map(|ratio| if value < 0.0 { -ratio } else { ratio })
        .ok_or_else(|| too_large(format_args!("{value:e}")))
}

/// The fraction with the least terms from `low` to `high`, by their continued fractions.
fn simplest_between(low: Terms, high: Terms) -> Terms {
    let whole = low.0 / low.1;
    if low.0.is_multiple_of(low.1) {
        return (whole, 1);
    }
    if high.0 / high.1 > whole {
        return (whole + 1, 1);
    }
    let (numer, denom) = simplest_between((high.1, high.0 % high.1), (low.1, low.0 % low.1));
    (whole * numer + denom, numer)
}

/// The fraction nearest to `numer`/`denom`, which is below 1, with a denominator up to `most`.
/// It is the last convergent within the bound, or the last semiconvergent after it.
fn nearest_within(numer: u128, denom: u128, most: u128) -> Terms {
    let (mut earlier, mut latest): (Terms, Terms) = ((1, 0), (0, 1));
    let (mut dividend, mut divisor) = (denom, numer);
    while let Some(quotient) = dividend.checked_div(divisor) {
        let room = (most - earlier.1) / latest.1;
        let times = quotient.min(room);
        let next = (earlier.0 + times * latest.0, earlier.1 + times * latest.1);
        if quotient > room {
            return if 2 * divisor * next.1 <= denom { latest } else { next };
        }
        (earlier, latest) = (latest, next);
        (dividend, divisor) = (divisor, dividend % divisor);
    }
    latest
}
