//! Which notes of a staff show an accidental.

use super::tone::{STEPS, Tone};

/// Stands for a step whose next note must show its accidental, whatever it is.
const IN_DOUBT: i8 = i8::MAX;

/// Whether a note shows its accidental, and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Accidental {
    Unshown,
    /// The signature or an earlier note of the bar says otherwise.
    Needed,
    /// The rules need none, but its letter was otherwise in another octave or in the bar before.
    Cautionary,
}

/// What each step of a staff means so far in a bar, in quarter-tones.
pub(crate) struct Accidentals {
    steps: [i8; STEPS as usize],
    /// For each letter: the bar in which it last sounded, and how it was altered.
    letters: [(usize, i8); 7],
    bar: usize,
}

impl Accidentals {
    pub(crate) fn new() -> Self {
        Self { steps: [0; STEPS as usize], letters: [(usize::MAX, 0); 7], bar: 0 }
    }

    /// Starts `bar`, or a new signature within it, of `fifths` sharps.
    pub(crate) fn start(&mut self, bar: usize, fifths: i8) {
        const PLACES: [i8; 7] = [0, 2, 4, -1, 1, 3, 5];
        let octave = PLACES.map(|place| 2 * (fifths + 5 - place).div_euclid(7));
        self.steps.as_chunks_mut().0.fill(octave);
        self.bar = bar;
    }

    /// Forgets the notes so far, as a player does who takes up another instrument.
    pub(crate) fn forget(&mut self) {
        *self = Self::new();
    }

    /// A note is tied into the bar. It shows nothing, and settles nothing for the notes after it.
    pub(crate) fn carry(&mut self, tone: Tone) {
        let meaning = &mut self.steps[tone.step as usize];
        if *meaning != tone.quarters {
            *meaning = IN_DOUBT;
        }
        self.letters[tone.degree()] = (self.bar, tone.quarters);
    }

    /// Two notes that differ are struck together on the step of `tone`.
    pub(crate) fn doubt(&mut self, tone: Tone) {
        self.steps[tone.step as usize] = IN_DOUBT;
    }

    /// A note is struck.
    pub(crate) fn strike(&mut self, tone: Tone) -> Accidental {
        let meaning = std::mem::replace(&mut self.steps[tone.step as usize], tone.quarters);
        let now = (self.bar, tone.quarters);
        let (bar, last) = std::mem::replace(&mut self.letters[tone.degree()], now);
        if meaning != tone.quarters {
            Accidental::Needed
        } else if last != tone.quarters && (bar == self.bar || Some(bar) == self.bar.checked_sub(1))
        {
            Accidental::Cautionary
        } else {
            Accidental::Unshown
        }
    }
}
