//! Pitches as they are written: on a line or a space, with an accidental.

mod accidentals;
pub(crate) mod drums;
mod spelling;

use std::fmt;

pub(crate) use accidentals::Accidentals;
pub(crate) use spelling::{Speller, WrittenKey, keys_by_bar};

/// The steps of MusicXML's octaves, from C0 to B9.
const STEPS: i8 = 70;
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
    /// The tone with no accidental at `step`, or the nearest that MusicXML has.
    pub(crate) fn natural(step: i32) -> Self {
        Self { step: step.clamp(0, i32::from(STEPS) - 1) as i8, quarters: 0, cents: 0, drum: None }
    }

    /// This tone in the nearest of MusicXML's octaves.
    pub(crate) fn writable(self) -> Self {
        Self { step: 7 * self.octave().clamp(0, STEPS / 7 - 1) + self.degree() as i8, ..self }
    }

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

impl fmt::Display for Tone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = ["♭♭", "♭", "", "♯", "♯♯"][(self.quarters / 2 + 2) as usize];
        write!(f, "{}{sign}{}", self.letter(), self.octave())?;
        match 50 * (self.quarters % 2) + self.cents {
            0 => Ok(()),
            cents => write!(f, "{cents:+}c"),
        }
    }
}
