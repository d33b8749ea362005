//! Scales: patterns of pitches that repeat at a period, in any tuning.

mod named;

use std::sync::Arc;

use ordinate_report::{Error, Result};
use ordinate_time::Ratio;

use crate::pitch::{FARTHEST, MICRO, floor, to_micro};
use crate::{IntoPitch, Pitch, Spelling};

/// The most degrees in one period.
const MOST_DEGREES: usize = 1_000_000;
/// The narrowest period, in semitones: the step that pitches are held in.
const NARROWEST_PERIOD: f64 = 1.0 / MICRO as f64;
/// The widest period or interval, in semitones, that keeps pitches exact.
const WIDEST_INTERVAL: f64 = 1e9;
/// More than the rounding error of a pitch in semitones, and much less than its step.
const ROUNDING: f64 = 1e-9;

/// Pitches that repeat at a period, numbered by degree. Degree 0 is the root, and negative degrees
/// lie in the periods before it. A clone is cheap.
///
/// It reads `D dorian`, whose root is in octave 4, and `D3 dorian`.
///
/// ```
/// # use ordinate_score::{Scale, pitches::*};
/// let dorian: Scale = "D dorian".parse()?;
/// assert_eq!((dorian.pitch_of(2)?, dorian.pitch_of(-1)?), (F4, C4));
/// assert_eq!(dorian.nearest(66.4), G4);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Scale(Arc<Pattern>);

#[derive(Debug, PartialEq)]
struct Pattern {
    root: f64,
    /// Negative in a scale that descends.
    period: f64,
    /// As given, which may be in any order.
    degrees: Vec<Degree>,
    /// The different pitches in the period above the root, rising, and one more at each end.
    rungs: Vec<Rung>,
    /// Where one rung stops being the nearest and the next starts.
    midpoints: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Degree {
    /// Semitones above the root.
    offset: f64,
    spelling: Option<Spelling>,
}

/// The degree at `index`, moved by `periods` to lie `height` semitones above the root.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Rung {
    height: f64,
    index: usize,
    periods: i64,
}

impl Scale {
    /// The most degrees in one period.
    #[doc(hidden)]
    pub const MOST_DEGREES: usize = MOST_DEGREES;

    /// The scale that climbs from `root` by `steps` in semitones, and then repeats.
    ///
    /// # Errors
    /// If there is no step, or one is not above 0.
    pub fn from_steps(
        root: impl IntoPitch,
        steps: impl IntoIterator<Item = impl Into<f64>>,
    ) -> Result<Self> {
        let mut height = 0.0;
        let heights = steps.into_iter().map(Into::into).map(|step: f64| {
            height += step;
            (step > 0.0).then_some(height).ok_or_else(|| {
                Error::new(format!("a scale's steps must be above 0, not {step}"))
                    .help("list the semitones from each degree to the next, as in `2 2 1 2 2 2 1`")
            })
        });
        Self::from_heights(root.into_pitch()?, heights)
    }

    /// The scale with these frequency ratios to `root`. The last is the period.
    ///
    /// # Errors
    /// If there is no ratio, one is not above 0, or the last is 1.
    pub fn from_ratios(
        root: impl IntoPitch,
        ratios: impl IntoIterator<Item = impl Into<Ratio>>,
    ) -> Result<Self> {
        let heights = ratios.into_iter().map(Into::into).map(|ratio: Ratio| {
            ratio.is_positive().then(|| 12.0 * libm::log2(ratio.to_f64())).ok_or_else(|| {
                Error::new(format!("a scale's ratios must be above 0, not {ratio}"))
                    .help("a pitch below the root has a ratio below 1, such as `3/4`")
            })
        });
        Self::from_heights(root.into_pitch()?, heights)
    }

    /// The scale with degrees these `cents` above `root`. The last is the period.
    ///
    /// # Errors
    /// If there is no value, one is not finite, or the last is 0.
    pub fn from_cents(
        root: impl IntoPitch,
        cents: impl IntoIterator<Item = impl Into<f64>>,
    ) -> Result<Self> {
        let heights = cents.into_iter().map(|cents| Ok(cents.into() / 100.0));
        Self::from_heights(root.into_pitch()?, heights)
    }

    /// The octave in `divisions` equal steps.
    ///
    /// # Errors
    /// If `divisions` is 0 or more than a million.
    pub fn equal(root: impl IntoPitch, divisions: u32) -> Result<Self> {
        if !(1..=MOST_DEGREES).contains(&(divisions as usize)) {
            return Err(Error::new(format!("an octave cannot have {divisions} equal steps"))
                .help(format!("give from 1 to {MOST_DEGREES}")));
        }
        let heights = (1..=divisions).map(|k| Ok(12.0 * f64::from(k) / f64::from(divisions)));
        Self::from_heights(root.into_pitch()?, heights)
    }

    /// The pitches whose semitones above `root`, modulo `period`, are among `members`: a sieve.
    /// Degree 0 is the first of them at or above the root.
    ///
    /// # Errors
    /// If there is no member, or the period is not above 0.
    pub fn from_residues(
        root: impl IntoPitch,
        period: i64,
        members: impl IntoIterator<Item = i64>,
    ) -> Result<Self> {
        if period < 1 {
            return Err(Error::new(format!("a sieve's period must be above 0, not {period}")));
        }
        let members = members.into_iter().take(MOST_DEGREES + 1);
        let mut members: Vec<i64> = members.map(|member| member.rem_euclid(period)).collect();
        check_size(members.len())?;
        members.sort_unstable();
        members.dedup();
        let offsets = members.into_iter().map(|member| member as f64);
        Self::from_offsets(root.into_pitch()?.semitones(), offsets, period as f64)
    }

    /// The scale whose degrees from 0 on lie `offsets` above `root`, all in semitones.
    #[doc(hidden)]
    pub fn from_offsets(
        root: f64,
        offsets: impl IntoIterator<Item = f64>,
        period: f64,
    ) -> Result<Self> {
        let degrees = offsets.into_iter().map(|offset| Degree { offset, spelling: None });
        Self::build(root, degrees.take(MOST_DEGREES + 1).collect(), period)
    }

    /// From the semitones above `root` of degree 1, degree 2 and so on up to the period.
    fn from_heights(root: Pitch, heights: impl Iterator<Item = Result<f64>>) -> Result<Self> {
        let mut heights = heights.take(MOST_DEGREES + 1).collect::<Result<Vec<f64>>>()?;
        check_size(heights.len())?;
        let period = heights.pop().unwrap_or_default();
        Self::from_offsets(root.semitones(), [0.0].into_iter().chain(heights), period)
    }

    fn build(root: f64, degrees: Vec<Degree>, period: f64) -> Result<Self> {
        check_size(degrees.len())?;
        let mut intervals = degrees.iter().map(|degree| degree.offset).chain([period, root]);
        if let Some(wide) = intervals.find(|wide| wide.is_nan() || wide.abs() > WIDEST_INTERVAL) {
            return Err(Error::new(format!("a scale cannot span {wide:?} semitones"))
                .help(format!("keep each interval within {WIDEST_INTERVAL} semitones")));
        }
        if period.abs() < NARROWEST_PERIOD {
            return Err(Error::new("the scale's period is a unison, so it cannot repeat").help(
                "leave out the root and end with the period: for an octave, 2/1 or 1200 cents",
            ));
        }
        let rungs = rungs(&degrees, period);
        let midpoint = |pair: &[Rung]| pair[0].height.midpoint(pair[1].height) - ROUNDING;
        let midpoints = rungs.windows(2).map(midpoint).collect();
        Ok(Self(Arc::new(Pattern { root, period, degrees, rungs, midpoints })))
    }

    /// The scale of these pitches, rising from the first, in every octave.
    pub(crate) fn from_pitches(pitches: &[Pitch]) -> Result<Self> {
        let root = pitches.first().map_or(0.0, |root| root.semitones());
        let degree =
            |pitch: &Pitch| Degree { offset: pitch.semitones() - root, spelling: pitch.spelling() };
        Self::build(root, pitches.iter().map(degree).collect(), 12.0)
    }

    /// The same pattern `semitones` higher, with each name `fifths` fifths higher.
    pub(crate) fn moved(&self, semitones: f64, fifths: i32) -> Self {
        let Pattern { root, period, degrees, rungs, midpoints } = &*self.0;
        let root = root + semitones;
        let respelled = |&Degree { offset, spelling }: &Degree| {
            let name = spelling.map(|name| name.moved(fifths));
            let pitch = to_micro((root + offset).rem_euclid(12.0)).map(Pitch::from_micro);
            Degree {
                offset,
                spelling: pitch.and_then(|pitch| pitch.with_spelling(name).spelling()),
            }
        };
        let degrees = degrees.iter().map(respelled).collect();
        let (rungs, midpoints) = (rungs.clone(), midpoints.clone());
        Self(Arc::new(Pattern { root, period: *period, degrees, rungs, midpoints }))
    }

    /// How many degrees a period has.
    pub fn size(&self) -> usize {
        self.0.degrees.len()
    }

    /// The semitones from any degree to the one [`size`](Self::size) later.
    pub fn period(&self) -> f64 {
        self.0.period
    }

    /// The pitch of `degree`.
    ///
    /// # Errors
    /// If it lies more than 2000 semitones from key 0.
    #[inline]
    pub fn pitch_of(&self, degree: i64) -> Result<Pitch> {
        let size = self.size() as i64;
        self.0.pitch(degree.rem_euclid(size) as usize, degree.div_euclid(size)).ok_or_else(|| {
            Error::new(format!("degree {degree} of the scale is far outside the keys 0 to 127"))
                .help("degrees count steps of the scale from its root, which is 0")
        })
    }

    /// The scale's pitch nearest to `semitones`; midway between two, the higher. Where that is
    /// too far out to be a pitch, or `semitones` is not a number, the result is not playable.
    #[inline]
    pub fn nearest(&self, semitones: f64) -> Pitch {
        let (index, periods) = self.0.nearest(semitones);
        self.0
            .pitch(index, periods)
            .filter(|_| semitones.abs() <= FARTHEST)
            .unwrap_or_else(|| Pitch::from_micro(FARTHEST.copysign(semitones) as i32 * MICRO))
    }

    /// The degree of the pitch [`nearest`](Self::nearest) to `semitones`.
    pub fn nearest_degree(&self, semitones: f64) -> i64 {
        self.0.degree(self.0.nearest(semitones))
    }

    /// The degree of the scale's highest pitch that is at or below `pitch`.
    pub fn degree_below(&self, pitch: Pitch) -> i64 {
        // A degree that rounds to this pitch is at it, not above it.
        let (height, periods) = self.0.fold(pitch.semitones() + NARROWEST_PERIOD / 2.0 + ROUNDING);
        let rung = self.0.rungs[self.0.rungs[1..].partition_point(|rung| rung.height <= height)];
        self.0.degree((rung.index, rung.periods + periods))
    }
}

impl Pattern {
    #[inline]
    fn pitch(&self, index: usize, periods: i64) -> Option<Pitch> {
        let Degree { offset, spelling } = self.degrees[index];
        let micro = to_micro(self.root + (offset + periods as f64 * self.period))?;
        Some(Pitch::spelled(micro, spelling))
    }

    fn degree(&self, (index, periods): (usize, i64)) -> i64 {
        periods.saturating_mul(self.degrees.len() as i64).saturating_add(index as i64)
    }

    /// Splits a pitch into its height within the period above the root, and whole periods.
    #[inline]
    fn fold(&self, semitones: f64) -> (f64, i64) {
        let above = semitones.clamp(-FARTHEST, FARTHEST) - self.root;
        let turns = floor(above / self.period.abs());
        (above - turns as f64 * self.period.abs(), if self.period < 0.0 { -turns } else { turns })
    }

    #[inline]
    fn nearest(&self, semitones: f64) -> (usize, i64) {
        let (height, periods) = self.fold(semitones);
        let rung = &self.rungs[self.midpoints.partition_point(|&midpoint| midpoint <= height)];
        (rung.index, rung.periods + periods)
    }
}

fn rungs(degrees: &[Degree], period: f64) -> Vec<Rung> {
    let moved = |rung: Rung, turns: i64| Rung {
        height: rung.height + turns as f64 * period.abs(),
        periods: rung.periods + if period < 0.0 { -turns } else { turns },
        ..rung
    };
    let folded = |(index, &Degree { offset, .. })| {
        moved(Rung { height: offset, index, periods: 0 }, -floor(offset / period.abs()))
    };
    let mut rungs: Vec<Rung> = degrees.iter().enumerate().map(folded).collect();
    rungs.sort_by(|a, b| a.height.total_cmp(&b.height));
    rungs.dedup_by(|later, earlier| later.height - earlier.height < ROUNDING);
    let (below, above) = (moved(rungs[rungs.len() - 1], -1), moved(rungs[0], 1));
    [below].into_iter().chain(rungs).chain([above]).collect()
}

fn check_size(degrees: usize) -> Result<()> {
    match degrees {
        0 => Err(Error::new("the scale has no pitches").help("give it at least one")),
        1..=MOST_DEGREES => Ok(()),
        _ => Err(Error::new(format!("a scale can have at most {MOST_DEGREES} degrees"))),
    }
}
