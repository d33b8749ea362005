//! Listed durations as ticks on their common denominator, so that an onset costs no division.

use std::ops::Range;
use std::sync::Arc;

use ordinate_chance::Step;
use ordinate_report::Result;
use ordinate_time::{Ratio, Value};

use crate::source::SourceState;

/// The largest common denominator, and the most listed durations, that are worth a table.
const MAX_TABLE: i64 = 1 << 13;
/// A count of whole notes so far from the end of 64 bits that no sum or product here can overflow.
const FARTHEST: i64 = 1 << 40;
/// How many cells are drawn ahead, where they depend on no step.
const AHEAD: usize = 64;

/// A time as whole notes and further ticks.
#[derive(Clone, Copy, Debug)]
struct Ticks {
    whole: i64,
    rest: u32,
}

#[derive(Debug)]
struct Entries {
    per_whole: u32,
    /// For each listed value, its durations among `durations`: one, or those of a cell.
    cells: Box<[Range<usize>]>,
    durations: Box<[(Ratio, Ticks)]>,
    /// Each count of ticks within a whole note, as a reduced fraction.
    fractions: Box<[[u32; 2]]>,
    draws_ahead: bool,
}

/// How far the durations have been read.
#[derive(Clone, Debug, Default)]
struct Reader {
    /// What is left of the cell being played.
    playing: Range<usize>,
    /// Cells that have been drawn ahead, the next one last.
    ahead: Vec<usize>,
}

/// The durations of a source that lists only exact ones, and where they have led.
#[derive(Clone, Debug)]
pub(super) struct TickTable {
    entries: Arc<Entries>,
    reader: Reader,
    /// The last onset that it gave.
    onset: (Ratio, Ticks),
}

impl TickTable {
    /// The table for the values that `source` lists, times `unit`, if they are all exact, simple and above 0.
    pub(super) fn of(source: &mut SourceState, unit: Ratio, onset: Ratio) -> Option<Self> {
        let draws_ahead = source.running.picks(&mut []);
        let listed = source.running.listed();
        let exact = |value: &Value| {
            value
                .ratio()?
                .checked_mul(unit)
                .filter(|length| length.is_positive() && value.tag() == 0)
        };
        let is_small = (1..=MAX_TABLE as usize).contains(&listed.len())
            && listed.iter().all(|value| (1..=256).contains(&value.flat().len()));
        let lengths: Vec<Ratio> = is_small
            .then_some(listed)?
            .iter()
            .flat_map(Value::flat)
            .map(exact)
            .collect::<Option<_>>()?;
        let widen = |common: i64, time: &Ratio| {
            common
                .checked_mul(Ratio::new(common, time.denom()).denom())
                .filter(|&common| common <= MAX_TABLE)
        };
        let per_whole = lengths.iter().chain([&onset]).try_fold(1, widen)?;
        let mut end = 0;
        let cell = |value: &Value| {
            end += value.flat().len();
            end - value.flat().len()..end
        };
        let entries = Entries {
            per_whole: per_whole as u32,
            draws_ahead,
            cells: listed.iter().map(cell).collect(),
            durations: lengths
                .iter()
                .map(|&length| Some((length, ticks(length, per_whole)?)))
                .collect::<Option<_>>()?,
            fractions: (0..per_whole)
                .map(|rest| Ratio::new(rest, per_whole))
                .map(|part| [part.numer() as u32, part.denom() as u32])
                .collect(),
        };
        Some(Self {
            entries: Arc::new(entries),
            reader: Reader::default(),
            onset: (onset, ticks(onset, per_whole)?),
        })
    }

    pub(super) fn drop_cell(&mut self) {
        self.reader.playing = 0..0;
    }

    /// The step's duration, and the next onset unless that does not fit in a ratio.
    #[inline(always)]
    pub(super) fn advance(
        &mut self,
        source: &mut SourceState,
        step: &Step,
    ) -> Result<(Ratio, Option<Ratio>)> {
        let (length, stride) = self.entries.next(&mut self.reader, source, step)?;
        let Some(from) = self.ticks_at(step.time) else {
            return Ok((length, step.time.checked_add(length)));
        };
        self.onset = self.entries.add(from, stride);
        Ok((length, Some(self.onset.0)))
    }

    /// Makes steps from `step` on, and tells `take` the onset, the duration and the next onset of
    /// each, until that returns false. It leaves `step` at the last of them.
    #[inline(always)]
    pub(super) fn advance_while(
        &mut self,
        source: &mut SourceState,
        step: &mut Step,
        mut take: impl FnMut(Ratio, Ratio, Ratio) -> bool,
    ) -> Option<()> {
        let (entries, mut from) = (&*self.entries, self.ticks_at(step.time)?);
        let mut reader = std::mem::take(&mut self.reader);
        while from.whole < FARTHEST {
            let (length, stride) = entries.next(&mut reader, source, step).ok()?;
            let (next, ticks) = entries.add(from, stride);
            if !take(step.time, length, next) {
                (self.reader, self.onset) = (reader, (next, ticks));
                return Some(());
            }
            (step.time, step.number, from) = (next, step.number + 1, ticks);
        }
        None
    }

    #[inline(always)]
    fn ticks_at(&self, time: Ratio) -> Option<Ticks> {
        let known = Some(self.onset.1).filter(|_| time == self.onset.0);
        known
            .or_else(|| ticks(time, self.entries.per_whole.into()))
            .filter(|it| it.whole < FARTHEST)
    }
}

impl Entries {
    /// The next duration of the cell that is playing, or of a new one.
    #[inline(always)]
    fn next(
        &self,
        Reader { playing, ahead }: &mut Reader,
        source: &mut SourceState,
        step: &Step,
    ) -> Result<(Ratio, Ticks)> {
        if playing.start >= playing.end {
            if ahead.is_empty() && self.draws_ahead {
                *ahead = draw_ahead(std::mem::take(ahead), source);
            }
            *playing = self.cells[ahead.pop().map_or_else(|| source.pick(step), Ok)?].clone();
        }
        playing.start += 1;
        Ok(self.durations[playing.start - 1])
    }

    #[inline(always)]
    fn add(&self, from: Ticks, stride: Ticks) -> (Ratio, Ticks) {
        let carries = from.rest + stride.rest >= self.per_whole;
        let rest = from.rest + stride.rest - u32::from(carries) * self.per_whole;
        let whole = from.whole + stride.whole + i64::from(carries);
        let [numer, denom] = self.fractions[rest as usize].map(i64::from);
        (Ratio::from_reduced(whole * denom + numer, denom), Ticks { whole, rest })
    }
}

#[inline(never)]
fn draw_ahead(mut cells: Vec<usize>, source: &mut SourceState) -> Vec<usize> {
    cells.resize(AHEAD, 0);
    source.running.picks(&mut cells);
    cells.reverse();
    cells
}

/// `time` in ticks, if it falls on one.
#[cold]
fn ticks(time: Ratio, per_whole: i64) -> Option<Ticks> {
    let (whole, part) = (time.floor(), time.fract());
    ((0..FARTHEST).contains(&whole) && per_whole % part.denom() == 0)
        .then(|| Ticks { whole, rest: (part.numer() * (per_whole / part.denom())) as u32 })
}
