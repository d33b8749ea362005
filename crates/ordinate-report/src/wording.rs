//! The phrases that messages share.

const LONGEST_QUOTE: usize = 60;
const LONGEST_LIST: usize = 12;

/// `text` with its control characters replaced, and cut to `most` characters.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    let mut characters = text.chars().map(printable);
    let mut short: String = characters.by_ref().take(most).collect();
    if characters.next().is_some() {
        short.push('…');
    }
    short
}

/// A stand-in for a character that would upset a terminal.
pub(crate) fn printable(character: char) -> char {
    match character {
        '\t' | '\r' | '\n' => ' ',
        other if other.is_control() => '\u{fffd}',
        other => other,
    }
}

/// A user's text in backticks, cut short enough for a message.
pub fn quoted(text: impl std::fmt::Display) -> String {
    format!("`{}`", shortened(&text.to_string(), LONGEST_QUOTE))
}

/// `count`, with commas between its thousands, and a noun that agrees with it.
pub fn counted(count: usize, noun: &str) -> String {
    let mut text = count.to_string();
    for at in (1..text.len()).rev().skip(2).step_by(3) {
        text.insert(at, ',');
    }
    format!("{text} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first few of `items`, quoted, with `conjunction` before the last.
pub fn listed(
    items: impl IntoIterator<Item = impl std::fmt::Display>,
    conjunction: &str,
) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(LONGEST_LIST).map(quoted).collect();
    match items.count() {
        0 => {}
        more => shown.push(format!("{more} more")),
    }
    match shown.split_last() {
        None => String::new(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
    }
}

/// The candidate that `word` most likely misspells, if one is near enough.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = shortened(word, LONGEST_QUOTE).to_lowercase();
    let length = word.chars().count();
    let tolerance = length.div_ceil(3).max(1);
    let distance = |candidate: &str| {
        let candidate = shortened(candidate, LONGEST_QUOTE).to_lowercase();
        let is_far = candidate.chars().count().abs_diff(length) > tolerance;
        let edits = if is_far { usize::MAX } else { strsim::osa_distance(&word, &candidate) };
        let abbreviates = length >= 3 && candidate.starts_with(&word);
        if abbreviates { edits.min(tolerance) } else { edits }
    };
    candidates
        .into_iter()
        .map(|candidate| (distance(candidate), candidate))
        .filter(|&(edits, _)| edits <= tolerance && edits < length)
        .min_by_key(|&(edits, _)| edits)
        .map(|(_, candidate)| candidate)
}

/// A question that offers the [`nearest`] candidate.
pub fn did_you_mean<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    nearest(word, candidates).map(|candidate| format!("did you mean {}?", quoted(candidate)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_near_miss_is_offered_and_a_far_one_is_not() {
        let names = ["voice", "choir", "duration"];
        assert_eq!(nearest("Voise", names), Some("voice"));
        assert_eq!(nearest("dur", names), Some("duration"));
        assert_eq!(nearest("trombone", names), None);
    }

    #[test]
    fn a_count_agrees_with_its_noun() {
        let counts = [1, 999, 1000, 1_234_567].map(|count| counted(count, "note"));
        assert_eq!(counts, ["1 note", "999 notes", "1,000 notes", "1,234,567 notes"]);
    }

    #[test]
    fn quotes_and_lists_stay_short() {
        assert_eq!(quoted("x".repeat(1000)).chars().count(), LONGEST_QUOTE + 3);
        assert_eq!(quoted("a\u{1b}b"), "`a\u{fffd}b`");
        assert_eq!(listed(["a", "b", "c"], "or"), "`a`, `b` or `c`");
        assert!(listed(0..100, "and").ends_with("`11` and 88 more"));
    }
}
