//! Sets of the twelve pitch classes.

use std::fmt;
use std::str::FromStr;

use ordinate_report::{Error, Result, quoted};

use super::chord::Chord;
use crate::pitch::MICRO;
use crate::{IntoPitch, Pitch, Spelling};

const ALL_TWELVE: u16 = 0xfff;

/// Some of the twelve pitch classes, with C as 0.
///
/// It reads numbers or names, such as `0 4 7`, `{0, 1, t}` or `C E G`, and prints as `{0, 4, 7}`.
///
/// ```
/// # use ordinate_score as ordinate;
/// use ordinate::pitches::*;
/// use ordinate::theory::PitchClassSet;
///
/// let set = PitchClassSet::new([G3, B3, D4, F4])?;
/// assert_eq!(set.normal_form(), [11, 2, 5, 7]);
/// assert_eq!(set.prime_form(), [0, 2, 5, 8]);
/// assert_eq!(set.interval_vector(), [0, 1, 2, 1, 1, 1]);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct PitchClassSet(u16);

impl PitchClassSet {
    /// The classes of these pitches or numbers.
    ///
    /// ```
    /// # use ordinate_score::theory::PitchClassSet;
    /// assert_eq!(PitchClassSet::new([60, 4, 7, 72])?.to_string(), "{0, 4, 7}");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If one is no pitch, or lies between two keys.
    pub fn new(pitches: impl IntoIterator<Item = impl IntoPitch>) -> Result<Self> {
        let classes = pitches.into_iter().map(|pitch| class_of(pitch.into_pitch()?));
        classes.collect::<Result<Vec<u8>>>().map(Self::of)
    }

    fn of(classes: impl IntoIterator<Item = u8>) -> Self {
        Self(classes.into_iter().fold(0, |bits, class| bits | 1 << class))
    }

    /// Its classes, from the lowest.
    ///
    /// ```
    /// # use ordinate_score::theory::PitchClassSet;
    /// assert!("A C E".parse::<PitchClassSet>()?.iter().eq([0, 4, 9]));
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn iter(self) -> impl DoubleEndedIterator<Item = u8> + Clone {
        (0..12).filter(move |class| self.0 >> class & 1 == 1)
    }

    /// How many classes it has.
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Whether it has none.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether it has the class of `pitch`.
    ///
    /// ```
    /// # use ordinate_score::{pitches::*, theory::PitchClassSet};
    /// assert!("0 4 7".parse::<PitchClassSet>()?.contains(E2));
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn contains(self, pitch: Pitch) -> bool {
        pitch.micro() % MICRO == 0 && self.0 >> pitch.key().rem_euclid(12) & 1 == 1
    }

    /// Whether all of its classes are in `other`.
    ///
    /// ```
    /// # use ordinate_score::theory::PitchClassSet;
    /// assert!("C G".parse::<PitchClassSet>()?.is_subset("C E G".parse()?));
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn is_subset(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    /// The set `semitones` higher.
    ///
    /// ```
    /// # use ordinate_score::theory::PitchClassSet;
    /// assert_eq!("0 4 7".parse::<PitchClassSet>()?.transposed(-1), "11 3 6".parse()?);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    #[must_use]
    pub fn transposed(self, semitones: i32) -> Self {
        let rise = semitones.rem_euclid(12) as u8;
        Self::of(self.iter().map(|class| (class + rise) % 12))
    }

    /// Its mirror image about C.
    ///
    /// ```
    /// # use ordinate_score::theory::PitchClassSet;
    /// assert_eq!("C E G".parse::<PitchClassSet>()?.inverted(), "F Ab C".parse()?);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    #[must_use]
    pub fn inverted(self) -> Self {
        Self::of(self.iter().map(|class| (12 - class) % 12))
    }

    /// The classes that it lacks.
    ///
    /// ```
    /// # use ordinate_score::theory::PitchClassSet;
    /// let white: PitchClassSet = "C D E F G A B".parse()?;
    /// assert_eq!(white.complement(), "1 3 6 8 10".parse()?);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    #[must_use]
    pub fn complement(self) -> Self {
        Self(!self.0 & ALL_TWELVE)
    }

    /// Its classes in the rising order that spans least. Among several, Forte's rule takes the one
    /// whose second class is nearest its first, then its third, and so on.
    ///
    /// ```
    /// # use ordinate_score::theory::PitchClassSet;
    /// assert_eq!("C E A".parse::<PitchClassSet>()?.normal_form(), [9, 0, 4]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn normal_form(self) -> Vec<u8> {
        let Some((first, packed)) = self.packed() else { return Vec::new() };
        packed.iter().map(|class| (class + first) % 12).collect()
    }

    /// The more tightly packed of its normal form and its inversion's, moved to start on 0.
    /// Sets that differ only by transposition and inversion share it.
    ///
    /// ```
    /// # use ordinate_score::theory::PitchClassSet;
    /// assert_eq!("D F# A".parse::<PitchClassSet>()?.prime_form(), [0, 3, 7]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn prime_form(self) -> Vec<u8> {
        let packed = [self, self.inverted()].into_iter().filter_map(Self::packed);
        packed.map(|(_, set)| set.iter().collect()).min().unwrap_or_default()
    }

    /// How many pairs of its classes lie 1, 2, 3, 4, 5 and 6 semitones apart, the shorter way round.
    ///
    /// ```
    /// # use ordinate_score::theory::PitchClassSet;
    /// assert_eq!("0 1 4 6".parse::<PitchClassSet>()?.interval_vector(), [1; 6]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn interval_vector(self) -> [u8; 6] {
        [1, 2, 3, 4, 5, 6].map(|size| {
            let pairs = Self(self.0 & self.transposed(size).0).len() as u8;
            if size == 6 { pairs / 2 } else { pairs }
        })
    }

    /// The first class of its normal form, and that form moved to start on 0.
    fn packed(self) -> Option<(u8, Self)> {
        let rotations = self.iter().map(|first| (first, self.transposed(-i32::from(first))));
        rotations.min_by_key(|(_, set)| (set.iter().next_back(), set.iter().collect::<Vec<_>>()))
    }
}

/// The class of a pitch that lies on a key.
pub(super) fn class_of(pitch: Pitch) -> Result<u8> {
    if pitch.micro() % MICRO != 0 {
        return Err(Error::new(format!("{} lies between two pitch classes", quoted(pitch)))
            .help("sets and rows are of the twelve keys in an octave"));
    }
    Ok(pitch.key().rem_euclid(12) as u8)
}

/// Reads a list of numbers, names and pitches, in which `t` is 10 and `e` is 11.
pub(super) fn read_classes(text: &str) -> Result<Vec<u8>> {
    let words = text.split(|c: char| c.is_whitespace() || ",{}[]()<>".contains(c));
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let has_numbers = words.iter().any(|word| word.starts_with(|c: char| c.is_ascii_digit()));
    let class = |&word: &&str| match (word, word.parse::<Spelling>()) {
        ("t" | "T", _) => Ok(10),
        ("e" | "E", _) if has_numbers => Ok(11),
        (_, Ok(_)) if has_numbers => {
            Err(Error::new(format!("{} stands among numbers", quoted(word)))
                .help("write all the pitch classes as numbers from 0 to 11, or all as names"))
        }
        (_, Ok(name)) => Ok(name.semitones().rem_euclid(12) as u8),
        _ if word.len() > 1 && word.starts_with('0') && !word.contains('.') => {
            Err(Error::new(format!("{} is not one pitch class", quoted(word)))
                .help("put a space between each two, as in `0 1 4`"))
        }
        _ => class_of(word.parse()?),
    };
    words.iter().map(class).collect()
}

impl FromStr for PitchClassSet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        read_classes(text).map(Self::of)
    }
}

/// All of the chord's tones, unless one lies between two keys.
impl TryFrom<&Chord> for PitchClassSet {
    type Error = Error;

    fn try_from(chord: &Chord) -> Result<Self> {
        Self::new(chord.tones().iter().map(|tone| tone.at_or_above(Pitch::from_key(60))))
    }
}

impl fmt::Display for PitchClassSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let classes: Vec<String> = self.iter().map(|class| class.to_string()).collect();
        f.pad(&format!("{{{}}}", classes.join(", ")))
    }
}

impl fmt::Debug for PitchClassSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
