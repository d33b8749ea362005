//! The kinds of chord that have names, and how any other differs from the nearest of them.

use std::sync::LazyLock;

use super::quality::{Degree, NUMBERS, Quality};

/// A kind of chord that has a name. Symbols may alter these and add to them, as `C7b9#11` does.
///
/// ```
/// # use ordinate_score::theory::ChordKind;
/// let kind = ChordKind::all().find(|kind| kind.name() == "minor seventh").unwrap();
/// assert_eq!(kind.suffixes().collect::<Vec<_>>(), ["m7", "min7", "mi7", "-7"]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChordKind {
    suffixes: &'static str,
    name: &'static str,
    /// Its `<kind>`, or nothing if MusicXML has none for it.
    pub(super) musicxml: &'static str,
}

const fn kind(suffixes: &'static str, name: &'static str, musicxml: &'static str) -> ChordKind {
    ChordKind { suffixes, name, musicxml }
}

/// Where two are equally near a chord, it is named after the earlier.
#[rustfmt::skip]
const KINDS: &[ChordKind] = &[
    kind("|maj|M", "major", "major"),
    kind("m|min|mi|-", "minor", "minor"),
    kind("dim|o|°", "diminished", "diminished"),
    kind("aug|+", "augmented", "augmented"),
    kind("sus4|sus", "suspended fourth", "suspended-fourth"),
    kind("sus2", "suspended second", "suspended-second"),
    kind("5", "power chord", "power"),
    kind("6", "major sixth", "major-sixth"),
    kind("m6|min6|-6", "minor sixth", "minor-sixth"),
    kind("6/9|69", "six-nine", ""),
    kind("m6/9|m69", "minor six-nine", ""),
    kind("add9", "added ninth", ""),
    kind("madd9", "minor added ninth", ""),
    kind("7", "dominant seventh", "dominant"),
    kind("maj7|M7|ma7|Δ7|Δ|^7", "major seventh", "major-seventh"),
    kind("m7|min7|mi7|-7", "minor seventh", "minor-seventh"),
    kind("mMaj7|mM7|m(maj7)|-Δ7", "minor-major seventh", "major-minor"),
    kind("m7b5|-7b5|ø7|ø", "half-diminished", "half-diminished"),
    kind("dim7|o7|°7", "diminished seventh", "diminished-seventh"),
    kind("7#5|aug7|+7", "augmented seventh", "augmented-seventh"),
    kind("7sus4|7sus", "suspended seventh", ""),
    kind("9", "dominant ninth", "dominant-ninth"),
    kind("maj9|M9|Δ9", "major ninth", "major-ninth"),
    kind("m9|min9|-9", "minor ninth", "minor-ninth"),
    kind("mMaj9|mM9", "minor-major ninth", ""),
    kind("9sus4|9sus", "suspended ninth", ""),
    kind("11", "dominant eleventh", "dominant-11th"),
    kind("maj11|M11", "major eleventh", "major-11th"),
    kind("m11|min11|-11", "minor eleventh", "minor-11th"),
    kind("13", "dominant thirteenth", "dominant-13th"),
    kind("maj13|M13|Δ13", "major thirteenth", "major-13th"),
    kind("m13|min13|-13", "minor thirteenth", "minor-13th"),
    kind("13sus4|13sus", "suspended thirteenth", ""),
    kind("7b5", "seventh, flat fifth", ""),
    kind("7b9", "seventh, flat ninth", ""),
    kind("7#9", "seventh, sharp ninth", ""),
    kind("7#11", "seventh, sharp eleventh", ""),
    kind("7b13", "seventh, flat thirteenth", ""),
    kind("maj7#5", "major seventh, sharp fifth", ""),
    kind("maj7#11", "major seventh, sharp eleventh", ""),
    kind("7alt|alt", "altered", ""),
];

/// The augmented sixths on their lowest notes: the numeral, MusicXML's kind, and the suffix.
pub(super) const AUGMENTED_SIXTHS: [(&str, &str, &str); 3] =
    [("It", "Italian", "no5add#6"), ("Fr", "French", "add#4no5add#6"), ("Ger", "German", "add#6")];

static QUALITIES: LazyLock<Vec<(ChordKind, Quality)>> = LazyLock::new(|| {
    ChordKind::all().filter_map(|kind| Some((kind, Quality::read(kind.suffix())?))).collect()
});

impl ChordKind {
    /// Every kind, as `ordinate list chords` shows them.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        KINDS.iter().copied()
    }

    /// Its name in words.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// The common ways to write it after a root, the usual one first.
    pub fn suffixes(self) -> impl Iterator<Item = &'static str> + Clone {
        self.suffixes.split('|')
    }

    pub(super) fn suffix(self) -> &'static str {
        self.suffixes().next().unwrap_or_default()
    }
}

/// One way in which a chord differs from a kind.
#[derive(Clone, Copy)]
pub(super) enum Change {
    Add(Degree),
    /// In place of the natural degree.
    Alter(Degree),
    Omit(u8),
}

/// The nearest kind that is `allowed`, and the changes that make `quality` of it.
pub(super) fn nearest_kind(
    quality: &Quality,
    allowed: impl Fn(ChordKind) -> bool,
) -> (ChordKind, Vec<Change>) {
    let cost = |change: &Change| match change {
        Change::Omit(_) => 5,
        Change::Add(Degree { number: 3 | 5 | 7, .. } | Degree { alter: 0, .. }) => 3,
        Change::Add(_) | Change::Alter(_) => 2,
    };
    QUALITIES
        .iter()
        .filter(|(kind, base)| allowed(*kind) && !base.is_altered)
        .map(|(kind, base)| (*kind, changes(base, quality)))
        .min_by_key(|(_, changes)| changes.iter().map(cost).sum::<u32>())
        .unwrap_or((KINDS[0], Vec::new()))
}

fn changes(from: &Quality, to: &Quality) -> Vec<Change> {
    let mut changes = Vec::new();
    for number in NUMBERS {
        let old = from.find(number);
        let mut new = to.degrees().iter().copied().filter(|degree| degree.number == number);
        if let Some(old) = old.filter(|old| !to.degrees().contains(old)) {
            let altered = (old.alter == 0 && ![3, 7].contains(&number)).then(|| new.next());
            changes.push(altered.flatten().map_or(Change::Omit(number), Change::Alter));
        }
        changes.extend(new.filter(|&degree| Some(degree) != old).map(Change::Add));
    }
    changes
}

/// The usual way to write `quality`, which reads back the same.
pub(super) fn usual_suffix(quality: &Quality) -> String {
    let (kind, changes) = nearest_kind(quality, |_| true);
    let signs = |alter: i8| if alter < 0 { "b" } else { "#" }.repeat(alter.unsigned_abs().into());
    let is_tension = |number: u8| number > 7 && quality.find(7).is_some();
    let written = |change: Change| match change {
        Change::Omit(number) => format!("no{number}"),
        Change::Add(Degree { number: 7, alter: 0 }) => "addmaj7".to_owned(),
        Change::Add(Degree { number, alter }) if !is_tension(number) || quality.has(number, 0) => {
            format!("add{}{number}", signs(alter))
        }
        Change::Add(Degree { number, alter }) | Change::Alter(Degree { number, alter }) => {
            format!("{}{number}", signs(alter))
        }
    };
    let changes: String = changes.into_iter().map(written).collect();
    match kind.suffix() {
        // Without brackets, the sign would belong to the root.
        "" if changes.starts_with(['b', '#']) => format!("({changes})"),
        suffix => format!("{suffix}{changes}"),
    }
}
