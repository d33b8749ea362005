//! The tones of a chord, and the part that each plays in it.

use std::fmt;

use ordinate_time::plain_signs;

use super::quality::{Degree, Quality};
use crate::pitch::{MICRO, read_cents, to_micro, write_cents};
use crate::theory::interval::{Interval, major_fifths};
use crate::{Pitch, Spelling};

/// An octave in millionths of a semitone.
pub(crate) const OCTAVE: i32 = 12 * MICRO;

/// The part that a [`Tone`] plays in its chord, whether it is natural or altered.
///
/// ```
/// # use ordinate_score::theory::{Chord, Role};
/// let chord: Chord = "G7sus4".parse()?;
/// let roles: Vec<Role> = chord.tones().iter().map(|tone| tone.role()).collect();
/// assert_eq!(roles, [Role::Root, Role::Suspension, Role::Fifth, Role::Seventh]);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Role {
    /// The root, or the first tone of a set or a scale.
    Root,
    /// The third.
    Third,
    /// A second or a fourth in place of the third.
    Suspension,
    /// The fifth.
    Fifth,
    /// The sixth of a chord that has no seventh.
    Sixth,
    /// The seventh.
    Seventh,
    /// A ninth, or an added second.
    Ninth,
    /// An eleventh, or an added fourth.
    Eleventh,
    /// A thirteenth.
    Thirteenth,
    /// A bass that is foreign to the chord above it, as in `C/F#`.
    Bass,
    /// Any later tone of a set or a scale.
    Member,
}

impl Role {
    /// Whether it is a ninth, an eleventh or a thirteenth.
    pub fn is_tension(self) -> bool {
        matches!(self, Self::Ninth | Self::Eleventh | Self::Thirteenth)
    }

    pub(super) fn of(degree: Degree, quality: &Quality) -> Self {
        let lacks = |number| quality.find(number).is_none();
        match degree.number {
            1 => Self::Root,
            3 => Self::Third,
            2 | 4 if lacks(3) => Self::Suspension,
            11 if lacks(3) && lacks(4) && degree.alter == 0 => Self::Suspension,
            5 => Self::Fifth,
            6 if lacks(7) => Self::Sixth,
            7 => Self::Seventh,
            2 | 9 => Self::Ninth,
            4 | 11 => Self::Eleventh,
            _ => Self::Thirteenth,
        }
    }
}

/// One tone of a chord, in no particular octave. It prints as `F#` or `Bb-31c`.
///
/// ```
/// # use ordinate_score::{pitches::*, theory::{Chord, Role}};
/// let third = "D7".parse::<Chord>()?.tone(Role::Third).unwrap();
/// assert_eq!((third.to_string(), third.pitch_class()), ("F#".to_owned(), 6.0));
/// assert_eq!(third.at_or_above(A2), Fs3);
/// assert!(third.matches(Fs6));
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Tone {
    /// Millionths of a semitone above C, within an octave.
    pub(crate) class: i32,
    pub(crate) spelling: Option<Spelling>,
    pub(crate) role: Role,
    /// Its sharps or flats against the major scale on the root.
    pub(crate) alter: i8,
}

impl Tone {
    pub(super) fn of_pitch(pitch: Pitch, role: Role) -> Self {
        Self { class: pitch.micro().rem_euclid(OCTAVE), spelling: pitch.spelling(), role, alter: 0 }
    }

    pub(super) fn named(name: Spelling, role: Role) -> Self {
        Self::of_pitch(Pitch::spelled(name.semitones() * MICRO, Some(name)), role)
    }

    /// The tone on a degree above this one.
    pub(crate) fn above(self, number: u8, alter: i8, role: Role) -> Self {
        let fifths = major_fifths(i32::from(number) - 1) + 7 * i32::from(alter);
        let class = (self.class + (7 * fifths).rem_euclid(12) * MICRO) % OCTAVE;
        Self { class, spelling: self.spelling.map(|name| name.moved(fifths)), role, alter }
    }

    pub(super) fn transposed(self, interval: Interval) -> Self {
        let class = (i64::from(self.class) + interval.micro()).rem_euclid(OCTAVE.into()) as i32;
        let name = self.spelling.map(|name| name.moved(interval.fifths()));
        Self { class, spelling: Pitch::from_micro(class).with_spelling(name).spelling(), ..self }
    }

    /// Reads a name with any cents, such as `E-14c`.
    pub(super) fn read(text: &str, role: Role) -> Option<Self> {
        let text = plain_signs(text);
        let (name, ending) = Spelling::read(&text)?;
        let micro = to_micro(f64::from(name.semitones()) + read_cents(ending)? / 100.0)?;
        Some(Self::of_pitch(Pitch::from_micro(micro).with_spelling(Some(name)), role))
    }

    /// The part that it plays.
    pub fn role(self) -> Role {
        self.role
    }

    /// Its name. A tone that was given as a number has none.
    pub fn spelling(self) -> Option<Spelling> {
        self.spelling
    }

    /// Its semitones above C, from 0 up to 12.
    pub fn pitch_class(self) -> f64 {
        f64::from(self.class) / f64::from(MICRO)
    }

    /// Whether it is a perfect fifth, which a chord can do without.
    #[doc(hidden)]
    pub fn is_perfect_fifth(self) -> bool {
        self.role == Role::Fifth && self.alter == 0
    }

    /// Whether `pitch` is this tone in some octave, however it is spelled.
    #[inline]
    pub fn matches(self, pitch: Pitch) -> bool {
        pitch.micro().rem_euclid(OCTAVE) == self.class
    }

    /// This tone in the octave from `anchor` up.
    #[inline]
    pub fn at_or_above(self, anchor: Pitch) -> Pitch {
        let rise = (self.class - anchor.micro()).rem_euclid(OCTAVE);
        Pitch::spelled(anchor.micro() + rise, self.spelling)
    }
}

impl fmt::Display for Tone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pitch = Pitch::spelled(self.class, self.spelling);
        let Some(name) = self.spelling else { return pitch.fmt(f) };
        let mut text = name.to_string();
        write_cents(&mut text, (self.class - pitch.spelled_key() * MICRO).into())?;
        f.pad(&text)
    }
}

impl fmt::Debug for Tone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} ({:?})", self.role)
    }
}
