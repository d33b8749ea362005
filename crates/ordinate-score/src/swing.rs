//! Swing: a warp of time within each pair of units.

use ordinate_report::{Error, Result};
use ordinate_time::{Bar, Meters, Ratio};

/// Uneven pairs: each pair of units, counted from the barline, has its midpoint moved.
///
/// A pair that the next barline cuts short stays even. A pickup swings as the end of a full bar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Swing {
    ratio: Ratio,
    unit: Ratio,
}

impl Swing {
    /// Puts the midpoint of each pair of `unit`s at `ratio` of the pair. Jazz eighths are 2/3 and 1/8.
    ///
    /// # Errors
    /// If the ratio is not between 0 and 1, or the unit is not above 0.
    pub fn new(ratio: Ratio, unit: Ratio) -> Result<Self> {
        if !ratio.is_positive() || ratio >= Ratio::ONE {
            return Err(Error::new(format!("swing must lie between 0 and 1, not at {ratio}"))
                .help(
                    "it is the first note's share of a pair: 1/2 is even, 2/3 is triplet swing",
                ));
        }
        if !unit.is_positive() {
            return Err(Error::new(format!("the swing's unit must be above 0, not {unit}"))
                .help("to swing eighth notes, write 1/8"));
        }
        Ok(Self { ratio, unit })
    }

    /// The first note's share of a pair.
    pub fn ratio(self) -> Ratio {
        self.ratio
    }

    /// The written length of each note of a pair.
    pub fn unit(self) -> Ratio {
        self.unit
    }

    /// Whether it moves nothing.
    pub(crate) fn is_even(self) -> bool {
        self.ratio.denom() == 2
    }
}

/// A swing applied to a score's bars. It remembers the last bar that it met.
#[derive(Clone, Debug)]
pub(crate) struct Warp {
    swing: Swing,
    bar: Option<Pairs>,
}

/// One bar's pairs, which count from `origin` and swing from `uneven_from` to `even_from`.
#[derive(Clone, Debug)]
struct Pairs {
    start: Ratio,
    end: Ratio,
    origin: Ratio,
    uneven_from: Ratio,
    even_from: Ratio,
    pair: Ratio,
    /// How far a moment is delayed for its distance from the nearer end of its pair.
    lag: Ratio,
}

impl Warp {
    pub(crate) fn new(swing: Swing) -> Self {
        Self { swing, bar: None }
    }

    /// When the written `time` sounds, or `None` if that overflows.
    pub(crate) fn apply(&mut self, time: Ratio, meters: &Meters) -> Option<Ratio> {
        if !self.bar.as_ref().is_some_and(|bar| bar.start <= time && time < bar.end) {
            self.bar = Pairs::of(&meters.bar(meters.bar_at(time)).ok()?, self.swing);
        }
        let bar = self.bar.as_ref()?;
        if time < bar.uneven_from || time >= bar.even_from {
            return Some(time);
        }
        let since = time.checked_sub(bar.origin)?.checked_rem_euclid(bar.pair)?;
        let nearer = if since <= self.swing.unit { since } else { bar.pair.checked_sub(since)? };
        time.checked_add(nearer.checked_mul(bar.lag)?)
    }
}

impl Pairs {
    fn of(bar: &Bar, swing: Swing) -> Option<Self> {
        let (start, end) = (bar.start(), bar.end());
        let origin = if bar.is_pickup() { end.checked_sub(bar.meter().length())? } else { start };
        let pair = swing.unit.checked_mul(2)?;
        let even_from = end.checked_sub(end.checked_sub(origin)?.checked_rem_euclid(pair)?)?;
        let lag = swing.ratio.checked_mul(2)?.checked_sub(1)?;
        // A pickup can start inside a pair, which a swing below 1/2 would draw before time 0.
        let to_next_pair = origin.checked_sub(start)?.checked_rem_euclid(pair)?;
        let uneven_from = if lag.is_negative() { start.checked_add(to_next_pair)? } else { start };
        Some(Self { start, end, origin, uneven_from, even_from, pair, lag })
    }
}
