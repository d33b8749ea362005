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
///
/// Any named scale with a note to each letter may stand for the mode. The key then has the
/// signature of the nearest mode, and ornaments and chords take their notes from the scale.
///
/// ```
/// # use ordinate_score::{Key, pitches::*};
/// let hijaz: Key = "D phrygian-dominant".parse()?;
/// assert_eq!((hijaz.fifths(), hijaz.scale().pitch_of(2)?), (-2, Fs4));
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key {
    tonic: Spelling,
    mode: u8,
    /// The sharps that its scale adds to each of the signature's [names](Self::names).
    accidentals: [i8; 7],
}

impl Key {
    fn new(tonic: Spelling, mode: u8) -> Self {
        Self { tonic, mode, accidentals: [0; 7] }
    }

    /// The key of the scale called `name`, in the mode that leaves it the fewest accidentals.
    fn of_scale(tonic: Spelling, name: &str) -> Option<Self> {
        let (name, notes) = Scale::of_seven_letters(name)?;
        let in_mode = |mode: u8| {
            let mut key = Self::new(tonic, mode);
            for note in notes {
                let place = note.fifths() + 1 - MODES[usize::from(mode)].1;
                key.accidentals[place.rem_euclid(7) as usize] = place.div_euclid(7);
            }
            key
        };
        let modes = (0..MODES.len() as u8).filter(|&it| it == MINOR || !name.ends_with("minor"));
        modes.map(in_mode).min_by_key(|key| key.accidentals.iter().filter(|&&it| it != 0).count())
    }

    /// The major or minor key with `fifths` sharps, or flats if negative; `None` past 7.
    pub fn from_fifths(fifths: i8, minor: bool) -> Option<Self> {
        let mode = if minor { MINOR } else { MAJOR };
        let fifths = Some(fifths).filter(|fifths| (-7..=7).contains(fifths))?;
        Some(Self::new(Spelling::from_fifths(fifths - MODES[usize::from(mode)].1)?, mode))
    }

    /// Its first degree.
    pub fn tonic(self) -> Spelling {
        self.tonic
    }

    /// The name of its signature's mode: `major`, `minor`, `dorian` and so on.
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

    /// Its seven notes, from its tonic in octave 4.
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

    /// Its seven names, from the fourth degree of its signature's major key round by fifths.
    pub(crate) fn names(self) -> [Spelling; 7] {
        std::array::from_fn(|place| {
            let fifths = place as i8 - 1 + 7 * self.accidentals[place];
            Spelling::wrapped(i32::from(self.fifths() + fifths))
        })
    }

    /// The key of the same mode on `tonic`.
    pub(crate) fn on(self, tonic: Spelling) -> Self {
        Self { tonic, ..self }
    }

    /// Whether the third of its [`mode`](Self::mode) is minor.
    pub fn is_minor(self) -> bool {
        MODES[usize::from(self.mode)].1 < -1
    }
}

impl Default for Key {
    fn default() -> Self {
        Self::new(Spelling::C, MAJOR)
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
        match MODES.iter().position(|(name, _)| alike(name, mode)) {
            Some(mode) => Ok(Self::new(tonic, mode as u8)),
            None if alike(mode, "maj") => Ok(Self::new(tonic, MAJOR)),
            None if alike(mode, "min") => Ok(Self::new(tonic, MINOR)),
            None => Self::of_scale(tonic, mode).ok_or_else(|| {
                let names = Scale::names().filter(|name| Scale::of_seven_letters(name).is_some());
                unknown("mode", mode, names)
            }),
        }
    }
}

fn not_a_key(text: &str) -> Error {
    Error::new(format!("{} is not a key", quoted(text.trim())))
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_own = |name: &&str| Self::of_scale(self.tonic, name) == Some(*self);
        let scale = (self.accidentals != [0; 7]).then(|| Scale::names().find(is_own)).flatten();
        write!(f, "{} {}", self.tonic, scale.unwrap_or(self.mode()))
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
