//! The place of a notehead, and its accidental.

use std::fmt;

/// The steps of MusicXML's octaves, from C0 to B9.
pub(super) const STEPS: i8 = 70;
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

    /// A MIDI key by its plain name or its sharp, in any octave.
    pub(crate) fn of_key(key: u8) -> Self {
        const DEGREES: [i8; 12] = [0, 0, 1, 1, 2, 3, 3, 4, 4, 5, 5, 6];
        let class = usize::from(key % 12);
        let quarters = 2 * i8::from(class > 0 && DEGREES[class] == DEGREES[class - 1]);
        Self { step: 7 * (key / 12) as i8 - 7 + DEGREES[class], quarters, cents: 0, drum: None }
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
