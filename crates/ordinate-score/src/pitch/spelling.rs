//! Note names, as places on the line of fifths.

use std::fmt;
use std::num::NonZeroU8;
use std::str::FromStr;

use ordinate_report::{Error, Result, quoted};

/// The letters in fifths, from F at −1.
const LETTERS: [char; 7] = ['F', 'C', 'G', 'D', 'A', 'E', 'B'];
/// The places of F double flat and B double sharp.
const FLATTEST: i8 = -15;
const SHARPEST: i8 = 19;

/// A letter with up to two sharps or flats, such as `F#` or `Gb`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Spelling(NonZeroU8);

impl Spelling {
    pub(crate) const C: Self = Self::from_fifths(0).unwrap();

    /// The name that lies `fifths` fifths above C: G is 1, F♯ 6, B♭ −2.
    /// `None` if it would need three sharps or flats.
    pub const fn from_fifths(fifths: i8) -> Option<Self> {
        if fifths < FLATTEST || fifths > SHARPEST {
            return None;
        }
        Some(Self(NonZeroU8::MIN.saturating_add((fifths - FLATTEST) as u8)))
    }

    /// The name `fifths` fifths above C, or its nearest enharmonic if that needs three signs.
    pub(crate) fn wrapped(fifths: i32) -> Self {
        let (flattest, sharpest) = (i32::from(FLATTEST), i32::from(SHARPEST));
        let fitted = match fifths {
            _ if fifths < flattest => flattest + (fifths - flattest).rem_euclid(12),
            _ if fifths > sharpest => sharpest - (sharpest - fifths).rem_euclid(12),
            _ => fifths,
        };
        Self::from_fifths(fitted as i8).unwrap_or(Self::C)
    }

    /// The name `fifths` fifths higher, with two signs at most.
    pub(crate) fn moved(self, fifths: i32) -> Self {
        Self::wrapped(i32::from(self.fifths()) + fifths)
    }

    /// The name of the same key with at most one sharp or flat.
    pub(crate) fn simplified(self) -> Self {
        self.moved(-12 * i32::from(self.alter() / 2))
    }

    /// How many fifths it lies above C.
    pub const fn fifths(self) -> i8 {
        self.0.get() as i8 - 1 + FLATTEST
    }

    /// Its letter, from `A` to `G`.
    pub const fn letter(self) -> char {
        LETTERS[(self.fifths() + 1).rem_euclid(7) as usize]
    }

    /// Its sharps, or flats if negative.
    pub const fn alter(self) -> i8 {
        (self.fifths() + 1).div_euclid(7)
    }

    /// Its semitones above the C of its own octave: −1 for C♭, 12 for B♯.
    #[doc(hidden)]
    pub const fn semitones(self) -> i32 {
        let natural = (self.fifths() + 1).rem_euclid(7) as i32 - 1;
        (natural * 7).rem_euclid(12) + self.alter() as i32
    }

    /// Reads the name that `text` starts with, and returns what follows it too.
    pub(crate) fn read(text: &str) -> Option<(Self, &str)> {
        let letter = text.chars().next()?.to_ascii_uppercase();
        let natural = LETTERS.iter().position(|&known| known == letter)? as i8 - 1;
        let rest = text[1..].trim_start_matches(|sign| alteration(sign).is_some());
        let signs = &text[1..text.len() - rest.len()];
        if signs.chars().count() > 2 {
            return None;
        }
        let alter: i8 = signs.chars().filter_map(alteration).sum();
        Some((Self::from_fifths(natural + 7 * alter)?, rest))
    }
}

fn alteration(sign: char) -> Option<i8> {
    match sign {
        '#' | '♯' => Some(1),
        'b' | 'B' | '♭' => Some(-1),
        'x' | 'X' | '𝄪' => Some(2),
        '𝄫' => Some(-2),
        '♮' => Some(0),
        _ => None,
    }
}

impl FromStr for Spelling {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        if let Some((spelling, "")) = Self::read(text) {
            return Ok(spelling);
        }
        let help = match text {
            "H" | "h" => "German H is `B` here, and German B is `Bb`",
            _ => "write a letter from A to G with up to two `#` or `b`",
        };
        Err(Error::new(format!("{} is not the name of a note", quoted(text))).help(help))
    }
}

impl fmt::Display for Spelling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let signs = ["bb", "b", "", "#", "##"][(self.alter() + 2) as usize];
        write!(f, "{}{signs}", self.letter())
    }
}

impl fmt::Debug for Spelling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
