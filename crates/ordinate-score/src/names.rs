//! Matching the names that users type.

use ordinate_report::{Error, did_you_mean, listed, quoted};

/// Whether two names differ only in letter case, spaces and punctuation.
pub(crate) fn alike(a: &str, b: &str) -> bool {
    a == b || significant(a).eq(significant(b))
}

/// The characters of a name that tell it from others.
pub(crate) fn significant(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_lowercase())
}

/// The error for a `word` that is none of the `names` of its `kind`.
pub(crate) fn unknown<'a>(
    kind: &str,
    word: &str,
    names: impl Iterator<Item = &'a str> + Clone,
) -> Error {
    let help = did_you_mean(word.trim(), names.clone())
        .unwrap_or_else(|| format!("write one of {}", listed(names, "or")));
    Error::new(format!("unknown {kind} {}", quoted(word.trim()))).help(help)
}

/// Splits `F# minor` or `B flat major` into the tonic and what follows it.
pub(crate) fn split_tonic(text: &str) -> (String, &str) {
    let (tonic, rest) = first_word(text);
    let (second, after) = first_word(rest);
    match second.to_ascii_lowercase().as_str() {
        "sharp" => (format!("{tonic}#"), after),
        "flat" => (format!("{tonic}b"), after),
        _ => match tonic.split_once('-') {
            Some((letter, sign)) if alike(sign, "sharp") => (format!("{letter}#"), rest),
            Some((letter, sign)) if alike(sign, "flat") => (format!("{letter}b"), rest),
            _ => (tonic.to_owned(), rest),
        },
    }
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
}
