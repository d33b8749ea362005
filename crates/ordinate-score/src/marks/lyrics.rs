//! Words to sing, a syllable to a note.

use std::fmt;

/// What one note sings, as it is typed: `ve`; `Ma-`, whose word goes on; or `_`, which holds the
/// syllable before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Syllable<'a>(pub(crate) &'a str);

/// The syllables of `lyrics`, which spaces or line ends separate. A no-break space does not, so it
/// puts two words on one note.
///
/// ```
/// # use ordinate_score::marks::syllables;
/// let sung: Vec<_> = syllables("A- ve Ma- ri- _ a").map(|syllable| syllable.text()).collect();
/// assert_eq!(sung, ["A", "ve", "Ma", "ri", "", "a"]);
/// ```
pub fn syllables(lyrics: &str) -> impl Iterator<Item = Syllable<'_>> + Clone {
    lyrics.split_ascii_whitespace().map(Syllable)
}

impl<'a> Syllable<'a> {
    /// The syllable as it is typed, with any hyphen.
    pub const fn as_str(self) -> &'a str {
        self.0
    }

    /// What is printed under the note: no hyphen, and nothing if it [is held](Self::is_held).
    pub fn text(self) -> &'a str {
        match self.0 {
            "_" => "",
            text if self.is_hyphenated() => &text[..text.len() - 1],
            text => text,
        }
    }

    /// Whether its word goes on in a later syllable.
    pub fn is_hyphenated(self) -> bool {
        self.0.len() > 1 && self.0.ends_with('-')
    }

    /// Whether it is `_`, on which the syllable before goes on sounding.
    pub fn is_held(self) -> bool {
        self.0 == "_"
    }
}

impl AsRef<str> for Syllable<'_> {
    fn as_ref(&self) -> &str {
        self.0
    }
}

impl fmt::Display for Syllable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0)
    }
}

/// The most characters in a note's text, and in its syllable.
pub(crate) const MAX_WORDS: usize = 1000;

/// As much of `words` as a note can hold.
#[doc(hidden)]
pub fn clipped(words: &str) -> &str {
    words.char_indices().nth(MAX_WORDS).map_or(words, |(end, _)| &words[..end])
}
