//! The scale itself: its degrees, and the search for the one near a pitch.

use std::sync::{Arc, OnceLock};

use ordinate_report::{Error, Result};
use ordinate_time::Ratio;

use super::snap::Snap;
use crate::pitch::{FARTHEST, MICRO, floor, to_micro};
use crate::{IntoPitch, Pitch, Spelling};

/// The most degrees in one period.
const MAX_DEGREES: usize = 1_000_000;
/// The narrowest period, in semitones: the step that pitches are held in.
const MIN_PERIOD: f64 = 1.0 / MICRO as f64;
/// The widest period or interval, in semitones, that keeps pitches exact.
const MAX_INTERVAL: f64 = 1e9;
/// More than the rounding error of a pitch in semitones, and much less than its step.
const ROUNDING: f64 = 1e-9;
/// A degree within this many semitones of a pitch rounds to it.
const SAME_PITCH: f64 = MIN_PERIOD / 2.0 + ROUNDING;

/// How many quarter tones the keys span.
const QUARTER_TONES: usize = 256;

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
    nearest: Nearest,
}

/// For each quarter tone of the keys, once it is asked for: the pitch that all of it is nearest to, if there is one.
#[derive(Default)]
struct Nearest(OnceLock<Box<[OnceLock<Option<Pitch>>; QUARTER_TONES]>>);

impl PartialEq for Nearest {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl std::fmt::Debug for Nearest {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("..")
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Degree {
    /// Semitones above the root.
    pub(super) offset: f64,
    pub(super) spelling: Option<Spelling>,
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
    pub const MOST_DEGREES: usize = MAX_DEGREES;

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
        if !(1..=MAX_DEGREES).contains(&(divisions as usize)) {
            return Err(Error::new(format!("an octave cannot have {divisions} equal steps"))
                .help(format!("give from 1 to {MAX_DEGREES}")));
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
        let members = members.into_iter().take(MAX_DEGREES + 1);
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
        Self::build(root, degrees.take(MAX_DEGREES + 1).collect(), period)
    }

    /// From the semitones above `root` of degree 1, degree 2 and so on up to the period.
    fn from_heights(root: Pitch, heights: impl Iterator<Item = Result<f64>>) -> Result<Self> {
        let mut heights = heights.take(MAX_DEGREES + 1).collect::<Result<Vec<f64>>>()?;
        check_size(heights.len())?;
        let period = heights.pop().unwrap_or_default();
        Self::from_offsets(root.semitones(), [0.0].into_iter().chain(heights), period)
    }

    pub(super) fn build(root: f64, degrees: Vec<Degree>, period: f64) -> Result<Self> {
        check_size(degrees.len())?;
        let mut intervals = degrees.iter().map(|degree| degree.offset).chain([period, root]);
        if let Some(wide) = intervals.find(|wide| wide.is_nan() || wide.abs() > MAX_INTERVAL) {
            return Err(Error::new(format!("a scale cannot span {wide:?} semitones"))
                .help(format!("keep each interval within {MAX_INTERVAL} semitones")));
        }
        if period.abs() < MIN_PERIOD {
            return Err(Error::new("the scale's period is a unison, so it cannot repeat").help(
                "leave out the root and end with the period: for an octave, 2/1 or 1200 cents",
            ));
        }
        Ok(Self::assemble(root, degrees, period))
    }

    fn assemble(root: f64, degrees: Vec<Degree>, period: f64) -> Self {
        let rungs = rungs(&degrees, period);
        let midpoint = |pair: &[Rung]| pair[0].height.midpoint(pair[1].height) - ROUNDING;
        let midpoints = rungs.windows(2).map(midpoint).collect();
        Self(Arc::new(Pattern {
            root,
            period,
            degrees,
            rungs,
            midpoints,
            nearest: Nearest::default(),
        }))
    }

    /// The scale of these pitches in every octave. There is at least one, and all lie in one octave.
    pub(crate) fn from_pitches(mut pitches: Vec<Pitch>) -> Self {
        pitches.sort();
        pitches.dedup();
        let root = pitches[0].semitones();
        let degree =
            |pitch: &Pitch| Degree { offset: pitch.semitones() - root, spelling: pitch.spelling() };
        Self::assemble(root, pitches.iter().map(degree).collect(), 12.0)
    }

    /// The same pattern `semitones` higher, with each name `fifths` fifths higher.
    pub(crate) fn moved(&self, semitones: f64, fifths: i32) -> Self {
        let Pattern { root, period, degrees, rungs, midpoints, .. } = &*self.0;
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
        Self(Arc::new(Pattern {
            root,
            period: *period,
            degrees,
            rungs,
            midpoints,
            nearest: Nearest::default(),
        }))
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
    pub fn nearest(&self, semitones: f64) -> Pitch {
        self.0.pitch_near(self.0.nearest(semitones), semitones)
    }

    /// As [`nearest`](Self::nearest), and quicker where it is asked often.
    #[doc(hidden)]
    #[inline(always)]
    pub fn nearest_to(&self, pitch: Pitch) -> Pitch {
        const WIDTH: i32 = MICRO / 2;
        let known = self.0.nearest.0.get_or_init(|| Box::new([const { OnceLock::new() }; _]));
        let quarter = pitch.micro() as u32 / WIDTH as u32;
        let nearest = |micro: i32| self.nearest(Pitch::from_micro(micro).semitones());
        let for_all = || {
            let [low, high] = [0, WIDTH - 1].map(|above| nearest(quarter as i32 * WIDTH + above));
            (low == high && low.spelling() == high.spelling()).then_some(low)
        };
        match known.get(quarter as usize).map(|known| known.get_or_init(for_all)) {
            Some(&Some(known)) => known,
            _ => nearest(pitch.micro()),
        }
    }

    /// The scale's pitch that `semitones` goes to. As with [`nearest`](Self::nearest), the result is
    /// not playable where there is no such pitch.
    ///
    /// ```
    /// # use ordinate_score::{Scale, pitches::*, theory::Snap};
    /// let scale: Scale = "C major".parse()?;
    /// assert_eq!([scale.snap(66, Snap::Down), scale.snap(G4, Snap::Down)], [F4, G4]);
    /// assert_eq!([scale.snap(66, Snap::Below), scale.snap(G4, Snap::Below)], [F4, F4]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    #[inline]
    pub fn snap(&self, semitones: impl Into<f64>, snap: Snap) -> Pitch {
        let semitones = semitones.into();
        let place = match snap {
            Snap::Nearest => self.0.nearest(semitones),
            Snap::Down => self.0.beside(semitones + SAME_PITCH, 0),
            Snap::Above => self.0.beside(semitones + SAME_PITCH, 1),
            Snap::Below => self.0.beside(semitones - SAME_PITCH, 0),
            Snap::Up => self.0.beside(semitones - SAME_PITCH, 1),
        };
        self.0.pitch_near(place, semitones)
    }

    /// The degree of the pitch [`nearest`](Self::nearest) to `semitones`.
    pub fn nearest_degree(&self, semitones: f64) -> i64 {
        self.0.degree(self.0.nearest(semitones))
    }

    /// The degree of the scale's highest pitch that is at or below `pitch`.
    pub fn degree_below(&self, pitch: Pitch) -> i64 {
        self.0.degree(self.0.beside(pitch.semitones() + SAME_PITCH, 0))
    }

    /// Whether `pitch` is one of the scale's, however it is spelled.
    ///
    /// ```
    /// # use ordinate_score::{Scale, pitches::*};
    /// let scale: Scale = "D major".parse()?;
    /// assert!(scale.contains(Fs2) && !scale.contains(F4));
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    #[inline]
    pub fn contains(&self, pitch: Pitch) -> bool {
        self.nearest(pitch.semitones()) == pitch
    }

    /// The same scale, moved by whole periods so that degree 0 lies in the period from `anchor` up.
    ///
    /// ```
    /// # use ordinate_score::{Scale, pitches::*};
    /// let scale: Scale = "D major".parse()?;
    /// assert_eq!(scale.anchored(E2).pitch_of(0)?, D3);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    #[must_use]
    pub fn anchored(&self, anchor: Pitch) -> Self {
        let (first, period) = (self.0.root + self.0.degrees[0].offset, self.0.period.abs());
        match -floor((first - anchor.semitones() + SAME_PITCH) / period) {
            0 => self.clone(),
            periods => self.moved(periods as f64 * period, 0),
        }
    }

    /// The pitch that stands in `target` where `pitch` stands in this scale.
    ///
    /// It keeps its degree, and off the scale its distance from the degree below. If the scales
    /// differ in size, it goes to the tone nearest its distance above the root, in the same octave
    /// or other period.
    ///
    /// ```
    /// # use ordinate_score::{Scale, pitches::*};
    /// let (major, minor): (Scale, Scale) = ("D major".parse()?, "D minor".parse()?);
    /// assert_eq!(major.map_into(Fs5, &minor)?, F5);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the result lies more than 2000 semitones from key 0.
    pub fn map_into(&self, pitch: Pitch, target: &Self) -> Result<Pitch> {
        if self.size() != target.size() {
            let above = pitch.semitones() - self.pitch_of(0)?.semitones();
            let periods = floor((above + SAME_PITCH) / self.period().abs()) as f64;
            let height = above + periods * (target.period().abs() - self.period().abs());
            let semitones = Pitch::new(target.pitch_of(0)?.semitones() + height)?.semitones();
            return target.pitch_of(target.nearest_degree(semitones));
        }
        let degree = self.degree_below(pitch);
        let (from, to) = (self.pitch_of(degree)?, target.pitch_of(degree)?);
        if pitch == from {
            return Ok(to);
        }
        let moved = Pitch::new(to.semitones() + pitch.semitones() - from.semitones())?;
        // It is spelled against its new degree as it was against the old, unless that is rare.
        let name = || {
            let fifths = pitch.spelling()?.fifths() - from.spelling()?.fifths();
            Some(to.spelling()?.moved(fifths.into()))
        };
        Ok(moved.with_spelling(name().filter(|name| name.alter().abs() < 2)))
    }
}

impl Pattern {
    #[inline]
    fn pitch(&self, index: usize, periods: i64) -> Option<Pitch> {
        let Degree { offset, spelling } = self.degrees[index];
        let micro = to_micro(self.root + (offset + periods as f64 * self.period))?;
        Some(Pitch::spelled(micro, spelling))
    }

    /// The pitch at a place that was found for `semitones`, or else one that is not playable.
    #[inline]
    fn pitch_near(&self, (index, periods): (usize, i64), semitones: f64) -> Pitch {
        self.pitch(index, periods)
            .filter(|_| semitones.abs() <= FARTHEST)
            .unwrap_or_else(|| Pitch::from_micro(FARTHEST.copysign(semitones) as i32 * MICRO))
    }

    /// The highest pitch at or below `semitones`, or with a `step` of 1 the one after it.
    #[inline]
    fn beside(&self, semitones: f64, step: usize) -> (usize, i64) {
        let (height, periods) = self.fold(semitones);
        let within = &self.rungs[1..self.rungs.len() - 1];
        let rung = &self.rungs[within.partition_point(|rung| rung.height <= height) + step];
        (rung.index, rung.periods + periods)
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
        1..=MAX_DEGREES => Ok(()),
        _ => Err(Error::new(format!("a scale can have at most {MAX_DEGREES} degrees"))),
    }
}
