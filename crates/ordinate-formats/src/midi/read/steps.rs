//! Values that jump, as contours.

use ordinate_report::Result;
use ordinate_time::{Contour, Curve, Segment};

use super::Clock;

/// A value that is set at ticks in order. It keeps only real changes, and the last at each tick.
pub(super) struct Steps<T>(Vec<(u64, T)>);

impl<T: Copy + PartialEq + Into<f64>> Steps<T> {
    pub(super) fn new(initial: T) -> Self {
        Self(vec![(0, initial)])
    }

    pub(super) fn set(&mut self, tick: u64, value: T) {
        self.0.pop_if(|last| last.0 == tick);
        if self.0.last().is_none_or(|last| last.1 != value) {
            self.0.push((tick, value));
        }
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn contour(&self, clock: &Clock) -> Result<Contour<f64>> {
        if let &[(_, only)] = self.0.as_slice() {
            return Contour::constant(only.into());
        }
        let mut contour = Contour::new();
        for &[(from, origin), (to, goal)] in self.0.array_windows() {
            let segment =
                Segment::new(clock.time(from), clock.time(to), origin.into(), goal.into())?;
            contour.add(segment.with_curve(Curve::Step)?)?;
        }
        Ok(contour)
    }
}
