//! What stands to the left of the staves: names and brackets. And how large the staves are.

use std::cmp::Reverse;
use std::ops::Range;

use ordinate_score::{Family, Instrument, Part, Score};

/// The most letters of a name that stands before every system.
const MAX_SHORT_NAME: usize = 8;

/// A part's name before the first system, and before the others.
pub(crate) struct StaffName {
    pub(crate) full: String,
    pub(crate) short: String,
}

impl StaffName {
    /// A voice that is named only by its instrument takes the instrument's title.
    pub(crate) fn of(part: &Part) -> Self {
        let (name, instrument) = (part.name(), part.instrument());
        let is_number = |word: &str| {
            word.chars().all(|c| c.is_ascii_digit()) || word.chars().all(|c| "IVX".contains(c))
        };
        let stem = name.rsplit_once(' ').filter(|(_, last)| is_number(last)).map(|(stem, _)| stem);
        let stem = stem.filter(|_| name != instrument.name()).unwrap_or(name);
        let number = &name[stem.len()..];
        let full =
            if stem == instrument.name() { instrument.title() + number } else { name.into() };
        let named = Instrument::named(stem).filter(|named| named.program() == instrument.program());
        let short = match named {
            Some(named) => format!("{}{number}", named.abbreviation()),
            None => abbreviation(name),
        };
        Self { full, short }
    }
}

/// `name` with each long word cut before a vowel: `Count. 2`.
fn abbreviation(name: &str) -> String {
    if name.chars().count() <= MAX_SHORT_NAME {
        return name.into();
    }
    let cut = |word: &str| {
        let mut vowels =
            word.char_indices().skip(3).filter(|(_, letter)| "aeiou".contains(*letter));
        match vowels.next() {
            Some((end, _)) if word.len() > end + 2 => format!("{}.", &word[..end]),
            _ => word.into(),
        }
    };
    name.split_whitespace().map(cut).collect::<Vec<_>>().join(" ")
}

/// A bracket around neighbouring parts.
pub(crate) struct Bracket<'a> {
    pub(crate) name: &'a str,
    pub(crate) parts: Range<usize>,
    /// Whether barlines run through it. Singers' do not, which leaves room for their words.
    pub(crate) joins_barlines: bool,
}

/// The choirs, and each family of neighbours that is in none. A bracket comes before those in it.
pub(crate) fn brackets(score: &Score) -> Vec<Bracket<'_>> {
    let parts = score.parts();
    let bracket = |name, range: Range<usize>| {
        let sings = |part: &Part| part.instrument().family() == Family::Voice;
        Bracket { name, joins_barlines: !parts[range.clone()].iter().all(sings), parts: range }
    };
    let mut families: Vec<Option<Family>> = parts.iter().map(family).collect();
    let mut brackets = Vec::new();
    for choir in score.choirs() {
        families[choir.parts()].fill(None);
        brackets.push(bracket(choir.name(), choir.parts()));
    }
    let mut first = 0;
    for run in families.chunk_by(|a, b| a == b) {
        if run.len() > 1 && run[0].is_some() {
            brackets.push(bracket("", first..first + run.len()));
        }
        first += run.len();
    }
    brackets.sort_by_key(|bracket| (bracket.parts.start, Reverse(bracket.parts.end)));
    brackets
}

/// The section of an orchestra that `part` sits in.
fn family(part: &Part) -> Option<Family> {
    match part.instrument().family() {
        Family::Flute | Family::Reed => Some(Family::Reed),
        Family::Mallet | Family::Percussion | Family::Drums => Some(Family::Percussion),
        own @ (Family::Brass | Family::Bowed | Family::Voice) => Some(own),
        _ => None,
    }
}

/// About how many staves `parts` have, and the height of one in tenths of a millimetre.
pub(crate) fn staff_height(parts: &[Part]) -> (i64, i64) {
    let has_two = |part: &&Part| {
        let wide = part.range().is_none_or(|(low, high)| high.key() - low.key() > 24);
        wide && part.instrument().is_grand_staff() && part.clef().is_none()
    };
    let staves = (parts.len() + parts.iter().filter(has_two).count()) as i64;
    let height = match staves {
        ..=2 => 68,
        3..=4 => 60,
        5..=8 => 52,
        9..=12 => 48,
        _ => 44,
    };
    (staves, height)
}
