//! The block form of a generator: many steps at once, one parameter after another.
//!
//! Each source has a stream of its own, so this makes the notes that single steps would. It is
//! quicker because each loop is short, and a processor can work on several of its steps at once.
//! It gives up on a chord, a step that takes no time, and whatever calls for a message. The
//! generator then goes back to where the block began, and goes on in single steps.

use ordinate_chance::{Domain, Draw, Step};
use ordinate_score::{Note, Pitch};
use ordinate_time::{Ratio, Value};

use super::rhythm::Stride;
use super::step::{Stage, Stepper, follow_harmony};
use crate::bars::Bars;
use crate::source::{SourceKind, SourceState};
use crate::value::{Amount, Draft, Parameter, Velocity, make_room, restyled, words};

/// The steps in a block, which then stays in the processor's nearer caches.
pub(super) const BLOCK: u64 = 2048;
/// The most state that is copied before each block, to go back to.
const MAX_STATE_BYTES: usize = 1 << 14;
/// The longest list whose values are read once for the block.
const MAX_LIST: usize = 64;

/// One step of a block.
#[derive(Debug)]
pub(super) struct Row {
    note: Note,
    /// Its duration, where the note's length is its sustain.
    length: Ratio,
    sounds: bool,
}

/// Adds the notes of `rows` to `notes`.
pub(super) fn add_notes(rows: &mut Vec<Row>, notes: &mut Vec<Draft>) {
    rows.retain(|row| row.sounds);
    make_room(notes, rows.len());
    notes.extend(rows.iter().map(|row| Draft::new(row.note)));
}

/// The steps of a block, as one parameter after another passes over them.
struct Rows<'a> {
    rows: &'a mut [Row],
    /// The first of them.
    first: Step,
    /// Whether parameters wait through rests.
    waits: bool,
}

impl Stepper {
    /// Whether its steps may be made in blocks.
    pub(super) fn has_block_form(&self) -> bool {
        use Parameter as P;
        let is_simple = |stage: &Stage| match stage {
            // Each of these two sets the marks of both.
            Stage::Draw(P::Marks, _) if self.source(&[P::Articulation]).is_some() => false,
            Stage::Draw(parameter, source) => {
                source.state_bytes <= MAX_STATE_BYTES
                    && matches!(
                        parameter,
                        P::Strike
                            | P::Sustain
                            | P::Pitch
                            | P::Degree
                            | P::Velocity
                            | P::Gate
                            | P::Articulation
                            | P::Slur
                            | P::Marks
                            | P::Shift
                    )
            }
            _ => false,
        };
        matches!(&self.stages[..], [Stage::Rhythm, others @ ..] if others.iter().all(is_simple))
            && self.rhythm.state_bytes() <= MAX_STATE_BYTES
            && self.stage_of(&[P::Pitch, P::Degree]).is_some()
            && !self.shows_pitch()
            && self.derived.is_none()
            && self.pitch_reader.voicing.is_none()
    }

    /// Fills `rows` with up to `count` steps from `onset` on and before `stop`; or changes nothing.
    pub(super) fn block(
        &mut self,
        onset: Ratio,
        count: u64,
        stop: Option<Ratio>,
        bars: &Bars,
        rows: &mut Vec<Row>,
    ) {
        let before = self.clone();
        self.begin(onset);
        let first = self.step;
        let made = self.draw_rhythm(count, stop, bars, rows).and_then(|()| {
            let mut rows = Rows { rows, first, waits: self.waits };
            (1..self.stages.len()).try_for_each(|stage| self.draw_stage(stage, &mut rows))?;
            self.cut(rows.rows.last_mut()?, stop)
        });
        if made.is_none() {
            *self = before;
            rows.clear();
        }
    }

    #[inline(never)]
    fn draw_rhythm(
        &mut self,
        count: u64,
        stop: Option<Ratio>,
        bars: &Bars,
        rows: &mut Vec<Row>,
    ) -> Option<()> {
        let model = *self.style.plain_note(Ratio::ZERO, Ratio::ONE, Pitch::from_key(0));
        self.rhythm.advance_while(
            &mut self.step,
            (stop, bars),
            #[inline(always)]
            |onset, stride| {
                let Stride { next, length, is_silent } = stride;
                let note = model.with_times_unchecked(onset, length);
                rows.push(Row { note, length, sounds: !is_silent });
                let goes_on = (rows.len() as u64) < count
                    && next.is_some_and(|next| stop.is_none_or(|stop| next < stop));
                if !goes_on {
                    self.stride = stride;
                }
                goes_on
            },
        )?;
        self.step.number += 1;
        Some(())
    }

    /// Cuts the `last` step of a block at `stop`, unless it has a sustain.
    fn cut(&self, last: &mut Row, stop: Option<Ratio>) -> Option<()> {
        let stop = stop
            .filter(|_| self.stride.next > stop && self.stage_of(&[Parameter::Sustain]).is_none());
        let onset = last.note.onset();
        let room = stop.map_or(Some(last.note.duration()), |stop| stop.checked_sub(onset))?;
        last.note = last.note.with_times_unchecked(onset, last.note.duration().min(room));
        Some(())
    }

    fn draw_stage(&mut self, stage: usize, rows: &mut Rows<'_>) -> Option<()> {
        let Stage::Draw(parameter, source) = &mut self.stages[stage] else { return None };
        let reader = &mut self.pitch_reader;
        let give_pitch = |row: &mut Row, pitch: Option<Pitch>| {
            row.sounds &= pitch.is_some();
            let pitch = pitch.unwrap_or(Pitch::from_key(0));
            row.note = row.note.with_pitches_unchecked(pitch, 0);
            pitch.is_playable().then_some(())
        };
        match (*parameter, self.harmony.as_deref_mut()) {
            (Parameter::Strike, _) => {
                let read =
                    |value: &_| Domain::UNIT.check("strike", words::number(value).ok()?).ok();
                let mut all = Rows { rows: rows.rows, waits: false, ..*rows };
                all.read(source, read, |row, chance| {
                    row.sounds &= self.strikes.uniform() < chance;
                    Some(())
                })
            }
            (Parameter::Sustain, _) => rows.read(source, Amount::fixed, |row, sustain| {
                let onset = row.note.onset();
                let held = self.rhythm.held(sustain.not_negative("sustain").ok()?, onset).ok()?;
                row.note = row.note.with_times_unchecked(onset, held);
                Some(())
            }),
            (Parameter::Pitch | Parameter::Degree, None) => rows.read(
                source,
                #[inline(always)]
                |value| reader.single(value),
                give_pitch,
            ),
            (Parameter::Pitch | Parameter::Degree, Some(harmony)) => {
                // Where there is no chord, the parameters before this one should have waited.
                let mut all = Rows { rows: rows.rows, waits: false, ..*rows };
                all.each(|row, step| {
                    follow_harmony(harmony, reader, step.time).ok().filter(|&sounds| sounds)?;
                    if self.waits && !row.sounds {
                        return Some(());
                    }
                    give_pitch(row, reader.single(source.running.draw(step).as_ref().ok()?)?)
                })
            }
            (Parameter::Velocity, _) => {
                let give = |row: &mut Row, velocity: Velocity| {
                    velocity.is_in_range().then(|| row.note = velocity.given_to(row.note))
                };
                let is_listed = !source.running.listed().is_empty();
                let computed = |number| Velocity { number, is_typed: false };
                match (source.kind, source.lists_dynamics, &mut source.contours[..]) {
                    (SourceKind::Contour, false, [(contour, _)]) => {
                        rows.each(|row, step| give(row, computed(contour.number(step).ok()?)))
                    }
                    (_, false, _) if !is_listed => {
                        rows.each(|row, step| give(row, computed(source.number(step).ok()?)))
                    }
                    _ => rows.read(source, |value| Velocity::of(value).ok(), give),
                }
            }
            (parameter, _) => {
                let style = &mut self.style;
                let read = |value: &_| {
                    style.set(parameter, value, reader).ok()?;
                    Some(*style.plain_note(Ratio::ZERO, Ratio::ONE, Pitch::from_key(0)))
                };
                rows.read(source, read, |row, styled| {
                    row.note = restyled(row.note, parameter, &styled).ok()?;
                    Some(())
                })
            }
        }
    }
}

impl Rows<'_> {
    /// Visits each row at which a parameter is drawn, with its step.
    #[inline(never)]
    fn each(&mut self, mut visit: impl FnMut(&mut Row, &Step) -> Option<()>) -> Option<()> {
        let mut step = self.first;
        for row in &mut *self.rows {
            if row.sounds || !self.waits {
                step.time = row.note.onset();
                (step.duration, step.sustain) = (Some(row.length), Some(row.note.duration()));
                visit(row, &step)?;
            }
            step.number += 1;
        }
        Some(())
    }

    /// Draws from `source` for [each](Self::each) row, and gives the row what `read` makes of the value.
    #[inline(always)]
    fn read<T: Copy>(
        &mut self,
        source: &mut SourceState,
        mut read: impl FnMut(&Value) -> Option<T>,
        mut give: impl FnMut(&mut Row, T) -> Option<()>,
    ) -> Option<()> {
        let source = &mut *source.running;
        if (1..=MAX_LIST).contains(&source.listed().len()) {
            let listed: Vec<Option<T>> = source.listed().iter().map(&mut read).collect();
            let count = self.rows.iter().filter(|row| row.sounds || !self.waits).count();
            let mut drawn = self.rows.iter_mut().filter(|row| row.sounds || !self.waits);
            let mut places = vec![0; count];
            if source.picks(&mut places) {
                return places.iter().try_for_each(|&place| give(drawn.next()?, listed[place]?));
            }
            self.each(
                #[inline(always)]
                |row, step| give(row, listed[source.pick(step).ok()?]?),
            )
        } else {
            self.each(
                #[inline(always)]
                |row, step| give(row, read(source.draw(step).as_ref().ok()?)?),
            )
        }
    }
}
