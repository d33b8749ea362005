//! A voice at work: its cursors, and the finishing of what they make.

use std::sync::Arc;

use ordinate_report::{Error, Place, Result};
use ordinate_score::{Note, Part, Score, Swing};
use ordinate_time::Ratio;

use super::control::Control;
use super::notes::Finisher;
use crate::findings::Findings;
use crate::run::{Context, Held, Progress, Sequence};
use crate::search::{Feed, Heard};

/// One voice, which can be advanced a step at a time or to its end.
#[derive(Debug)]
pub(crate) struct VoiceRun {
    music: Sequence,
    pub(crate) cx: Context,
    pub(crate) finisher: Finisher,
    controls: Vec<Control>,
    place: Place,
    /// Where its cursors have paused, on its own clock; `None` once they are done.
    next: Option<Ratio>,
    held: Option<Held>,
    /// How many notes were left for other voices when it last forgot some.
    remembered: usize,
    /// Finished notes that have not been taken.
    pub(crate) notes: Vec<Note>,
}

impl VoiceRun {
    pub(crate) fn new(
        music: Sequence,
        cx: Context,
        finisher: Finisher,
        controls: Vec<Control>,
        place: Place,
    ) -> Self {
        let (next, held, notes) = (Some(Ratio::ZERO), None, Vec::new());
        Self { music, cx, finisher, controls, place, next, held, remembered: 0, notes }
    }

    /// Makes its next step, or if it is to be `whole`, all that are left.
    fn advance(&mut self, whole: bool) {
        let (Some(next), cx) = (self.next, &mut self.cx) else { return };
        cx.through = Some(next).filter(|&next| !whole && cx.horizon.is_none_or(|end| next < end));
        let progress = self.music.advance(Ratio::ZERO, Ratio::ZERO, cx);
        self.next = match (progress, cx.pay()) {
            (_, Err(error)) => {
                cx.fail((next, error));
                None
            }
            (Progress::Done(_), _) => None,
            (Progress::Paused(time), _) if cx.through.is_some() && time > next => Some(time),
            (Progress::Paused(time), _) => {
                // A cursor has failed, and what lies behind it may have begun this early.
                cx.log.first_fault.iter_mut().for_each(|(first, _)| *first = time.min(*first));
                None
            }
        };
        if self.next.is_some() || self.held.is_some() {
            let held = self.held.get_or_insert_default();
            held.take(&mut cx.made, [0, 0]);
            held.release(self.next.map(|next| cx.settled(next)), &mut cx.made);
        }
        if self.next.is_none() {
            cx.log.close();
            self.music = Sequence::new(Vec::new());
        }
        let drafts = cx.take_made();
        let notes = self.finisher.finish(drafts, cx);
        if self.notes.is_empty() { self.notes = notes } else { self.notes.extend(notes) }
    }

    /// Makes every note that starts by `time` on the score's clock. After an error it makes only those before that.
    pub(crate) fn advance_through(&mut self, time: Ratio) {
        while self.frontier().is_some_and(|frontier| frontier <= time) {
            self.advance(false);
            if let Some(((fault, _), next)) = self.cx.log.first_fault.as_ref().zip(self.next)
                && self.cx.settled(next) > *fault
            {
                self.next = None;
            }
        }
    }

    /// Its earliest error, and the time of that on the score's clock.
    pub(crate) fn fault(&self) -> Option<(Ratio, Error)> {
        let (time, error) = self.cx.log.first_fault.clone()?;
        Some((self.cx.clock.score_time(time).unwrap_or(Ratio::MAX), self.blame(error)))
    }

    /// Frees the notes that no voice which has come as far as `time` can read.
    pub(crate) fn forget_before(&mut self, time: Ratio) {
        if let Some(heard) =
            self.finisher.heard.as_mut().filter(|heard| heard.len() > 2 * self.remembered)
        {
            let time = time.to_f64() - 1.0;
            heard.retain(|note| note.onset().to_f64() + note.duration().to_f64() >= time);
            self.remembered = heard.len().max(32);
        }
    }

    /// Makes all its notes, and lets other voices read them through `feed`.
    pub(crate) fn make_whole(&mut self, feed: &Feed) {
        let _span = tracing::info_span!("voice", name = self.finisher.part.name()).entered();
        self.advance(true);
        if let Some(notes) = self.finisher.heard.take() {
            let heard = Arc::new(Heard::new(notes));
            feed.connect(move |_| Arc::clone(&heard));
        }
    }

    /// The time on the score's clock before which all its notes are finished; `None` once all are.
    pub(crate) fn frontier(&self) -> Option<Ratio> {
        let settled = self.cx.settled(self.next?);
        let swung = settled.checked_sub(self.finisher.swing.map_or(Ratio::ZERO, Swing::unit));
        let time = swung.unwrap_or(Ratio::integer(settled.floor() - 1)).max(Ratio::ZERO);
        Some(self.cx.clock.score_time(time).unwrap_or(Ratio::MAX))
    }

    /// `error`, told as this voice's.
    pub(crate) fn blame(&self, error: Error) -> Error {
        error.in_voice(self.finisher.part.name()).at(&self.place)
    }

    /// Adds its warnings and broken preferences to `findings`.
    pub(crate) fn report_to(&self, findings: &Findings) {
        self.cx.log.report_to(findings, |warning| warning.in_voice(self.finisher.part.name()));
    }

    /// Its part without its controls, and where its last step or note ends. It has been made whole.
    pub(crate) fn part(&mut self) -> Result<(Part, Ratio)> {
        let (cx, finisher) = (&mut self.cx, &self.finisher);
        cx.log.findings.verdict()?;
        let end = if cx.end.is_zero() { Ratio::ZERO } else { cx.clock.score_time(cx.end)? };
        let dynamics = finisher.dynamics.as_ref();
        let dynamics = dynamics.and_then(|(it, _)| it.contour()?.on_score_clock(&cx.clock));
        let hairpins = std::mem::take(&mut cx.log.hints).into_contour(dynamics, &cx.clock);
        let part = finisher.part.clone().with_dynamics(hairpins);
        let part = part.with_notes(std::mem::take(&mut self.notes))?;
        let end = end.max(part.end());
        Ok((part, end))
    }

    /// Adds its controls to its `part` of `score`, which has its length.
    pub(crate) fn add_controls(&mut self, part: &mut Part, score: &Score) -> Result<()> {
        let add = |control: Control| control.add_to(part, score, &self.cx).err();
        Error::gather(self.controls.drain(..).filter_map(add))
    }
}
