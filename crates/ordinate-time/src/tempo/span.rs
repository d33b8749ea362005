//! A stretch of time under one tempo or one curve.

use super::integral::Integral;
use crate::{Curve, Ratio, Segment};

/// A stretch of time over which the tempo is steady, or follows one curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TempoSpan {
    from: Ratio,
    to: Option<Ratio>,
    origin: f64,
    goal: f64,
    curve: Curve,
}

impl TempoSpan {
    pub(super) fn steady(from: Ratio, to: Option<Ratio>, bpm: f64) -> Self {
        Self { from, to, origin: bpm, goal: bpm, curve: Curve::Step }
    }

    pub(super) fn of(segment: &Segment<f64>) -> Self {
        let (origin, goal, curve) = (*segment.origin(), *segment.goal(), segment.curve());
        let steady = Self::steady(segment.from(), Some(segment.to()), origin);
        if curve == Curve::Step || origin == goal { steady } else { Self { goal, curve, ..steady } }
    }

    /// Lasts through `next` too, if both have the same steady tempo.
    pub(super) fn absorb(&mut self, next: &Self) -> bool {
        let same = self.is_steady() && next.is_steady() && self.origin == next.origin;
        if same {
            self.to = next.to;
        }
        same
    }

    /// Where it starts.
    #[inline]
    pub fn from(&self) -> Ratio {
        self.from
    }

    /// Where it ends. The last span, which is steady, never does.
    #[inline]
    pub fn to(&self) -> Option<Ratio> {
        self.to
    }

    /// The beats a minute at its start.
    #[inline]
    pub fn origin(&self) -> f64 {
        self.origin
    }

    /// The beats a minute at its end.
    #[inline]
    pub fn goal(&self) -> f64 {
        self.goal
    }

    /// How the tempo moves; [`Curve::Step`] if, and only if, it is steady.
    #[inline]
    pub fn curve(&self) -> Curve {
        self.curve
    }

    /// Whether the tempo is the same all through it.
    #[inline]
    pub fn is_steady(&self) -> bool {
        self.curve == Curve::Step
    }
}

/// A span, with all that turns its times into seconds.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct TimedSpan {
    pub(super) span: TempoSpan,
    /// Its start, in whole notes.
    pub(super) start: f64,
    /// Its start, in seconds.
    pub(super) start_seconds: f64,
    /// The whole notes that the integral counts as 1.
    width: f64,
    /// The seconds that those last at one beat a minute.
    scale: f64,
    integral: Integral,
}

impl TimedSpan {
    /// `span`, starting when `previous` ends.
    pub(super) fn new(span: TempoSpan, previous: Option<&Self>, beat: Ratio) -> Self {
        let start = span.from.to_f64();
        let width = match span.to {
            Some(to) if !span.is_steady() => {
                to.checked_sub(span.from).map_or(to.to_f64() - start, Ratio::to_f64)
            }
            _ => 1.0,
        };
        Self {
            span,
            start,
            start_seconds: previous.map_or(0.0, |previous| previous.seconds(start)),
            width,
            scale: width * 60.0 * beat.denom() as f64 / beat.numer() as f64,
            integral: Integral::new(span.curve, span.origin, span.goal),
        }
    }

    /// The seconds at `time`. Only the first span meets a time before its start.
    #[inline]
    pub(super) fn seconds(&self, time: f64) -> f64 {
        let elapsed = time - self.start;
        self.start_seconds
            + if self.span.is_steady() || elapsed <= 0.0 {
                elapsed * self.scale / (self.width * self.span.origin)
            } else {
                self.scale * self.integral.to((elapsed / self.width).min(1.0))
            }
    }

    /// The time at `seconds`.
    pub(super) fn time(&self, seconds: f64) -> f64 {
        let elapsed = seconds - self.start_seconds;
        self.start
            + if self.span.is_steady() || elapsed <= 0.0 {
                elapsed * self.width * self.span.origin / self.scale
            } else {
                self.width * self.integral.inverse(elapsed / self.scale).min(1.0)
            }
    }
}
