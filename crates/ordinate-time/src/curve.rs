//! The four ways from an origin to a goal.

use std::fmt;
use std::str::FromStr;

use ordinate_report::{Error, Result, did_you_mean, listed, quoted};

use crate::text::serde_as_text;

/// How a segment moves from its origin to its goal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Curve {
    /// By equal differences in equal times.
    #[default]
    Linear,
    /// By equal proportions in equal times. The origin and the goal must have one sign.
    Exponential,
    /// Easing out of the origin and into the goal, by 3t² − 2t³.
    Spline,
    /// Holding the origin, and reaching the goal at the end.
    Step,
}

impl Curve {
    /// Every curve.
    pub const ALL: &'static [Self] = &[Self::Linear, Self::Exponential, Self::Spline, Self::Step];

    /// Its name in a spec.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Linear => "linear",
            Self::Exponential => "exponential",
            Self::Spline => "spline",
            Self::Step => "step",
        }
    }
}

/// 3t² − 2t³.
#[inline]
pub(crate) fn spline(t: f64) -> f64 {
    t * t * (3.0 - 2.0 * t)
}

impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Curve {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let names = || Self::ALL.iter().map(|curve| curve.name());
        let found = Self::ALL.iter().find(|curve| curve.name().eq_ignore_ascii_case(text));
        found.copied().ok_or_else(|| {
            Error::new(format!("{} is not a curve", quoted(text)))
                .maybe_help(did_you_mean(text, names()))
                .help(format!("write {}", listed(names(), "or")))
        })
    }
}

serde_as_text!(Curve);
