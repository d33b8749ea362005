//! Key signatures.

use std::fmt;
use std::str::FromStr;

use ordinate_report::{Error, Result, quoted};

use crate::names::{alike, split_tonic, unknown};
use crate::pitch::MICRO;
use crate::{Pitch, Scale, Spelling};

/// Each mode's name, and the sharps that it adds to the major key of the same tonic.
const MODES: [(&str, i8); 9] = [
    ("major", 0),
    ("minor", -3),
    ("ionian", 0),
    ("dorian", -2),
    ("phrygian", -4),
    ("lydian", 1),
    ("mixolydian", -1),
    ("aeolian", -3),
    ("locrian", -5),
];
const MAJOR: u8 = 0;
const MINOR: u8 = 1;

/// A tonic and a mode, such as `F minor` or `D dorian`. The default is C major.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key {
    tonic: Spelling,
    mode: u8,
}

impl Key {
    /// The major or minor key with `fifths` sharps, or flats if negative; `None` past 7.
    pub fn from_fifths(fifths: i8, minor: bool) -> Option<Self> {
        let mode = if minor { MINOR } else { MAJOR };
        let fifths = Some(fifths).filter(|fifths| (-7..=7).contains(fifths))?;
        Some(Self { tonic: Spelling::from_fifths(fifths - MODES[usize::from(mode)].1)?, mode })
    }

    /// Its first degree.
    pub fn tonic(self) -> Spelling {
        self.tonic
    }

    /// The name of its mode: `major`, `minor`, `dorian` and so on.
    pub fn mode(self) -> &'static str {
        MODES[usize::from(self.mode)].0
    }

    /// Its sharps, or flats if negative. G♯ major has 8.
    pub fn fifths(self) -> i8 {
        self.tonic.fifths() + MODES[usize::from(self.mode)].1
    }

    /// Its signature, from −7 to 7: that of the enharmonic key if its own has double accidentals.
    pub fn written_fifths(self) -> i8 {
        match self.fifths() {
            fifths @ 8.. => (fifths - 8) % 12 - 4,
            fifths @ ..=-8 => (fifths + 8) % 12 + 4,
            fifths => fifths,
        }
    }

    /// The note a semitone below its tonic, whether its mode has that or not.
    ///
    /// ```
    /// # use ordinate_score::Key;
    /// assert_eq!("G minor".parse::<Key>()?.leading_note().to_string(), "F#");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn leading_note(self) -> Spelling {
        self.tonic.moved(5)
    }

    /// The seven notes of its signature, from its tonic in octave 4.
    ///
    /// ```
    /// # use ordinate_score::{Key, pitches::*};
    /// assert_eq!("G minor".parse::<Key>()?.scale().pitch_of(2)?, Bb4);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn scale(self) -> Scale {
        let tonic = 60 + self.tonic.semitones();
        let pitch = |name: Spelling| {
            let key = tonic + (name.semitones() - tonic).rem_euclid(12);
            Pitch::spelled(key * MICRO, Some(name))
        };
        Scale::from_pitches(self.names().map(pitch).to_vec())
    }

    /// The seven names of its signature, from the fourth degree of its major key round by fifths.
    pub(crate) fn names(self) -> [Spelling; 7] {
        [-1, 0, 1, 2, 3, 4, 5].map(|fifths| Spelling::wrapped(i32::from(self.fifths()) + fifths))
    }

    /// The key of the same mode on `tonic`.
    pub(crate) fn on(self, tonic: Spelling) -> Self {
        Self { tonic, ..self }
    }

    /// Whether its third is minor.
    pub fn is_minor(self) -> bool {
        MODES[usize::from(self.mode)].1 < -1
    }
}

impl Default for Key {
    fn default() -> Self {
        Self { tonic: Spelling::C, mode: MAJOR }
    }
}

impl FromStr for Key {
    type Err = Error;

    /// Reads `F minor`, `D dorian`, `B flat major`, `Eb` (major) or `F#m`.
    fn from_str(text: &str) -> Result<Self> {
        let (tonic, mode) = split_tonic(text);
        let (tonic, mode) = match (tonic.strip_suffix('m'), mode) {
            (Some(tonic), "") => (tonic, "minor"),
            (None, "") => (tonic.as_str(), "major"),
            _ => (tonic.as_str(), mode),
        };
        let tonic = tonic.parse().map_err(|error: Error| {
            let help = "write a tonic with no octave and then a mode, as in `F# minor`";
            let german = tonic.starts_with(['H', 'h']);
            if german { error } else { not_a_key(text).help(help) }
        })?;
        let is_minor = ["min", "natural-minor", "harmonic-minor", "melodic-minor"];
        let mode = match MODES.iter().position(|(name, _)| alike(name, mode)) {
            Some(mode) => mode as u8,
            None if alike(mode, "maj") => MAJOR,
            None if is_minor.iter().any(|name| alike(name, mode)) => MINOR,
            None => return Err(unknown("mode", mode, MODES.iter().map(|&(name, _)| name))),
        };
        Ok(Self { tonic, mode })
    }
}

fn not_a_key(text: &str) -> Error {
    Error::new(format!("{} is not a key", quoted(text.trim())))
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.tonic, self.mode())
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
