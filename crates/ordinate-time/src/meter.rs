//! A time signature.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use ordinate_report::{Error, Result, quoted};

use crate::Ratio;
use crate::text::serde_as_text;

/// The greatest count, and the greatest unit, of a meter.
const GREATEST_TERM: u32 = 4096;

/// A time signature, such as `3/4` or `3+2+2/8`. The default is 4/4, and under serde it is text.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Meter {
    groups: Arc<[u32]>,
    count: u32,
    unit: u32,
    length: Ratio,
}

impl Meter {
    /// `count` notes to a bar, of which `unit` make a whole note.
    ///
    /// # Errors
    /// If either is not from 1 to 4096.
    pub fn new(count: u32, unit: u32) -> Result<Self> {
        Self::additive([count], unit)
    }

    /// A meter whose count is the sum of `groups`, such as 3+2+2/8.
    ///
    /// # Errors
    /// If a group, their sum or `unit` is not from 1 to 4096.
    pub fn additive(groups: impl IntoIterator<Item = u32>, unit: u32) -> Result<Self> {
        let groups: Arc<[u32]> = groups.into_iter().take(GREATEST_TERM as usize + 1).collect();
        let count = groups.iter().fold(0_u32, |sum, &group| sum.saturating_add(group));
        let least = groups.iter().copied().min().unwrap_or(0);
        for (term, value) in [("count", least), ("count", count), ("unit", unit)] {
            if !(1..=GREATEST_TERM).contains(&value) {
                return Err(Error::new(format!("a meter's {term} cannot be {value}"))
                    .help(format!("give from 1 to {GREATEST_TERM}, as in `3/4`")));
            }
        }
        Ok(Self { groups, count, unit, length: Ratio::new(count.into(), unit.into()) })
    }

    /// The terms of its count as written: `[3, 2, 2]` for 3+2+2/8, and `[6]` for 6/8.
    #[inline]
    pub fn groups(&self) -> &[u32] {
        &self.groups
    }

    /// The upper number: the sum of its groups.
    #[inline]
    pub fn count(&self) -> u32 {
        self.count
    }

    /// The lower number.
    #[inline]
    pub fn unit(&self) -> u32 {
        self.unit
    }

    /// The length of a full bar, in whole notes.
    #[inline]
    pub fn length(&self) -> Ratio {
        self.length
    }
}

impl Default for Meter {
    fn default() -> Self {
        Self { groups: [4].into(), count: 4, unit: 4, length: Ratio::ONE }
    }
}

impl fmt::Display for Meter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let groups: Vec<String> = self.groups.iter().map(u32::to_string).collect();
        f.pad(&format!("{}/{}", groups.join("+"), self.unit))
    }
}

impl fmt::Debug for Meter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Reads `3/4`, `3+2+2/8` or `(3+2+2)/8`; and `C` or `common` as 4/4, and `cut` as 2/2.
impl FromStr for Meter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let signature = match text.to_ascii_lowercase().as_str() {
            "c" | "common" => "4/4",
            "cut" => "2/2",
            "¾" => "3/4",
            "⅜" => "3/8",
            "⅝" => "5/8",
            "⅞" => "7/8",
            _ => text,
        };
        let terms = || -> Option<(Vec<u32>, u32)> {
            let (count, unit) = signature.split_once(['/', ':'])?;
            let count = count.trim();
            let bracketed = count.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
            let groups = bracketed.unwrap_or(count).split('+');
            let groups = groups.map(|group| group.trim().parse().ok()).collect::<Option<_>>()?;
            Some((groups, unit.trim().parse().ok()?))
        };
        let (groups, unit) = terms().ok_or_else(|| {
            Error::new(format!("{} is not a meter", quoted(text)))
                .help("write whole numbers, as in `3/4` or `3+2+2/8`")
        })?;
        Self::additive(groups, unit)
    }
}

serde_as_text!(Meter);
