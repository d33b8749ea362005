//! Clefs.

use std::fmt;
use std::str::FromStr;

use ordinate_report::{Error, Result};

use crate::names::{alike, unknown};

/// The clef that a part is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Clef {
    /// G on the second line.
    Treble,
    /// F on the fourth line.
    Bass,
    /// C on the third line.
    Alto,
    /// C on the fourth line.
    Tenor,
    /// C on the first line.
    Soprano,
    /// C on the second line.
    MezzoSoprano,
    /// F on the third line.
    Baritone,
    /// Treble, sounding an octave lower.
    Treble8vb,
    /// Treble, sounding an octave higher.
    Treble8va,
    /// Bass, sounding an octave lower.
    Bass8vb,
    /// For sounds of no definite pitch.
    Percussion,
}

impl Clef {
    /// Every clef.
    pub const ALL: &[Self] = &[
        Self::Treble,
        Self::Bass,
        Self::Alto,
        Self::Tenor,
        Self::Soprano,
        Self::MezzoSoprano,
        Self::Baritone,
        Self::Treble8vb,
        Self::Treble8va,
        Self::Bass8vb,
        Self::Percussion,
    ];

    /// Its name in a spec.
    pub const fn name(self) -> &'static str {
        self.facts().0
    }

    /// MusicXML's sign for it: `G`, `F`, `C` or `percussion`.
    #[doc(hidden)]
    pub const fn sign(self) -> &'static str {
        self.facts().1
    }

    /// The line that the sign sits on, counted upward from 1.
    #[doc(hidden)]
    pub const fn line(self) -> u8 {
        self.facts().2
    }

    /// The octaves by which it sounds above its sign.
    #[doc(hidden)]
    pub const fn octave_change(self) -> i8 {
        self.facts().3
    }

    const fn facts(self) -> (&'static str, &'static str, u8, i8) {
        match self {
            Self::Treble => ("treble", "G", 2, 0),
            Self::Bass => ("bass", "F", 4, 0),
            Self::Alto => ("alto", "C", 3, 0),
            Self::Tenor => ("tenor", "C", 4, 0),
            Self::Soprano => ("soprano", "C", 1, 0),
            Self::MezzoSoprano => ("mezzo-soprano", "C", 2, 0),
            Self::Baritone => ("baritone", "F", 3, 0),
            Self::Treble8vb => ("treble-8vb", "G", 2, -1),
            Self::Treble8va => ("treble-8va", "G", 2, 1),
            Self::Bass8vb => ("bass-8vb", "F", 4, -1),
            Self::Percussion => ("percussion", "percussion", 3, 0),
        }
    }
}

impl FromStr for Clef {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut clefs = Self::ALL.iter().copied();
        let found = clefs.find(|clef| alike(clef.name(), text) || alike(clef.sign(), text));
        found.ok_or_else(|| unknown("clef", text, Self::ALL.iter().map(|clef| clef.name())))
    }
}

impl fmt::Display for Clef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
