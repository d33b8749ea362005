//! Pitches as text.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use ordinate_report::{Error, Result, did_you_mean, quoted};
use ordinate_time::plain_signs;

use super::{MICRO, Pitch, Spelling, drums};

/// The fifths of C, C♯, D, E♭ and so on: the names of keys that have no spelling.
const PLAIN_NAMES: [i8; 12] = [0, 7, 2, -3, 4, -1, 6, 1, -4, 3, -2, 5];

impl Pitch {
    /// Its name, such as `Eb4` or `E4-14c`: as it was spelled, or else after the nearest key.
    pub fn name(self) -> String {
        self.with_spelling(Some(self.plain_spelling())).to_string()
    }

    /// Its spelling, or else the commonest name of the nearest key.
    pub(crate) fn plain_spelling(self) -> Spelling {
        let plain = || Spelling::wrapped(PLAIN_NAMES[self.key().rem_euclid(12) as usize].into());
        self.spelling.unwrap_or_else(plain)
    }

    /// The pitch that `text` stands for, if it has the form of one. It looks for no fix, which is slow.
    pub(crate) fn read(text: &str) -> Option<Result<Self>> {
        let plain = tidied(text);
        if let Some(semitones) = decimal(&plain) {
            return Some(Self::new(semitones));
        }
        if let Some((spelling, semitones)) = named(&plain) {
            return Some(Self::new(semitones).map(|pitch| pitch.with_spelling(Some(spelling))));
        }
        if let Some(hertz) = without_unit(&plain, "hz").and_then(decimal) {
            return Some(Self::from_hertz(hertz));
        }
        drums::key(text.trim()).map(Self::from_key).map(Ok)
    }
}

impl FromStr for Pitch {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(text).unwrap_or_else(|| {
            let error = Error::new(format!("{} is not a pitch", quoted(text.trim())));
            Err(error.help(fix(&tidied(text))))
        })
    }
}

/// `text` with plain minus signs and decimal points.
fn tidied(text: &str) -> Cow<'_, str> {
    let plain = plain_signs(text.trim());
    if plain.contains(',') { plain.replace(',', ".").into() } else { plain }
}

fn decimal(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

fn without_unit<'a>(text: &'a str, unit: &str) -> Option<&'a str> {
    let (number, end) = text.split_at_checked(text.len().checked_sub(unit.len())?)?;
    end.eq_ignore_ascii_case(unit).then(|| number.trim_end())
}

/// The spelling and the semitones of text such as `F#3` or `E4-14c`.
fn named(text: &str) -> Option<(Spelling, f64)> {
    let (spelling, rest) = Spelling::read(text)?;
    let after_digits =
        rest.strip_prefix('-').unwrap_or(rest).trim_start_matches(|c: char| c.is_ascii_digit());
    let octave: i16 = rest[..rest.len() - after_digits.len()].parse().ok()?;
    let cents = read_cents(after_digits)?;
    let key = 12 * (i32::from(octave) + 1) + spelling.semitones();
    Some((spelling, f64::from(key) + cents / 100.0))
}

/// The cents of an ending such as `-14c`, which are 0 if it is empty.
pub(crate) fn read_cents(ending: &str) -> Option<f64> {
    match ending.trim_start() {
        "" => Some(0.0),
        signed if signed.starts_with(['+', '-']) => {
            decimal(["c", "¢", "cents"].iter().find_map(|unit| without_unit(signed, unit))?)
        }
        _ => None,
    }
}

/// Writes `micro` millionths of a semitone as an ending such as `-14c`, unless they are 0.
pub(crate) fn write_cents(f: &mut impl fmt::Write, micro: i64) -> fmt::Result {
    if micro == 0 {
        return Ok(());
    }
    f.write_str(if micro > 0 { "+" } else { "" })?;
    write_decimal(f, micro, (MICRO / 100).ilog10())?;
    f.write_str("c")
}

/// The likeliest cure for `text`, which is no pitch.
fn fix(text: &str) -> String {
    let if_pitch = |guess: String| named(&guess).is_some().then(|| quoted(guess));
    let german = text.strip_prefix(['H', 'h']).and_then(|rest| if_pitch(format!("B{rest}")));
    let slips = [("is", "#"), ("es", "b"), ("-flat", "b"), ("-sharp", "#"), (" ", "")];
    let respelled = slips.iter().find_map(|(slip, meant)| if_pitch(text.replacen(slip, meant, 1)));
    if let Some(guess) = german {
        format!("German H is B here: write {guess}")
    } else if text.parse::<Spelling>().is_ok() {
        format!("add the octave, as in `{text}4`; C4 is middle C")
    } else if let Some(guess) = if_pitch(format!("{text}c")) {
        format!("cents end in `c`: write {guess}")
    } else if let Some(guess) = respelled {
        format!("write {guess}")
    } else if looks_like_chord_symbol(text) {
        "a chord symbol belongs in a `<harmony>`, which a generator reads with `scale=\"@name\"`; \
         or write its pitches in brackets, as in `[D4 F4 A4 C5]`"
            .to_owned()
    } else {
        did_you_mean(text, drums::names().map(|(name, _)| name)).unwrap_or_else(|| {
            "write a name such as `C4`, `F#3` or `E4-14c`, a key such as `60` or `60.5`, \
             a frequency such as `440Hz`, `rest`, or a drum such as `kick` (`ordinate list drums`)"
                .to_owned()
        })
    }
}

fn looks_like_chord_symbol(text: &str) -> bool {
    let Some((_, suffix)) = Spelling::read(text) else { return false };
    let change = suffix.trim_start_matches(|c: char| c.is_ascii_digit());
    let words = ["m", "M", "dim", "aug", "sus", "add", "alt", "o7", "°", "ø", "Δ", "^", "/", "("];
    let is_altered =
        change.len() < suffix.len() && change.len() > 1 && change.starts_with(['b', '#']);
    text.starts_with(char::is_uppercase)
        && (is_altered || words.iter().any(|word| change.starts_with(word)))
}

/// Writes `value` ÷ 10^`places` with no trailing zeros.
fn write_decimal(f: &mut impl fmt::Write, value: i64, places: u32) -> fmt::Result {
    let unit = 10_u64.pow(places);
    let (whole, mut fraction) = (value.unsigned_abs() / unit, value.unsigned_abs() % unit);
    write!(f, "{}{whole}", if value < 0 { "-" } else { "" })?;
    if fraction == 0 {
        return Ok(());
    }
    let mut width = places as usize;
    while fraction % 10 == 0 {
        (fraction, width) = (fraction / 10, width - 1);
    }
    write!(f, ".{fraction:0width$}")
}

impl Pitch {
    fn print(self, f: &mut impl fmt::Write) -> fmt::Result {
        let Some(spelling) = self.spelling else {
            return write_decimal(f, self.micro.into(), MICRO.ilog10());
        };
        let key = self.spelled_key();
        write!(f, "{spelling}{}", (key - spelling.semitones()) / 12 - 1)?;
        write_cents(f, self.micro_above(key))
    }
}

/// A spelled pitch prints as its name, and any other as its number.
impl fmt::Display for Pitch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.width().is_none() {
            return self.print(f);
        }
        let mut text = String::new();
        self.print(&mut text)?;
        f.pad(&text)
    }
}

impl fmt::Debug for Pitch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
