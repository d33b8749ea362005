//! What a voice asks of the file, found in one pass over its notes.

use ordinate_report::{Error, Result, Warning, counted};
use ordinate_score::{Note, Part, Performed, Score};
use ordinate_time::Ratio;

use super::resolution::Grain;
use super::strike::{Aim, WIDEST_RANGE};
use crate::midi::protocol::wheel;

pub(super) struct Survey {
    /// Written onsets and ends.
    pub(super) written: Grain,
    /// Performed starts.
    pub(super) starts: Grain,
    /// Performed ends, given that their starts are held.
    pub(super) ends: Grain,
    /// The last end, written or performed.
    pub(super) end: Ratio,
    pub(super) has_pitched: bool,
    pub(super) has_drums: bool,
    /// Whether some note's instrument is not the voice's.
    pub(super) is_mixed: bool,
    /// The bend range in semitones that its notes need, or 0 if none is bent.
    pub(super) range: u8,
    pub(super) warning: Option<Warning>,
}

impl Survey {
    pub(super) fn of(part: &Part, score: &Score) -> Result<Self> {
        let mut survey = Self {
            written: Grain::QUARTERS,
            starts: Grain::QUARTERS,
            ends: Grain::QUARTERS,
            end: part.end(),
            has_pitched: false,
            has_drums: false,
            is_mixed: false,
            range: 0,
            warning: None,
        };
        let bar = |note: &Note| score.meters().bar_at(note.onset());
        let (mut bent_drums, mut first_bent_drum) = (0, None);
        for note in part.notes() {
            survey.written.add(note.onset());
            survey.written.add(note.duration());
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
            let range = Aim::of(note).range();
            if range > WIDEST_RANGE {
                return Err(too_wide(note).in_voice(part.name()).in_bar(bar(note)));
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
            part.performed(score.meters()).for_each(|played| survey.add_times(&played));
        }
        Ok(survey)
    }

    fn add_times(&mut self, played: &Performed) {
        if let Some(length) = played.length_from_onset() {
            self.ends.add(length);
            if length <= played.note().duration() {
                return;
            }
        } else {
            self.starts.add(played.start());
            self.ends.add(played.end());
        }
        self.end = self.end.max(played.end());
    }
}

fn too_wide(note: &Note) -> Error {
    Error::new(format!(
        "a glide of {} semitones from {} does not fit MIDI, which bends a key by {WIDEST_RANGE} either way",
        note.glide(),
        note.pitch()
    ))
    .help("divide it into shorter glides, or write WAV or Csound, which have no such limit")
}
