//! A stream as scores that overlap, which live playing writes as MIDI one after another.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use ordinate_report::{Error, Result};
use ordinate_score::{Control, Ensemble, Note, Part, Score};
use ordinate_time::{Contour, Ratio};

use super::{NoteStream, lock};
use crate::build::Piece;

impl Piece {
    /// Its stream as scores that overlap, for live playing. It soon fails once `is_abandoned` is set.
    #[doc(hidden)]
    pub fn excerpts(&self, is_abandoned: Arc<AtomicBool>) -> Result<Excerpts> {
        let mut plan = self.plan(true, is_abandoned)?;
        let (mut voices, mut has_controls) = (Vec::new(), false);
        for run in plan.voices.iter_mut().filter(|run| !run.finisher.is_mute) {
            let controls = run.controls.len();
            // With no notes, a controller that is drawn at each onset is left out.
            let mut part = run.finisher.part.clone();
            run.add_controls(&mut part, &Score::new(""))?;
            has_controls |= controls > 0;
            let onsets = (part.controls().len() < controls).then(Vec::new);
            voices.push(Kept { notes: Vec::new(), onsets });
        }
        let (stream, controlled) = (NoteStream::new(plan)?, has_controls.then(|| self.clone()));
        Ok(Excerpts { stream, controlled, voices, span: Default::default(), last_end: Ratio::ZERO })
    }
}

/// Makes a piece a stretch at a time, and forgets the notes that are over.
#[doc(hidden)]
#[derive(Debug)]
pub struct Excerpts {
    stream: NoteStream,
    /// The piece, if it has controllers. A voice writes those out once, so each score plans anew.
    controlled: Option<Piece>,
    voices: Vec<Kept>,
    span: (Ratio, Ratio),
    /// Where the last note so far ends.
    last_end: Ratio,
}

#[derive(Debug)]
struct Kept {
    /// Those that may still sound. A chord is kept whole.
    notes: Vec<Note>,
    /// If a controller is drawn, a note at each onset so far.
    onsets: Option<Vec<Note>>,
}

impl Excerpts {
    /// The tempo and the meters, as far as they are known.
    pub fn ensemble(&self) -> &Ensemble<'static> {
        &self.stream.ensemble
    }

    /// How many notes the present stretch has.
    pub fn note_count(&self) -> usize {
        self.voices.iter().map(|voice| voice.notes.len()).sum()
    }

    /// Moves on to the stretch between two times. If the piece has no later notes, it gives the
    /// time at which it ends, and any error that ends it there.
    pub fn advance(&mut self, from: Ratio, to: Ratio) -> Option<(Ratio, Option<Error>)> {
        let stream = &mut self.stream;
        (0..self.voices.len()).for_each(|index| stream.make_through(index, to));
        stream.conduct(to);
        let fault = stream.fault.clone().filter(|(time, _)| *time < to);
        let to = fault.as_ref().map_or(to, |(time, _)| *time);
        for (voice, Kept { notes, onsets }) in stream.voices.iter_mut().zip(&mut self.voices) {
            let chords = notes.chunk_by(|a, b| a.onset() == b.onset());
            let sounding = chords.filter(|chord| chord.iter().any(|note| may_sound(note, from)));
            *notes = sounding.flatten().copied().collect();
            for note in voice.performer.take_before(to) {
                let is_new =
                    |all: &&mut Vec<Note>| all.last().is_none_or(|it| it.onset() < note.onset());
                onsets.iter_mut().filter(is_new).for_each(|onsets| onsets.push(note));
                (self.last_end, stream.held) = (self.last_end.max(note.end()), stream.held - 1);
                notes.push(note);
            }
        }
        (self.span, stream.present) = ((from, to), to);
        stream.ensemble.forget_before(from);
        stream.limits.renew(stream.held);
        let is_over = stream.held == 0 && stream.voices.iter().all(|it| it.frontier.is_none());
        let end = Some(stream.ensemble.end().unwrap_or(self.last_end))
            .filter(|&end| is_over && end <= to);
        fault.map(|(_, error)| (to, Some(error))).or(end.map(|end| (end, None)))
    }

    /// That stretch at the piece's own times: each voice with its controllers and every note that
    /// may sound there, and the warnings so far.
    ///
    /// # Errors
    /// If a controller has a fault.
    pub fn score(&self) -> Result<Score> {
        let (from, to) = self.span;
        let mut score = self.stream.ensemble.outline(to)?;
        let mut plan =
            self.controlled.as_ref().map(|it| it.plan(true, Arc::default())).transpose()?;
        for (index, (voice, kept)) in self.stream.voices.iter().zip(&self.voices).enumerate() {
            let mut part = lock(&voice.run).finisher.part.clone();
            if let Some(plan) = &mut plan {
                let onsets = kept.onsets.clone().unwrap_or_default();
                let mut whole = Part::new(part.name()).with_notes(onsets)?;
                let mut run = plan.voices.iter_mut().filter(|run| !run.finisher.is_mute).nth(index);
                run.iter_mut().try_for_each(|run| run.add_controls(&mut whole, &score))?;
                whole.controls().iter().try_for_each(|it| part.add_control(since(it, from)?))?;
            }
            score.add_part(part.with_notes(kept.notes.clone())?)?;
        }
        self.stream.warnings().into_iter().for_each(|warning| score.add_warning(warning));
        Ok(score)
    }
}

/// Whether `note` may be held until `time`, with its gate and the whole note that `let-ring` adds.
fn may_sound(note: &Note, time: Ratio) -> bool {
    let length = note.duration().to_f64() * note.gate().to_f64().max(1.0);
    note.onset().to_f64() + length + 1.0 >= time.to_f64()
}

/// `control` without the segments that have no say from `time` on.
fn since(control: &Control, time: Ratio) -> Result<Control> {
    let segments = control.contour().segments();
    let first = segments.partition_point(|segment| segment.from() <= time).saturating_sub(1);
    Control::new(control.number(), Contour::from_segments(segments[first..].iter().cloned())?)
}
