//! An unbounded distribution, cut to a range and rescaled, however far out in a tail the range lies.

use super::between;

/// The tails that stand for `u` = 0 and `u` = 1 at an end with no bound: as near as a `u` comes.
const LEAST_LOWER_TAIL: f64 = 1e-300;
pub(crate) const LEAST_UPPER_TAIL: f64 = f64::EPSILON / 2.0;

/// A tail below this is handled by its logarithm.
const FAR: f64 = 1e-200;

/// A range that holds less than this share of its tail is flat, to within that share.
const NARROW: f64 = 1e-8;

/// One end of a distribution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    pub(crate) fn pick<T>(self, lower: T, upper: T) -> T {
        if self == Self::Lower { lower } else { upper }
    }
}

/// A distribution in standard form, known by its two tails. Points are finite and above `LEAST`, and the
/// tails that are inverted are above 0 and at most about a half.
pub(crate) trait Tails {
    /// Where the distribution starts.
    const LEAST: f64 = f64::NEG_INFINITY;

    /// The logarithm of the mass on one side of `x`.
    fn ln_tail(&self, side: Side, x: f64) -> f64;

    /// The inverse of `ln_tail`.
    fn point_of_ln(&self, side: Side, ln_tail: f64) -> f64;

    /// The mass below `x`, and the mass above it.
    fn tails(&self, x: f64) -> (f64, f64) {
        let ln_lower = self.ln_tail(Side::Lower, x);
        (libm::exp(ln_lower), -libm::expm1(ln_lower))
    }

    /// The point that has `tail` on one side.
    fn point(&self, side: Side, tail: f64) -> f64 {
        self.point_of_ln(side, libm::log(tail))
    }
}

/// The distribution of `location + scale × standard`, between `min` and `max`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut<T> {
    standard: T,
    location: f64,
    scale: f64,
    min: f64,
    max: f64,
    range: Range,
}

#[derive(Clone, Copy, Debug)]
enum Range {
    /// The lower and upper tails at `min` and at `max`.
    Near {
        min: (f64, f64),
        max: (f64, f64),
    },
    /// The logarithm of the tail at the inner bound, and of the outer bound's share of that.
    Far {
        side: Side,
        ln_inner: f64,
        ln_share: f64,
    },
    Flat,
    Point(f64),
}

impl<T: Tails> Cut<T> {
    /// `min` is at most `max`, and either may be infinite. `max` is not below the distribution's start.
    pub(crate) fn new(standard: T, location: f64, scale: f64, (min, max): (f64, f64)) -> Self {
        let min = if T::LEAST.is_finite() { min.max(location + scale * T::LEAST) } else { min };
        let (low, high) = ((min - location) / scale, (max - location) / scale);
        let range = if min == max || scale == 0.0 || low == f64::INFINITY || high <= T::LEAST {
            Range::Point(location.max(min).min(max))
        } else {
            Range::of(&standard, low, high).unwrap_or(Range::Point(location.max(min).min(max)))
        };
        Self { standard, location, scale, min, max, range }
    }

    #[inline]
    pub(crate) fn quantile(&self, u: f64) -> f64 {
        let standard = match self.range {
            Range::Point(value) => return value,
            Range::Flat => return between(self.min, self.max, u),
            _ if u <= 0.0 && self.min.is_finite() => return self.min,
            _ if u >= 1.0 && self.max.is_finite() => return self.max,
            Range::Near { min, max } => {
                let (u, rest) = self.short_of_open_ends(u);
                let (lower, upper) = (rest * min.0 + u * max.0, rest * min.1 + u * max.1);
                match (lower <= upper, lower >= f64::MIN_POSITIVE) {
                    (true, true) => self.standard.point(Side::Lower, lower),
                    (true, false) => self.underflowing_point(u, max.0),
                    (false, _) => self.standard.point(Side::Upper, upper),
                }
            }
            Range::Far { side, ln_inner, ln_share } => {
                let (u, rest) = self.short_of_open_ends(u);
                let (inner, outer) = side.pick((u, rest), (rest, u));
                let ln_tail = ln_inner + libm::log(inner + outer * libm::exp(ln_share));
                self.standard.point_of_ln(side, ln_tail)
            }
        };
        // Only rounding, or overflow at an open end, can pass these bounds.
        (self.location + self.scale * standard)
            .max(self.min.max(f64::MIN))
            .min(self.max.min(f64::MAX))
    }

    /// `u` and `1 - u`, kept from 0 at an end with no bound.
    fn short_of_open_ends(&self, u: f64) -> (f64, f64) {
        let u = if self.min.is_finite() { u } else { u.max(LEAST_LOWER_TAIL) };
        (u, (1.0 - u).max(LEAST_UPPER_TAIL))
    }

    #[cold]
    fn underflowing_point(&self, u: f64, mass: f64) -> f64 {
        self.standard.point_of_ln(Side::Lower, libm::log(u) + libm::log(mass))
    }
}

impl Range {
    /// `None` if the range is so far out that all of its mass is at the inner bound.
    fn of<T: Tails>(distribution: &T, low: f64, high: f64) -> Option<Self> {
        let is_open = |x: f64| x <= T::LEAST || x == f64::INFINITY;
        let min = if is_open(low) { (0.0, 1.0) } else { distribution.tails(low) };
        let max = if is_open(high) { (1.0, 0.0) } else { distribution.tails(high) };
        let side = if max.0 <= min.1 { Side::Lower } else { Side::Upper };
        let (inner_tail, outer_tail) = side.pick((max.0, min.0), (min.1, max.1));
        if inner_tail >= FAR {
            let is_narrow = inner_tail - outer_tail < NARROW * inner_tail;
            return Some(if is_narrow { Self::Flat } else { Self::Near { min, max } });
        }
        let (inner, outer) = side.pick((high, low), (low, high));
        let ln_inner = distribution.ln_tail(side, inner);
        let ln_outer =
            if is_open(outer) { f64::NEG_INFINITY } else { distribution.ln_tail(side, outer) };
        let ln_share = ln_outer - ln_inner;
        let range =
            if ln_share > -NARROW { Self::Flat } else { Self::Far { side, ln_inner, ln_share } };
        (ln_inner > -1e18).then_some(range)
    }
}
