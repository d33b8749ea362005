//! A voice at work: its cursors, and the finishing of what they make.

use std::sync::Arc;

use ordinate_report::{Error, Place, Result, Warning};
use ordinate_score::{Note, Part, Score, Swing};
use ordinate_time::{Contour, Ratio};
use rayon::prelude::*;

use super::control::Control;
use super::notes::Finisher;
use super::sections::Parts;
use crate::findings::Findings;
use crate::listen::{Feed, Heard};
use crate::run::{Choir, Context, Goal, Held, Hints, Progress, Sequence};
use crate::value::cut;

/// One voice, which can be advanced a step at a time or to its end.
#[derive(Debug)]
pub(crate) struct VoiceRun {
    music: Sequence,
    pub(crate) cx: Context,
    pub(crate) finisher: Finisher,
    pub(crate) controls: Vec<Control>,
    pub(crate) parts: Option<Parts>,
    /// The form's end, if that is what stops it. Other voices hear nothing of it from there on.
    pub(crate) stops_at: Option<Ratio>,
    /// The way to its notes, and its round: it reads only voices of earlier ones.
    pub(crate) feed: Arc<Feed>,
    pub(crate) round: usize,
    place: Place,
    /// Where its cursors have paused, on its own clock; `None` once they are done.
    next: Option<Ratio>,
    held: Option<Held>,
    /// How many notes were left for other voices when it last forgot some.
    remembered: usize,
    /// Finished notes that have not been taken.
    pub(crate) notes: Vec<Note>,
}

/// Makes each voice after those that it reads, and in parallel where it can. Each has random streams of
/// its own, so the result is the same on any number of threads. It gives each one's [`part`](VoiceRun::part).
pub(crate) fn run_whole(voices: &mut [VoiceRun], is_section: bool) -> Result<Vec<(Part, Ratio)>> {
    let mut waiting: Vec<_> = voices.iter_mut().enumerate().collect();
    waiting.sort_by_key(|(_, voice)| voice.round);
    // A section is often too short to pay for threads.
    let together = if is_section { usize::MAX } else { 1 };
    let mut parts = Vec::new();
    for round in waiting.chunk_by_mut(|(_, a), (_, b)| a.round == b.round) {
        parts.par_extend(round.par_iter_mut().with_min_len(together).map(|(place, voice)| {
            voice.make_whole();
            (*place, voice.part(is_section).map_err(|error| voice.blame(error)))
        }));
    }
    parts.sort_by_key(|&(place, _)| place);
    let findings = Findings::default();
    let parts = parts.into_iter().filter_map(|(_, part)| findings.keep(part)).collect();
    findings.verdict().map(|()| parts)
}

impl VoiceRun {
    pub(crate) fn new(
        music: Sequence,
        cx: Context,
        finisher: Finisher,
        feed: Arc<Feed>,
        place: Place,
    ) -> Self {
        let (controls, parts, round, held, remembered, notes) = Default::default();
        Self {
            music,
            cx,
            finisher,
            controls,
            parts,
            stops_at: None,
            feed,
            round,
            place,
            next: Some(Ratio::ZERO),
            held,
            remembered,
            notes,
        }
    }

    /// Makes its next step or takes its next part; or if it is to be `whole`, all that are left.
    pub(super) fn advance(&mut self, whole: bool) {
        let until = self.parts.as_ref().and_then(|parts| parts.until);
        let is_behind =
            until.is_some_and(|until| self.own_frontier().is_none_or(|own| until < own));
        if whole || !is_behind {
            self.advance_own(whole);
        }
        if let Some(until) = until.filter(|_| whole || is_behind)
            && let Err((time, error)) = self.take_parts(if whole { Ratio::MAX } else { until })
        {
            self.cx.fail((self.cx.clock.own_time(time).unwrap_or(time), error));
        }
    }

    /// Takes its parts in the sections that start by `time`.
    fn take_parts(&mut self, time: Ratio) -> Result<(), (Ratio, Error)> {
        let (Some(parts), finisher, cx) = (&mut self.parts, &mut self.finisher, &mut self.cx)
        else {
            return Ok(());
        };
        let reached = parts.form.through(time);
        parts.until = None;
        for (played, last) in parts.form.take(parts.voice) {
            let Some(part) = played.score.part(finisher.part.name()) else { continue };
            let end = finisher.length.map_or(last, |end| end.min(last));
            let notes = played.notes(part, end).map_err(|error| (played.start, error))?;
            finisher.heard.iter_mut().for_each(|heard| heard.extend_from_slice(&notes));
            if !finisher.is_mute {
                self.notes.extend(notes);
            }
            if cx.goal == Goal::Score && !part.dynamics().is_empty() {
                parts.hairpins.extend(played.hairpins(part).unwrap_or_default());
            }
        }
        reached.map(|until| parts.until = until)
    }

    fn advance_own(&mut self, whole: bool) {
        let (Some(next), cx) = (self.next, &mut self.cx) else { return };
        if let Choir::Member(solver, _) = &cx.choir
            && let Err(error) = cx.clock.score_time(next).and_then(|time| solver.through(time))
        {
            // Its own cursors would only meet the same error.
            self.music = Sequence::new(Vec::new());
            cx.fail((next, error));
        }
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
            if let Choir::Member(solver, voice) = &cx.choir {
                cx.log.breaches = solver.breaches(*voice);
            }
            cx.log.close();
            self.music = Sequence::new(Vec::new());
        }
        let drafts = cx.take_made();
        let known = self.finisher.heard.as_ref().map_or(0, Vec::len);
        let notes = self.finisher.finish(drafts, cx);
        if let Some((end, heard)) = self.stops_at.zip(self.finisher.heard.as_mut()) {
            let new = heard.split_off(known);
            heard.extend(new.into_iter().filter_map(|note| cut(note, end).unwrap_or(Some(note))));
        }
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
                self.parts = None;
            }
        }
    }

    /// Its earliest error, and the time of that on the score's clock.
    pub(crate) fn fault(&self) -> Option<(Ratio, Error)> {
        let (time, error) = self.cx.log.first_fault.clone()?;
        Some((self.cx.clock.score_time(time).unwrap_or(Ratio::MAX), self.blame(error)))
    }

    /// Frees the notes that no voice which has come as far as `time` can read.
    pub(crate) fn forget_before(&mut self, time: f64) {
        if let Some(heard) =
            self.finisher.heard.as_mut().filter(|heard| heard.len() > 2 * self.remembered)
        {
            let time = self.feed.needed_from(time) - 1.0;
            let last = heard.iter().map(Note::onset).filter(|onset| onset.to_f64() < time).max();
            heard.retain(|note| {
                Some(note.onset()) == last
                    || note.onset().to_f64() + note.duration().to_f64() >= time
            });
            self.remembered = heard.len().max(32);
        }
    }

    /// Makes all its notes, and lets other voices read them.
    pub(crate) fn make_whole(&mut self) {
        let _span = tracing::info_span!("voice", name = self.finisher.part.name()).entered();
        self.advance(true);
        if let Some(notes) = self.finisher.heard.take() {
            let heard = Arc::new(Heard::new(notes, None));
            self.feed.connect(move |_| Arc::clone(&heard));
        }
    }

    /// The time on the score's clock before which all its notes are finished; `None` once all are.
    pub(crate) fn frontier(&self) -> Option<Ratio> {
        self.own_frontier()
            .into_iter()
            .chain(self.parts.as_ref().and_then(|parts| parts.until))
            .min()
    }

    fn own_frontier(&self) -> Option<Ratio> {
        let settled = self.cx.settled(self.next?);
        let swung = settled.checked_sub(self.finisher.swing.map_or(Ratio::ZERO, Swing::unit));
        let time = swung.unwrap_or(Ratio::integer(settled.floor() - 1)).max(Ratio::ZERO);
        Some(self.cx.clock.score_time(time).unwrap_or(Ratio::MAX))
    }

    /// `error`, told as this voice's.
    pub(crate) fn blame(&self, error: Error) -> Error {
        error.in_voice(self.finisher.part.name()).at(&self.place)
    }

    /// Adds its warnings and broken preferences to `findings`, each as `tell` puts it.
    pub(crate) fn report_to(&self, findings: &Findings, tell: impl Fn(Warning) -> Warning) {
        self.cx
            .log
            .report_to(findings, |warning| tell(warning.in_voice(self.finisher.part.name())));
    }

    /// Its part without its controls, and where its last step or note ends. It has been made whole.
    fn part(&mut self, is_section: bool) -> Result<(Part, Ratio)> {
        let (cx, finisher) = (&mut self.cx, &self.finisher);
        cx.log.findings.verdict()?;
        let end = if cx.end.is_zero() { Ratio::ZERO } else { cx.clock.score_time(cx.end)? };
        let contour = finisher.dynamics.as_ref().and_then(|(it, _)| it.contour());
        let dynamics = match contour.filter(|_| self.parts.is_none() || !end.is_zero()) {
            Some(contour) if is_section => {
                let mut hints = Hints::default();
                hints.add(contour.clone(), Ratio::ZERO, end, cx.steps);
                Some(hints.into_contour(None, &cx.clock))
            }
            contour => contour.and_then(|contour| contour.on_score_clock(&cx.clock)),
        };
        let mut hairpins = std::mem::take(&mut cx.log.hints).into_contour(dynamics, &cx.clock);
        if let Some(parts) = self.parts.take() {
            let mut all = Contour::from_segments(parts.hairpins).unwrap_or_default();
            hairpins.segments().iter().for_each(|&segment| drop(all.add(segment)));
            hairpins = all;
        }
        let part = finisher.part.clone().with_dynamics(hairpins);
        let part = part.with_notes(std::mem::take(&mut self.notes))?;
        let end = finisher.length.map_or(end, |length| end.min(length)).max(part.end());
        Ok((part, end))
    }

    /// Adds its controls to its `part` of `score`, which has its length.
    pub(crate) fn add_controls(&mut self, part: &mut Part, score: &Score) -> Result<()> {
        let add = |control: Control| control.add_to(part, score, &self.cx).err();
        Error::gather(self.controls.drain(..).filter_map(add))
    }
}
