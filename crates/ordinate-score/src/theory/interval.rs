//! Intervals with their spelling.

use std::fmt;
use std::ops::{Add, Neg, Sub};
use std::str::FromStr;

use ordinate_report::{Error, Result, quoted};
use ordinate_time::plain_signs;

use crate::pitch::{FARTHEST, MICRO, plainest, read_cents, to_micro, write_cents};
use crate::{Key, Pitch, Spelling, Transposition};

/// The distance from one pitch to another, by letter as well as by size.
///
/// It reads and prints `P5`, `M3`, `m10`, `A4`, `d7`, a falling `-M2`, and `M3-14c`. An augmented
/// fourth does not equal a diminished fifth; compare their [`semitones`](Self::semitones) for that.
///
/// ```
/// # use ordinate_score as ordinate;
/// use ordinate::{pitches::*, theory::Interval};
///
/// assert_eq!(E4 - C4, Interval::MAJOR_THIRD);
/// assert_eq!((Fs4 - C4).to_string(), "A4");
/// assert_eq!((Gs4 + Interval::MAJOR_THIRD).to_string(), "B#4");
/// assert_eq!((C4 + "-m6".parse::<Interval>()?).to_string(), "E3");
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Interval {
    /// The semitones that its name stands for.
    keys: i32,
    fifths: i32,
    /// Millionths of a semitone beyond those.
    detune: i32,
}

macro_rules! intervals {
    ($($name:ident $keys:literal $fifths:literal $doc:literal;)*) => {$(
        #[doc = concat!($doc, ".")]
        pub const $name: Self = Self { keys: $keys, fifths: $fifths, detune: 0 };
    )*};
}

impl Interval {
    intervals! {
        UNISON 0 0 "`P1`: from C to the same C";
        MINOR_SECOND 1 -5 "`m2`: from C to D♭";
        MAJOR_SECOND 2 2 "`M2`: from C to D";
        MINOR_THIRD 3 -3 "`m3`: from C to E♭";
        MAJOR_THIRD 4 4 "`M3`: from C to E";
        PERFECT_FOURTH 5 -1 "`P4`: from C to F";
        AUGMENTED_FOURTH 6 6 "`A4`: from C to F♯";
        DIMINISHED_FIFTH 6 -6 "`d5`: from C to G♭";
        PERFECT_FIFTH 7 1 "`P5`: from C to G";
        MINOR_SIXTH 8 -4 "`m6`: from C to A♭";
        MAJOR_SIXTH 9 3 "`M6`: from C to A";
        MINOR_SEVENTH 10 -2 "`m7`: from C to B♭";
        MAJOR_SEVENTH 11 5 "`M7`: from C to B";
        OCTAVE 12 0 "`P8`: from C to the next C";
    }

    /// The plainest interval of this size. Six semitones are an augmented fourth.
    ///
    /// ```
    /// # use ordinate_score::theory::Interval;
    /// assert_eq!(Interval::from_semitones(-3)?.to_string(), "-m3");
    /// assert_eq!(Interval::from_semitones(3.86)?.to_string(), "M3-14c");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is not a number within 2000 semitones.
    pub fn from_semitones(semitones: impl Into<f64>) -> Result<Self> {
        let semitones = semitones.into();
        to_micro(semitones).map(Self::from_micro).ok_or_else(|| {
            Error::new(format!("an interval cannot span {semitones:?} semitones"))
                .help(format!("keep it within {FARTHEST} semitones"))
        })
    }

    fn from_micro(micro: i32) -> Self {
        let (keys, fifths) = plainest(micro);
        Self { keys, fifths, detune: micro - keys * MICRO }
    }

    /// Its size, which is negative if it falls.
    ///
    /// ```
    /// # use ordinate_score::pitches::*;
    /// assert_eq!((C4 - G4).semitones(), -7.0);
    /// ```
    pub fn semitones(self) -> f64 {
        self.micro() as f64 / f64::from(MICRO)
    }

    /// How many letters it moves: 2 for any third, and −7 for an octave down.
    ///
    /// ```
    /// # use ordinate_score::pitches::*;
    /// assert_eq!([(Ds4 - C4).steps(), (Eb4 - C4).steps()], [1, 2]);
    /// ```
    pub fn steps(self) -> i32 {
        (7 * self.keys - self.fifths) / 12
    }

    /// The rising interval that is left without its whole octaves. An octave leaves a unison.
    ///
    /// ```
    /// # use ordinate_score::{pitches::*, theory::Interval};
    /// assert_eq!((C3 - E4).simple(), Interval::MAJOR_THIRD);
    /// ```
    #[must_use]
    pub fn simple(self) -> Self {
        let rising = self.rising();
        Self { keys: rising.keys - 12 * (rising.steps() / 7), ..rising }
    }

    /// What makes its [`simple`](Self::simple) form up to an octave.
    ///
    /// ```
    /// # use ordinate_score::theory::Interval;
    /// assert_eq!(Interval::MAJOR_THIRD.inverted(), Interval::MINOR_SIXTH);
    /// ```
    #[must_use]
    pub fn inverted(self) -> Self {
        Self::OCTAVE - self.simple()
    }

    /// How far it moves a name along the line of fifths.
    #[doc(hidden)]
    pub fn fifths(self) -> i32 {
        self.fifths
    }

    pub(crate) fn micro(self) -> i64 {
        i64::from(self.keys) * i64::from(MICRO) + i64::from(self.detune)
    }

    /// Whether it takes a key of the piano to the key that its name says.
    pub(crate) fn is_tempered(self) -> bool {
        self.detune == 0
    }

    /// The interval of the same size that moves names by `turns` times twelve fifths more.
    pub(crate) fn respelled(self, turns: i32) -> Self {
        Self { fifths: self.fifths + 12 * turns, ..self }
    }

    fn falls(self) -> bool {
        (self.steps(), self.keys) < (0, 0)
    }

    fn rising(self) -> Self {
        if self.falls() { -self } else { self }
    }

    fn read(text: &str) -> Option<Self> {
        let (sign, text) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
        let (quality, rest) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
        let ending = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let number: u8 = rest[..rest.len() - ending.len()].parse().ok()?;
        let steps = i32::from(number.checked_sub(1)?);
        let major = major_fifths(steps);
        let is_perfect = major <= 1;
        let signs = i32::from(u8::try_from(quality.len()).ok()?);
        let alter = match quality {
            "P" if is_perfect => 0,
            "M" if !is_perfect => 0,
            "m" if !is_perfect => -1,
            "" => return None,
            _ if quality.bytes().all(|sign| sign == b'A') => signs,
            _ if quality.bytes().all(|sign| sign == b'd') => -signs - i32::from(!is_perfect),
            _ => return None,
        };
        let fifths = major + 7 * alter;
        let detune = to_micro(read_cents(ending)? / 100.0)?;
        let rising = Self { keys: (12 * steps + fifths) / 7, fifths, detune };
        Some(if sign < 0 { -rising } else { rising })
    }
}

/// The fifths of the major or perfect interval of `steps` letters.
pub(crate) fn major_fifths(steps: i32) -> i32 {
    (2 * steps + 1).rem_euclid(7) - 1
}

impl Pitch {
    /// The pitch `interval` higher, spelled by it, or `None` if that is no pitch.
    /// A name that would need three sharps or flats gives way to its enharmonic.
    ///
    /// ```
    /// # use ordinate_score::{pitches::*, theory::Interval};
    /// assert_eq!(Eb4.checked_add(Interval::MINOR_SIXTH).unwrap().to_string(), "Cb5");
    /// ```
    pub fn checked_add(self, interval: Interval) -> Option<Self> {
        let micro = i64::from(self.micro()) + interval.micro();
        let name = self.spelling().map(|name| name.moved(interval.fifths));
        (micro.abs() <= FARTHEST as i64 * i64::from(MICRO))
            .then(|| Self::from_micro(micro as i32).with_spelling(name))
    }
}

impl Key {
    /// The key of the same mode, `interval` higher.
    ///
    /// ```
    /// # use ordinate_score::{Key, theory::Interval};
    /// let key: Key = "F minor".parse()?;
    /// assert_eq!(key.transposed(Interval::MAJOR_SECOND).to_string(), "G minor");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    #[must_use]
    pub fn transposed(self, interval: Interval) -> Self {
        self.on(self.tonic().moved(interval.fifths))
    }

    /// The interval of this size that leads to the key with the fewest sharps or flats.
    /// Transposing a key and its chords by it keeps them spelled alike. Octaves change no name.
    ///
    /// ```
    /// # use ordinate_score::Key;
    /// let key: Key = "Ab major".parse()?;
    /// assert_eq!(key.transposed(key.interval_of(1)?).to_string(), "A major");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `semitones` is not a number within 2000.
    #[doc(hidden)]
    pub fn interval_of(self, semitones: impl Into<f64>) -> Result<Interval> {
        let plain = Interval::from_semitones(semitones)?;
        if plain.fifths == 0 {
            return Ok(plain);
        }
        let signs = |interval: &Interval| (i32::from(self.fifths()) + interval.fifths).abs();
        let choices = [0, -1, 1, -2, 2].map(|turns| plain.respelled(turns));
        Ok(choices.into_iter().min_by_key(signs).unwrap_or(plain))
    }
}

/// From an instrument's written pitch to its sounding one.
impl From<Transposition> for Interval {
    fn from(transposition: Transposition) -> Self {
        let fifths = 7 * transposition.chromatic() - 12 * transposition.diatonic();
        Self { keys: transposition.semitones(), fifths, detune: 0 }
    }
}

impl Sub for Pitch {
    type Output = Interval;

    /// The interval up from `other`: as they are spelled, or else the plainest of that size.
    fn sub(self, other: Self) -> Interval {
        let keys = self.spelled_key() - other.spelled_key();
        let fifths = |name: Spelling| i32::from(name.fifths());
        let micro = i64::from(self.micro()) - i64::from(other.micro());
        let (keys, fifths) = match (self.spelling(), other.spelling()) {
            (Some(to), Some(from)) => (keys, fifths(to) - fifths(from)),
            // Whole octaves are set aside, so that the widest interval fits.
            _ => {
                let octave = 12 * i64::from(MICRO);
                let (keys, fifths) = plainest((micro % octave) as i32);
                (keys + 12 * (micro / octave) as i32, fifths)
            }
        };
        Interval { keys, fifths, detune: (micro - i64::from(keys) * i64::from(MICRO)) as i32 }
    }
}

impl Add<Interval> for Pitch {
    type Output = Self;

    /// Transposes upward. It panics where [`Pitch::checked_add`] gives `None`.
    #[track_caller]
    fn add(self, interval: Interval) -> Self {
        self.checked_add(interval).expect("the transposed pitch overflows")
    }
}

impl Sub<Interval> for Pitch {
    type Output = Self;

    /// Transposes downward. It panics where [`Pitch::checked_add`] gives `None`.
    #[track_caller]
    fn sub(self, interval: Interval) -> Self {
        self + -interval
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (keys, fifths) = (self.keys + other.keys, self.fifths + other.fifths);
        Self { keys, fifths, detune: self.detune + other.detune }
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self { keys: -self.keys, fifths: -self.fifths, detune: -self.detune }
    }
}

/// Its semitones.
impl From<Interval> for f64 {
    fn from(interval: Interval) -> Self {
        interval.semitones()
    }
}

impl FromStr for Interval {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(&plain_signs(text.trim())).ok_or_else(|| {
            Error::new(format!("{} is not an interval", quoted(text.trim()))).help(
                "write a quality and a number: `P` for 1, 4, 5 and 8, `M` or `m` for the others, \
                 or `A` or `d`, as in `P5`, `m3` or `-A4`",
            )
        })
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rising = self.rising();
        let quality = match rising.fifths {
            -1..=1 => "P".to_owned(),
            2..=5 => "M".to_owned(),
            -5..=-2 => "m".to_owned(),
            wide @ 6.. => "A".repeat((wide as usize + 1) / 7),
            narrow => "d".repeat((narrow.unsigned_abs() as usize + 1) / 7),
        };
        let sign = if self.falls() { "-" } else { "" };
        let mut text = format!("{sign}{quality}{}", rising.steps() + 1);
        write_cents(&mut text, rising.detune.into())?;
        f.pad(&text)
    }
}

impl fmt::Debug for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
