//! Roman numerals, such as `ii65` and `V7/IV`.

use super::kinds::{AUGMENTED_SIXTHS, usual_suffix};
use super::quality::Quality;
use super::tone::{Role, Tone};
use super::value::Symbol;
use crate::theory::interval::major_fifths;
use crate::{Key, Spelling};

pub(super) const NUMERALS: [&str; 7] = ["I", "II", "III", "IV", "V", "VI", "VII"];
const SIGNS: [char; 4] = ['b', '♭', '#', '♯'];

/// Each figure, what it is in a symbol, and the degree that it puts in the bass.
const FIGURES: [(&str, &str, u8); 11] = [
    ("6/4", "", 5),
    ("6/5", "7", 3),
    ("4/3", "7", 5),
    ("4/2", "7", 7),
    ("53", "", 1),
    ("63", "", 3),
    ("64", "", 5),
    ("65", "7", 3),
    ("43", "7", 5),
    ("42", "7", 7),
    ("6", "", 3),
];

/// A tonic, and the sharps that its mode adds to the major key.
#[derive(Clone, Copy)]
struct Tonality {
    tonic: Spelling,
    sharps: i32,
}

const MINOR: i32 = -3;

/// Whether `text` starts as a numeral does.
pub(super) fn starts_as_numeral(text: &str) -> bool {
    text.trim_start_matches(SIGNS).starts_with(['I', 'V', 'i', 'v'])
}

/// The symbol that the numeral `text` stands for in `key`.
pub(super) fn read(mut text: &str, key: Key) -> Option<Symbol> {
    let sharps = i32::from(key.fifths() - key.tonic().fifths());
    let mut tonality = Tonality { tonic: key.tonic(), sharps };
    while let Some((rest, target)) = text.rsplit_once('/').filter(|(_, to)| starts_as_numeral(to)) {
        let (tonic, is_minor, "" | "o" | "°") = tonality.root(target)? else { return None };
        (text, tonality) = (rest, Tonality { tonic, sharps: if is_minor { MINOR } else { 0 } });
    }
    let (root, suffix, bass) = tonality.named(text).or_else(|| tonality.figured(text))?;
    let quality = Quality::read(&suffix)?;
    let bass = quality.find(bass)?;
    let bass = Tone::named(root, Role::Root).above(bass.number, bass.alter, Role::Bass).spelling();
    let suffix = if quality.is_altered { suffix } else { usual_suffix(&quality) };
    Some(Symbol { root, suffix, quality, bass })
}

impl Tonality {
    /// The root that `text` starts with, whether it is in lower case, and what follows.
    fn root(self, text: &str) -> Option<(Spelling, bool, &str)> {
        let unsigned = text.trim_start_matches(SIGNS);
        let rest = unsigned.trim_start_matches(['I', 'V', 'i', 'v']);
        let letters = &unsigned[..unsigned.len() - rest.len()];
        let is_lower = letters.bytes().all(|letter| letter.is_ascii_lowercase());
        let is_it =
            |&known: &&str| known == letters || is_lower && known.eq_ignore_ascii_case(letters);
        let steps = NUMERALS.iter().position(is_it)? as i32;
        let major = major_fifths(steps);
        let in_mode = (major + 1 - self.sharps).rem_euclid(7) - 1 + self.sharps;
        let fifths = match &text[..text.len() - unsigned.len()] {
            "" if self.sharps == MINOR && is_lower && steps >= 5 => major,
            "" => in_mode,
            "b" | "♭" => major - 7,
            "bb" | "♭♭" => major - 14,
            "#" | "♯" => in_mode.min(major) + 7,
            _ => return None,
        };
        Some((self.tonic.moved(fifths), is_lower, rest))
    }

    /// The root, suffix and degree in the bass of a numeral with its figures.
    fn figured(self, text: &str) -> Option<(Spelling, String, u8)> {
        let (root, is_lower, rest) = self.root(text)?;
        let (signs, figures) = rest.split_at(rest.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
        // In `add6` and `sus2`, the number is no figure.
        let may_invert = !["add", "sus", "b", "#", "("].iter().any(|word| signs.ends_with(word));
        let inversion =
            FIGURES.into_iter().chain([("2", "7", 7)]).find_map(|(figure, top, bass)| {
                let after = figures.strip_prefix(figure).filter(|_| may_invert)?;
                let is_whole = !after.starts_with(|c: char| c.is_ascii_digit() || c == '/');
                is_whole.then(|| (format!("{signs}{top}{after}"), bass))
            });
        let (suffix, bass) = inversion.unwrap_or((rest.to_owned(), 1));
        let is_major = Quality::read(&suffix)?.has(3, 0) || suffix.starts_with("11");
        let suffix = match suffix.strip_prefix('+').or(suffix.strip_prefix("aug")) {
            Some(after) if is_lower => format!("m{after}#5"),
            _ if is_lower && is_major => format!("m{suffix}"),
            _ => suffix,
        };
        Some((root, suffix, bass))
    }

    /// The same of a chord that has a name in place of a numeral, such as `N6` or `Ger65`.
    fn named(self, text: &str) -> Option<(Spelling, String, u8)> {
        match text {
            "N" => self.figured("bII"),
            "N6" => self.figured("bII6"),
            "Cad64" => self.figured(if self.sharps < -1 { "i64" } else { "I64" }),
            _ => AUGMENTED_SIXTHS.iter().find_map(|&(name, _, suffix)| {
                let figure = text.strip_prefix(name)?;
                let is_usual =
                    matches!((name, figure), (_, "6" | "+6") | ("Fr", "43") | ("Ger", "65"));
                is_usual.then(|| (self.tonic.moved(-4), suffix.to_owned(), 1))
            }),
        }
    }
}
