//! The weighted table behind every discrete distribution.

mod answers;
mod edit;
#[cfg(test)]
mod tests;
mod text;
mod unimodal;

use ordinate_report::{Error, Result};

pub(crate) use unimodal::Unimodal;

use crate::math::{check_unit, shown, unit_from_bits};

/// The most items that a table holds.
pub(crate) const MOST_ITEMS: usize = 1_000_000;

/// Whole values in rising order, each with a weight: any discrete distribution.
///
/// Weights are finite, not negative and not all zero; their scale does not matter.
/// A table with no items always gives 0. Tables are equal when their items are.
///
/// ```
/// # use ordinate_chance::Table;
/// let leaps = Table::from_pairs([(2, 3.0), (7, 1.0)])?;
/// assert_eq!(leaps.quantile(0.5)?, 2);
/// assert_eq!(leaps.mass(7), 0.25);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    values: Vec<i64>,
    weights: Vec<f64>,
    /// Running sums of the weights times `scale`.
    sums: Vec<f64>,
    /// A power of two that brings the heaviest weight near 1, so that no sum overflows.
    scale: f64,
    total: Total,
}

/// A sum that keeps what rounding loses, so that the tiny weights of a long tail still count.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Total {
    rounded: f64,
    lost: f64,
    best: f64,
}

impl Total {
    /// Adds `term`, and gives the sum so far, which never falls.
    #[inline]
    fn add(&mut self, term: f64) -> f64 {
        let rounded = self.rounded + term;
        let taken = rounded - self.rounded;
        self.lost += (self.rounded - (rounded - taken)) + (term - taken);
        self.rounded = rounded;
        let best = rounded + self.lost;
        self.best = if best > self.best { best } else { self.best };
        self.best
    }
}

impl Table {
    /// The values 0, 1, 2, … with these weights.
    pub fn from_weights(weights: impl IntoIterator<Item = impl Into<f64>>) -> Result<Self> {
        let mut table = Self::default();
        table.refill(weights.into_iter().map(Into::into))?;
        Ok(table)
    }

    /// A table of (value, weight) pairs, given in any order, each value once.
    pub fn from_pairs(pairs: impl IntoIterator<Item = (i64, impl Into<f64>)>) -> Result<Self> {
        let pairs = pairs.into_iter().take(MOST_ITEMS + 1);
        let mut pairs: Vec<_> = pairs.map(|(value, weight)| (value, weight.into())).collect();
        pairs.sort_by_key(|&(value, _)| value);
        if let Some(twins) = pairs.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(already_listed(twins[0].0));
        }
        let (values, weights) = pairs.into_iter().unzip();
        let mut table = Self { values, weights, ..Self::default() };
        table.settle()?;
        Ok(table)
    }

    /// The values 0 to `steps - 1`, weighted by `density` at the midpoint of each of `steps`
    /// equal steps from `low` to `high`.
    pub fn from_fn(
        low: f64,
        high: f64,
        steps: usize,
        mut density: impl FnMut(f64) -> f64,
    ) -> Result<Self> {
        if !(low < high && (high - low).is_finite()) {
            let (low, high) = (shown(low), shown(high));
            return Err(Error::new(format!("the range from {low} to {high} does not rise"))
                .help("give two finite numbers, the lesser first"));
        }
        check_size(steps)?;
        let midpoint = |step| low + (high - low) * ((step as f64 + 0.5) / steps as f64);
        Self::from_weights((0..steps).map(|step| density(midpoint(step))))
    }

    /// The first value whose running sum exceeds `u` times the total; at 1, the last with weight.
    ///
    /// It is an error if `u` is not from 0 to 1.
    pub fn quantile(&self, u: f64) -> Result<i64> {
        check_unit(u).map(|u| self.value_at(u))
    }

    /// A value drawn by weight, with one `u64` from `rng`.
    pub fn sample<R: rand::Rng + ?Sized>(&self, rng: &mut R) -> i64 {
        self.value_at(unit_from_bits(rng.next_u64()))
    }

    /// The quantile of a `u` that is known to be from 0 to 1.
    #[inline(always)]
    pub(crate) fn value_at(&self, u: f64) -> i64 {
        let Some(&total) = self.sums.last() else { return 0 };
        let target = u * total;
        // In a short table, comparisons that do not wait on one another are quicker than halving.
        let passed_of =
            |sums: &[f64; 4]| sums.iter().map(|&sum| usize::from(sum <= target)).sum::<usize>();
        let passed = match (self.sums.len(), self.sums.first_chunk(), self.sums.last_chunk()) {
            (4, Some(all), _) => passed_of(all),
            (length @ ..=8, Some(first), Some(last)) => std::hint::select_unpredictable(
                last[0] <= target,
                length - 4 + passed_of(last),
                passed_of(first),
            ),
            (..4, ..) => self.sums.iter().take(3).map(|&sum| usize::from(sum <= target)).sum(),
            _ => self.sums.partition_point(|&sum| sum <= target),
        };
        match self.values.get(passed) {
            Some(&value) => value,
            None => self.max(),
        }
    }

    /// Becomes the values 0, 1, 2, … with `weights`, in the memory that it has.
    pub(crate) fn refill(&mut self, weights: impl Iterator<Item = f64>) -> Result<()> {
        self.weights.clear();
        self.weights.extend(weights.take(MOST_ITEMS + 1));
        self.number_from(0)
    }

    /// Gives the weights consecutive values.
    fn number_from(&mut self, first: i64) -> Result<()> {
        let (count, values) = (self.weights.len(), &mut self.values);
        let last = first + (count as i64 - 1);
        if (values.len(), values.first(), values.last()) != (count, Some(&first), Some(&last)) {
            values.clear();
            values.extend(first..=last);
        }
        self.settle()
    }

    /// Adds `offset` to every value. The caller knows that they stay in range.
    pub(crate) fn shifted(mut self, offset: i64) -> Self {
        self.values.iter_mut().for_each(|value| *value += offset);
        self
    }

    /// Checks the weights and sums them. On an error the sums are left as they were.
    #[inline]
    fn settle(&mut self) -> Result<()> {
        check_size(self.weights.len())?;
        let mut heaviest = 0.0;
        for &weight in &self.weights {
            heaviest = if check_weight(weight)? > heaviest { weight } else { heaviest };
        }
        if heaviest == 0.0 && !self.weights.is_empty() {
            return Err(no_weight());
        }
        let scale = if self.weights.is_empty() { 0.0 } else { scale_for(heaviest) };
        let mut total = Total::default();
        self.sums.clear();
        self.sums.extend(self.weights.iter().map(|weight| total.add(weight * scale)));
        (self.scale, self.total) = (scale, total);
        Ok(())
    }
}

impl rand::distr::Distribution<i64> for Table {
    fn sample<R: rand::Rng + ?Sized>(&self, rng: &mut R) -> i64 {
        Table::sample(self, rng)
    }
}

/// A power of two, so that scaling by it rounds nothing, near the reciprocal of `heaviest`.
fn scale_for(heaviest: f64) -> f64 {
    const BIAS: u64 = 1023;
    let exponent = (heaviest.abs().to_bits() >> 52).clamp(BIAS - 1000, BIAS + 1000);
    f64::from_bits((2 * BIAS - exponent) << 52)
}

#[inline]
fn check_weight(weight: f64) -> Result<f64> {
    if (0.0..=f64::MAX).contains(&weight) { Ok(weight) } else { Err(bad_weight(weight)) }
}

#[cold]
fn bad_weight(weight: f64) -> Error {
    Error::new(format!("a weight is {}, but must be finite and 0 or more", shown(weight)))
        .help("give a value that should never come the weight 0")
}

fn check_size(items: usize) -> Result<()> {
    if items <= MOST_ITEMS { Ok(()) } else { Err(too_large()) }
}

pub(crate) fn too_large() -> Error {
    Error::new(format!("the table would hold more than {MOST_ITEMS} values, which is the limit"))
        .help("give the transform a narrower range, or use a continuous transform")
}

pub(crate) fn no_weight() -> Error {
    Error::new("the weights are all 0, so nothing can be chosen")
        .help("keep at least one weight above 0")
}

fn already_listed(value: i64) -> Error {
    Error::new(format!("the value {value} is in the table twice"))
        .help("list it once, with the sum of its weights")
}
