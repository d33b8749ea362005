//! Cursors for notes that exist already.

use std::sync::Arc;

use ordinate_report::Result;
use ordinate_score::{Part, Score};
use ordinate_time::Ratio;

use super::context::{Context, Fault, Progress};
use super::node::Cursor;
use crate::value::{Defaults, Draft, WrittenStep, make_room, overflow, positive, step_overflow};

/// Notes, chords and rests in a row, whose values are all written out.
#[derive(Debug)]
pub(crate) struct Steps {
    pub(crate) steps: Arc<Vec<WrittenStep>>,
    /// The next step and its onset, if it has paused.
    pub(crate) paused: Option<(usize, Ratio)>,
}

impl Cursor for Steps {
    fn advance(&mut self, start: Ratio, _: Ratio, cx: &mut Context) -> Result<Progress, Fault> {
        let (first, mut time) = self.paused.take().unwrap_or((0, start));
        for (index, step) in self.steps.iter().enumerate().skip(first) {
            if !cx.is_due(time) {
                self.paused = Some((index, time));
                return Ok(Progress::Paused(time));
            }
            time = make(step, time, cx).map_err(|error| (time, error.at(&step.place)))?;
        }
        Ok(Progress::Done(time))
    }

    fn is_steady(&self) -> bool {
        !self.steps.iter().any(|step| step.length.counts_bars())
    }
}

/// Makes the notes of `step`, and returns its end.
fn make(step: &WrittenStep, start: Ratio, cx: &mut Context) -> Result<Ratio> {
    let length = cx.clock.bars().length(&step.length, start)?;
    let length = positive(length, step.length.value(), "duration")?;
    let end = start.checked_add(length).ok_or_else(|| step_overflow(cx.steps, length))?;
    if !cx.is_heard(start) {
        if !step.notes.is_empty() {
            cx.warn_if_cut_off(start, &step.place);
        }
        return cx.limits.work(1).map(|()| end);
    }
    cx.spend(step.notes.len().max(1) as u64)?;
    make_room(&mut cx.made[0], step.notes.len());
    cx.made[0].extend(step.notes.iter().map(|note| note.at(start, length)));
    Ok(end)
}

/// The notes of a finished score, which are all made at once.
#[derive(Clone, Debug)]
pub(crate) struct Material {
    pub(crate) score: Arc<Score>,
    /// The one part that is meant, if its notes keep their own instruments.
    pub(crate) part: Option<usize>,
    pub(crate) defaults: Defaults,
}

impl Material {
    pub(crate) fn parts(&self) -> &[Part] {
        self.part.map_or(self.score.parts(), |index| &self.score.parts()[index..=index])
    }

    fn make(&self, start: Ratio, cx: &mut Context) -> Result<Ratio> {
        for part in self.parts().iter().take(if cx.is_heard(start) { usize::MAX } else { 0 }) {
            cx.spend(part.notes().len() as u64)?;
            make_room(&mut cx.made[0], part.notes().len());
            for note in part.notes() {
                let onset = start.checked_add(note.onset()).ok_or_else(overflow)?;
                let drums = Some(part.instrument_of(note)).filter(|sound| sound.is_drums());
                let kept = if self.part.is_some() { note.instrument() } else { drums };
                let note = note.with_instrument(self.defaults.instrument.or(kept));
                cx.made[0].push(Draft::new(self.defaults.give(note)).at(onset, note.duration()));
            }
        }
        start.checked_add(self.score.length()).ok_or_else(overflow)
    }
}

impl Cursor for Material {
    fn advance(&mut self, start: Ratio, _: Ratio, cx: &mut Context) -> Result<Progress, Fault> {
        self.make(start, cx).map(Progress::Done).map_err(|error| (start, error))
    }
}
