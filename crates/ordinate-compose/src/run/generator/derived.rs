//! A generator that takes its steps from notes that exist: a phrase's, a voice's, or typed ones.

use std::sync::Arc;

use ordinate_chance::FromNote;
use ordinate_report::Result;
use ordinate_score::{MF, Note, Pitch};
use ordinate_time::Ratio;

use super::doubling::{Move, grace_at};
use super::rhythm::Stride;
use crate::listen::Listener;
use crate::run::phrase::Phrase;
use crate::time::Clock;
use crate::value::{Defaults, Draft, Parameter, PitchReader, overflow, restyled, surely_ends_by};

/// Where the notes come from.
#[derive(Clone, Debug)]
enum Origin {
    /// A phrase, its notes in order, the next of them, and where its time 0 lies.
    Phrase(Arc<Phrase>, Arc<[Draft]>, usize, Ratio),
    /// A voice, the generator's clock, and the score's time at the notes that were last taken.
    Voice(Listener, Arc<Clock>, Ratio),
}

/// The notes of the present step and of the next, on the generator's clock.
#[derive(Clone, Debug)]
pub(crate) struct Derived {
    origin: Origin,
    pub(crate) delay: Ratio,
    pub(crate) keeps_rhythm: bool,
    /// Whether each pitch of a step is that of the note in its place.
    pub(crate) keeps_pitches: bool,
    /// How far the pitches of the present step move, and whether those off the scale go to it.
    pub(super) moves: Option<Move>,
    pub(crate) snaps: bool,
    /// Whether it leaves out the words that were meant for another player.
    pub(crate) drops_text: bool,
    pub(crate) drops_lyrics: bool,
    /// The parameters that the generator gives itself.
    pub(crate) given: Vec<Parameter>,
    pub(crate) defaults: Defaults,
    notes: Vec<Note>,
    upcoming: Vec<Note>,
    /// The latest end of the notes so far, or the phrase's.
    end: Ratio,
}

impl Derived {
    fn new(origin: Origin) -> Self {
        let (delay, keeps_rhythm, keeps_pitches, given, defaults, notes, upcoming, end) =
            Default::default();
        let (moves, snaps, drops_text, drops_lyrics) = Default::default();
        Self {
            origin,
            delay,
            keeps_rhythm,
            keeps_pitches,
            moves,
            snaps,
            drops_text,
            drops_lyrics,
            given,
            defaults,
            notes,
            upcoming,
            end,
        }
    }

    pub(crate) fn of_phrase(phrase: Arc<Phrase>, notes: Arc<[Draft]>) -> Self {
        Self::new(Origin::Phrase(phrase, notes, 0, Ratio::ZERO))
    }

    pub(crate) fn of_voice(listener: Listener, clock: Arc<Clock>) -> Self {
        Self::new(Origin::Voice(listener, clock, Ratio::ZERO))
    }

    pub(super) fn phrase(&self) -> Option<&Arc<Phrase>> {
        if let Origin::Phrase(phrase, ..) = &self.origin { Some(phrase) } else { None }
    }

    /// Starts a pass at `start`, and gives the time of its first step, if there is one.
    pub(super) fn begin(&mut self, start: Ratio, stop: Option<Ratio>) -> Result<Option<Ratio>> {
        self.end = start;
        let first = match &mut self.origin {
            Origin::Phrase(phrase, _, next, offset) => {
                (*next, *offset) = (0, start.checked_add(self.delay).ok_or_else(overflow)?);
                self.end = offset.checked_add(phrase.length).ok_or_else(overflow)?;
                *offset
            }
            Origin::Voice(_, clock, last) => {
                *last = clock.score_time(start.checked_sub(self.delay).ok_or_else(overflow)?)?;
                start
            }
        };
        self.fetch(false, stop)?;
        Ok(self
            .upcoming
            .first()
            .map(|note| if self.keeps_rhythm { note.onset().max(start) } else { first }))
    }

    /// Takes the notes of the next step, which come `after` those last taken.
    #[inline]
    fn fetch(&mut self, after: bool, stop: Option<Ratio>) -> Result<()> {
        self.upcoming.clear();
        let later = |time: Ratio, by: Ratio| {
            if by.is_zero() { Ok(time) } else { time.checked_add(by).ok_or_else(overflow) }
        };
        match &mut self.origin {
            Origin::Phrase(_, notes, next, offset) => {
                for note in notes[*next..]
                    .chunk_by(|a, b| a.onset() == b.onset())
                    .next()
                    .unwrap_or_default()
                {
                    self.upcoming.push(*note.at(later(note.onset(), *offset)?, note.duration()));
                }
                *next += self.upcoming.len();
            }
            Origin::Voice(listener, clock, last) => {
                let stop = stop.filter(|_| self.keeps_rhythm && !listener.has_all());
                let stop =
                    stop.map(|stop| clock.score_time(later(stop, -self.delay)?)).transpose()?;
                for note in listener.next(*last, after, stop) {
                    let onset = if clock.is_score() {
                        note.onset()
                    } else {
                        clock.own_time(note.onset())?
                    };
                    let length = match clock.shift() {
                        Some(_) => note.duration(),
                        None => {
                            later(clock.own_time(later(note.onset(), note.duration())?)?, -onset)?
                                .max(clock.grid())
                        }
                    };
                    *last = note.onset();
                    self.upcoming
                        .push(note.with_times_unchecked(later(onset, self.delay)?, length));
                }
            }
        }
        Ok(())
    }

    /// Moves on to the next step, and gives its highest note.
    #[inline]
    pub(super) fn advance(&mut self, stop: Option<Ratio>) -> Result<Option<FromNote>> {
        std::mem::swap(&mut self.notes, &mut self.upcoming);
        self.fetch(true, stop)?;
        if let Origin::Voice(..) = self.origin {
            for note in &self.notes {
                // Most notes end before the next step, and so before a later note does.
                if self.upcoming.first().is_none_or(|next| !surely_ends_by(note, next.onset())) {
                    self.end = self
                        .end
                        .max(note.onset().checked_add(note.duration()).ok_or_else(overflow)?);
                }
            }
        }
        let velocity = |note: &Note| Draft::new(*note).velocity().unwrap_or(MF.velocity());
        Ok(self
            .notes
            .last()
            .map(|top| FromNote::new(top.pitch().semitones(), top.duration(), velocity(top))))
    }

    /// The inherited rhythm of the present step, which starts at `onset`.
    #[inline]
    pub(super) fn stride(&self, onset: Ratio) -> Result<Stride> {
        let next = self.upcoming.first().map(|note| note.onset().max(onset));
        let length =
            next.map_or(self.notes.last().map(Note::duration), |next| next.checked_sub(onset));
        Ok(Stride { next, length: length.ok_or_else(overflow)?, is_silent: false })
    }

    /// How many notes the present step has.
    pub(super) fn size(&self) -> usize {
        self.notes.len()
    }

    /// Whether no step follows the present one.
    pub(super) fn is_exhausted(&self) -> bool {
        self.upcoming.is_empty()
    }

    /// Whether its notes are known to have an end.
    pub(super) fn has_all(&self) -> bool {
        !matches!(&self.origin, Origin::Voice(listener, ..) if !listener.has_all())
    }

    /// Ends a pass. If that has taken all the notes in their own rhythm, it says where they end.
    pub(super) fn finish(&mut self) -> Option<Ratio> {
        if let Origin::Voice(listener, ..) = &mut self.origin {
            listener.release();
        }
        Some(self.end).filter(|_| self.keeps_rhythm && self.is_exhausted() && self.has_all())
    }

    /// Adds the inherited pitches of the present step to `pitches`, as `reader` tunes them.
    #[inline]
    pub(super) fn inherit(&mut self, reader: &PitchReader, pitches: &mut Vec<Pitch>) -> Result<()> {
        if let Some(moves) = self.moves {
            for note in &mut self.notes {
                *note = moves.apply(*note, reader, self.snaps)?;
            }
        }
        if !self.keeps_pitches {
            self.notes.last().iter().for_each(|top| reader.add_pitch(top.pitch(), pitches));
            return Ok(());
        } else if reader.tuning.scale().is_some() && !matches!(self.moves, Some(Move::Degrees(_))) {
            let mut before = None;
            for note in self.notes.iter_mut().filter(|it| it.is_marked() && !it.grace().is_empty())
            {
                *note = note.with_grace(note.grace().iter().map(|&pitch| reader.tuned(pitch)))?;
            }
            // Of two that come to one pitch, the lower is kept.
            self.notes.retain_mut(|note| {
                let is_drum = note.instrument().is_some_and(|it| it.is_drums());
                let pitch = if is_drum { note.pitch() } else { reader.tuned(note.pitch()) };
                let is_new = before
                    .replace((note.pitch(), pitch))
                    .is_none_or(|(was, is)| is != pitch || was == note.pitch());
                *note = note.with_pitches_unchecked(pitch, note.glide_micro());
                is_new
            });
        }
        pitches.extend(self.notes.iter().map(Note::pitch));
        Ok(())
    }

    /// Note `index` of the present step, whose pitches are `chord`. It has the times of `styled`,
    /// which also holds what the generator gives; but where it `keeps_length`, its own length.
    #[inline]
    pub(super) fn note(
        &self,
        (chord, index): (&[Pitch], usize),
        styled: &Note,
        keeps_length: bool,
        reader: &PitchReader,
    ) -> Result<Draft> {
        let model = self.notes[if self.keeps_pitches { index } else { self.notes.len() - 1 }];
        let length = if keeps_length { model.duration() } else { styled.duration() };
        let mut note = model
            .with_times_unchecked(styled.onset(), length)
            .with_pitches_unchecked(chord[index], model.glide_micro());
        if note.is_marked() {
            let is_inner = !self.keeps_pitches && index + 1 < chord.len();
            if is_inner {
                note = note.with_grace([chord[0]; 0])?;
            } else if !self.keeps_pitches && !model.grace().is_empty() {
                note = note.with_grace(grace_at(&model, chord[index], reader.tuning.scale())?)?;
            }
            if is_inner || self.drops_text {
                note = note.with_text("")?;
            }
            if is_inner || self.drops_lyrics {
                note = note.with_lyric("")?;
            }
        }
        for &parameter in &self.given {
            note = restyled(note, parameter, styled)?;
        }
        let Defaults { instrument, staff, .. } = self.defaults;
        Ok(Draft::new(self.defaults.give(
            note.with_instrument(instrument.or(note.instrument())).with_staff(
                staff.filter(|_| !self.given.contains(&Parameter::Staff)).or(note.staff()),
            ),
        )))
    }
}
