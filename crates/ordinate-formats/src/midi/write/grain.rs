//! How fine a resolution some times need.

use ordinate_time::{Ratio, gcd};

/// The most ticks in a quarter note that a header holds.
pub(super) const MAX_PPQ: u32 = 32_767;

/// The fewest ticks in a whole note that hold some times exactly, or 0 if no header holds as many.
#[derive(Clone, Copy)]
pub(super) struct Grain(u32);

impl Grain {
    /// Holds quarter notes, as every resolution does.
    pub(super) const QUARTERS: Self = Self(4);
    const TOO_FINE: Self = Self(0);

    /// Holds all that the resolution `ppq` does.
    pub(super) const fn of_ppq(ppq: u32) -> Self {
        Self(4 * ppq)
    }

    #[inline]
    pub(super) fn add(&mut self, time: Ratio) {
        match u32::try_from(time.denom()) {
            Ok(denom) if self.0.is_multiple_of(denom) => {}
            Ok(denom) => *self = self.and(Self(denom)),
            Err(_) => *self = Self::TOO_FINE,
        }
    }

    /// Holds the times with a `denominator`, if there is one.
    pub(super) fn holding(denominator: Option<u32>) -> Self {
        Self::QUARTERS.and(denominator.map_or(Self::TOO_FINE, Self))
    }

    pub(super) fn of(times: impl Iterator<Item = Ratio>) -> Self {
        let mut grain = Self::QUARTERS;
        times.for_each(|time| grain.add(time));
        grain
    }

    /// The least common multiple.
    #[cold]
    pub(super) fn and(self, other: Self) -> Self {
        let divisor = gcd(self.0.into(), other.0.into()) as u32;
        let multiple = (self.0 / divisor.max(1)).checked_mul(other.0);
        multiple.filter(|&ticks| ticks <= 4 * MAX_PPQ).map_or(Self::TOO_FINE, Self)
    }

    pub(super) fn ppq(self) -> Option<u32> {
        (self.0 != 0).then_some(self.0 / 4)
    }

    pub(super) fn fits(self, ppq: u32) -> bool {
        self.ppq().is_some_and(|least| ppq.is_multiple_of(least))
    }
}
