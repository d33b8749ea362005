//! Numbers as spreadsheets write them, with either decimal mark and with thousands set apart.

use ordinate_time::{Ratio, Value, plain_signs};

/// What sets thousands apart, and is never a decimal mark.
const GROUP_SIGNS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    pub(super) fn sign(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

pub(super) enum Cell {
    Empty,
    /// A number, and the decimal mark that it shows the file to use.
    Number(Value, Option<DecimalMark>),
    /// A number such as `1,234`, whose one mark may be either kind.
    Doubtful(DecimalMark),
    Text,
}

impl Cell {
    pub(super) fn read(text: &str) -> Self {
        use DecimalMark::{Comma, Point};
        if text.is_empty() {
            return Self::Empty;
        }
        let Some(found) = [Point, Comma].into_iter().find(|mark| text.contains(mark.sign())) else {
            return with_mark(text, Point).map_or(Self::Text, |value| Self::Number(value, None));
        };
        match (with_mark(text, Point), with_mark(text, Comma)) {
            (Some(_), Some(_)) => Self::Doubtful(found),
            (Some(value), None) => Self::Number(value, Some(Point)),
            (None, Some(value)) => Self::Number(value, Some(Comma)),
            (None, None) => Self::Text,
        }
    }

    pub(super) fn is_number(text: &str) -> bool {
        matches!(Self::read(text), Self::Number(..) | Self::Doubtful(_))
    }
}

/// The number that `text` is if `mark` is the decimal mark. Dates and times of day are none.
pub(super) fn with_mark(text: &str, mark: DecimalMark) -> Option<Value> {
    let text = plain_signs(text);
    let (sign, unsigned) = text.split_at(usize::from(text.starts_with(['+', '-'])));
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    if let Some((above, below)) = unsigned.split_once('/') {
        let ratio: Ratio = text.parse().ok()?;
        return (is_digits(above) && is_digits(below)).then(|| ratio.into());
    }
    let (whole, rest) =
        unsigned.split_at(unsigned.find([mark.sign(), 'e', 'E']).unwrap_or(unsigned.len()));
    let mut groups = whole.split(|c| c == mark.other().sign() || GROUP_SIGNS.contains(&c));
    let first = groups.next().unwrap_or_default();
    let may_be_grouped = (1..=3).contains(&first.len()) && !first.starts_with('0');
    if !first.bytes().all(|b| b.is_ascii_digit()) || rest.contains(mark.other().sign()) {
        return None;
    }
    let mut plain = [sign, first].concat();
    for group in groups {
        (may_be_grouped && group.len() == 3 && is_digits(group)).then(|| plain.push_str(group))?;
    }
    plain.extend(rest.chars().map(|c| if c == ',' { '.' } else { c }));
    plain.parse().ok().filter(|real: &f64| real.is_finite())?;
    let plain = plain.trim_end_matches('.');
    Some(plain.parse::<Ratio>().map_or_else(|_| plain.into(), Value::from))
}

/// The decimal marks that some numbers have shown.
#[derive(Clone, Copy, Default)]
pub(super) struct Evidence([bool; 2]);

impl Evidence {
    pub(super) fn add(&mut self, mark: Option<DecimalMark>) {
        if let Some(mark) = mark {
            self.0[mark as usize] = true;
        }
    }

    /// The mark on which they agree.
    pub(super) fn mark(self) -> Option<DecimalMark> {
        match self.0 {
            [true, false] => Some(DecimalMark::Point),
            [false, true] => Some(DecimalMark::Comma),
            _ => None,
        }
    }
}
