//! From the drafts of a voice to the notes of its part.

use ordinate_chance::Step;
use ordinate_report::Result;
use ordinate_score::{MF, Note, Part, Swing};
use ordinate_time::Ratio;

use crate::bars::Bars;
use crate::run::Context;
use crate::source::SourceState;
use crate::time::Clock;
use crate::value::{Draft, Velocity, cut, overflow, surely_ends_by};

const DEFAULT_VELOCITY: Velocity = Velocity { number: MF.velocity() as f64, is_typed: false };

/// What a voice does to its notes once they are made.
#[derive(Debug)]
pub(crate) struct Finisher {
    /// The part that they will join.
    pub(crate) part: Part,
    /// The velocity of written and played notes that give none, and how often it has been drawn.
    pub(crate) dynamics: Option<(SourceState, u64)>,
    /// A swing that cannot be left to the performance, since the voice's bars are not the score's.
    pub(crate) swing: Option<Swing>,
    /// The score's.
    pub(crate) length: Option<Ratio>,
    /// The notes as written, on the score's clock, if another voice reads them.
    pub(crate) heard: Option<Vec<Note>>,
    /// Whether its notes are only for other voices to read.
    pub(crate) is_mute: bool,
    pub(crate) has_warned: bool,
}

impl Finisher {
    /// Finishes `drafts`, among which are all the notes of each of their onsets.
    pub(super) fn finish(&mut self, mut drafts: Vec<Draft>, cx: &mut Context) -> Vec<Note> {
        self.give_dynamics(&mut drafts, cx);
        let (own, mut overhangs) = (Some(self.part.instrument()), false);
        // The notes may be too many for any cache, so this is one pass, which writes only what differs.
        for draft in &mut drafts {
            if draft.velocity().is_none() {
                *draft = Draft::new(DEFAULT_VELOCITY.given_to(**draft));
            }
            if draft.instrument() == own {
                *draft = draft.map(|note| note.with_instrument(None));
            }
            overhangs |= self.length.is_some_and(|length| !surely_ends_by(draft, length));
        }
        let mut notes: Vec<Note> = drafts.into_iter().map(|draft| *draft).collect();
        if let Some(heard) = &mut self.heard {
            match cx.clock.is_score() {
                true => heard.extend_from_slice(&notes),
                false => {
                    heard.extend(notes.iter().flat_map(|&note| on_score_clock(note, &cx.clock)))
                }
            }
        }
        if self.is_mute {
            return Vec::new();
        }
        if let Some(swing) = self.swing
            && let Err(error) = swing_all(&mut notes, swing, cx.clock.bars())
        {
            cx.fail((notes[0].onset(), error));
        }
        if !cx.clock.is_score() || overhangs || self.swing.and(self.length).is_some() {
            let mut has_failed = false;
            notes.retain_mut(|note| match self.placed(*note, &cx.clock) {
                Ok(placed) => placed.map(|placed| *note = placed).is_some(),
                Err(_) if std::mem::replace(&mut has_failed, true) => false,
                Err(error) => {
                    cx.fail((note.onset(), error));
                    false
                }
            });
        }
        notes
    }

    /// `note` on the score's clock, and cut at its end.
    #[inline]
    fn placed(&self, note: Note, clock: &Clock) -> Result<Option<Note>> {
        let note = if clock.is_score() { note } else { on_score_clock(note, clock)? };
        self.length.map_or(Ok(Some(note)), |length| cut(note, length))
    }

    /// Gives the voice's dynamics to the notes that wait for them.
    fn give_dynamics(&mut self, drafts: &mut [Draft], cx: &mut Context) {
        if self.dynamics.is_none() {
            return;
        }
        let mut waiting = Vec::from_iter(drafts.iter_mut().filter(|it| it.velocity().is_none()));
        waiting.sort_by_key(|note| note.onset());
        for chord in waiting.chunk_by_mut(|a, b| a.onset() == b.onset()) {
            let velocity = self.draw(chord, cx).unwrap_or(DEFAULT_VELOCITY);
            chord.iter_mut().for_each(|draft| **draft = Draft::new(velocity.given_to(***draft)));
        }
    }

    fn draw(&mut self, chord: &[&mut Draft], cx: &mut Context) -> Option<Velocity> {
        let (dynamics, number) = self.dynamics.as_mut()?;
        let (onset, length) = (chord[0].onset(), Some(chord[0].duration()));
        let pitch = chord.iter().map(|note| note.pitch()).max().map(|pitch| pitch.semitones());
        let step = Step::new(std::mem::replace(number, *number + 1), onset);
        match dynamics.velocity(&Step {
            duration: length,
            sustain: length,
            pitch,
            has_pitch: true,
            ..step
        }) {
            Ok(velocity) => {
                if !velocity.is_in_range() && !std::mem::replace(&mut self.has_warned, true) {
                    cx.warn(velocity.warning().at(&dynamics.place), onset);
                }
                Some(velocity)
            }
            Err(error) => {
                cx.fail((onset, error));
                self.dynamics = None;
                None
            }
        }
    }
}

/// Puts `notes` at the times that `swing` gives them.
fn swing_all(notes: &mut [Note], swing: Swing, bars: &Bars) -> Result<()> {
    notes.sort_by_key(|note| (note.onset(), note.pitch()));
    let bare =
        |note: &Note| Note::unchecked(note.onset(), note.duration(), note.pitch(), MF.velocity());
    let part = Part::new("").with_swing(swing).with_notes(notes.iter().map(bare).collect())?;
    let meters = bars.through(part.end())?;
    for (note, swung) in notes.iter_mut().zip(part.performed(&meters)) {
        let length = swung.end().checked_sub(swung.start()).ok_or_else(overflow)?;
        *note = note.with_times_unchecked(swung.start(), length);
    }
    Ok(())
}

fn on_score_clock(note: Note, clock: &Clock) -> Result<Note> {
    let onset = clock.score_time(note.onset())?;
    if clock.shift().is_some() {
        return Ok(note.with_times_unchecked(onset, note.duration()));
    }
    let end = clock.score_time(note.onset().checked_add(note.duration()).ok_or_else(overflow)?)?;
    let duration = end.checked_sub(onset).ok_or_else(overflow)?;
    Ok(note
        .with_times_unchecked(onset, if duration.is_positive() { duration } else { clock.grid() }))
}
