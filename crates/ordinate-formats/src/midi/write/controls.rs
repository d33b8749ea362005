//! Contours as controller changes, and the pedals among them.

use ordinate_report::Result;
use ordinate_score::{Control, Part};
use ordinate_time::{Contour, Ratio, Segment};

use super::context::Context;
use crate::midi::protocol::controller;

/// A tick that never comes.
pub(super) const NEVER: u64 = u64::MAX;

/// The controllers that `part` moves, a bit each.
pub(super) fn numbers(part: &Part) -> u128 {
    part.controls().iter().fold(0, |bits, control| bits | 1 << control.number())
}

/// A controller that follows its contour. It first changes at tick 0, unless it is a single event.
pub(super) struct Follower<'a> {
    context: &'a Context<'a>,
    pub(super) number: u8,
    /// The value since the last change.
    pub(super) value: u8,
    contour: &'a Contour<f64>,
    /// The segments that are still to be turned into changes.
    segments: &'a [Segment<f64>],
    /// Coming changes, the next one last.
    coming: Vec<(u64, u8)>,
}

impl<'a> Follower<'a> {
    pub(super) fn new(control: &'a Control, context: &'a Context<'a>) -> Self {
        let (number, contour) = (control.number(), control.contour());
        let segments = contour.segments();
        // No controller has this value, so the first one counts as a change.
        let mut follower =
            Self { context, number, value: u8::MAX, contour, segments, coming: Vec::new() };
        match segments.first() {
            _ if follower.is_single_event() => follower.refill(),
            Some(first) if first.from() > context.end || follower.tick(first.from()) > 0 => {
                follower.coming.push((0, rounded(*first.origin())));
            }
            _ => follower.refill(),
        }
        follower
    }

    /// Whether it is sent only where a segment says so, even with the value that it had.
    pub(super) fn is_single_event(&self) -> bool {
        Control::is_single_event(self.number)
    }

    /// The tick of the next change, or [`NEVER`].
    pub(super) fn next(&self) -> u64 {
        self.coming.last().map_or(NEVER, |change| change.0)
    }

    /// Makes the next change.
    pub(super) fn step(&mut self) {
        if let Some((_, value)) = self.coming.pop() {
            self.value = value;
        }
        self.refill();
    }

    fn tick(&self, time: Ratio) -> u64 {
        self.context.clock.tick(time.clamp(Ratio::ZERO, self.context.end))
    }

    fn refill(&mut self) {
        let end = self.context.end;
        while self.coming.is_empty()
            && let Some((segment, later)) = self.segments.split_first()
            && segment.from() <= end
        {
            self.segments = later;
            let (first, after) = (self.tick(segment.from()), self.tick(segment.to()));
            let clock = &self.context.clock;
            let (contour, from) = (self.contour, segment.from().to_f64());
            let value = |tick| contour.value_at_real(clock.time(tick).max(from)).map_or(0, rounded);
            let after = after + u64::from(segment.to() > end);
            self.coming.push((0, if self.is_single_event() { u8::MAX } else { self.value }));
            if first < after {
                let (first, last) = ((first, value(first)), (after - 1, value(after - 1)));
                self.coming.push(first);
                crossings(first, last, &value, &mut self.coming);
            }
            let is_followed = later
                .first()
                .is_some_and(|next| next.from() <= end && self.tick(next.from()) == after);
            if segment.to() <= end && !is_followed {
                self.coming.push((after, rounded(*segment.goal())));
            }
            self.coming.dedup_by_key(|change| change.1);
            self.coming.reverse();
            self.coming.pop();
        }
    }
}

fn rounded(value: f64) -> u8 {
    value.round() as u8
}

/// Adds each tick after `from` and up to `to` at which `value`, which is monotonic, changes.
fn crossings(
    from: (u64, u8),
    to: (u64, u8),
    value: &impl Fn(u64) -> u8,
    found: &mut Vec<(u64, u8)>,
) {
    if from.1 == to.1 {
        return;
    }
    if from.0 + 1 == to.0 {
        return found.push(to);
    }
    let tick = from.0.midpoint(to.0);
    let middle = (tick, value(tick));
    crossings(from, middle, value, found);
    crossings(middle, to, value, found);
}

/// When some pedal is down, as spans of ticks in order and apart.
#[derive(Clone, Default)]
pub(super) struct Pedal(Vec<(u64, u64)>);

impl Pedal {
    pub(super) fn of(part: &Part, context: &Context) -> Result<Self> {
        let mut spans = Vec::new();
        for control in part.controls().iter().filter(|c| controller::PEDALS.contains(&c.number())) {
            let mut follower = Follower::new(control, context);
            let mut down_since = None;
            while follower.next() != NEVER {
                let tick = follower.next();
                context.count_moves(1)?;
                follower.step();
                if follower.value >= controller::PEDAL_DOWN {
                    down_since.get_or_insert(tick);
                } else {
                    spans.extend(down_since.take().map(|down| (down, tick)));
                }
            }
            spans.extend(down_since.map(|down| (down, NEVER)));
        }
        Ok(Self::union(spans))
    }

    /// The pedal of a channel with several tracks, where a press may come just before a note-off
    /// of the same tick.
    pub(super) fn shared<'a>(pedals: impl Iterator<Item = &'a Self>) -> Self {
        let spans = pedals.flat_map(|pedal| &pedal.0);
        Self::union(spans.map(|&(down, up)| (down.saturating_sub(1), up)).collect())
    }

    fn union(mut spans: Vec<(u64, u64)>) -> Self {
        spans.sort_unstable();
        spans.dedup_by(|later, earlier| {
            let overlaps = later.0 <= earlier.1;
            if overlaps {
                earlier.1 = earlier.1.max(later.1);
            }
            overlaps
        });
        Self(spans)
    }

    /// When a note stops sounding whose note-off is at `tick`.
    pub(super) fn release(&self, tick: u64) -> u64 {
        let pressed = self.0.partition_point(|&(down, _)| down < tick);
        self.0[..pressed].last().map_or(tick, |&(_, up)| up.max(tick))
    }
}
