//! Text between quotes: its references, its spaces, and the characters that XML forbids.

use std::borrow::Cow;
use std::fmt;

use ordinate_report::{Error, quoted};

/// The bytes in `_x0001_`, which stands for a character that XML cannot hold in any form.
const ESCAPE_LENGTH: usize = 7;
/// The most bytes from a `&` to its `;`.
const LONGEST_REFERENCE: usize = 32;

/// White space, and the invisible characters that come with text pasted from a page.
pub(crate) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// Whether XML 1.0 has no way to hold `character`.
pub(super) fn is_forbidden(character: char) -> bool {
    matches!(character, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}')
}

/// What lies between the `&` that begins `text` and its `;`.
fn reference_name(text: &str) -> Option<&str> {
    let end = text.bytes().take(LONGEST_REFERENCE).position(|byte| byte == b';')?;
    Some(&text[1..end]).filter(|name| name.chars().all(|c| c.is_alphanumeric() || c == '#'))
}

/// The character and the length of the reference that begins `text`.
pub(super) fn reference(text: &str) -> Option<(char, usize)> {
    let name = reference_name(text)?;
    let character = match name.strip_prefix('#') {
        Some(number) => char::from_u32(match number.strip_prefix(['x', 'X']) {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => number.parse().ok()?,
        })?,
        None => quick_xml::escape::resolve_xml_entity(name)?.chars().next()?,
    };
    (!is_forbidden(character)).then_some((character, name.len() + 2))
}

/// The error for the `&` that begins `text` but no [`reference`], and the length to blame.
pub(super) fn bad_reference(text: &str) -> (Error, usize) {
    let Some(name) = reference_name(text).filter(|name| !name.is_empty()) else {
        return (Error::new("a bare `&` is not allowed in XML").help("write `&amp;`"), 1);
    };
    let written = quoted(format!("&{name};"));
    let error = if name.starts_with('#') {
        Error::new(format!("{written} is not a character that XML can hold")).help("remove it")
    } else {
        Error::new(format!("XML has no entity {written}"))
            .help("type the character itself, or write `&amp;` for an ampersand")
    };
    (error, name.len() + 2)
}

/// The forbidden character that the start of `text` stands for.
fn forbidden_escape(text: &str) -> Option<char> {
    let digits = text.get(..ESCAPE_LENGTH)?.strip_prefix("_x")?.strip_suffix('_')?;
    let code = digits.chars().try_fold(0, |code, digit| Some(code * 16 + digit.to_digit(16)?))?;
    char::from_u32(code).filter(|&character| is_forbidden(character))
}

/// What an attribute says. Space around it means nothing, unless a reference gives that space.
pub(super) fn unescaped(written: &str) -> Cow<'_, str> {
    let mut rest = written.trim_matches(is_space);
    if !rest.bytes().any(|byte| matches!(byte, b'&' | b'_' | b'\t' | b'\r' | b'\n')) {
        return rest.into();
    }
    let mut text = String::with_capacity(rest.len());
    while let Some(first) = rest.chars().next() {
        let special = match first {
            '&' => reference(rest),
            '_' => forbidden_escape(rest).map(|character| (character, ESCAPE_LENGTH)),
            '\r' if rest.starts_with("\r\n") => Some((' ', 2)),
            '\t' | '\r' | '\n' => Some((' ', 1)),
            _ => None,
        };
        let (character, length) = special.unwrap_or((first, first.len_utf8()));
        text.push(character);
        rest = &rest[length..];
    }
    text.into()
}

/// Text that prints so that, between double quotes, it reads back exactly.
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use fmt::Write;
        for (at, character) in self.0.char_indices() {
            let is_outer = at == 0 || at + character.len_utf8() == self.0.len();
            let needs_number = character.is_control()
                || is_outer && is_space(character)
                || character == '_' && at_risk(&self.0[at..]);
            match character {
                '&' => f.write_str("&amp;"),
                '<' => f.write_str("&lt;"),
                '>' => f.write_str("&gt;"),
                '"' => f.write_str("&quot;"),
                _ if is_forbidden(character) => write!(f, "_x{:04X}_", u32::from(character)),
                _ if needs_number => write!(f, "&#{};", u32::from(character)),
                _ => f.write_char(character),
            }?;
        }
        Ok(())
    }
}

/// Whether `text` begins as an escape does, which the next character or its own escape may end.
fn at_risk(text: &str) -> bool {
    text.get(..ESCAPE_LENGTH - 1)
        .is_some_and(|head| forbidden_escape(&format!("{head}_")).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn references_and_line_ends_are_read_as_xml_says() {
        assert_eq!(unescaped(" a &amp; &#233;&#xE9;\r\nb\tc&#10; "), "a & éé b c\n");
        assert_eq!(unescaped("\u{a0}1/4\u{200b}"), "1/4");
        assert_eq!(unescaped("take_x0041_"), "take_x0041_");
    }

    #[test]
    fn any_text_reads_back_and_holds_nothing_forbidden() {
        let texts =
            ["", " ", "  a  ", "<\"&'>", "\0\u{1b}\u{ffff}", "_x0001_", "_x0001\u{1}", "a\r\nb"];
        for text in texts.into_iter().chain(["\u{a0}é\u{feff}", "&amp;", "\u{85}"]) {
            let written = Escaped(text).to_string();
            assert_eq!(unescaped(&written), text);
            assert!(!written.contains(is_forbidden) && !written.contains(['<', '"']), "{written}");
        }
    }
}
