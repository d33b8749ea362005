//! The staves of a keyboard or harp.

use std::fmt;
use std::str::FromStr;

use ordinate_report::{Error, Result};
use ordinate_time::Value;

use crate::names::{alike, unknown};

/// One of the two staves of a keyboard or harp.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Staff {
    /// The right hand's.
    Upper,
    /// The left hand's.
    Lower,
}

impl Staff {
    /// The staves, from the top.
    pub const ALL: &[Self] = &[Self::Upper, Self::Lower];

    /// Its name in a spec.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Upper => "upper",
            Self::Lower => "lower",
        }
    }
}

impl FromStr for Staff {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = Self::ALL.iter().copied().find(|staff| alike(staff.name(), text));
        found.ok_or_else(|| unknown("staff", text, Self::ALL.iter().copied().map(Self::name)))
    }
}

impl fmt::Display for Staff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl From<Staff> for Value {
    fn from(staff: Staff) -> Self {
        staff.name().into()
    }
}
