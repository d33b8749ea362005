//! Chords in the terms of MusicXML's `<harmony>`, both ways.

use ordinate_report::{Error, Result};

use super::kinds::{AUGMENTED_SIXTHS, Change, ChordKind, nearest_kind, usual_suffix};
use super::quality::{Degree, NUMBERS, Quality, degree};
use super::tone::Tone;
use super::value::{Chord, Form, Symbol};
use crate::names::unknown;
use crate::{Pitch, Spelling};

/// The kinds that are read but never written, with their suffixes; the last three are not in the
/// standard, but are common in files.
const OTHER_KINDS: [(&str, &str); 7] = [
    ("other", "5no5"),
    ("pedal", "5no5"),
    ("Neapolitan", ""),
    ("Tristan", "5add#4no5add#6add#9"),
    ("dominant-seventh", "7"),
    ("half-diminished-seventh", "m7b5"),
    ("minor-major", "mMaj7"),
];

/// What a `<harmony>` says.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct MusicXmlHarmony {
    /// `<root>`, which means nothing if the kind is `none`.
    pub root: Spelling,
    /// The content of `<kind>`, such as `minor-seventh`.
    pub kind: String,
    /// All that is printed between the root and the bass, the degrees included: `7b9`.
    pub suffix: String,
    /// The part of the suffix that stands for the kind alone: `7`. It is not read.
    pub kind_text: String,
    /// `<bass>`.
    pub bass: Option<Spelling>,
    /// Each `<degree>`.
    pub degrees: Vec<DegreeChange>,
}

/// What a `<degree>` says.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DegreeChange {
    /// `<degree-value>`.
    pub value: u8,
    /// `<degree-alter>`: against a dominant chord if it is added, and else against the kind.
    pub alter: i8,
    /// `<degree-type>`.
    pub degree_type: DegreeType,
}

/// The content of `<degree-type>`.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DegreeType {
    /// `add`.
    Add,
    /// `alter`.
    Alter,
    /// `subtract`.
    Subtract,
}

impl DegreeType {
    /// The word in the file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Alter => "alter",
            Self::Subtract => "subtract",
        }
    }

    /// The type that a file's word names.
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Add, Self::Alter, Self::Subtract].into_iter().find(|it| it.name() == name.trim())
    }
}

/// How a dominant chord alters the major scale's degree.
fn in_dominant(number: u8) -> i8 {
    -i8::from(number == 7)
}

impl Chord {
    /// Its `<harmony>`. A set or a scale is of the kind `other`, with its tones as added degrees, to
    /// the nearest semitone; its suffix is the scale's name, or the set in brackets.
    #[doc(hidden)]
    pub fn to_musicxml(&self) -> MusicXmlHarmony {
        let Form::Symbol(Symbol { root, suffix, quality, bass }) = self.form() else {
            return self.set_to_musicxml();
        };
        let (kind, changes) = nearest_kind(quality, |kind| !kind.musicxml.is_empty());
        let written = |change| match change {
            Change::Omit(value) => (value, 0, DegreeType::Subtract),
            Change::Alter(Degree { number, alter }) => (number, alter, DegreeType::Alter),
            // The standard's thirteenth chords hold an eleventh, though players leave it out.
            Change::Add(Degree { number: 11, alter })
                if kind.musicxml.ends_with("13th") && !quality.has(11, 0) =>
            {
                (11, alter, DegreeType::Alter)
            }
            Change::Add(Degree { number, alter }) => {
                (number, alter - in_dominant(number), DegreeType::Add)
            }
        };
        let degrees = changes.into_iter().map(written);
        let degrees: Vec<_> = degrees
            .map(|(value, alter, degree_type)| DegreeChange { value, alter, degree_type })
            .collect();
        let typed = kind.suffixes().filter(|it| suffix.starts_with(it)).max_by_key(|it| it.len());
        let kind_text = if degrees.is_empty() { suffix } else { typed.unwrap_or(kind.suffix()) };
        MusicXmlHarmony {
            root: *root,
            kind: kind.musicxml.to_owned(),
            suffix: suffix.clone(),
            kind_text: kind_text.to_owned(),
            bass: *bass,
            degrees,
        }
    }

    fn set_to_musicxml(&self) -> MusicXmlHarmony {
        let name = |tone: Tone| tone.at_or_above(Pitch::from_key(60)).plain_spelling();
        let root = self.bass().map_or(Spelling::C, name);
        let mut degrees: Vec<DegreeChange> = Vec::new();
        for &tone in self.tones() {
            let mut fifths = name(tone).fifths() - root.fifths();
            // No degree is an altered root, or has more than two signs.
            while fifths % 7 == 0 && fifths != 0 || !(-13..=18).contains(&fifths) {
                fifths -= 12 * fifths.signum();
            }
            let value = (4 * i32::from(fifths)).rem_euclid(7) as u8 + 1;
            let alter = (fifths + 1).div_euclid(7) - in_dominant(value);
            let degree = DegreeChange { value, alter, degree_type: DegreeType::Add };
            if value != 1 && !degrees.contains(&degree) {
                degrees.push(degree);
            }
        }
        let (kind, suffix) = match self.form() {
            _ if self.is_silence() => ("none", self.symbol().to_owned()),
            Form::Scale(_, Some(name)) => ("other", format!(" {name}")),
            _ => ("other", format!(" {}", self.symbol())),
        };
        let (kind, kind_text) = (kind.to_owned(), suffix.clone());
        MusicXmlHarmony { root, kind, suffix, kind_text, bass: None, degrees }
    }

    /// The chord of a `<harmony>`. Its suffix, which may be empty, is kept if it says the same as
    /// the kind and degrees. The root stays, even if it is subtracted.
    ///
    /// # Errors
    /// If the kind is unknown, or a degree is none that a chord can have.
    #[doc(hidden)]
    pub fn from_musicxml(harmony: &MusicXmlHarmony) -> Result<Self> {
        let MusicXmlHarmony { root, bass, .. } = *harmony;
        let (kind, typed) = (harmony.kind.trim(), harmony.suffix.trim());
        if kind == "none" {
            return Ok(Self::silence());
        }
        let plain = quality_of(kind)?;
        let mut quality = plain.clone();
        harmony.degrees.iter().try_for_each(|degree| degree.apply(&plain, &mut quality))?;
        let suffix = usual_suffix(&quality);
        let chord = Self::from_symbol(Symbol { root, suffix, quality, bass }, None);
        let slash = bass.map(|bass| format!("/{bass}")).unwrap_or_default();
        let as_typed = match kind {
            "other" if typed.starts_with('[') => typed.parse().ok(),
            "other" => format!("{root}:{typed}").parse().ok(),
            _ => None,
        };
        let as_typed = as_typed.or_else(|| format!("{root}{typed}{slash}").parse().ok());
        // Where the kind says nothing, the text is all there is.
        let is_bare = kind == "other" && harmony.degrees.is_empty() && !typed.is_empty();
        let agrees = |typed: &Self| match typed.form() {
            _ if is_bare => true,
            Form::Symbol(_) => typed.tones() == chord.tones(),
            _ => {
                let own = typed.to_musicxml();
                (own.root, &own.degrees) == (root, &harmony.degrees)
            }
        };
        Ok(as_typed.filter(agrees).unwrap_or(chord))
    }
}

fn quality_of(kind: &str) -> Result<Quality> {
    let named = ChordKind::all().filter(|kind| !kind.musicxml.is_empty());
    let kinds = named
        .map(|kind| (kind.musicxml, kind.suffix()))
        .chain(AUGMENTED_SIXTHS.map(|(_, kind, suffix)| (kind, suffix)))
        .chain(OTHER_KINDS);
    let known = kinds.clone().find(|(name, _)| name.eq_ignore_ascii_case(kind));
    known
        .and_then(|(_, suffix)| Quality::read(suffix))
        .ok_or_else(|| unknown("kind of chord", kind, kinds.map(|(name, _)| name)))
}

impl DegreeChange {
    fn apply(self, kind: &Quality, quality: &mut Quality) -> Result<()> {
        // An octave, a tenth, a twelfth and a fourteenth are the root, third, fifth and seventh.
        let number =
            if matches!(self.value, 8 | 10 | 12 | 14) { self.value - 7 } else { self.value };
        let old = kind.find(number).filter(|_| self.degree_type == DegreeType::Alter);
        let in_kind = old.map_or(in_dominant(number), |old| old.alter);
        let alter = in_kind.saturating_add(self.alter);
        let is_in_range = (-2..=if number == 7 { 0 } else { 2 }).contains(&alter);
        match self.degree_type {
            _ if number == 1 && self.alter == 0 => {}
            DegreeType::Subtract if number != 1 => quality.remove(number),
            _ if !NUMBERS.contains(&number) || !is_in_range => {
                let Self { value, alter, .. } = self;
                return Err(Error::new(format!(
                    "a chord has no degree {value} altered by {alter}"
                )));
            }
            DegreeType::Alter => {
                quality.discard(degree(number, in_kind));
                quality.add(number, alter);
            }
            _ => quality.add(number, alter),
        }
        Ok(())
    }
}
