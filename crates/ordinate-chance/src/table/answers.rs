//! What a table can tell of itself.

use ordinate_report::{Error, Result};

use super::{MOST_ITEMS, Table, too_large};
use crate::math::shown;

impl Table {
    /// The tail that is usual for [`tail_cuts`](Self::tail_cuts).
    pub const USUAL_TAIL: f64 = 0.01;

    /// Each value with its weight, in rising order.
    pub fn items(&self) -> impl DoubleEndedIterator<Item = (i64, f64)> + ExactSizeIterator {
        self.values.iter().copied().zip(self.weights.iter().copied())
    }

    /// The number of items, those with no weight too.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether there are no items, so that the table always gives 0.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The sum of the weights; infinite if an `f64` cannot hold it.
    pub fn total_weight(&self) -> f64 {
        self.sums.last().map_or(0.0, |total| total / self.scale)
    }

    /// The weight of the item with `value`, if there is one.
    pub fn weight(&self, value: i64) -> Option<f64> {
        self.values.binary_search(&value).ok().map(|index| self.weights[index])
    }

    /// Each value with its probability, in rising order.
    pub fn probabilities(&self) -> impl DoubleEndedIterator<Item = (i64, f64)> + ExactSizeIterator {
        self.items().map(|(value, weight)| (value, self.share(weight)))
    }

    /// The weight of every whole number from the first item's value to the last's, 0 in the gaps.
    ///
    /// It is an error if they are more than a table can hold.
    pub fn dense_weights(&self) -> Result<Vec<f64>> {
        let (Some(&first), Some(&last)) = (self.values.first(), self.values.last()) else {
            return Ok(Vec::new());
        };
        if last.abs_diff(first) >= MOST_ITEMS as u64 {
            return Err(too_large());
        }
        let mut dense = vec![0.0; (last - first) as usize + 1];
        self.items().for_each(|(value, weight)| dense[(value - first) as usize] = weight);
        Ok(dense)
    }

    /// The probability of `value`.
    pub fn mass(&self, value: i64) -> f64 {
        match self.weight(value) {
            Some(weight) => self.share(weight),
            None => f64::from(self.is_empty() && value == 0),
        }
    }

    /// The probability of `value` or less.
    pub fn cumulative_mass(&self, value: i64) -> f64 {
        let Some(total) = self.sums.last() else { return f64::from(value >= 0) };
        let count = self.values.partition_point(|&other| other <= value);
        self.sums[..count].last().map_or(0.0, |sum| sum / total)
    }

    /// The mean value.
    pub fn mean(&self) -> f64 {
        let (center, _) = self.heaviest();
        center as f64 + self.expect(center, |distance| distance)
    }

    /// The mean square distance from the mean.
    pub fn variance(&self) -> f64 {
        let (center, _) = self.heaviest();
        let mean = self.expect(center, |distance| distance);
        self.expect(center, |distance| (distance - mean) * (distance - mean))
    }

    /// The least value that has weight.
    pub fn min(&self) -> i64 {
        self.weighted().next().map_or(0, |(value, _)| value)
    }

    /// The greatest value that has weight.
    pub fn max(&self) -> i64 {
        self.weighted().next_back().map_or(0, |(value, _)| value)
    }

    /// The likeliest value and its probability; of equals, the least.
    pub fn heaviest(&self) -> (i64, f64) {
        self.with_mass(self.weighted().min_by(|a, b| b.1.total_cmp(&a.1)))
    }

    /// The least likely value that has weight, and its probability; of equals, the least.
    pub fn lightest(&self) -> (i64, f64) {
        self.with_mass(self.weighted().min_by(|a, b| a.1.total_cmp(&b.1)))
    }

    /// The least and greatest values left when up to `tail` of the mass is cut off each end.
    ///
    /// It is an error unless `tail` is from 0 up to, not including, a half.
    pub fn tail_cuts(&self, tail: f64) -> Result<(i64, i64)> {
        if !(0.0..0.5).contains(&tail) {
            let tail = shown(tail);
            return Err(Error::new(format!("the tail is {tail}, but must be from 0 to below 0.5")));
        }
        let mut above = 0.0;
        let last = self.probabilities().rev().find(|(_, mass)| {
            above += mass;
            above > tail
        });
        Ok((self.value_at(tail), last.map_or(0, |(value, _)| value)))
    }

    /// The items that have weight.
    pub(crate) fn weighted(&self) -> impl DoubleEndedIterator<Item = (i64, f64)> {
        self.items().filter(|&(_, weight)| weight > 0.0)
    }

    fn share(&self, weight: f64) -> f64 {
        self.sums.last().map_or(0.0, |total| weight * self.scale / total)
    }

    fn with_mass(&self, item: Option<(i64, f64)>) -> (i64, f64) {
        item.map_or((0, 1.0), |(value, weight)| (value, self.share(weight)))
    }

    /// The mean of a function of the distance from `center`, which is exact however large the values.
    fn expect(&self, center: i64, of: impl Fn(f64) -> f64) -> f64 {
        let distance = |value| (i128::from(value) - i128::from(center)) as f64;
        self.probabilities().fold(0.0, |sum, (value, mass)| sum + mass * of(distance(value)))
    }
}
