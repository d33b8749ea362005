//! One smooth stretch of a contour, and the area under it.

use ordinate_time::{Contour, Curve, Ratio};

/// A span over which a value is steady or follows one curve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    pub(crate) from: Ratio,
    /// `None` if it is steady for ever.
    pub(crate) to: Option<Ratio>,
    pub(crate) origin: f64,
    pub(crate) goal: f64,
    pub(crate) curve: Curve,
}

impl Stretch {
    pub(crate) fn steady(from: Ratio, to: Option<Ratio>, value: f64) -> Self {
        Self { from, to, origin: value, goal: value, curve: Curve::Linear }
    }

    /// The stretch of `contour` that holds `time`; `None` if a time overflows.
    pub(crate) fn of(contour: &Contour<f64>, time: Ratio) -> Option<Self> {
        let segments = contour.segments();
        let (first, last) = (segments.first()?, segments.last()?);
        if contour.is_looping() && time >= last.to() {
            let period = last.to().checked_sub(first.from())?;
            let offset =
                period.checked_mul(time.checked_sub(first.from())?.checked_div_floor(period)?)?;
            return Self::of(contour, time.checked_sub(offset)?)?.shifted(offset);
        }
        let next = segments.partition_point(|segment| segment.from() <= time);
        let next_start = segments.get(next).map(|segment| segment.from());
        let Some(segment) = next.checked_sub(1).map(|index| &segments[index]) else {
            return Some(Self::steady(time, next_start, *first.origin()));
        };
        let (from, to, origin, goal) =
            (segment.from(), segment.to(), *segment.origin(), *segment.goal());
        Some(match segment.curve() {
            _ if time >= to => Self::steady(to, next_start, goal),
            Curve::Step => Self::steady(from, Some(to), origin),
            curve => Self { from, to: Some(to), origin, goal, curve },
        })
    }

    /// It, later by `offset`.
    pub(crate) fn shifted(self, offset: Ratio) -> Option<Self> {
        let to = match self.to {
            Some(to) => Some(to.checked_add(offset)?),
            None => None,
        };
        Some(Self { from: self.from.checked_add(offset)?, to, ..self })
    }

    pub(crate) fn is_steady(&self) -> bool {
        self.origin == self.goal
    }

    fn width(&self) -> f64 {
        self.to.map_or(f64::INFINITY, |to| to.to_f64() - self.from.to_f64())
    }

    /// Its value at `time`.
    pub(crate) fn value(&self, time: f64) -> f64 {
        let share = (time - self.from.to_f64()) / self.width();
        match self.curve {
            _ if self.is_steady() => self.origin,
            Curve::Exponential => self.origin * libm::pow(self.goal / self.origin, share),
            Curve::Spline => {
                self.origin + (self.goal - self.origin) * share * share * (3.0 - 2.0 * share)
            }
            _ => self.origin + (self.goal - self.origin) * share,
        }
    }

    /// The area under it from its start to `time`.
    pub(crate) fn area(&self, time: f64) -> f64 {
        let elapsed = time - self.from.to_f64();
        let (share, rise) = (elapsed / self.width(), self.goal - self.origin);
        match self.curve {
            _ if self.is_steady() => self.origin * elapsed,
            Curve::Exponential => {
                let growth = libm::log(self.goal) - libm::log(self.origin);
                self.origin
                    * self.width()
                    * if growth == 0.0 { share } else { libm::expm1(growth * share) / growth }
            }
            Curve::Spline => elapsed * (self.origin + rise * share * share * (1.0 - share / 2.0)),
            _ => elapsed * (self.origin + rise * share / 2.0),
        }
    }

    /// The time, not before `after`, at which the area from its start is `area`. Its values are not negative.
    pub(crate) fn time_of(&self, area: f64, after: f64) -> f64 {
        let from = self.from.to_f64();
        if self.is_steady() {
            return (from + area / self.origin).max(after);
        }
        // Newton's method, kept inside a bracket that halves wherever it would leave.
        let (mut low, mut high, mut time) = (after, from + self.width(), after);
        for _ in 0..100 {
            let excess = self.area(time) - area;
            if excess.abs() <= 1e-14 * area.max(1.0) {
                break;
            }
            *(if excess < 0.0 { &mut low } else { &mut high }) = time;
            let newton = time - excess / self.value(time);
            if newton == time {
                break;
            }
            time = if low < newton && newton < high { newton } else { low.midpoint(high) };
        }
        time
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use ordinate_time::r;

    #[test]
    fn the_area_is_the_sum_of_thin_strips_and_can_be_inverted() {
        for curve in [Curve::Linear, Curve::Exponential, Curve::Spline] {
            let stretch =
                Stretch { from: r(2, 1), to: Some(r(6, 1)), origin: 1.0, goal: 9.0, curve };
            let strips: f64 = (0..3000)
                .map(|k| stretch.value(2.0 + (f64::from(k) + 0.5) / 1000.0) / 1000.0)
                .sum();
            assert!((stretch.area(5.0) - strips).abs() < 1e-6, "{curve:?}");
            assert!((stretch.time_of(stretch.area(5.0), 2.0) - 5.0).abs() < 1e-12, "{curve:?}");
        }
    }
}
