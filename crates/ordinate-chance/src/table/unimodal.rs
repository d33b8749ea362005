//! Tables of distributions with one peak, built outward from it so that nothing overflows.

use ordinate_report::Result;

use super::{Table, check_size};

/// A weight, against 1 at the peak, below which a table ends: no `u` from 1e-300 up can reach it.
const LEAST_WEIGHT: f64 = 1e-305;

/// The most mass that a distribution with no last value leaves out.
const TAIL_LEFT_OUT: f64 = 1e-15;

/// A distribution whose masses rise to a mode and then fall, each step by a factor no greater than the last.
pub(crate) struct Unimodal<F> {
    pub(crate) first: i64,
    /// `None` if the distribution has no end.
    pub(crate) last: Option<i64>,
    pub(crate) mode: f64,
    /// The mass of k + 1 over that of k.
    pub(crate) ratio: F,
}

impl Table {
    /// Becomes `distribution`, cut after `cut`, in the memory that it has. `cut` is not below the first value.
    pub(crate) fn refill_unimodal(
        &mut self,
        distribution: &Unimodal<impl Fn(f64) -> f64>,
        cut: Option<i64>,
    ) -> Result<()> {
        let last = distribution.last.into_iter().chain(cut).min();
        let peak = (distribution.mode as i64)
            .min(1 << 53)
            .clamp(distribution.first, last.unwrap_or(i64::MAX));
        self.weights.clear();

        let (mut first, mut weight) = (peak, 1.0);
        while first > distribution.first {
            weight /= (distribution.ratio)((first - 1) as f64);
            if weight < LEAST_WEIGHT {
                break;
            }
            self.weights.push(weight);
            check_size(self.weights.len())?;
            first -= 1;
        }
        self.weights.reverse();

        weight = 1.0;
        for value in peak.. {
            self.weights.push(weight);
            check_size(self.weights.len())?;
            let ratio = (distribution.ratio)(value as f64);
            weight *= ratio;
            // What remains is at most a geometric series with this ratio.
            let is_spent = last.is_none() && weight < TAIL_LEFT_OUT * (1.0 - ratio);
            if Some(value) == last || weight < LEAST_WEIGHT || is_spent {
                break;
            }
        }
        self.number_from(first)
    }
}
