//! What a voice asks of the file.

use ordinate_report::{Error, Warning, counted};
use ordinate_score::{Ensemble, Note, Part, Performed, Score};
use ordinate_time::Ratio;

use rayon::prelude::*;

use super::aim::Aim;
use super::grain::Grain;
use crate::midi::protocol::wheel;

/// A resolution that places a shifted note within a millisecond at any usual tempo.
const FOR_SHIFTS: Grain = Grain::of_ppq(960);

/// How many notes a thread times at once.
const CHUNK: usize = 1 << 12;

pub(super) struct Survey {
    /// Written onsets and ends.
    pub(super) written: Grain,
    /// Performed starts.
    pub(super) starts: Grain,
    /// Performed ends, given that their starts are held.
    pub(super) ends: Grain,
    /// What notes that are moved by milliseconds would like.
    pub(super) shifts: Grain,
    /// The last end, written or performed.
    pub(super) end: Ratio,
    pub(super) has_pitched: bool,
    pub(super) has_drums: bool,
    /// Whether some note's instrument is not the voice's.
    pub(super) is_mixed: bool,
    /// The bend range in semitones that its notes need, or 0 if none is bent.
    pub(super) range: u8,
    pub(super) warning: Option<Warning>,
    /// Why MIDI cannot hold it.
    pub(super) error: Option<Error>,
}

impl Survey {
    /// Surveys `part`, whose notes may be bent by `reach` semitones.
    pub(super) fn of(part: &Part, score: &Score, ensemble: &Ensemble, reach: u8) -> Self {
        let mut survey = Self {
            written: Grain::holding(part.common_denominator()),
            starts: Grain::QUARTERS,
            ends: Grain::QUARTERS,
            shifts: Grain::QUARTERS,
            end: part.end(),
            has_pitched: false,
            has_drums: false,
            is_mixed: false,
            range: 0,
            warning: None,
            error: None,
        };
        let bar = |note: &Note| score.meters().bar_at(note.onset());
        let (mut bent_drums, mut first_bent_drum) = (0, None);
        // Where the notes are all alike, what the part knows of them is enough.
        let is_drums = part.instrument().is_drums();
        let differ = part.has_other_instruments()
            || part.is_marked()
            || part.has_glides()
            || is_drums && part.has_microtones();
        if part.has_microtones() && !differ {
            survey.range = wheel::USUAL_RANGE;
        }
        for note in part.notes().iter().take(if differ { usize::MAX } else { 1 }) {
            let instrument = part.instrument_of(note);
            survey.is_mixed |= instrument != part.instrument();
            survey.has_drums |= instrument.is_drums();
            survey.has_pitched |= !instrument.is_drums();
            if !Aim::is_needed(note) {
                continue;
            }
            if instrument.is_drums() {
                bent_drums += 1;
                first_bent_drum.get_or_insert(note);
                continue;
            }
            let range = Aim::of(note.pitch(), note.release_pitch(), reach).range();
            if range > reach && survey.error.is_none() {
                survey.error = Some(too_wide(note, reach).in_voice(part.name()).in_bar(bar(note)));
            }
            survey.range = survey.range.max(range).max(wheel::USUAL_RANGE);
        }
        survey.warning = first_bent_drum.map(|note| {
            Warning::new(format!(
                "a bend would retune the whole drum kit, so MIDI has the nearest key and no glide for {}",
                counted(bent_drums, "note")
            ))
            .help("give drums whole keys")
            .in_voice(part.name())
            .in_bar(bar(note))
        });
        if !part.is_plain() {
            let of_chunk = |first| {
                let chunk = part.performed_from(first, score.meters()).take(CHUNK);
                chunk.fold(Times::NONE, |times, played| times.with(&played))
            };
            let firsts = (0..part.notes().len()).into_par_iter().step_by(CHUNK);
            let Times { starts, ends, end } =
                firsts.map(of_chunk).reduce(|| Times::NONE, Times::and);
            (survey.starts, survey.ends, survey.end) = (starts, ends, survey.end.max(end));
        }
        if part.is_marked() {
            for (exact, moved) in part.performed(score.meters()).zip(ensemble.notes(part)) {
                if exact.start() != moved.start() {
                    survey.shifts = FOR_SHIFTS;
                    survey.end = survey.end.max(moved.end());
                }
            }
        }
        survey.end = ensemble.end().unwrap_or(survey.end);
        survey
    }
}

/// What some performed notes add to a survey.
#[derive(Clone, Copy)]
struct Times {
    starts: Grain,
    ends: Grain,
    end: Ratio,
}

impl Times {
    const NONE: Self = Self { starts: Grain::QUARTERS, ends: Grain::QUARTERS, end: Ratio::ZERO };

    #[inline]
    fn with(mut self, played: &Performed) -> Self {
        if let Some(length) = played.length_from_onset() {
            self.ends.add(length);
            if length <= played.note().duration() {
                return self;
            }
        } else {
            self.starts.add(played.start());
            self.ends.add(played.end());
        }
        Self { end: self.end.max(played.end()), ..self }
    }

    fn and(self, other: Self) -> Self {
        Self {
            starts: self.starts.and(other.starts),
            ends: self.ends.and(other.ends),
            end: self.end.max(other.end),
        }
    }
}

fn too_wide(note: &Note, reach: u8) -> Error {
    Error::new(format!(
        "a glide of {} semitones from {} does not fit MIDI, which bends a key by {reach} either way",
        note.glide(),
        note.pitch()
    ))
    .help("divide it into shorter glides, or write WAV or Csound, which have no such limit")
}
