//! What the readers and writers of text files share.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use ordinate_report::Warning;

/// The bytes that a writer gathers before it passes them on.
pub(crate) const BLOCK: usize = 1 << 16;

/// The text of a file that declares no encoding: by its mark, else UTF-16, UTF-8 or Windows-1252.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    unicode(bytes).unwrap_or_else(|| WINDOWS_1252.decode_without_bom_handling(bytes).0)
}

/// As [`decode`], but text that is not Unicode is read in its likeliest encoding, with a warning.
pub(crate) fn decode_by_guess(bytes: &[u8]) -> (Cow<'_, str>, Option<Warning>) {
    if let Some(text) = unicode(bytes) {
        return (text, None);
    }
    let strings = bytes.split_inclusive(|&byte| byte == b'"');
    let sample = strings.filter(|words| !words.is_ascii()).flatten().take(MAX_GUESSED_BYTES + 1);
    let guess = guess_encoding(&sample.copied().collect::<Vec<_>>());
    (guess.decode_without_bom_handling(bytes).0, Some(guess_warning(guess)))
}

fn unicode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let encoding = match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => marked,
        (None, [0, 1..=127, ..]) => UTF_16BE,
        (None, [1..=127, 0, ..]) => UTF_16LE,
        (None, _) => return str::from_utf8(bytes).ok().map(Cow::Borrowed),
    };
    Some(encoding.decode_with_bom_removal(bytes).0)
}

/// `text` without the repeated marks, padding and Ctrl-Z that tools leave at a file's ends.
pub(crate) fn content(text: &str) -> &str {
    text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}'])
}

/// `text` with one space for each run of spaces and control characters, and none at its ends.
pub(crate) fn one_line(text: &str) -> String {
    let words = text.split(|c: char| c == ' ' || c.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}

/// The most bytes that an encoding is guessed from.
pub(crate) const MAX_GUESSED_BYTES: usize = 1 << 16;

/// The likeliest encoding of text that is not UTF-8.
pub(crate) fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let is_whole = bytes.len() <= MAX_GUESSED_BYTES;
    detector.feed(&bytes[..bytes.len().min(MAX_GUESSED_BYTES)], is_whole);
    detector.guess(None, Utf8Detection::Deny)
}

/// Says that text was read in an encoding that was guessed.
pub(crate) fn guess_warning(guess: &'static Encoding) -> Warning {
    Warning::new(format!("the file's text is not UTF-8, and is read as {}", guess.name()))
        .help("if names or words look wrong, save the file with its text in UTF-8")
}
