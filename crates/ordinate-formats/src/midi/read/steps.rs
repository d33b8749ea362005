//! Values that jump, as contours.

use ordinate_report::Result;
use ordinate_time::{Contour, Curve, Segment};

use super::clock::Clock;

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

    /// As [`set`](Self::set), for a pedal. A contour has one value at a time, so a lift and a press
    /// on one tick are set a tick apart.
    pub(super) fn set_pedal(&mut self, tick: u64, value: T, is_down: impl Fn(T) -> bool) {
        // A press that had to wait for the next tick is overruled by what else comes on this one.
        self.0.pop_if(|last| last.0 > tick);
        match self.0.as_mut_slice() {
            [.., before, lift]
                if lift.0 == tick && is_down(before.1) && !is_down(lift.1) && is_down(value) =>
            {
                let has_room = before.0 + 1 < tick;
                lift.0 -= u64::from(has_room);
                self.0.push((tick + u64::from(!has_room), value));
            }
            _ => self.set(tick, value),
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

/// Single events at ticks in order, as a contour with a segment of one tick for each.
pub(super) fn single_events(events: &[(u64, u8)], clock: &Clock) -> Result<Contour<f64>> {
    let segment = |&(tick, value): &(u64, u8)| {
        Segment::new(clock.time(tick), clock.time(tick + 1), value.into(), value.into())
    };
    Contour::from_segments(events.iter().map(segment).collect::<Result<Vec<_>>>()?)
}
