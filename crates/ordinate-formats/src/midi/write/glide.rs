//! A glide as steps of the pitch wheel.

use super::context::Context;
use super::strike::Strike;
use crate::midi::protocol::wheel;

/// Steps are no finer than this in pitch,
const FINEST_CENTS: f64 = 2.0;
/// and no closer than this in time.
const CLOSEST_SECONDS: f64 = 0.005;

/// The steps of a glide that are still to come.
pub(super) struct Glide {
    pub(super) channel: u8,
    start: u64,
    /// To the last step, which comes a tick before the note-off so that the goal is heard.
    ticks: u64,
    bend: i64,
    travel: i64,
    pub(super) steps: u64,
    done: u64,
    /// The tick of the next step.
    pub(super) next: u64,
}

impl Glide {
    /// The glide of `strike` at a bend range of `range` semitones, if it has one and room for it.
    pub(super) fn of(strike: &Strike, range: u8, context: &Context) -> Option<Self> {
        let ticks = strike.end - 1 - strike.start;
        let travel = i64::from(strike.goal) - i64::from(strike.bend);
        if travel == 0 || ticks == 0 {
            return None;
        }
        let cents = travel.abs() as f64 * 100.0 * f64::from(range) / f64::from(wheel::CENTRE);
        let seconds = context.seconds(strike.end) - context.seconds(strike.start);
        let steps = (cents / FINEST_CENTS).min(seconds / CLOSEST_SECONDS).ceil() as u64;
        let steps = steps.clamp(1, ticks);
        Some(Self {
            channel: strike.lane.channel(),
            start: strike.start,
            ticks,
            bend: strike.bend.into(),
            travel,
            steps,
            done: 0,
            next: strike.start + ticks / steps,
        })
    }

    /// Takes the next step, and returns the wheel's position.
    pub(super) fn step(&mut self) -> u16 {
        self.done += 1;
        self.next = self.start + self.ticks * (self.done + 1) / self.steps;
        (self.bend + self.travel * self.done as i64 / self.steps as i64) as u16
    }

    pub(super) fn is_over(&self) -> bool {
        self.done == self.steps
    }
}
