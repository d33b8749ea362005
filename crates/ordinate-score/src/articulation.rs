//! How a note is attacked and released.

use std::fmt;
use std::str::FromStr;

use ordinate_report::{Error, Result, quoted};
use ordinate_time::{Ratio, r};

use crate::names::{alike, unknown};

/// A mark that shapes a note's performance and leaves its written length alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Articulation {
    /// Half as long.
    Staccato,
    /// A quarter as long.
    Staccatissimo,
    /// A third as long.
    Spiccato,
    /// Three quarters as long.
    Portato,
    /// Held in full, and 4 higher in velocity.
    Tenuto,
    /// 16 higher in velocity, which is one dynamic mark.
    Accent,
    /// Three quarters as long, and 24 higher in velocity.
    Marcato,
}

impl Articulation {
    /// Every articulation.
    pub const ALL: &[Self] = &[
        Self::Staccato,
        Self::Staccatissimo,
        Self::Spiccato,
        Self::Portato,
        Self::Tenuto,
        Self::Accent,
        Self::Marcato,
    ];

    /// Its name in a spec.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Staccato => "staccato",
            Self::Staccatissimo => "staccatissimo",
            Self::Spiccato => "spiccato",
            Self::Portato => "portato",
            Self::Tenuto => "tenuto",
            Self::Accent => "accent",
            Self::Marcato => "marcato",
        }
    }

    /// Reads a name, or `none`.
    #[doc(hidden)]
    pub fn parse_optional(text: &str) -> Result<Option<Self>> {
        // A generator may ask at each note, so the usual spellings are tried first.
        match Self::ALL.iter().find(|mark| mark.name() == text) {
            Some(&mark) => Ok(Some(mark)),
            None if alike(text, "none") => Ok(None),
            None => text.parse().map(Some),
        }
    }

    /// The share of the written length that sounds.
    pub(crate) const fn share(self) -> Ratio {
        match self {
            Self::Staccato => const { r(1, 2) },
            Self::Staccatissimo => const { r(1, 4) },
            Self::Spiccato => const { r(1, 3) },
            Self::Portato | Self::Marcato => const { r(3, 4) },
            Self::Tenuto | Self::Accent => Ratio::ONE,
        }
    }

    /// What it adds to the velocity.
    pub(crate) const fn stress(self) -> u8 {
        match self {
            Self::Staccato | Self::Staccatissimo | Self::Spiccato | Self::Portato => 0,
            Self::Tenuto => 4,
            Self::Accent => 16,
            Self::Marcato => 24,
        }
    }
}

impl FromStr for Articulation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = Self::ALL.iter().copied().find(|mark| alike(mark.name(), text));
        found.ok_or_else(|| {
            if alike(text, "legato") || alike(text, "slur") {
                return Error::new(format!("{} is not an articulation", quoted(text.trim())))
                    .help("to join a note to the next, set its `slur`");
            }
            unknown("articulation", text, Self::ALL.iter().map(|mark| mark.name()))
        })
    }
}

impl fmt::Display for Articulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
