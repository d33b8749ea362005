//! One movement from an origin to a goal.

use ordinate_report::{Error, Result};
use serde::{Deserialize, Deserializer, Serialize};

use crate::curve::spline;
use crate::text::refusal;
use crate::{Curve, Interpolate, Ratio};

/// A movement from an origin, at one ordinate, to a goal at a later one.
///
/// ```
/// # use ordinate_time::{Curve, Segment, r};
/// let swell = Segment::new(0, 2, 10.0, 40.0)?;
/// assert_eq!(swell.value_at(r(1, 1))?, 25.0);
/// assert_eq!(swell.with_curve(Curve::Exponential)?.value_at(r(1, 1))?, 20.0);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Segment<T> {
    from: Ratio,
    to: Ratio,
    #[serde(skip)]
    width: Ratio,
    origin: T,
    goal: T,
    curve: Curve,
}

impl<T> Segment<T> {
    /// The left ordinate, where it has its origin.
    #[inline]
    pub fn from(&self) -> Ratio {
        self.from
    }

    /// The right ordinate, where it reaches its goal.
    #[inline]
    pub fn to(&self) -> Ratio {
        self.to
    }

    /// The distance between its ordinates, which is above 0.
    #[inline]
    pub fn width(&self) -> Ratio {
        self.width
    }

    /// The value that it starts on.
    #[inline]
    pub fn origin(&self) -> &T {
        &self.origin
    }

    /// The value that it ends on.
    #[inline]
    pub fn goal(&self) -> &T {
        &self.goal
    }

    /// How it moves.
    #[inline]
    pub fn curve(&self) -> Curve {
        self.curve
    }

    /// The share of its width that lies before `at`: from 0 to 1.
    ///
    /// # Errors
    /// If `at` lies outside it. Both bounds are inside.
    pub fn factor(&self, at: impl Into<Ratio>) -> Result<f64> {
        let at = self.inside(at.into())?;
        Ok(if at == self.to { 1.0 } else { self.factor_inside(at) })
    }

    /// 3t² − 2t³, where t is the [`factor`](Self::factor).
    ///
    /// # Errors
    /// If `at` lies outside it.
    pub fn spline_factor(&self, at: impl Into<Ratio>) -> Result<f64> {
        self.factor(at).map(spline)
    }

    /// The value at `at` of a segment like this one, but from `origin` to `goal`.
    ///
    /// # Errors
    /// If `at` lies outside it, or its curve cannot join the two.
    pub fn interpolate<U: Interpolate>(
        &self,
        at: impl Into<Ratio>,
        origin: U,
        goal: U,
    ) -> Result<U> {
        Segment::new(self.from, self.to, origin, goal)?.with_curve(self.curve)?.value_at(at)
    }

    fn inside(&self, at: Ratio) -> Result<Ratio> {
        if (self.from..=self.to).contains(&at) {
            return Ok(at);
        }
        Err(Error::new(format!("{at} lies outside the segment from {} to {}", self.from, self.to))
            .help("a contour holds the nearest value outside its segments"))
    }

    /// One division, so that the factor is the nearest float whenever the terms are small.
    #[inline]
    fn factor_inside(&self, at: Ratio) -> f64 {
        let ((a, b), (c, d)) = (at.wide_terms(), self.from.wide_terms());
        let above = float(a * d - c * b) * self.width.denom() as f64;
        (above / (float(b * d) * self.width.numer() as f64)).min(1.0)
    }
}

/// The conversion from 64 bits is one instruction, and that from 128 a call.
#[inline]
fn float(value: i128) -> f64 {
    // Inlined, it would be called on both paths.
    #[cold]
    #[inline(never)]
    fn from_wide(value: i128) -> f64 {
        value as f64
    }
    i64::try_from(value).map_or_else(|_| from_wide(value), |narrow| narrow as f64)
}

impl<T: Interpolate> Segment<T> {
    /// A straight line from `origin`, at `from`, to `goal`, at `to`.
    ///
    /// # Errors
    /// If `to` is not after `from`, or a value is not finite.
    pub fn new(from: impl Into<Ratio>, to: impl Into<Ratio>, origin: T, goal: T) -> Result<Self> {
        let (from, to) = (from.into(), to.into());
        if to <= from {
            return Err(Error::new(format!("a segment from {from} cannot end at {to}"))
                .help("`to` is a position, not a length, and must lie after `from`"));
        }
        origin.check()?;
        goal.check()?;
        let width = to.checked_sub(from).ok_or_else(|| too_fine(from, to))?;
        Ok(Self { from, to, width, origin, goal, curve: Curve::Linear })
    }

    /// It, moving by `curve`.
    ///
    /// # Errors
    /// If the curve is exponential, and the origin and the goal are not of one sign.
    pub fn with_curve(self, curve: Curve) -> Result<Self> {
        if curve == Curve::Exponential {
            self.origin.check_exponential(&self.goal)?;
        }
        Ok(Self { curve, ..self })
    }

    /// It, later by `offset`.
    ///
    /// # Errors
    /// If an ordinate overflows.
    pub fn shifted(&self, offset: Ratio) -> Result<Self> {
        let moved = |at: Ratio| at.checked_add(offset).ok_or_else(|| too_fine(at, offset));
        Ok(Self { from: moved(self.from)?, to: moved(self.to)?, ..self.clone() })
    }

    /// Its value at `at`.
    ///
    /// # Errors
    /// If `at` lies outside it. Both bounds are inside.
    pub fn value_at(&self, at: impl Into<Ratio>) -> Result<T> {
        Ok(self.held_at(self.inside(at.into())?))
    }

    /// Its value at `at`, or at the nearer bound. The terms of `at` need not be reduced.
    #[inline]
    pub(crate) fn held_at(&self, at: Ratio) -> T {
        if at >= self.to {
            return self.goal.clone();
        }
        if at <= self.from {
            return self.origin.clone();
        }
        self.origin
            .interpolate_exactly(&self.goal, || self.exact_factor(at))
            .unwrap_or_else(|| self.along(self.factor_inside(at)))
    }

    /// Its value at the real ordinate `at`, or at the nearer bound.
    pub(crate) fn held_at_real(&self, at: f64) -> T {
        if at >= self.to.to_f64() {
            return self.goal.clone();
        }
        match (at - self.from.to_f64()) / self.width.to_f64() {
            factor if factor > 0.0 => self.along(factor.min(1.0)),
            _ => self.origin.clone(),
        }
    }

    #[inline(always)]
    pub(crate) fn along(&self, factor: f64) -> T {
        match self.curve {
            Curve::Linear => self.origin.interpolate(&self.goal, factor),
            Curve::Exponential => self.origin.interpolate_exponentially(&self.goal, factor),
            Curve::Spline => self.origin.interpolate(&self.goal, spline(factor)),
            Curve::Step => self.origin.clone(),
        }
    }

    /// The share of the way to the goal at `at`, where that is a ratio.
    fn exact_factor(&self, at: Ratio) -> Option<Ratio> {
        let share = || at.checked_sub(self.from)?.checked_div(self.width);
        match self.curve {
            Curve::Linear => share(),
            Curve::Spline => {
                let t = share()?;
                t.checked_mul(-2)?.checked_add(3)?.checked_mul(t.checked_pow(2)?)
            }
            Curve::Exponential | Curve::Step => None,
        }
    }
}

#[cold]
fn too_fine(one: Ratio, other: Ratio) -> Error {
    Error::new(format!(
        "a segment's times, from {one} and {other}, overflow a ratio's 64-bit terms"
    ))
    .help("use times with smaller denominators")
}

impl<'de, T: Interpolate + Deserialize<'de>> Deserialize<'de> for Segment<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "Segment")]
        struct Stored<T> {
            from: Ratio,
            to: Ratio,
            origin: T,
            goal: T,
            curve: Curve,
        }
        let Stored { from, to, origin, goal, curve } = Stored::deserialize(deserializer)?;
        Self::new(from, to, origin, goal).and_then(|line| line.with_curve(curve)).map_err(refusal)
    }
}
