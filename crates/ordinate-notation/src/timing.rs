//! Where each note of a part starts and ends on the page: its bar and tick.

use ordinate_score::Note;
use ordinate_time::Ratio;

use crate::bars::Bars;
use crate::limits::MAX_TUPLET_MULTIPLE;
use crate::rhythm::{EIGHTH, Instant, Quantiser, gcd, lcm};

/// Every unit has a multiple of this many ticks, so that a quadruplet's notes have whole ones.
const MIN_UNIT: i64 = 4;
const THIRTY_SECOND: i32 = EIGHTH / 4;
/// The share of a note's length by which its release may move to meet an onset or a barline.
const REACH: f64 = 0.22;

/// A bar, by its index, and a tick in it. The end of a bar is tick 0 of the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Spot(u64);

impl Spot {
    const TICK_BITS: u32 = 40;

    pub(crate) fn new(bar: usize, tick: i64) -> Self {
        Self((bar as u64) << Self::TICK_BITS | tick as u64)
    }

    /// The end of something at `tick` of a bar that ends at `barline`.
    pub(crate) fn ending(bar: usize, tick: i64, barline: i64) -> Self {
        if tick == barline { Self::new(bar + 1, 0) } else { Self::new(bar, tick) }
    }

    pub(crate) fn bar(self) -> usize {
        (self.0 >> Self::TICK_BITS) as usize
    }

    pub(crate) fn tick(self) -> i64 {
        (self.0 & ((1 << Self::TICK_BITS) - 1)) as i64
    }

    /// The last bar of something that ends here.
    pub(crate) fn bar_before(self) -> usize {
        Self(self.0.saturating_sub(1)).bar()
    }
}

/// When a note is written to sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Extent {
    pub(crate) start: Spot,
    pub(crate) end: Spot,
}

/// `units / divisor` units into the grid of a bar. An end on a barline is in the bar before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Moment {
    bar: u32,
    units: i32,
    divisor: i32,
    /// Whether the score's time for it is on no grid that a player counts.
    stray: bool,
}

/// The notes that quantising moved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Moves {
    pub(crate) count: usize,
    /// In whole notes.
    pub(crate) largest: f64,
    /// The index of the bar of the largest.
    pub(crate) bar: usize,
}

impl Moves {
    /// These and `other` together.
    pub(crate) fn and(self, other: Self) -> Self {
        let larger = if other.largest > self.largest { other } else { self };
        Self { count: self.count + other.count, ..larger }
    }
}

/// The written times of a part's notes.
pub(crate) struct Timing<'a> {
    bars: &'a Bars,
    notes: &'a [Note],
    budget: i32,
    /// The start and the end of each note in turn.
    moments: Vec<Moment>,
    /// For each bar, whether it is quantised.
    rough: Vec<bool>,
}

impl<'a> Timing<'a> {
    /// Takes each time as it is, but for the bars that have one that no tuplet reaches.
    pub(crate) fn new(bars: &'a Bars, notes: &'a [Note], budget: i32) -> Self {
        let rough = vec![false; bars.list.len()];
        let mut timing = Self { bars, notes, budget, moments: Vec::new(), rough };
        timing.moments.reserve(2 * notes.len());
        let (mut bar, mut last_end) = (0, None);
        for note in notes {
            let (onset, end) = (note.onset(), note.end());
            while bars.list[bar].end <= onset {
                bar += 1;
            }
            let start = match last_end {
                Some((time, moment @ Moment { bar: same, .. }))
                    if time == onset && same == bar as u32 =>
                {
                    moment
                }
                _ => timing.moment(bar, onset),
            };
            let later = if end <= bars.list[bar].end {
                0
            } else {
                bars.list[bar..].partition_point(|bar| bar.end < end)
            };
            let finish = timing.moment(bar + later, end);
            timing.moments.extend([start, finish]);
            last_end = Some((end, finish));
        }
        let too_fine = |unit: &i64| *unit > MIN_UNIT * MAX_TUPLET_MULTIPLE;
        let units = timing.units();
        timing.rough.iter_mut().zip(&units).for_each(|(rough, unit)| *rough |= too_fine(unit));
        timing.quantise(timing.rough.clone());
        timing
    }

    fn moment(&mut self, bar: usize, time: Ratio) -> Moment {
        let signature = self.bars.signature(bar);
        let exact = time.checked_sub(self.bars.list[bar].origin).and_then(|offset| {
            let common = gcd(offset.denom(), signature.units_per_whole);
            let divisor = i32::try_from(offset.denom() / common).ok()?;
            let writable = divisor % 2 == 1 && divisor <= self.budget / signature.tuplet.actual;
            writable
                .then(|| ((offset.numer() * (signature.units_per_whole / common)) as i32, divisor))
        });
        self.rough[bar] |= exact.is_none();
        let (units, divisor) = exact.unwrap_or((0, 1));
        let stray =
            exact.is_none() || divisor >= 9 || units % (THIRTY_SECOND << divisor.ilog2()) != 0;
        Moment { bar: bar as u32, units, divisor, stray }
    }

    /// For each bar, the ticks in a unit.
    pub(crate) fn units(&self) -> Vec<i64> {
        let mut units = vec![MIN_UNIT; self.bars.list.len()];
        for moment in &self.moments {
            let (unit, divisor) = (&mut units[moment.bar as usize], i64::from(moment.divisor));
            if divisor > 1 && *unit % divisor != 0 {
                *unit = lcm(*unit, divisor);
            }
        }
        units
    }

    /// The written extent of each note, given the [`units`](Self::units).
    pub(crate) fn extents(&self, units: &[i64]) -> Vec<Extent> {
        let spot = |moment: Moment| {
            let moment = self.past_barline(moment);
            let unit = units.get(moment.bar as usize).unwrap_or(&0);
            Spot::new(
                moment.bar as usize,
                i64::from(moment.units) * unit / i64::from(moment.divisor),
            )
        };
        let pairs = self.moments.as_chunks().0;
        pairs.iter().map(|&[start, end]| Extent { start: spot(start), end: spot(end) }).collect()
    }

    /// `moment`, or the start of the next bar if it is the end of its own.
    fn past_barline(&self, moment: Moment) -> Moment {
        let end = self.bars.signature(moment.bar as usize).grid.end();
        if moment.units == end * moment.divisor {
            Moment { bar: moment.bar + 1, units: 0, divisor: 1, ..moment }
        } else {
            moment
        }
    }

    /// Quantises each bar that is `chosen`, and each that shares a stray note with one of those.
    ///
    /// A slow line on a fine grid has bars whose few times some tuplet reaches by chance. Written
    /// exactly they are slivers that nobody can play, amid notes that have moved.
    pub(crate) fn quantise(&mut self, mut chosen: Vec<bool>) {
        if !chosen.contains(&true) {
            return;
        }
        let notes = self.moments.as_chunks().0.iter();
        for [start, end] in notes.clone().chain(notes.rev()).filter(|[a, b]| a.stray && b.stray) {
            let either = chosen[start.bar as usize] || chosen[end.bar as usize];
            (chosen[start.bar as usize], chosen[end.bar as usize]) = (either, either);
        }
        let in_chosen = |&index: &usize| chosen[self.moments[index].bar as usize];
        let entry = |index: usize| (self.moments[index].bar, self.time(index), index);
        let mut entries: Vec<_> = (0..self.moments.len()).filter(in_chosen).map(entry).collect();
        entries.sort_unstable();
        let mut quantiser = Quantiser::default();
        let mut instant_of = vec![0; self.moments.len()];
        for entries in entries.chunk_by(|a, b| a.0 == b.0) {
            let bar = entries[0].0;
            let signature = self.bars.signature(bar as usize);
            let mut instants = self.instants(entries, &mut instant_of);
            let budget = self.budget / signature.tuplet.actual;
            let mut onsets = entries.iter().filter(|&&(_, _, index)| index % 2 == 0);
            let counted = onsets.all(|&(_, _, index)| !self.moments[index].stray);
            let placed = quantiser.bar(&signature.grid, budget, counted, &mut instants);
            for &(_, _, index) in entries {
                let (units, divisor) = placed[instant_of[index]];
                let common = gcd(units, divisor);
                let (units, divisor) = ((units / common) as i32, (divisor / common) as i32);
                self.moments[index] = Moment { units, divisor, ..self.moments[index] };
            }
            self.rough[bar as usize] = true;
        }
        entries.iter().for_each(|&(_, _, index)| self.keep_a_length(index / 2));
    }

    /// The instants of the `entries` of one bar, after one for the start of the bar.
    fn instants(&self, entries: &[(u32, Ratio, usize)], instant_of: &mut [usize]) -> Vec<Instant> {
        let bar = entries[0].0;
        let signature = self.bars.signature(bar as usize);
        let (first, last) = (f64::from(signature.grid.start()), f64::from(signature.grid.end()));
        let instant = |position| Instant {
            position,
            is_onset: false,
            after: None,
            reach: f64::from(EIGHTH / 2),
        };
        let mut instants = vec![instant(first)];
        for together in entries.chunk_by(|a, b| a.1 == b.1) {
            let position = self.bars.position(bar as usize, together[0].1).clamp(first, last);
            let mut instant = instant(position);
            for &(_, _, index) in together {
                instant_of[index] = instants.len();
                if index % 2 == 0 {
                    instant.is_onset = true;
                    continue;
                }
                let start = self.moments[index - 1];
                let on_barline = self.past_barline(start).bar == bar;
                let after = if start.bar == bar {
                    Some(instant_of[index - 1])
                } else {
                    on_barline.then_some(0)
                };
                let length = self.notes[index / 2].duration().to_f64();
                instant.after = instant.after.max(after);
                instant.reach =
                    instant.reach.min(REACH * length * signature.units_per_whole as f64);
            }
            instants.push(instant);
        }
        instants
    }

    /// Gives one unit to a note that a crowded beat left with no length.
    fn keep_a_length(&mut self, note: usize) {
        let [start, end] = [0, 1].map(|side| self.past_barline(self.moments[2 * note + side]));
        if (start.bar, start.units, start.divisor) != (end.bar, end.units, end.divisor) {
            return;
        }
        let last = self.moments[2 * note + 1];
        let room = self.bars.signature(last.bar as usize).grid.end() * last.divisor - last.units;
        if room > 0 {
            self.moments[2 * note + 1].units += last.divisor;
        } else {
            self.moments[2 * note] = Moment { units: last.units - last.divisor, ..last };
        }
    }

    fn time(&self, index: usize) -> Ratio {
        let note = &self.notes[index / 2];
        if index.is_multiple_of(2) { note.onset() } else { note.end() }
    }

    /// The notes whose start or end is not where the score has it, if there are any.
    pub(crate) fn moves(&self) -> Option<Moves> {
        let distance = |index: usize| {
            let Moment { bar, units, divisor, .. } = self.moments[index];
            if !self.rough[bar as usize] {
                return None;
            }
            let per_whole = self.bars.signature(bar as usize).units_per_whole;
            let written = Ratio::new(units.into(), i64::from(divisor) * per_whole);
            let offset = self.time(index).checked_sub(self.bars.list[bar as usize].origin);
            let position = self.bars.position(bar as usize, self.time(index)) / per_whole as f64;
            (offset != Some(written)).then(|| ((position - written.to_f64()).abs(), bar as usize))
        };
        let moved = |note: usize| {
            let sides = [2 * note, 2 * note + 1].into_iter().filter_map(distance);
            let (largest, bar) = sides.max_by(|a, b| a.0.total_cmp(&b.0))?;
            Some(Moves { count: 1, largest, bar })
        };
        (0..self.notes.len()).filter_map(moved).reduce(Moves::and)
    }

    /// The written onset of each note.
    pub(crate) fn onsets(&self) -> Vec<Ratio> {
        let onset = |(moment, note): (&Moment, &Note)| {
            self.bars
                .time(moment.bar as usize, moment.units, moment.divisor)
                .unwrap_or(note.onset())
        };
        self.moments.iter().step_by(2).zip(self.notes).map(onset).collect()
    }
}
