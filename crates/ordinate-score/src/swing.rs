//! Swing: a warp of time within each pair of units.

use ordinate_report::{Error, Result};
use ordinate_time::{Meters, Ratio};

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
    pairs: Option<Pairs>,
}

/// The pairs of some like bars from `start` to `end`. What is not a ratio is counted in ticks.
#[derive(Clone, Debug)]
struct Pairs {
    start: Ratio,
    end: Ratio,
    per_whole: i64,
    /// From the barline at or before time 0, had these bars always been there, to time 0.
    phase: i64,
    bar: i64,
    /// The part of a bar that swings.
    uneven: [i64; 2],
    unit: i64,
    /// The largest number that a term of a time is multiplied by.
    largest: i64,
    /// How far a moment is delayed for its distance from the nearer end of its pair.
    lag: Ratio,
}

impl Warp {
    pub(crate) fn new(swing: Swing) -> Self {
        Self { swing, pairs: None }
    }

    /// When the written `time` sounds, or `None` if that overflows.
    #[inline(always)]
    pub(crate) fn apply(&mut self, time: Ratio, meters: &Meters) -> Option<Ratio> {
        if !self.pairs.as_ref().is_some_and(|it| it.start <= time && time < it.end) {
            self.pairs = Pairs::around(time, meters, self.swing);
        }
        let pairs = self.pairs.as_ref()?;
        let fine = pairs.per_whole * pairs.lag.denom();
        // All is counted in ticks over the time's denominator, so only the result is reduced.
        macro_rules! swung {
            ($int:ty) => {{
                let scaled = |ticks: i64| <$int>::from(ticks) * <$int>::from(time.denom());
                let counted = |per_whole: i64| <$int>::from(per_whole) * <$int>::from(time.numer());
                let since_barline = counted(pairs.per_whole) + scaled(pairs.phase);
                // Where the whole bar swings, the pairs run on across the barlines.
                let is_all = pairs.uneven == [0, pairs.bar];
                let in_bar = if is_all { since_barline } else { since_barline % scaled(pairs.bar) };
                if !is_all && !(scaled(pairs.uneven[0])..scaled(pairs.uneven[1])).contains(&in_bar)
                {
                    return Some(time);
                }
                let pair = 2 * scaled(pairs.unit);
                let delay =
                    (in_bar % pair).min(pair - in_bar % pair) * <$int>::from(pairs.lag.numer());
                (counted(fine) + delay, scaled(fine))
            }};
        }
        if (time.numer() | time.denom() | pairs.largest) >> 31 == 0 {
            let (numer, denom) = swung!(i64);
            Ratio::checked_new(numer, denom)
        } else {
            let (numer, denom) = swung!(i128);
            Ratio::from_wide(numer, denom)
        }
    }
}

impl Pairs {
    #[cold]
    fn around(time: Ratio, meters: &Meters, swing: Swing) -> Option<Self> {
        let bar = meters.bar(meters.bar_at(time)).ok()?;
        let (start, end, full) = (bar.start(), bar.end(), bar.meter().length());
        let origin = if bar.is_pickup() { end.checked_sub(full)? } else { start };
        let (pair, length) = (swing.unit.checked_mul(2)?, end.checked_sub(origin)?);
        let to = length.checked_sub(length.checked_rem_euclid(pair)?)?;
        let lag = swing.ratio.checked_mul(2)?.checked_sub(1)?;
        // A pickup can start inside a pair, which a swing below 1/2 would draw before time 0.
        let missing = start.checked_sub(origin)?;
        let to_next_pair = (-missing).checked_rem_euclid(pair)?;
        let from = if lag.is_negative() { missing.checked_add(to_next_pair)? } else { missing };

        let lengths = [(-origin).checked_rem_euclid(full)?, full, from, to, swing.unit];
        let per_whole = lengths.iter().try_fold(1_i64, |common, length| {
            common.checked_mul(Ratio::new(common, length.denom()).denom())
        })?;
        let [phase, full, from, to, unit] =
            lengths.map(|it| Some(it.checked_mul(per_whole)?.numer()));
        let largest = per_whole
            .checked_mul(lag.denom())?
            .max(unit?.checked_mul(lag.numer().abs())?)
            .max(full?);

        let changes = meters.changes();
        let end = match changes.get(changes.partition_point(|(at, _)| *at <= start)) {
            _ if bar.length() != bar.meter().length() => end,
            Some(&(next, _)) => {
                meters.bar_start(meters.bar_at(next) - 1).map_or(end, |it| it.max(end))
            }
            None => Ratio::MAX,
        };
        Some(Self {
            start,
            end,
            per_whole,
            phase: phase?,
            bar: full?,
            uneven: [from?, to?],
            unit: unit?,
            largest,
            lag,
        })
    }
}
