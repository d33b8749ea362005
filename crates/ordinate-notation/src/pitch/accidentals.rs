//! Which notes of a bar show an accidental.

use super::{STEPS, Tone};

/// Stands for a step whose next note must show its accidental, whatever it is.
const IN_DOUBT: i8 = i8::MAX;

/// What each step of a staff means so far in a bar, in quarter-tones.
pub(crate) struct Accidentals([i8; STEPS as usize]);

impl Accidentals {
    /// The start of a bar whose signature has `fifths` sharps.
    pub(crate) fn new(fifths: i8) -> Self {
        const PLACES: [i8; 7] = [0, 2, 4, -1, 1, 3, 5];
        let octave = PLACES.map(|place| 2 * (fifths + 5 - place).div_euclid(7));
        let mut steps = [0; STEPS as usize];
        steps.as_chunks_mut().0.fill(octave);
        Self(steps)
    }

    /// A note is tied into the bar. It shows nothing, and settles nothing for the notes after it.
    pub(crate) fn carry(&mut self, tone: Tone) {
        let meaning = &mut self.0[tone.step as usize];
        if *meaning != tone.quarters {
            *meaning = IN_DOUBT;
        }
    }

    /// Two notes that differ are struck together on the step of `tone`.
    pub(crate) fn doubt(&mut self, tone: Tone) {
        self.0[tone.step as usize] = IN_DOUBT;
    }

    /// A note is struck. Says whether it needs its accidental.
    pub(crate) fn strike(&mut self, tone: Tone) -> bool {
        std::mem::replace(&mut self.0[tone.step as usize], tone.quarters) != tone.quarters
    }
}
