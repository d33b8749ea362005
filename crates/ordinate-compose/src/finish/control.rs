//! The controllers of a voice, written out on the score's clock.

use std::sync::Arc;

use ordinate_chance::Step;
use ordinate_report::{Error, Limit, Limits, Place, Result};
use ordinate_score::{Part, Score};
use ordinate_time::{Contour, Curve, Ratio, Segment, Value};

use crate::run::Context;
use crate::source::SourceState;
use crate::time::{Clock, CountedContour, MAX_UNROLLED};
use crate::value::{overflow, words};

/// A checked controller of one voice.
#[derive(Debug)]
pub(crate) struct Control {
    pub(crate) number: u8,
    pub(crate) value: ControlValue,
    pub(crate) place: Place,
}

#[derive(Debug)]
pub(crate) enum ControlValue {
    Constant(f64),
    /// A contour, and the clock that it is on.
    Contour(Arc<CountedContour>, Arc<Clock>),
    /// Any other source, which is drawn from at each onset.
    Drawn(SourceState),
}

/// `number`, if a controller can have it.
pub(crate) fn check_control(number: f64) -> Result<f64> {
    if (0.0..=127.0).contains(&number) {
        return Ok(number);
    }
    Err(Error::new(format!(
        "a controller's value is {}, but must be from 0 to 127",
        Value::real(number)
    ))
    .help("values are MIDI's; `pan` is centred at 64"))
}

/// `contour`, which is on `clock`, written out on the score's clock up to `length`.
pub(crate) fn on_score_clock(
    contour: &Contour<f64>,
    clock: &Clock,
    length: Ratio,
    limits: &Limits,
) -> Result<Contour<f64>> {
    limits.spend(Limit::Segments, 0)?;
    let unrolled = contour.unrolled(clock.own_time(length)?, MAX_UNROLLED)?;
    limits.spend(Limit::Segments, clock.segments_for(&unrolled) as u64)?;
    clock.score_contour(&unrolled)
}

impl Control {
    /// Adds it to `part` of `score`, which has its length.
    pub(super) fn add_to(mut self, part: &mut Part, score: &Score, cx: &Context) -> Result<()> {
        let contour = match &mut self.value {
            ControlValue::Constant(value) => Contour::constant(*value),
            ControlValue::Contour(counted, clock) => {
                on_score_clock(&counted.contour, clock, score.length(), &cx.limits)
            }
            ControlValue::Drawn(_) if part.notes().is_empty() => return Ok(()),
            ControlValue::Drawn(source) => (cx.limits)
                .spend(Limit::Segments, part.notes().len() as u64)
                .and_then(|()| at_onsets(source, part, &cx.clock, score)),
        };
        contour
            .and_then(|it| part.add_control(ordinate_score::Control::new(self.number, it)?))
            .map_err(|error| error.in_voice(part.name()).at(&self.place))
    }
}

/// The steps that `source` makes when it is drawn from at each onset of `part`.
fn at_onsets(
    source: &mut SourceState,
    part: &Part,
    clock: &Clock,
    score: &Score,
) -> Result<Contour<f64>> {
    let mut onsets = part
        .notes()
        .chunk_by(|a, b| a.onset() == b.onset())
        .map(|chord| chord[0].onset())
        .peekable();
    let mut contour = Contour::new();
    while let Some(onset) = onsets.next() {
        let step = Step::new(contour.len() as u64, clock.own_time(onset)?);
        let value = source
            .next(&step, |value| check_control(words::number(value)?))
            .map_err(|error| error.in_bar(score.meters().bar_at(onset)))?;
        let to = onsets.peek().copied().or_else(|| onset.checked_add(1)).ok_or_else(overflow)?;
        contour
            .add(Segment::new(onset, to, value.round(), value.round())?.with_curve(Curve::Step)?)?;
    }
    Ok(contour)
}
