//! Words and numbers as pictures show them.

use std::fmt::{self, Write};

use ordinate_report::counted;
use ordinate_score::Score;

/// Text that stays text in XML and HTML, in an element or a quoted attribute.
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\t' | '\n' | '\r' => f.write_char(' '),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => f.write_char(char::REPLACEMENT_CHARACTER),
            other => f.write_char(other),
        })
    }
}

/// A generous guess at a character's width in ems, since the reader's font is unknown.
fn ems(character: char) -> f64 {
    match character {
        ' ' | 'i' | 'j' | 'l' | 't' | 'f' | 'r' | 'I' | '.' | ',' | ':' | '\'' => 0.38,
        'm' | 'w' | 'M' | 'W' | '\u{2e80}'.. => 1.0,
        'A'..='Z' | '&' | '<' | '>' | '=' => 0.75,
        _ => 0.62,
    }
}

/// About how wide `text` is in type of `size`.
pub(crate) fn width_of(text: &str, size: f64) -> f64 {
    size * text.chars().map(ems).sum::<f64>()
}

/// `text`, cut with an ellipsis to fit `width` in type of `size`.
pub(crate) fn fitted(text: &str, size: f64, width: f64) -> String {
    if width_of(text, size) <= width {
        return text.to_owned();
    }
    let mut room = width / size - 1.0;
    let fits = |character: &char| {
        room -= ems(*character);
        room >= 0.0
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// `value` to `digits` significant digits, with no needless zeros.
pub(crate) fn number(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if rounded == 0.0 {
        "0".into()
    } else if (1e-4..1e9).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// A length of time as `m:ss` or `h:mm:ss`, to the second.
pub(crate) fn clock(seconds: f64) -> String {
    if seconds >= 1e12 {
        return format!("{} hours", number(seconds / 3600.0, 3));
    }
    let whole = seconds.round() as u64;
    match (whole / 3600, whole / 60 % 60, whole % 60) {
        (0, minutes, seconds) => format!("{minutes}:{seconds:02}"),
        (hours, minutes, seconds) => format!("{hours}:{minutes:02}:{seconds:02}"),
    }
}

/// The line under a score's title.
pub(crate) fn summary(score: &Score) -> String {
    let facts = [
        counted(score.parts().len(), "voice"),
        counted(score.note_count(), "note"),
        clock(score.seconds()),
        format!("seed {}", score.seed()),
    ];
    let composer = score.composer().map(|name| fitted(name, 1.0, 30.0));
    composer.into_iter().chain(facts).collect::<Vec<_>>().join(" · ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short() {
        let shown = [0.1 + 0.2, -0.0, 1234.5678, 2.5e-7, -3e12].map(|value| number(value, 4));
        assert_eq!(shown, ["0.3", "0", "1235", "2.5e-7", "-3e12"]);
        assert_eq!([clock(59.6), clock(3661.0)], ["1:00", "1:01:01"]);
    }

    #[test]
    fn long_text_is_cut_between_characters() {
        assert_eq!(fitted("笛笛笛笛笛笛", 10.0, 40.0), "笛笛笛…");
        assert_eq!(fitted("Flute", 10.0, 40.0), "Flute");
    }
}
