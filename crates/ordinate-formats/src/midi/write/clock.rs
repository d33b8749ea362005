//! Exact times as ticks.

use ordinate_time::Ratio;

/// A resolution. Every time given to it is from 0 to the end of the piece, which is known to fit.
pub(super) struct Clock {
    /// The ticks in a whole note.
    whole: u64,
    /// At each divisor of `whole`, its cofactor, and 0 elsewhere: an exact time needs no division.
    cofactors: Vec<u32>,
}

impl Clock {
    pub(super) fn new(ppq: u16) -> Self {
        let whole = 4 * u32::from(ppq);
        let mut cofactors = vec![0; whole as usize + 1];
        for divisor in (1..=whole.isqrt()).filter(|&divisor| whole.is_multiple_of(divisor)) {
            cofactors[divisor as usize] = whole / divisor;
            cofactors[(whole / divisor) as usize] = divisor;
        }
        Self { whole: whole.into(), cofactors }
    }

    pub(super) fn ppq(&self) -> u16 {
        (self.whole / 4) as u16
    }

    /// The time of `tick`, in whole notes.
    pub(super) fn time(&self, tick: u64) -> f64 {
        tick as f64 / self.whole as f64
    }

    /// The tick nearest to `time`; a half rounds up.
    #[inline(always)]
    pub(super) fn tick(&self, time: Ratio) -> u64 {
        self.exact(time).unwrap_or_else(|| self.rounded_sum(time, Ratio::ZERO))
    }

    /// The ticks nearest to `start` and to `start + length`.
    #[inline(always)]
    pub(super) fn span(&self, start: Ratio, length: Ratio) -> (u64, u64) {
        match (self.exact(start), self.exact(length)) {
            (Some(start), Some(length)) => (start, start + length),
            _ => (self.tick(start), self.rounded_sum(start, length)),
        }
    }

    /// The tick nearest to `a + b`, found without reducing the sum.
    #[inline(never)]
    fn rounded_sum(&self, a: Ratio, b: Ratio) -> u64 {
        let ((a_ticks, a_rest), (b_ticks, b_rest)) = (self.divide(a), self.divide(b));
        let (a_denom, b_denom) = (a.denom() as u128, b.denom() as u128);
        let half_tick = a_denom * b_denom;
        let rest = 2 * (u128::from(a_rest) * b_denom + u128::from(b_rest) * a_denom);
        a_ticks + b_ticks + u64::from(rest >= half_tick) + u64::from(rest >= 3 * half_tick)
    }

    /// How far `time` lies from its tick, in ticks.
    pub(super) fn error(&self, time: Ratio) -> f64 {
        let (remainder, denom) = (self.divide(time).1, time.denom() as u64);
        remainder.min(denom - remainder) as f64 / denom as f64
    }

    #[inline]
    fn exact(&self, time: Ratio) -> Option<u64> {
        let cofactor = *self.cofactors.get(usize::try_from(time.denom() as u64).ok()?)?;
        (cofactor != 0).then(|| time.numer() as u64 * u64::from(cofactor))
    }

    /// The whole ticks in `time`, and the remainder over its denominator.
    fn divide(&self, time: Ratio) -> (u64, u64) {
        let (numer, denom) = (time.numer() as u64, time.denom() as u64);
        match numer.checked_mul(self.whole) {
            Some(product) => (product / denom, product % denom),
            None => {
                let product = u128::from(numer) * u128::from(self.whole);
                ((product / u128::from(denom)) as u64, (product % u128::from(denom)) as u64)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_round_as_their_reduced_forms_do() {
        let times = (0..40).flat_map(|n| [3, 7, 8, 11, 56, 1 << 40].map(|d| Ratio::new(n, d)));
        let times: Vec<Ratio> = times.chain([Ratio::new((1 << 57) + 1, 1 << 56)]).collect();
        for ppq in [1, 7, 480] {
            let clock = Clock::new(ppq);
            for (&a, &b) in times.iter().flat_map(|a| times.iter().map(move |b| (a, b))) {
                let sum = a + b;
                let (numer, denom) = (i128::from(sum.numer()), i128::from(sum.denom()));
                let nearest = ((8 * i128::from(ppq) * numer + denom) / (2 * denom)) as u64;
                assert_eq!((clock.tick(sum), clock.span(a, b).1), (nearest, nearest));
            }
        }
    }
}
