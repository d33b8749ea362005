//! The signs that stand on a note, and sets of them.

use std::fmt;
use std::ops::BitOr;
use std::str::FromStr;

use ordinate_report::{Error, Result, quoted};
use ordinate_time::{Ratio, Value};

use crate::names::{alike, unknown};
use crate::{Articulation, F};

macro_rules! marks {
    ($($(#[$doc:meta])* $variant:ident $name:literal,)*) => {
        /// A sign on a note. The first seven are the [`Articulation`]s.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Mark {
            $($(#[$doc])* $variant,)*
        }

        impl Mark {
            /// Every mark.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in a spec.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

marks! {
    /// As [`Articulation::Staccato`].
    Staccato "staccato",
    /// As [`Articulation::Staccatissimo`].
    Staccatissimo "staccatissimo",
    /// As [`Articulation::Spiccato`].
    Spiccato "spiccato",
    /// As [`Articulation::Portato`].
    Portato "portato",
    /// As [`Articulation::Tenuto`].
    Tenuto "tenuto",
    /// As [`Articulation::Accent`].
    Accent "accent",
    /// As [`Articulation::Marcato`].
    Marcato "marcato",
    /// A pause: under it, time passes at half speed for the whole ensemble.
    Fermata "fermata",
    /// A breath after the note, taken from its end.
    Breath "breath",
    /// The note and the one above it in the key, in turn.
    Trill "trill",
    /// The note, the one below it in the key, and the note again.
    Mordent "mordent",
    /// The note above, the note, the one below, and the note again.
    Turn "turn",
    /// The note struck again and again, or a roll.
    Tremolo "tremolo",
    /// A chord spread from its lowest note up.
    Arpeggio "arpeggio",
    /// The note rings on past its written end.
    LetRing "let-ring",
    /// A harmonic, at the pitch that sounds.
    Harmonic "harmonic",
    /// An up-bow.
    UpBow "up-bow",
    /// A down-bow.
    DownBow "down-bow",
    /// Sforzando: a sudden, strong accent.
    Sfz "sfz",
    /// Fortepiano: loud, and at once soft.
    Fp "fp",
}

impl Mark {
    /// The articulation that it is, if it is one.
    pub const fn articulation(self) -> Option<Articulation> {
        let index = self as usize;
        if index < Articulation::ALL.len() { Some(Articulation::ALL[index]) } else { None }
    }
}

impl From<Articulation> for Mark {
    fn from(articulation: Articulation) -> Self {
        Self::ALL[articulation as usize]
    }
}

impl FromStr for Mark {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = Self::ALL.iter().copied().find(|mark| alike(mark.name(), text));
        found.ok_or_else(|| {
            let is_any = |names: &[&str]| names.iter().any(|name| alike(name, text));
            let help = if is_any(&["legato", "slur"]) {
                "to join a note to the next, set its `slur`"
            } else if is_any(&["pizz", "pizzicato", "arco"]) {
                "change the note's `instrument`, as to `pizzicato-strings`"
            } else if crate::dynamics::dynamic(text).is_some() {
                "a dynamic is a `velocity`"
            } else {
                return unknown("mark", text, Self::ALL.iter().map(|mark| mark.name()));
            };
            Error::new(format!("{} is not one of the `marks`", quoted(text.trim()))).help(help)
        })
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A set of marks. It reads and prints as names with spaces between them, or as `none`.
///
/// ```
/// # use ordinate_score::marks::{Mark, Marks};
/// assert_eq!("accent staccato".parse::<Marks>()?, Mark::Staccato | Mark::Accent);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Marks(pub(crate) u32);

impl Marks {
    /// No mark.
    pub const NONE: Self = Self(0);

    /// Whether it holds no mark.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether it holds `mark`.
    #[inline]
    pub const fn contains(self, mark: Mark) -> bool {
        self.0 & 1 << mark as u32 != 0
    }

    /// The set less one mark or several.
    #[must_use]
    pub fn without(self, marks: impl Into<Self>) -> Self {
        Self(self.0 & !marks.into().0)
    }

    /// Its marks, in the order of [`Mark::ALL`].
    pub fn iter(self) -> impl Iterator<Item = Mark> + Clone {
        Mark::ALL.iter().copied().filter(move |&mark| self.contains(mark))
    }

    /// The share of the written length that its articulations leave, if they shorten it: the
    /// least, but a dot under a dash is portato.
    #[inline]
    pub(crate) fn share(self) -> Option<Ratio> {
        if self.contains(Mark::Staccato) && self.contains(Mark::Tenuto) {
            return Some(Articulation::Portato.share());
        }
        self.articulations().map(Articulation::share).filter(|&share| share != Ratio::ONE).min()
    }

    /// `velocity` under the strongest of its accents.
    pub(crate) fn stressed(self, velocity: u8) -> u8 {
        /// Two dynamic marks.
        const SFORZANDO: u8 = 32;
        let stress = self.articulations().map(Articulation::stress).max().unwrap_or(0);
        let stress = if self.contains(Mark::Sfz) { SFORZANDO } else { stress };
        let is_forte = self.contains(Mark::Sfz) || self.contains(Mark::Fp);
        (velocity + stress).clamp(if is_forte { F.velocity() } else { 1 }, 127)
    }

    #[inline]
    fn articulations(self) -> impl Iterator<Item = Articulation> {
        let mut left = self.0;
        std::iter::from_fn(move || {
            let lowest = *Articulation::ALL.get(left.trailing_zeros() as usize)?;
            left &= left - 1;
            Some(lowest)
        })
    }

    /// The marks that a source has drawn: a name, a group of names, or `none`.
    #[doc(hidden)]
    pub fn from_value(value: &Value) -> Result<Self> {
        value.flat().iter().try_fold(Self::NONE, |marks, member| {
            let parsed = member.text().map_or_else(|| member.to_string().parse(), str::parse);
            parsed.map(|more: Self| marks | more)
        })
    }
}

impl From<Mark> for Marks {
    #[inline]
    fn from(mark: Mark) -> Self {
        Self(1 << mark as u32)
    }
}

impl From<Articulation> for Marks {
    #[inline]
    fn from(articulation: Articulation) -> Self {
        Mark::from(articulation).into()
    }
}

impl<const N: usize> From<[Mark; N]> for Marks {
    fn from(marks: [Mark; N]) -> Self {
        marks.into_iter().collect()
    }
}

impl FromIterator<Mark> for Marks {
    fn from_iter<I: IntoIterator<Item = Mark>>(marks: I) -> Self {
        marks.into_iter().fold(Self::NONE, BitOr::bitor)
    }
}

impl<T: Into<Marks>> BitOr<T> for Marks {
    type Output = Self;

    #[inline]
    fn bitor(self, other: T) -> Self {
        Self(self.0 | other.into().0)
    }
}

impl<T: Into<Marks>> BitOr<T> for Mark {
    type Output = Marks;

    #[inline]
    fn bitor(self, other: T) -> Marks {
        Marks::from(self) | other
    }
}

impl FromStr for Marks {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let names = text.split(|c: char| c.is_whitespace() || matches!(c, ',' | '[' | ']'));
        names
            .filter(|name| !name.is_empty() && !alike(name, "none"))
            .map(str::parse::<Mark>)
            .collect()
    }
}

impl fmt::Display for Marks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut marks = self.iter();
        f.write_str(marks.next().map_or("none", Mark::name))?;
        marks.try_for_each(|mark| write!(f, " {mark}"))
    }
}

impl fmt::Debug for Marks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

impl From<Mark> for Value {
    fn from(mark: Mark) -> Self {
        mark.name().into()
    }
}

impl From<Marks> for Value {
    fn from(marks: Marks) -> Self {
        if marks.is_empty() { "none".into() } else { Self::group(marks.iter()) }
    }
}
