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
}

/// The durations of a source that lists only exact ones, and where they have led.
#[derive(Clone, Debug)]
pub(super) struct TickTable {
    entries: Arc<Entries>,
    /// What is left of the cell being played.
    playing: Range<usize>,
    /// The last onset that it gave.
    onset: (Ratio, Ticks),
}

impl TickTable {
    /// The table for `listed` values times `unit`, if they are all exact, simple and above 0.
    pub(super) fn of(listed: &[Value], unit: Ratio, onset: Ratio) -> Option<Self> {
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
            playing: 0..0,
            onset: (onset, ticks(onset, per_whole)?),
        })
    }

    pub(super) fn drop_cell(&mut self) {
        self.playing = 0..0;
    }

    /// The step's duration, and the next onset unless that does not fit in a ratio.
    #[inline(always)]
    pub(super) fn advance(
        &mut self,
        source: &mut SourceState,
        step: &Step,
    ) -> Result<(Ratio, Option<Ratio>)> {
        let entries = &*self.entries;
        if self.playing.is_empty() {
            self.playing = entries.cells[source.pick(step)?].clone();
        }
        let (length, stride) = entries.durations[self.playing.start];
        self.playing.start += 1;
        let from = if step.time == self.onset.0 {
            Some(self.onset.1)
        } else {
            ticks(step.time, entries.per_whole.into())
        };
        let Some(from) = from.filter(|from| from.whole < FARTHEST) else {
            return Ok((length, step.time.checked_add(length)));
        };
        let carries = from.rest + stride.rest >= entries.per_whole;
        let rest = from.rest + stride.rest - u32::from(carries) * entries.per_whole;
        let whole = from.whole + stride.whole + i64::from(carries);
        let [numer, denom] = entries.fractions[rest as usize].map(i64::from);
        let next = Ratio::from_reduced(whole * denom + numer, denom);
        self.onset = (next, Ticks { whole, rest });
        Ok((length, Some(next)))
    }
}

/// `time` in ticks, if it falls on one.
#[cold]
fn ticks(time: Ratio, per_whole: i64) -> Option<Ticks> {
    let (whole, part) = (time.floor(), time.fract());
    ((0..FARTHEST).contains(&whole) && per_whole % part.denom() == 0)
        .then(|| Ticks { whole, rest: (part.numer() * (per_whole / part.denom())) as u32 })
}
