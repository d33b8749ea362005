//! Maps values to places, and picks round ones to label.

use std::ops::Range;

/// A straight map from a range of values to a range of places.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub(crate) values: Range<f64>,
    places: Range<f64>,
}

impl Axis {
    /// Values with no spread are given some, so that they fall in the middle.
    pub(crate) fn new(values: Range<f64>, places: Range<f64>) -> Self {
        let Range { start, end } = values;
        let least = (start.abs() * 1e-12).max(1e-290);
        let margin = if end - start > least { 0.0 } else { (start.abs() * 0.1).max(0.5) };
        Self { values: (start - margin).max(f64::MIN)..(end + margin).min(f64::MAX), places }
    }

    /// Half the range of values, which is finite even where the whole is not.
    fn half(&self) -> f64 {
        self.values.end / 2.0 - self.values.start / 2.0
    }

    /// How far along the range `value` lies, from 0 to 1.
    pub(crate) fn share(&self, value: f64) -> f64 {
        (value / 2.0 - self.values.start / 2.0) / self.half()
    }

    pub(crate) fn place(&self, value: f64) -> f64 {
        self.places.start + self.share(value) * (self.places.end - self.places.start)
    }

    /// Round values in the range, at least `least` apart, and no more than `most` and one.
    pub(crate) fn ticks(&self, most: u32, least: f64) -> impl Iterator<Item = f64> {
        let step = round_step((self.half() / f64::from(most) * 2.0).max(least));
        let first = (self.values.start / step - 1e-9).ceil();
        let ticks = (0..=most).map(move |index| (first + f64::from(index)) * step);
        ticks.filter(move |tick| tick.is_finite() && tick - step * 1e-9 <= self.values.end)
    }
}

/// The smallest of 1, 2 or 5 times a power of ten that is at least `least`.
pub(crate) fn round_step(least: f64) -> f64 {
    let power = libm::pow(10.0, libm::log10(least).floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power);
    steps.find(|step| *step >= least * (1.0 - 1e-9)).unwrap_or(10.0 * power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_in_range() {
        let ticks = |values| Axis::new(values, 0.0..1.0).ticks(5, 0.0).collect::<Vec<_>>();
        assert_eq!(ticks(-3.0..17.0), [0.0, 5.0, 10.0, 15.0]);
        assert_eq!(ticks(0.0..10.0), [0.0, 2.0, 4.0, 6.0, 8.0, 10.0]);
        assert!(ticks(f64::MIN..f64::MAX).contains(&0.0));
    }

    #[test]
    fn one_value_falls_in_the_middle() {
        for value in [0.0, -7.0, 1e300] {
            assert!((Axis::new(value..value, 0.0..100.0).place(value) - 50.0).abs() < 1e-9);
        }
    }
}
