//! Numbers and lists as a spec writes them.

use ordinate_report::{Error, Result, quoted};

use crate::{Ratio, Value};

/// A number read from text: exact where its terms fit.
pub(crate) enum Number {
    Exact(Ratio),
    Real(f64),
}

/// `text` with the signs that word processors put for a minus or a slash made plain.
pub fn plain_signs(text: &str) -> std::borrow::Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    text.replace(['−', '–', '‐', '‑'], "-").replace(['⁄', '∕'], "/").into()
}

/// One number: a ratio, a decimal with a point or a comma, or a sum such as `1/4+1/12`.
pub(crate) fn number(text: &str) -> Option<Number> {
    let text = plain_signs(text.trim());
    if !text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)) {
        return None;
    }
    let text = if text.contains(',') { text.replace(',', ".").into() } else { text };
    if let Some(ratio) = text.parse().ok().or_else(|| sum(&text)) {
        return Some(Number::Exact(ratio));
    }
    text.parse().ok().filter(|real: &f64| real.is_finite()).map(Number::Real)
}

/// The sum of ratios joined by `+` and `-`.
fn sum(text: &str) -> Option<Ratio> {
    let term = |text: &str| {
        let (sign, digits) = text.split_at(usize::from(text.starts_with(['+', '-'])));
        let size: Ratio =
            digits.split(['/', ':']).map(str::trim).collect::<Vec<_>>().join("/").parse().ok()?;
        Some(if sign == "-" { -size } else { size })
    };
    let mut total = Ratio::ZERO;
    let mut rest = text;
    while let Some(sign) = rest.rfind(['+', '-']).filter(|&at| at > 0) {
        total = total.checked_add(term(&rest[sign..])?)?;
        rest = &rest[..sign];
    }
    total.checked_add(term(rest)?)
}

/// The fraction with a small denominator that the decimal `text`, worth `exact`, was cut from.
pub(crate) fn intended_fraction(exact: Ratio, text: &str) -> Option<Ratio> {
    let (_, decimals) = text.split_once(['.', ','])?;
    let places = u32::try_from(decimals.len()).ok().filter(|places| (2..=18).contains(places))?;
    let finest = if places == 2 { 6 } else { 48 };
    if !decimals.bytes().all(|b| b.is_ascii_digit())
        || 640 % exact.denom() == 0
        || 100 % exact.denom() == 0 && exact.denom() <= 50
    {
        return None;
    }
    let near = Ratio::best(exact.to_f64(), finest).ok()?;
    let last_place = 1.0 / 10_u64.pow(places) as f64;
    let repeats = 1_000_000 % near.denom() != 0;
    (repeats && near != exact && (near.to_f64() - exact.to_f64()).abs() < last_place.max(1e-15))
        .then_some(near)
}

/// The items between one pair of brackets, or outside all, and how they were kept apart.
#[derive(Default)]
struct Level<'a> {
    items: Vec<Value>,
    previous: &'a str,
    /// Two whole numbers with only a comma between, which might be one decimal.
    doubtful: Option<(&'a str, &'a str)>,
    spaced: bool,
}

impl<'a> Level<'a> {
    fn push(&mut self, item: Value, text: &'a str, gap: &str) {
        let is_unit = text.eq_ignore_ascii_case("bar") || text.eq_ignore_ascii_case("bars");
        if let Some(count) =
            self.items.last_mut().filter(|count| is_unit && count.ratio().is_some())
        {
            *count = Value::item(&format!("{count} {text}"));
            return;
        }
        let digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        let before = plain_signs(self.previous);
        if gap == "," && digits(before.trim_start_matches('-')) && digits(text) {
            self.doubtful.get_or_insert((self.previous, text));
        }
        self.spaced |= !self.items.is_empty() && gap.contains(char::is_whitespace);
        self.items.push(item);
        self.previous = text;
    }

    fn finish(self) -> Result<Vec<Value>> {
        match self.doubtful {
            Some((whole, part)) if self.spaced => {
                let (comma, point) =
                    (quoted(format!("{whole},{part}")), quoted(format!("{whole}.{part}")));
                Err(Error::new(format!(
                    "{comma} in a list may be two numbers, or one with a decimal comma"
                ))
                .help(format!("write {point} with a point, or put a space after the comma")))
            }
            _ => Ok(self.items),
        }
    }
}

/// Items separated by spaces or commas, with groups in square brackets.
pub(crate) fn list(text: &str) -> Result<Vec<Value>> {
    let apart = |c: char| c.is_whitespace() || c == ',';
    let mut outer = Level::default();
    let mut group: Option<Level> = None;
    let mut rest = text;
    loop {
        let (gap, from) = rest.split_at(rest.len() - rest.trim_start_matches(apart).len());
        let length = match from.chars().next() {
            None if group.is_some() => {
                return Err(Error::new("a `[` is never closed").help("end the group with `]`"));
            }
            None => return outer.finish(),
            Some('[') if group.is_some() => {
                return Err(Error::new("a group cannot hold another group")
                    .help("close the first `[` with `]` before the next"));
            }
            Some('[') => {
                group = Some(Level::default());
                1
            }
            Some(']') => {
                let opened = group.take().ok_or_else(|| {
                    Error::new("a `]` closes no group").help("begin the group with `[`")
                })?;
                if opened.items.is_empty() {
                    return Err(Error::new("a group is empty")
                        .help("put values between `[` and `]`, or write `rest`"));
                }
                outer.push(Value::group(opened.finish()?), "", "");
                1
            }
            Some(_) => {
                let length = from.find(|c| apart(c) || c == '[' || c == ']').unwrap_or(from.len());
                let item = &from[..length];
                group.as_mut().unwrap_or(&mut outer).push(Value::item(item), item, gap);
                length
            }
        };
        rest = &from[length..];
    }
}

impl Value {
    /// Reads a list as a spec writes it: `1/16, 1/8 [1/12 1/12 1/12]`.
    ///
    /// # Errors
    /// Brackets that do not pair, and commas that might be decimal marks.
    pub fn list(text: &str) -> Result<Vec<Value>> {
        list(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::r;

    #[test]
    fn one_number_is_read_in_every_usual_form() {
        for (text, ratio) in [
            (" 1/4 ", r(1, 4)),
            ("3:8", r(3, 8)),
            ("0,5", r(1, 2)),
            ("\u{a0}−3", r(-3, 1)),
            ("1/4+1/12", r(1, 3)),
            ("1 - 1 / 8", r(7, 8)),
        ] {
            assert_eq!(Value::from(text).ratio(), Some(ratio), "{text}");
        }
        assert_eq!(Value::from("1e-20").number(), Some(1e-20));
        for word in ["1/0", "inf", "-inf", "1e999", "1+", "1 2", "", "-"] {
            assert_eq!(Value::from(word).number(), None, "{word}");
        }
    }

    #[test]
    fn commas_part_items_unless_they_might_be_decimal_marks() {
        for text in ["60, 62, 64", "60,62,64", "60\u{a0}62\n64", " 60,62,64, "] {
            assert_eq!(list(text).unwrap(), [60, 62, 64].map(Value::from), "{text}");
        }
        assert_eq!(list("[1,2] [3,4]").unwrap(), [[1, 2], [3, 4]].map(Value::from));
        for text in ["0,5 1,5", "0,5, 1", "[0,5 1]", "\u{2010}0,5 1"] {
            assert!(list(text).unwrap_err().to_string().contains("decimal comma"), "{text}");
        }
    }

    #[test]
    fn a_count_of_bars_is_one_item() {
        assert_eq!(list("1/4 2 bars, 1 bar").unwrap(), ["1/4", "2 bars", "1 bar"].map(Value::from));
    }

    #[test]
    fn brackets_must_pair() {
        for text in ["[1", "1]", "[[1]]", "[]"] {
            assert!(list(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_cut_decimal_points_to_its_fraction() {
        for (text, fraction) in
            [("0.333", r(1, 3)), ("0.33", r(1, 3)), ("0.0833", r(1, 12)), ("1.667", r(5, 3))]
        {
            assert_eq!(Value::from(text).intended_fraction(), Some(fraction), "{text}");
        }
        for text in ["0.25", "0.125", "0.3", "0.35", "0.0625", "1/3", "0.01", "0.24"] {
            assert_eq!(Value::from(text).intended_fraction(), None, "{text}");
        }
    }
}
