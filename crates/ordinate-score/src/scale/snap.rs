//! The ways in which a pitch goes to a scale.

use std::fmt;
use std::str::FromStr;

use ordinate_report::{Error, Result};

use crate::names::{alike, unknown};

/// Where [`Scale::snap`](crate::Scale::snap) takes a pitch.
///
/// ```
/// # use ordinate_score::{Scale, pitches::*, theory::Snap};
/// let scale: Scale = "C major".parse()?;
/// assert_eq!(scale.snap(E4, "above".parse::<Snap>()?), F4);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Snap {
    /// To the nearest tone; midway between two, the higher.
    #[default]
    Nearest,
    /// To the tone at or below it.
    Down,
    /// To the tone at or above it.
    Up,
    /// To the next tone below it, even from a tone of the scale.
    Below,
    /// To the next tone above it, even from a tone of the scale.
    Above,
}

impl Snap {
    /// Every way.
    pub const ALL: &[Self] = &[Self::Nearest, Self::Down, Self::Up, Self::Below, Self::Above];

    /// Its name in a spec.
    pub fn name(self) -> &'static str {
        match self {
            Self::Nearest => "nearest",
            Self::Down => "down",
            Self::Up => "up",
            Self::Below => "below",
            Self::Above => "above",
        }
    }
}

impl FromStr for Snap {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = Self::ALL.iter().copied().find(|snap| alike(snap.name(), text));
        found.ok_or_else(|| unknown("snap", text, Self::ALL.iter().map(|snap| snap.name())))
    }
}

impl fmt::Display for Snap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
