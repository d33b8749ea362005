//! Reading a value as a number or a flag.

use ordinate_report::{Error, Place, Result, Warning, quoted};
use ordinate_score::{Pitch, Word, drums};
use ordinate_time::Value;

/// The number that `value` stands for: a decimal, a ratio, a pitch or a dynamic.
#[inline]
pub(crate) fn number(value: &Value) -> Result<f64> {
    value.number().or_else(|| Word::interpret(value).number()).ok_or_else(|| not_a_number(value))
}

/// True or false. A drawn number is true from a half up.
pub(crate) fn flag(value: &Value) -> Result<bool> {
    let number = value.number().filter(|_| value.tag() == 0);
    number.map(|number| number >= 0.5).or_else(|| value.flag()).ok_or_else(|| {
        Error::new(format!("{} is neither true nor false", quoted(value)))
            .help("write `true` or `false`, or 1 or 0")
    })
}

/// The text of `value`; of a group, its members with spaces between them.
pub(crate) fn text(value: &Value) -> String {
    value.flat().iter().map(Value::to_string).collect::<Vec<_>>().join(" ")
}

/// Whether `value` is the name of a drum, or a group that holds one.
pub(crate) fn names_a_drum(value: &Value) -> bool {
    let is_word = |text: &&str| text.len() > 2 && !text.ends_with(|c: char| c.is_ascii_digit());
    value.flat().iter().filter_map(Value::text).filter(is_word).any(|it| drums::key(it).is_some())
}

/// The nearest whole number; a half rounds up.
#[inline]
pub(crate) fn rounded(number: f64) -> i64 {
    let truncated = number as i64;
    let fraction = number - truncated as f64;
    truncated.saturating_add(i64::from(fraction >= 0.5) - i64::from(fraction < -0.5))
}

/// The error for a value that stands where one number is wanted.
#[cold]
pub(crate) fn not_a_number(value: &Value) -> Error {
    let text = value.to_string();
    let looks_like_a_pitch = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().count() <= 8
        && text.contains(|c: char| c.is_ascii_digit());
    let help = if value.members().is_some() || text.contains(char::is_whitespace) {
        "one value is wanted here; to take several in turn, list them in a `cycle`".to_owned()
    } else if value.reference().is_some() {
        "this value cannot follow a contour or a source: write a number".to_owned()
    } else if text.ends_with("/0") {
        "a fraction cannot have 0 below the line".to_owned()
    } else if let Some(percent) =
        text.strip_suffix('%').and_then(|number| number.parse::<f64>().ok())
    {
        format!("write a share as a decimal: `{}`", percent / 100.0)
    } else if let Some(semitones) = interval(&text) {
        format!("intervals are counted in semitones: write `{semitones}`")
    } else if let Some(error) = text.parse::<Pitch>().err().filter(|_| looks_like_a_pitch) {
        return error;
    } else {
        "write a decimal, a ratio such as `1/3`, a pitch such as `C4`, a dynamic such as `mf`, or the `@name` of a contour".to_owned()
    };
    Error::new(format!("{} is not a number", quoted(text))).help(help)
}

/// The semitones of an interval such as `P5` or `m3`.
fn interval(name: &str) -> Option<usize> {
    const NAMES: [&str; 13] =
        ["P1", "m2", "M2", "m3", "M3", "P4", "TT", "P5", "m6", "M6", "m7", "M7", "P8"];
    NAMES.iter().position(|known| *known == name)
}

/// The warning for a time such as `0.333`, which is taken exactly but was probably meant as a fraction.
pub(crate) fn doubtful_decimal(time: &Value, place: impl FnOnce() -> Place) -> Option<Warning> {
    let fraction = time.intended_fraction()?;
    let warning =
        Warning::new(format!("{} is taken exactly, and is not quite {fraction}", quoted(time)));
    Some(
        warning
            .help(format!("write `{fraction}` if that is meant"))
            .at(&place().item(&time.to_string())),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_half_rounds_up_on_both_sides_of_zero() {
        let numbers = [0.5, 1.49, -0.5, -0.51, -2.5, 0.499_999_999_999_999_94];
        assert_eq!(numbers.map(rounded), [1, 1, 0, -1, -2, 0]);
    }
}
