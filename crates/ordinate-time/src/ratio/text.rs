//! Ratios as text.

use std::fmt;
use std::str::FromStr;

use ordinate_report::{Error, Result, quoted};

use super::Ratio;
use super::reduce::wide_gcd;
use crate::text::serde_as_text;

const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];
const DIVIDERS: [char; 4] = ['/', ':', '⁄', '∕'];

/// The single characters that word processors put in place of typed fractions.
const FRACTION_SIGNS: [(&str, &str); 9] = [
    ("½", "1/2"),
    ("⅓", "1/3"),
    ("⅔", "2/3"),
    ("¼", "1/4"),
    ("¾", "3/4"),
    ("⅛", "1/8"),
    ("⅜", "3/8"),
    ("⅝", "5/8"),
    ("⅞", "7/8"),
];

impl Ratio {
    /// The name of the type of ratio text in the XML schema.
    pub const SCHEMA_TYPE: &'static str = "ratio";

    /// The pattern of ratio text, as an XML Schema regular expression.
    pub const SCHEMA_PATTERN: &'static str = concat!(
        r"\s*[+\-−]?([0-9]*[.,])?[0-9]+([eE][+\-−]?[0-9]+)?",
        r"(\s*[/:]\s*([0-9]*[.,])?[0-9]+([eE][+\-−]?[0-9]+)?)?\s*",
    );
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_integer() {
            self.numer().fmt(f)
        } else if f.width().is_some() || f.sign_plus() {
            let magnitude = format!("{}/{}", self.numer().abs(), self.denom());
            f.pad_integral(self.is_positive(), "", &magnitude)
        } else {
            write!(f, "{}/{}", self.numer(), self.denom())
        }
    }
}

impl fmt::Debug for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Reads `3/8`, `3:8`, `2`, `0.375`, `0,375` or `1e-3`, with or without a sign, exactly.
impl FromStr for Ratio {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let (negative, unsigned) = split_sign(text);
        let sign = FRACTION_SIGNS.iter().find(|(sign, _)| *sign == unsigned);
        let unsigned = sign.map_or(unsigned, |(_, fraction)| fraction);
        let (above, below) = unsigned.split_once(DIVIDERS).unwrap_or((unsigned, "1"));
        let decimal = |part: &str| Decimal::read(part.trim()).ok_or_else(|| malformed(text));
        let (above, below) = (decimal(above)?, decimal(below)?);
        if below.digits == Some(0) {
            return Err(Error::new(format!("{} divides by 0", quoted(text)))
                .help("give a denominator above 0, as in `3/8`"));
        }
        let magnitude = above.over(&below).ok_or_else(|| too_large(text))?;
        Ok(if negative { -magnitude } else { magnitude })
    }
}

serde_as_text!(Ratio);

/// The number `digits` × 10 ^ `exponent`.
struct Decimal {
    /// `None` if there are too many to hold.
    digits: Option<u128>,
    exponent: i64,
}

impl Decimal {
    fn read(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        let (negative, exponent) = split_sign(exponent);
        let all_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        // A point with no digit after it is refused: `1/4.` is more likely a dotted quarter.
        let has_digits =
            mantissa.ends_with(|last: char| last.is_ascii_digit()) && !exponent.is_empty();
        if !has_digits || ![whole, fraction, exponent].into_iter().all(all_digits) {
            return None;
        }
        let written = || whole.bytes().chain(fraction.bytes());
        let zeros = written().rev().take_while(|&digit| digit == b'0').count();
        let digits = written()
            .take(whole.len() + fraction.len() - zeros)
            .try_fold(0_u128, |sum, digit| sum.checked_mul(10)?.checked_add((digit - b'0').into()));
        // An exponent too long to read is far beyond any that fits.
        let exponent = i64::from(exponent.parse().unwrap_or(u32::MAX));
        let exponent = if negative { -exponent } else { exponent };
        Some(Self { digits, exponent: exponent + zeros as i64 - fraction.len() as i64 })
    }

    /// The quotient by `divisor`, which is not 0, if it fits.
    fn over(&self, divisor: &Self) -> Option<Ratio> {
        let (above, below) = (self.digits?, divisor.digits?);
        if above == 0 {
            return Some(Ratio::ZERO);
        }
        let common = wide_gcd(above, below);
        let (mut above, mut below) = (above / common, below / common);
        let exponent = self.exponent - divisor.exponent;
        let (growing, shrinking) =
            if exponent > 0 { (&mut above, &mut below) } else { (&mut below, &mut above) };
        for _ in 0..exponent.unsigned_abs() {
            let common = wide_gcd(*shrinking, 10);
            *shrinking /= common;
            *growing = growing.checked_mul(10 / common)?;
        }
        Ratio::checked_new(above.try_into().ok()?, below.try_into().ok()?)
    }
}

/// Whether `text` starts with a minus, and what follows its sign.
fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(MINUS_SIGNS) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

#[cold]
fn malformed(text: &str) -> Error {
    const FORMS: &str =
        "write a fraction such as `3/8`, a whole number, or a decimal such as `0.375`";
    if text.is_empty() {
        return Error::new("a number is missing").help(FORMS);
    }
    Error::new(format!("{} is not a ratio", quoted(text)))
        .maybe_help(mixed_number(text).map(|sum| format!("write it as one fraction, `{sum}`")))
        .maybe_help(dotted_value(text).map(|value| format!("write a dotted value as `{value}`")))
        .help(FORMS)
}

/// The fraction that `text` is, if it is two runs of digits with a slash between.
fn plain_fraction(text: &str) -> Option<Ratio> {
    let (above, below) = text.split_once('/')?;
    Ratio::checked_new(above.parse::<u32>().ok()?.into(), below.parse::<u32>().ok()?.into())
}

/// What was meant by text such as `1 1/2`.
fn mixed_number(text: &str) -> Option<Ratio> {
    let (whole, fraction) = text.split_once(' ')?;
    plain_fraction(fraction.trim())?.checked_add(whole.parse::<u32>().ok()?)
}

/// What was meant by text such as `1/4.` or `1/4..`.
fn dotted_value(text: &str) -> Option<Ratio> {
    let plain = text.trim_end_matches('.');
    let last_dot = Ratio::TWO.checked_pow(-i32::try_from(text.len() - plain.len()).ok()?)?;
    plain_fraction(plain)?.checked_mul(Ratio::TWO.checked_sub(last_dot)?)
}

#[cold]
pub(super) fn too_large(value: impl fmt::Display) -> Error {
    Error::new(format!("{} does not fit a ratio, whose terms have 64 bits", quoted(value)))
        .help("keep the numerator and the denominator to 18 digits")
}
