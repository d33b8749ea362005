//! Pitches as they are written: on a line or a space, with an accidental.

mod accidentals;
pub(crate) mod drums;
mod spelling;

pub(crate) use accidentals::Accidentals;
pub(crate) use spelling::{Speller, WrittenKey, keys_by_bar};

/// The step of middle C.
pub(crate) const MIDDLE_C: i32 = 28;

/// The place of a notehead, and what it sounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tone {
    /// Letters above C0.
    pub(crate) step: i8,
    /// Its sharp or flat in quarter-tones: 2 for a sharp.
    pub(crate) quarters: i8,
    /// How far it sounds from what its accidental says.
    pub(crate) cents: i8,
    /// The key of a sound of the drum kit.
    pub(crate) drum: Option<u8>,
}

impl Tone {
    /// Its letter, from 0 for C.
    pub(crate) fn degree(self) -> usize {
        self.step.rem_euclid(7) as usize
    }

    pub(crate) fn letter(self) -> &'static str {
        &"CDEFGAB"[self.degree()..][..1]
    }

    pub(crate) fn octave(self) -> i8 {
        self.step.div_euclid(7)
    }

    /// A number that two tones share if a tie could not tell them apart.
    pub(crate) fn identity(self) -> i16 {
        let semitones = 12 * i16::from(self.octave()) + [0, 2, 4, 5, 7, 9, 11][self.degree()];
        self.drum.map_or(2 * semitones + i16::from(self.quarters), |key| 1000 + i16::from(key))
    }
}
