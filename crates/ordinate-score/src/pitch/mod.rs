//! Pitches, exact to a millionth of a semitone.

pub mod drums;
pub mod pitches;
mod spelling;
mod text;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::{Add, RangeInclusive, Sub};

use ordinate_report::{Error, Result};

pub use spelling::Spelling;
pub(crate) use text::{read_cents, write_cents};

/// The steps that a semitone is held in.
pub(crate) const MICRO: i32 = 1_000_000;
/// How many semitones from key 0 a pitch can lie.
pub(crate) const FARTHEST: f64 = 2000.0;
/// The pitches whose nearest key is from 0 to 127.
pub(crate) const PLAYABLE: RangeInclusive<i32> = -MICRO / 2..=127 * MICRO + MICRO / 2 - 1;
/// The fifths from G♭ to A♯: the names that a transposition may arrive at.
pub(crate) const USUAL_NAMES: RangeInclusive<i8> = -6..=10;

/// A pitch in semitones, with C4 at 60, and its spelling if it was given one.
///
/// It reads `C4`, `F#3`, `Bb5`, `60`, `60.5`, `E4-14c`, `440Hz` and the names of [`drums`], and
/// prints as text that reads back the same. Comparison ignores the spelling, so C♯4 equals D♭4.
///
/// ```
/// # use ordinate_score::{Pitch, pitches::*};
/// assert_eq!("440Hz".parse::<Pitch>()?, A4);
/// assert_eq!((E4 + 2).to_string(), "F#4");
/// assert_eq!(Pitch::new(63.86)?.name(), "E4-14c");
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Pitch {
    micro: i32,
    spelling: Option<Spelling>,
}

impl Pitch {
    /// The pitch of a MIDI key.
    #[inline]
    pub const fn from_key(key: u8) -> Self {
        Self::from_micro(key as i32 * MICRO)
    }

    /// The pitch at `semitones`, to the nearest millionth.
    ///
    /// # Errors
    /// If it is not a number within 2000 semitones of key 0.
    #[inline]
    pub fn new(semitones: f64) -> Result<Self> {
        to_micro(semitones).map(Self::from_micro).ok_or_else(|| {
            Error::new(format!("pitch {semitones:?} is far outside the keys 0 to 127"))
                .help("pitches count semitones, with C4 at 60; write a frequency as `440Hz`")
        })
    }

    /// The pitch of a frequency, with A4 at 440 Hz.
    ///
    /// # Errors
    /// If the frequency is not a finite number above 0.
    pub fn from_hertz(hertz: f64) -> Result<Self> {
        Self::new(69.0 + 12.0 * libm::log2(hertz / 440.0)).map_err(|_| {
            Error::new(format!("{hertz:?} Hz is not a pitch"))
                .help("keys 0 to 127 run from about 8.2 Hz to 12,544 Hz")
        })
    }

    /// The pitch at `micro` millionths of a semitone.
    #[doc(hidden)]
    #[inline]
    pub const fn from_micro(micro: i32) -> Self {
        Self { micro, spelling: None }
    }

    /// A pitch with a spelling that is known to fit it.
    #[inline]
    pub(crate) const fn spelled(micro: i32, spelling: Option<Spelling>) -> Self {
        Self { micro, spelling }
    }

    /// Its millionths of a semitone.
    #[doc(hidden)]
    #[inline]
    pub const fn micro(self) -> i32 {
        self.micro
    }

    /// Its semitones, with C4 at 60.
    #[inline]
    pub fn semitones(self) -> f64 {
        f64::from(self.micro) / f64::from(MICRO)
    }

    /// The nearest MIDI key; midway, the higher.
    #[inline]
    pub const fn key(self) -> i32 {
        // Counted from below the lowest pitch, it needs no division with a sign.
        const BELOW: i64 = 2148;
        ((self.micro as i64 + BELOW * MICRO as i64 + MICRO as i64 / 2) as u64 / MICRO as u64) as i32
            - BELOW as i32
    }

    /// Its cents above [`key`](Self::key), from −50 up to 50.
    #[inline]
    pub fn cents(self) -> f64 {
        self.micro_above(self.key()) as f64 / 1e4
    }

    /// Its frequency, with A4 at 440 Hz.
    pub fn hertz(self) -> f64 {
        440.0 * libm::exp2((self.semitones() - 69.0) / 12.0)
    }

    /// Whether its nearest key is from 0 to 127, as a note's must be.
    #[inline]
    pub fn is_playable(self) -> bool {
        PLAYABLE.contains(&self.micro)
    }

    /// The name that it was written with, which is less than a semitone from it.
    #[inline]
    pub const fn spelling(self) -> Option<Spelling> {
        self.spelling
    }

    /// The key that its spelling names, or else the nearest: 60 for `C4+50c`, whose key is 61.
    #[doc(hidden)]
    pub fn spelled_key(self) -> i32 {
        self.spelling.and_then(|spelling| self.key_named(spelling)).unwrap_or(self.key())
    }

    /// The same pitch under another name, or under none if that name is a semitone or more away.
    #[must_use]
    pub fn with_spelling(self, spelling: Option<Spelling>) -> Self {
        Self { spelling: spelling.filter(|&name| self.key_named(name).is_some()), ..self }
    }

    /// The pitch `semitones` higher, or `None` if that is no pitch.
    ///
    /// The spelling moves by the plainest interval, so E4 up 2 is F♯4. Where that would give a
    /// rare name, such as B♯, the spelling is left to the key signature.
    pub fn checked_transpose(self, semitones: f64) -> Option<Self> {
        let distance = to_micro(semitones)?;
        let micro = self.micro.checked_add(distance)?;
        if f64::from(micro).abs() > FARTHEST * f64::from(MICRO) {
            return None;
        }
        let moved = Self::from_micro(micro);
        let Some(spelling) = self.spelling else { return Some(moved) };
        let fifths = plainest(distance).1 as i8;
        let name = Some(spelling.fifths() + fifths)
            .filter(|name| fifths == 0 || USUAL_NAMES.contains(name));
        Some(moved.with_spelling(name.and_then(Spelling::from_fifths)))
    }

    /// The key within a semitone that `spelling` names, if there is one.
    fn key_named(self, spelling: Spelling) -> Option<i32> {
        let below = self.micro.div_euclid(MICRO);
        let above = below + i32::from(self.micro % MICRO != 0);
        [below, above].into_iter().find(|key| (key - spelling.semitones()) % 12 == 0)
    }

    fn micro_above(self, key: i32) -> i64 {
        i64::from(self.micro) - i64::from(key) * i64::from(MICRO)
    }
}

/// The whole semitones and the fifths of the plainest interval near `micro` millionths.
pub(crate) fn plainest(micro: i32) -> (i32, i32) {
    let semitones = ((micro.unsigned_abs() + MICRO as u32 / 2 - 1) / MICRO as u32) as i32;
    (semitones * micro.signum(), ((semitones * 7 + 5) % 12 - 5) * micro.signum())
}

/// The nearest number of millionths, if `semitones` is within [`FARTHEST`].
#[inline]
pub(crate) fn to_micro(semitones: f64) -> Option<i32> {
    (semitones.abs() <= FARTHEST).then(|| floor(semitones * f64::from(MICRO) + 0.5) as i32)
}

/// `f64::floor` for numbers that fit an integer, without its call into the maths library.
#[inline]
pub(crate) fn floor(value: f64) -> i64 {
    let truncated = value as i64;
    if value >= 0.0 { truncated } else { truncated - i64::from(truncated as f64 > value) }
}

impl PartialEq for Pitch {
    fn eq(&self, other: &Self) -> bool {
        self.micro == other.micro
    }
}

impl Eq for Pitch {}

impl PartialOrd for Pitch {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Pitch {
    fn cmp(&self, other: &Self) -> Ordering {
        self.micro.cmp(&other.micro)
    }
}

impl Hash for Pitch {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.micro.hash(state);
    }
}

impl<T: Into<i64>> Add<T> for Pitch {
    type Output = Self;

    /// Transposes upward. It panics where [`Pitch::checked_transpose`] gives `None`.
    #[track_caller]
    fn add(self, semitones: T) -> Self {
        self.checked_transpose(semitones.into() as f64).expect("the transposed pitch overflows")
    }
}

impl<T: Into<i64>> Sub<T> for Pitch {
    type Output = Self;

    /// Transposes downward. It panics where [`Pitch::checked_transpose`] gives `None`.
    #[track_caller]
    fn sub(self, semitones: T) -> Self {
        self.add(semitones.into().saturating_neg())
    }
}

impl From<Pitch> for f64 {
    fn from(pitch: Pitch) -> Self {
        pitch.semitones()
    }
}

/// What can stand for a pitch: a [`Pitch`], a number of semitones, or text such as `"F#4"`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a pitch",
    note = "write a constant such as `C4`, a key such as `60` or `60.5`, or text such as `\"F#4\"`"
)]
pub trait IntoPitch {
    /// The pitch.
    ///
    /// # Errors
    /// If the number or the text is no pitch.
    fn into_pitch(self) -> Result<Pitch>;
}

impl IntoPitch for Pitch {
    #[inline]
    fn into_pitch(self) -> Result<Pitch> {
        Ok(self)
    }
}

impl IntoPitch for &str {
    fn into_pitch(self) -> Result<Pitch> {
        self.parse()
    }
}

impl IntoPitch for String {
    fn into_pitch(self) -> Result<Pitch> {
        self.parse()
    }
}

impl<T: IntoPitch + Clone> IntoPitch for &T {
    fn into_pitch(self) -> Result<Pitch> {
        self.clone().into_pitch()
    }
}

macro_rules! numbers_are_pitches {
    ($($number:ty)*) => {$(
        impl IntoPitch for $number {
            #[inline]
            fn into_pitch(self) -> Result<Pitch> {
                Pitch::new(self as f64)
            }
        }
    )*};
}
numbers_are_pitches!(u8 i32 u32 i64 usize f64);
