//! The tempo map as steps of whole microseconds.
//!
//! Each step aims at the true time of its end from the time that the steps before it really
//! reach, so that rounding never adds up.

use ordinate_report::{Error, Result, budget};
use ordinate_time::Ratio;

use super::context::Context;
use crate::midi::protocol::MICROSECONDS_IN_MINUTE;

/// The most microseconds in a quarter note that a tempo event holds.
const SLOWEST: f64 = 0xFF_FFFF as f64;
/// How far, in microseconds, a steady passage may drift before it is corrected.
const MAX_DRIFT: f64 = 150.0;
/// How far a step may stray from a curve at its middle. Elsewhere it then strays by less than twice that.
const MAX_SAG: f64 = 125.0;
/// The quarter notes in the longest step, over which rounding stays within [`MAX_DRIFT`].
const MAX_STEP: u64 = 256;

/// The most steps in a tempo map.
const MAX_STEPS: usize = budget!(20_000_000);

/// A tick and its true time in microseconds.
type Point = (u64, f64);

/// Each tick at which the tempo changes, with the microseconds in a quarter note from there.
pub(super) fn changes(context: &Context) -> Result<Vec<(u64, u32)>> {
    let tempo = context.score.tempo();
    let per_quarter = |bpm: f64| MICROSECONDS_IN_MINUTE / (4.0 * bpm * tempo.beat().to_f64());
    let mut steps = Steps { context, changes: Vec::new(), count: 0, tick: 0, reached: 0 };
    let last = context.clock.tick(context.end);
    if tempo.is_steady() && context.ensemble.tempo().fermatas().len() == 0 || last == 0 {
        return Ok(vec![(0, steps.checked(per_quarter(tempo.bpm_at(Ratio::ZERO)))?)]);
    }
    let longest = MAX_STEP * u64::from(context.clock.ppq());
    for (to, steady_bpm) in stretches(context) {
        let end = context.clock.tick(to);
        // The last tick may be shared with the next span, and then no tempo of either fits it.
        let is_ragged = to < context.end && context.clock.error(to) > 0.0;
        let clean_end = end.saturating_sub(is_ragged.into());
        while steps.tick < clean_end {
            let goal = steps.point(clean_end.min(steps.tick + longest));
            if let Some(bpm) = steady_bpm {
                steps.hold(per_quarter(bpm), goal)?;
            } else {
                steps.follow(steps.point(steps.tick), goal)?;
            }
        }
        if is_ragged && steps.tick < last.min(end + 1) {
            steps.follow(steps.point(steps.tick), steps.point(last.min(end + 1)))?;
        }
    }
    Ok(steps.changes)
}

/// The end of each stretch in which neither the tempo's curve nor a fermata begins or ends, with
/// its beats a minute if they are steady.
fn stretches(context: &Context) -> Vec<(Ratio, Option<f64>)> {
    let fermatas = context.ensemble.tempo().fermatas();
    // Each edge of a fermata, with the speed up to it.
    let mut edges = fermatas.flat_map(|(from, to)| [(from, 1.0), (to, 0.5)]).peekable();
    let mut stretches = Vec::new();
    for span in context.score.tempo().spans().take_while(|span| span.from() < context.end) {
        let to = span.to().map_or(context.end, |to| to.min(context.end));
        let bpm = |speed: f64| span.is_steady().then(|| span.origin() * speed);
        while let Some((edge, speed)) = edges.next_if(|&(edge, _)| edge < to) {
            stretches.push((edge, bpm(speed)));
        }
        stretches.push((to, bpm(edges.peek().map_or(1.0, |&(_, speed)| speed))));
    }
    stretches
}

struct Steps<'a> {
    context: &'a Context<'a>,
    changes: Vec<(u64, u32)>,
    /// The steps so far, of which those that keep the tempo are not in `changes`.
    count: usize,
    /// Where they end.
    tick: u64,
    /// The time that they take, in microseconds times the ticks in a quarter note.
    reached: u64,
}

impl Steps<'_> {
    fn point(&self, tick: u64) -> Point {
        (tick, 1e6 * self.context.seconds(tick))
    }

    fn ppq(&self) -> f64 {
        self.context.clock.ppq().into()
    }

    /// Goes to `goal` at a steady tempo: the one asked for, unless that has drifted too far.
    fn hold(&mut self, per_quarter: f64, goal: Point) -> Result<()> {
        let asked = self.checked(per_quarter)?;
        let (ticks, aimed) = ((goal.0 - self.tick) as f64, self.aimed_at(goal));
        let drift = (f64::from(asked) - aimed) * ticks / self.ppq();
        self.step(if drift.abs() <= MAX_DRIFT { asked } else { nearest(aimed) }, goal.0)
    }

    /// Goes along a curve from `start`, the present tick, to `goal`.
    fn follow(&mut self, start: Point, goal: Point) -> Result<()> {
        let ticks = goal.0 - start.0;
        let per_tick = (goal.1 - start.1) / ticks as f64;
        if ticks > 1 {
            let middle = self.point(start.0 + ticks / 2);
            if (start.1 + per_tick * (ticks / 2) as f64 - middle.1).abs() > MAX_SAG {
                self.follow(start, middle)?;
                return self.follow(middle, goal);
            }
        }
        self.checked(per_tick * self.ppq())?;
        self.step(nearest(self.aimed_at(goal)), goal.0)
    }

    /// The microseconds in a quarter note that would arrive at `goal` on time.
    fn aimed_at(&self, goal: Point) -> f64 {
        (goal.1 * self.ppq() - self.reached as f64) / (goal.0 - self.tick) as f64
    }

    fn step(&mut self, per_quarter: u32, until: u64) -> Result<()> {
        self.count += 1;
        if self.count > MAX_STEPS {
            return Err(Error::limit(format!(
                "MIDI would need more than {MAX_STEPS} steps to follow the tempo"
            ))
            .help("shorten the piece, or give it fewer changes of tempo"));
        }
        if self.changes.last().is_none_or(|&(_, last)| last != per_quarter) {
            self.changes.push((self.tick, per_quarter));
        }
        self.reached += u64::from(per_quarter) * (until - self.tick);
        self.tick = until;
        Ok(())
    }

    /// `per_quarter` in whole microseconds, if a tempo event holds it.
    fn checked(&self, per_quarter: f64) -> Result<u32> {
        if (1.0..=SLOWEST).contains(&per_quarter.round()) {
            return Ok(nearest(per_quarter));
        }
        let quarters = (MICROSECONDS_IN_MINUTE / per_quarter * 1e3).round() / 1e3;
        let (fault, help) = match per_quarter > SLOWEST {
            true => ("slow for MIDI, which ends near 3.58", "double the tempo and the durations"),
            false => ("fast for MIDI, which ends at 60000000", "halve the tempo and the durations"),
        };
        Err(Error::new(format!("a tempo of {quarters} quarter notes a minute is too {fault}"))
            .help(help)
            .in_bar(self.context.bar(self.tick)))
    }
}

/// What a bound keeps a correction from doing is left to the next step.
fn nearest(per_quarter: f64) -> u32 {
    per_quarter.round().clamp(1.0, SLOWEST) as u32
}
