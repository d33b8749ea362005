//! A voice's volume, expression, pan and pedal, in seconds.

use std::ops::Range;

use ordinate_score::{Part, PerformedTempo};
use ordinate_time::{Contour, Curve};
use serde::Serialize;

const VOLUME: u8 = 7;
const PAN: u8 = 10;
const EXPRESSION: u8 = 11;
const SUSTAIN: u8 = 64;

/// The pedal is down from the value that MIDI rounds to 64.
const PEDAL_DOWN: f64 = 63.5;

/// A segment is followed in straight pieces of about this many seconds, and at most so many.
const PIECE_SECONDS: f64 = 0.02;
const MAX_PIECES: f64 = 48.0;

/// A controller's value against time: straight lines through points of seconds and value.
#[derive(Debug, Serialize)]
pub(crate) struct Envelope(Vec<[f64; 2]>);

impl Envelope {
    fn constant(value: f64) -> Self {
        Self(vec![[0.0, value]])
    }

    fn new(contour: &Contour<f64>, tempo: &PerformedTempo<'_>) -> Self {
        let mut points: Vec<[f64; 2]> = Vec::new();
        for segment in contour.segments() {
            let (from, to) = (tempo.seconds(segment.from()), tempo.seconds(segment.to()));
            let (origin, goal) = (*segment.origin(), *segment.goal());
            if let Some(&[_, held]) = points.last() {
                points.push([from, held]);
            }
            points.push([from, origin]);
            if segment.curve() == Curve::Step {
                points.push([to, origin]);
            } else if origin != goal {
                let pieces = ((to - from) / PIECE_SECONDS).clamp(1.0, MAX_PIECES) as u32;
                let (start, width) = (segment.from().to_f64(), segment.width().to_f64());
                points.extend((1..pieces).filter_map(|piece| {
                    let time = start + width * f64::from(piece) / f64::from(pieces);
                    Some([tempo.seconds_real(time), contour.value_at_real(time)?])
                }));
            }
            points.push([to, goal]);
        }
        points.dedup();
        Self(points)
    }

    /// The value at `seconds`. `hint` remembers a place, for a reader that moves forward.
    pub(crate) fn read(&self, hint: &mut usize, seconds: f64) -> f64 {
        if self.0.get(*hint).is_some_and(|[time, _]| *time <= seconds) {
            *hint += self.0[*hint..].partition_point(|[time, _]| *time <= seconds);
        }
        let [from, origin] = self.0[hint.saturating_sub(1)];
        match self.0.get(*hint) {
            Some([to, goal]) if *to > from => {
                origin + (goal - origin) * (seconds - from) / (to - from)
            }
            _ => origin,
        }
    }

    /// The spans of time in which the value is at least `threshold`. The last may end at infinity.
    fn spans_above(&self, threshold: f64) -> Vec<Range<f64>> {
        let mut spans = Vec::new();
        let mut since = (self.0[0][1] >= threshold).then_some(f64::NEG_INFINITY);
        for pair in self.0.windows(2) {
            let ([from, origin], [to, goal]) = (pair[0], pair[1]);
            if (origin >= threshold) != (goal >= threshold) {
                let crossing = from + (to - from) * (threshold - origin) / (goal - origin);
                match since.take() {
                    Some(start) => spans.push(start..crossing),
                    None => since = Some(crossing),
                }
            }
        }
        spans.extend(since.map(|start| start..f64::INFINITY));
        spans
    }
}

/// The controllers of one voice that change its sound, on MIDI's scale of 0 to 127.
#[derive(Debug, Serialize)]
pub(crate) struct Controls {
    pub(crate) volume: Envelope,
    pub(crate) expression: Envelope,
    pub(crate) pan: Envelope,
    #[serde(skip)]
    pedal: Vec<Range<f64>>,
}

impl Controls {
    /// The numbers of the controllers that are heard.
    pub(crate) const PLAYED: [u8; 4] = [VOLUME, PAN, EXPRESSION, SUSTAIN];

    pub(super) fn new(part: &Part, tempo: &PerformedTempo<'_>) -> Self {
        let envelope = |number, default| {
            let control = part.controls().iter().find(|control| control.number() == number);
            control.map_or(Envelope::constant(default), |it| Envelope::new(it.contour(), tempo))
        };
        Self {
            volume: envelope(VOLUME, 100.0),
            expression: envelope(EXPRESSION, 127.0),
            pan: envelope(PAN, 64.0),
            pedal: envelope(SUSTAIN, 0.0).spans_above(PEDAL_DOWN),
        }
    }

    /// When a note whose key comes up at `end` is damped. As in MIDI, a pedal that goes down at
    /// that very moment comes too late.
    pub(super) fn damper_falls(&self, end: f64) -> f64 {
        let earlier = self.pedal.partition_point(|span| span.start < end);
        self.pedal[..earlier].last().map_or(end, |span| span.end.max(end))
    }
}
