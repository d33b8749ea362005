//! A contour in use, read on the clock of the place that declares it.

use std::sync::Arc;

use ordinate_chance::{Draw, Step};
use ordinate_report::{Limits, Result};
use ordinate_time::{Contour, ContourBuilder, Cursor, Curve, Meters, Ratio, Slope, Value};

use super::clock::Clock;
use super::stretch::Stretch;
use crate::bars::Bars;
use crate::value::{overflow, words};

/// The work of copying one meter, or counting the bars of one segment.
const COPY_WORK: usize = 8;
/// How many readings miss a contour's slope before another is made.
const MISSES: u8 = 16;

/// A contour with its bars counted, and the values that it lists.
#[derive(Debug)]
pub(crate) struct CountedContour {
    pub(crate) contour: Contour<f64>,
    /// In ascending order. Where the contour is at one of these, its value is exact.
    listed: Vec<(f64, Value)>,
}

impl CountedContour {
    pub(crate) fn new(written: &ContourBuilder, meters: &Meters) -> Result<Self> {
        let mut listed = Vec::new();
        let contour = written.resolve(meters, Curve::Linear, &mut |value| {
            let number = words::number(value)?;
            listed.push((number, value.clone()));
            Ok(number)
        })?;
        listed.sort_by(|a, b| a.0.total_cmp(&b.0));
        listed.dedup_by_key(|(number, _)| *number);
        for (_, value) in listed.iter_mut().filter(|(_, value)| value.number().is_none()) {
            *value = ordinate_score::Word::interpret(value);
        }
        Ok(Self { contour, listed })
    }
}

/// The meters of `bars`, laid as far as the times of `contour` reach when they count from `start`.
pub(crate) fn covering(
    contour: &ContourBuilder,
    bars: &Arc<Bars>,
    start: Ratio,
) -> Result<Arc<Meters>> {
    if let Bars::Growing(_) = **bars {
        let own = bars.starting_at(start)?;
        // A time with a mistake is reported when the contour is counted.
        contour.times().for_each(|(time, ..)| drop(own.position(time)));
    }
    bars.through(start)
}

/// How a step's time becomes a contour's.
#[derive(Clone, Debug)]
pub(crate) enum Timing {
    /// They are on one clock.
    Same,
    /// The contour is on the score's clock, and the step on this one.
    Score(Arc<Clock>),
    /// The contour counts from the start of the step's generator.
    Local,
    /// Likewise, in bars, which must be counted again for each start.
    LocalBars {
        written: Arc<ContourBuilder>,
        clock: Arc<Clock>,
        counted_from: Ratio,
        limits: Limits,
    },
}

/// A contour, and the place where it was last read.
#[derive(Clone, Debug)]
pub(crate) struct ContourReader {
    counted: Arc<CountedContour>,
    timing: Timing,
    cursor: Cursor,
    /// The segment that it is in, and how often it has been read without one.
    slope: Option<Slope>,
    misses: u8,
}

impl ContourReader {
    pub(crate) fn new(counted: Arc<CountedContour>, timing: Timing) -> Self {
        Self { counted, timing, cursor: Cursor::default(), slope: None, misses: 0 }
    }

    /// Its value at `time`, which is on no known slope.
    #[inline(never)]
    fn search(&mut self, time: Ratio) -> f64 {
        // A slope pays only if it is read often, so it is not made at each miss.
        self.misses = (self.misses + 1) % MISSES;
        if self.misses == 0 {
            self.slope = Slope::of(&self.counted.contour, time);
        }
        self.counted.contour.read(&mut self.cursor, time).unwrap_or_default()
    }

    fn time(&mut self, step: &Step) -> Result<Ratio> {
        match &mut self.timing {
            Timing::Same => return Ok(step.time),
            Timing::Score(clock) => return clock.score_time(step.time),
            Timing::LocalBars { written, clock, counted_from, limits }
                if *counted_from != step.start =>
            {
                let meters = covering(written, clock.bars(), step.start)?;
                let copied = meters.changes().len() + self.counted.contour.len();
                limits.work(copied * COPY_WORK).map_err(|error| error.instead("write the local contour in whole notes: its bars are counted again at each start"))?;
                self.counted =
                    Arc::new(CountedContour::new(written, &meters.starting_at(step.start)?)?);
                (*counted_from, self.cursor, self.slope) = (step.start, Cursor::default(), None);
            }
            Timing::Local | Timing::LocalBars { .. } => {}
        }
        step.time.checked_sub(step.start).ok_or_else(overflow)
    }

    /// The whole of it on the score's clock, if it neither loops nor is local. Steps are on `clock`.
    pub(crate) fn on_score_clock(&self, clock: &Clock) -> Option<Contour<f64>> {
        let contour = &self.counted.contour;
        match self.timing {
            _ if !self.is_fixed() => None,
            Timing::Same => clock.score_contour(contour).ok(),
            _ => Some(contour.clone()),
        }
    }

    /// The most segments that [`on_score_clock`](Self::on_score_clock) makes.
    pub(crate) fn segments_for(&self, clock: &Clock) -> usize {
        if self.is_fixed() { clock.segments_for(&self.counted.contour) } else { 0 }
    }

    /// Whether it lists a value that `is_wanted`.
    pub(crate) fn holds(&self, is_wanted: impl Fn(&Value) -> bool) -> bool {
        self.counted.listed.iter().any(|(_, value)| is_wanted(value))
    }

    /// Whether it neither loops nor is local.
    pub(crate) fn is_fixed(&self) -> bool {
        matches!(self.timing, Timing::Same | Timing::Score(_)) && !self.counted.contour.is_looping()
    }

    /// Whether its curves keep their form on the step's clock.
    pub(crate) fn keeps_form(&self) -> bool {
        !matches!(&self.timing, Timing::Score(clock) if clock.shift().is_none())
    }

    /// The stretch that holds `step`, on the step's clock. It ends after the step's time.
    pub(crate) fn stretch(&mut self, step: &Step) -> Result<Stretch> {
        let time = self.time(step)?;
        let stretch = Stretch::of(&self.counted.contour, time).ok_or_else(overflow)?;
        match &self.timing {
            Timing::Score(clock) if clock.shift().is_none() => {
                let soon = step.time.checked_add(clock.grid()).ok_or_else(overflow)?;
                let to = stretch
                    .to
                    .map(|to| clock.own_time(to))
                    .transpose()?
                    .map(|to| if to > step.time { to } else { soon });
                Ok(Stretch { from: clock.own_time(stretch.from)?.min(step.time), to, ..stretch })
            }
            _ => step
                .time
                .checked_sub(time)
                .and_then(|offset| stretch.shifted(offset))
                .ok_or_else(overflow),
        }
    }

    /// Whether its segments have all ended by `start`, so that a generator that starts there hears none.
    pub(crate) fn has_ended(&mut self, start: Ratio) -> bool {
        let step = Step { start, ..Step::new(0, start) };
        let time = self.time(&step);
        let contour = &self.counted.contour;
        !contour.is_looping()
            && time
                .is_ok_and(|time| contour.segments().last().is_some_and(|last| last.to() <= time))
    }
}

impl Draw for ContourReader {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        let number = self.number(step)?;
        let listed = &self.counted.listed;
        Ok(match listed.binary_search_by(|(point, _)| point.total_cmp(&number)) {
            Ok(index) => listed[index].1.clone(),
            Err(_) => Value::real(number),
        })
    }

    #[inline(always)]
    fn number(&mut self, step: &Step) -> Result<f64> {
        let time = if let Timing::Same = self.timing { step.time } else { self.time(step)? };
        Ok(self
            .slope
            .as_ref()
            .and_then(|slope| slope.at(time))
            .unwrap_or_else(|| self.search(time)))
    }
}
