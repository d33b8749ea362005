//! Values that a segment can move between.

use ordinate_report::{Error, Result};

use crate::Ratio;

/// A value that a [`Segment`](crate::Segment) can hold.
///
/// Every method has a default, so an empty `impl` suits a type with nothing between two of its
/// values: a segment then holds its origin, and reaches its goal at its end.
///
/// ```
/// # use ordinate_time::{Interpolate, Segment, r};
/// #[derive(Clone, Debug, PartialEq)]
/// enum Bowing { Arco, Pizzicato }
/// impl Interpolate for Bowing {}
///
/// let change = Segment::new(0, 4, Bowing::Arco, Bowing::Pizzicato)?;
/// assert_eq!(change.value_at(r(7, 2))?, Bowing::Arco);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "a segment cannot hold `{Self}`",
    note = "use `f64` (write `60.0` for 60) or `Ratio`, or add `impl Interpolate for YourType {{}}`"
)]
pub trait Interpolate: Clone {
    /// The value that lies `factor` of the way to `goal`, where `factor` is between 0 and 1.
    #[must_use]
    fn interpolate(&self, goal: &Self, factor: f64) -> Self {
        let _ = (goal, factor);
        self.clone()
    }

    /// The same, by equal proportions in place of equal differences.
    #[must_use]
    fn interpolate_exponentially(&self, goal: &Self, factor: f64) -> Self {
        self.interpolate(goal, factor)
    }

    /// The value that lies exactly `factor` of the way to `goal`, for a type that has one.
    /// The factor costs time to work out, and is `None` if it does not fit a ratio.
    #[doc(hidden)]
    #[inline]
    fn interpolate_exactly(
        &self,
        _goal: &Self,
        _factor: impl FnOnce() -> Option<Ratio>,
    ) -> Option<Self> {
        None
    }

    /// Refuses a value that a segment cannot start or end on.
    #[doc(hidden)]
    fn check(&self) -> Result<()> {
        Ok(())
    }

    /// Refuses a `goal` that no exponential curve leads to.
    #[doc(hidden)]
    fn check_exponential(&self, _goal: &Self) -> Result<()> {
        Ok(())
    }
}

impl Interpolate for f64 {
    #[inline]
    fn interpolate(&self, goal: &Self, factor: f64) -> Self {
        match goal - self {
            rise if rise.is_finite() => self + rise * factor,
            _ => self * (1.0 - factor) + goal * factor,
        }
    }

    #[inline]
    fn interpolate_exponentially(&self, goal: &Self, factor: f64) -> Self {
        match goal / self {
            growth if growth.is_normal() => self * libm::pow(growth, factor),
            _ => {
                libm::pow(self.abs(), 1.0 - factor).copysign(*self) * libm::pow(goal.abs(), factor)
            }
        }
    }

    fn check(&self) -> Result<()> {
        if self.is_finite() {
            return Ok(());
        }
        Err(Error::new(format!("a segment cannot start or end on {self}"))
            .help("give a finite number"))
    }

    fn check_exponential(&self, goal: &Self) -> Result<()> {
        if (*self > 0.0 && *goal > 0.0) || (*self < 0.0 && *goal < 0.0) {
            return Ok(());
        }
        Err(Error::new(format!("no exponential curve leads from {self} to {goal}"))
            .help("keep both ends above 0, or both below; or use the `linear` or `spline` curve"))
    }
}

/// Lines and splines are exact wherever the value fits; all else is [`Ratio::simplest`].
impl Interpolate for Ratio {
    fn interpolate(&self, goal: &Self, factor: f64) -> Self {
        self.interpolate_exactly(goal, || Self::simplest(factor).ok()).unwrap_or_else(|| {
            between(*self, *goal, self.to_f64().interpolate(&goal.to_f64(), factor))
        })
    }

    fn interpolate_exponentially(&self, goal: &Self, factor: f64) -> Self {
        between(*self, *goal, self.to_f64().interpolate_exponentially(&goal.to_f64(), factor))
    }

    fn interpolate_exactly(
        &self,
        goal: &Self,
        factor: impl FnOnce() -> Option<Ratio>,
    ) -> Option<Self> {
        goal.checked_sub(*self)?.checked_mul(factor()?)?.checked_add(*self)
    }

    fn check_exponential(&self, goal: &Self) -> Result<()> {
        self.to_f64().check_exponential(&goal.to_f64())
    }
}

/// `value` as a ratio, kept between the two ends that it was worked out from.
fn between(origin: Ratio, goal: Ratio, value: f64) -> Ratio {
    let extreme = if value < 0.0 { Ratio::MIN } else { Ratio::MAX };
    Ratio::simplest(value).unwrap_or(extreme).clamp(origin.min(goal), origin.max(goal))
}

impl Interpolate for bool {}
impl Interpolate for char {}
impl Interpolate for String {}
impl Interpolate for &str {}
