//! Reading a chord in any of its forms, and suggesting a fix for one that cannot be read.

use std::str::FromStr;

use ordinate_report::{Error, Result, nearest, quoted};

use super::kinds::ChordKind;
use super::numeral::{self, NUMERALS, starts_as_numeral};
use super::quality::Quality;
use super::tone::{Role, Tone};
use super::value::{Chord, Form, Symbol};
use crate::{Key, Pitch, Scale, Spelling, drums};

/// The most characters of an unknown chord that a fix is sought in.
const MAX_SUGGESTED_FOR: usize = 40;
/// The most characters in a symbol or a numeral.
const MAX_NAME: usize = 100;

impl Chord {
    /// Reads any chord, and a numeral in `key`. Parsing reads a numeral in C major.
    ///
    /// Letter case gives a numeral's third. `7` adds a minor seventh, or after `o` a diminished one,
    /// and `maj7` a major one. In minor, `VI` and `VII` stand on the natural degrees, and `vi` and
    /// `vii` on the raised. `b` counts from the major scale.
    ///
    /// ```
    /// # use ordinate_score::theory::Chord;
    /// let key = "G minor".parse()?;
    /// assert_eq!(Chord::in_key("viio7", key)?.symbol(), "F#dim7");
    /// assert_eq!(Chord::in_key("V65/iv", key)?.symbol(), "G7/B");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is no chord. The help names the nearest that is.
    pub fn in_key(text: &str, key: Key) -> Result<Self> {
        let text = text.trim();
        if ["N.C.", "N.C", "NC"].iter().any(|sign| sign.eq_ignore_ascii_case(text)) {
            Ok(Self::silence())
        } else if let Some(members) = text.strip_prefix('[') {
            read_set(members)
        } else if text.chars().nth(MAX_NAME).is_some() {
            Err(Error::limit(format!("a chord's name has more than {MAX_NAME} characters"))
                .help("put a space between one chord and the next"))
        } else if let Some((root, name)) = text.split_once(':') {
            read_scale(root.trim(), name.trim())
        } else if let Some(symbol) = read_symbol(text) {
            Ok(Self::from_symbol(symbol, None))
        } else if let Some(symbol) = numeral::read(text, key) {
            Ok(Self::from_symbol(symbol, Some(text.to_owned())))
        } else {
            Err(unknown(text))
        }
    }
}

impl FromStr for Chord {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::in_key(text, Key::default())
    }
}

/// The root that a symbol starts with, and what follows it.
fn split_root(text: &str) -> Option<(Spelling, &str)> {
    let (root, rest) = Spelling::read(text)?;
    let (letter, signs) = text[..text.len() - rest.len()].split_at(1);
    (letter == letter.to_ascii_uppercase() && !signs.contains(['B', 'X'])).then_some((root, rest))
}

fn read_symbol(text: &str) -> Option<Symbol> {
    let (root, rest) = split_root(text)?;
    let slashed = rest.rsplit_once('/').and_then(|(suffix, bass)| match split_root(bass)? {
        (bass, "") => Some((suffix, Some(bass))),
        _ => None,
    });
    let (suffix, bass) = slashed.unwrap_or((rest, None));
    let suffix = suffix.trim();
    // After a space, as in `C b9`, the sign is not the root's, and must not become so in print.
    let quality = Quality::read(suffix).filter(|_| !suffix.starts_with(['b', '#', '♭', '♯']))?;
    Some(Symbol { root, suffix: suffix.to_owned(), quality, bass })
}

/// Reads a name with or without an octave, a number, or a frequency.
fn read_member(text: &str) -> Result<Tone> {
    let pitch = || Pitch::read(text).filter(|_| drums::key(text).is_none());
    match Tone::read(text, Role::Member) {
        Some(tone) => Ok(tone),
        None => pitch().map_or_else(
            || {
                Err(Error::new(format!("{} is not a tone of a chord", quoted(text)))
                    .help("write a name such as `F#` or `Bb-31c`, or semitones above C"))
            },
            |pitch| Ok(Tone::of_pitch(pitch?, Role::Member)),
        ),
    }
}

fn read_set(members: &str) -> Result<Chord> {
    let members = members.strip_suffix(']').ok_or_else(|| {
        Error::new("the set has no `]` at its end").help("write it as in `[C Eb F# B]`")
    })?;
    // Between digits, a comma is a decimal point.
    let words = members.split_whitespace().flat_map(|word| {
        let is_number = word.starts_with(|c: char| c.is_ascii_digit());
        word.trim_end_matches(',').split(move |c| c == ',' && !is_number)
    });
    Chord::from_members(words.filter(|word| !word.is_empty()).map(read_member), Form::Set)
}

fn read_scale(root: &str, name: &str) -> Result<Chord> {
    let root = read_member(root)?.at_or_above(Pitch::from_key(60));
    let named = Scale::named(root, name)?;
    // A symmetric scale has no spelling of its own, but its root keeps the name that was typed.
    let others = (1..named.size() as i64).map(|degree| named.pitch_of(degree));
    let scale = Scale::from_pitches([Ok(root)].into_iter().chain(others).collect::<Result<_>>()?);
    Chord::from_named_scale(&scale, Some(name.split_whitespace().collect::<Vec<_>>().join("-")))
}

fn unknown(text: &str) -> Error {
    let forms = "write a symbol such as `Dm7` (`ordinate list chords`), a numeral such as `V7`, \
                 a set such as `[C Eb F#]`, a scale such as `D:dorian`, or `N.C.`";
    let help = match fix(text) {
        Some(guess) if text.starts_with('H') => {
            format!("German H is B here: write {}", quoted(guess))
        }
        Some(guess) => format!("did you mean {}?", quoted(guess)),
        None => forms.to_owned(),
    };
    Error::new(format!("unknown chord {}", quoted(text))).help(help)
}

fn is_known(text: &str) -> bool {
    read_symbol(text).is_some() || numeral::read(text, Key::default()).is_some()
}

/// The known chord that is nearest to `text`.
fn fix(text: &str) -> Option<String> {
    let text: String = text.chars().take(MAX_SUGGESTED_FOR).collect();
    let parts: Vec<String> = text.split('/').map(with_plain_root).collect();
    let tidied = parts.join("/");
    if is_known(&tidied) {
        return Some(tidied);
    }
    let (head, tail) = tidied.split_at(parts[0].len());
    let candidates = candidates(head);
    let near = nearest(head, candidates.iter().map(String::as_str));
    let near =
        near.filter(|_| !is_known(head)).map(|near| [format!("{near}{tail}"), near.to_owned()]);
    let ends = tidied.char_indices().rev().map(|(end, _)| end);
    // A word that merely starts with a note's letter is no near miss.
    let starts =
        ends.take_while(|&end| 3 * end >= tidied.len()).map(|end| tidied[..end].to_owned());
    near.into_iter().flatten().chain(starts).find(|guess| is_known(guess))
}

/// `text` with a root in lower case, or a German H, written as it is here.
fn with_plain_root(text: &str) -> String {
    match text.split_at_checked(1) {
        _ if starts_as_numeral(text) => text.to_owned(),
        Some(("H" | "h", rest)) => format!("B{rest}"),
        Some((letter, rest)) if Spelling::read(letter).is_some() => letter.to_uppercase() + rest,
        _ => text.to_owned(),
    }
}

/// The common chords that start as `text` does.
fn candidates(text: &str) -> Vec<String> {
    if let Some((root, _)) = split_root(text) {
        let usual = ChordKind::all().map(ChordKind::suffix);
        let suffixes = usual.chain(ChordKind::all().flat_map(ChordKind::suffixes));
        return suffixes.map(|suffix| format!("{root}{suffix}")).collect();
    }
    let Some(at) = text.find(['I', 'V', 'i', 'v']).filter(|_| starts_as_numeral(text)) else {
        return Vec::new();
    };
    let is_lower = text[at..].starts_with(['i', 'v']);
    let figures = ["7", "", "6", "64", "65", "43", "42", "maj7", "o", "o7", "ø7", "9", "sus4"];
    let mut numerals = NUMERALS.map(|it| if is_lower { it.to_lowercase() } else { it.to_owned() });
    // The numeral that was typed comes first, so that a wrong figure does not change it.
    numerals.sort_by_key(|it| text[at..].strip_prefix(it.as_str()).map_or(usize::MAX, str::len));
    numerals
        .iter()
        .flat_map(|it| figures.map(|figure| format!("{}{it}{figure}", &text[..at])))
        .collect()
}
