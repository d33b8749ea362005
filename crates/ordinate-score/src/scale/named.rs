//! The scales that have names.

use std::str::FromStr;

use ordinate_report::{Error, Result, did_you_mean, quoted};

use super::pattern::{Degree, Scale};
use crate::names::{alike, split_tonic};
use crate::{IntoPitch, Pitch, Spelling};

enum Form {
    /// The scale on C, whose spelling moves to any other root.
    Spelled(&'static str),
    /// Steps in semitones, for a scale that has no one right spelling.
    Steps(&'static [f64]),
}
use Form::{Spelled, Steps};

/// Each scale's names, apart by `|`, and its form.
#[rustfmt::skip]
const SCALES: &[(&str, Form)] = &[
    ("major|ionian", Spelled("C D E F G A B")),
    ("minor|aeolian|natural-minor", Spelled("C D Eb F G Ab Bb")),
    ("dorian", Spelled("C D Eb F G A Bb")),
    ("phrygian", Spelled("C Db Eb F G Ab Bb")),
    ("lydian", Spelled("C D E F# G A B")),
    ("mixolydian", Spelled("C D E F G A Bb")),
    ("locrian", Spelled("C Db Eb F Gb Ab Bb")),
    ("harmonic-minor", Spelled("C D Eb F G Ab B")),
    ("melodic-minor|jazz-minor", Spelled("C D Eb F G A B")),
    ("harmonic-major", Spelled("C D E F G Ab B")),
    ("major-pentatonic|pentatonic", Spelled("C D E G A")),
    ("minor-pentatonic", Spelled("C Eb F G Bb")),
    ("blues|minor-blues", Spelled("C Eb F Gb G Bb")),
    ("major-blues", Spelled("C D Eb E G A")),
    ("whole-tone", Steps(&[2.0; 6])),
    ("octatonic|diminished|whole-half", Steps(&[2.0, 1.0, 2.0, 1.0, 2.0, 1.0, 2.0, 1.0])),
    ("half-whole|dominant-diminished", Steps(&[1.0, 2.0, 1.0, 2.0, 1.0, 2.0, 1.0, 2.0])),
    ("chromatic", Steps(&[1.0; 12])),
    ("quarter-tone", Steps(&[0.5; 24])),
    ("augmented|hexatonic", Steps(&[3.0, 1.0, 3.0, 1.0, 3.0, 1.0])),
    ("tritone", Steps(&[1.0, 3.0, 2.0, 1.0, 3.0, 2.0])),
    ("messiaen-1", Steps(&[2.0; 6])),
    ("messiaen-2", Steps(&[1.0, 2.0, 1.0, 2.0, 1.0, 2.0, 1.0, 2.0])),
    ("messiaen-3", Steps(&[2.0, 1.0, 1.0, 2.0, 1.0, 1.0, 2.0, 1.0, 1.0])),
    ("messiaen-4", Steps(&[1.0, 1.0, 3.0, 1.0, 1.0, 1.0, 3.0, 1.0])),
    ("messiaen-5", Steps(&[1.0, 4.0, 1.0, 1.0, 4.0, 1.0])),
    ("messiaen-6", Steps(&[2.0, 2.0, 1.0, 1.0, 2.0, 2.0, 1.0, 1.0])),
    ("messiaen-7", Steps(&[1.0, 1.0, 1.0, 2.0, 1.0, 1.0, 1.0, 1.0, 2.0, 1.0])),
    ("lydian-dominant|acoustic|overtone", Spelled("C D E F# G A Bb")),
    ("lydian-augmented", Spelled("C D E F# G# A B")),
    ("aeolian-dominant|melodic-major", Spelled("C D E F G Ab Bb")),
    ("half-diminished", Spelled("C D Eb F Gb Ab Bb")),
    ("altered|super-locrian", Spelled("C Db Eb Fb Gb Ab Bb")),
    ("phrygian-dominant|freygish", Spelled("C Db E F G Ab Bb")),
    ("ukrainian-dorian|romanian-minor", Spelled("C D Eb F# G A Bb")),
    ("double-harmonic|byzantine|bhairav", Spelled("C Db E F G Ab B")),
    ("hungarian-minor", Spelled("C D Eb F# G Ab B")),
    ("hungarian-major", Spelled("C D# E F# G A Bb")),
    ("neapolitan-major", Spelled("C Db Eb F G A B")),
    ("neapolitan-minor", Spelled("C Db Eb F G Ab B")),
    ("persian", Spelled("C Db E F Gb Ab B")),
    ("enigmatic", Spelled("C Db E F# G# A# B")),
    ("marwa", Spelled("C Db E F# G A B")),
    ("purvi", Spelled("C Db E F# G Ab B")),
    ("todi", Spelled("C Db Eb F# G Ab B")),
    ("bebop-dominant|bebop", Spelled("C D E F G A Bb B")),
    ("bebop-major", Spelled("C D E F G G# A B")),
    ("prometheus|mystic", Spelled("C D E F# A Bb")),
    ("suspended-pentatonic|egyptian", Spelled("C D F G Bb")),
    ("hirajoshi", Spelled("C D Eb G Ab")),
    ("in|miyako-bushi", Spelled("C Db F G Ab")),
    ("insen", Spelled("C Db F G Bb")),
    ("iwato", Spelled("C Db F Gb Bb")),
    ("yo", Spelled("C D F G A")),
    ("ryukyu", Spelled("C E F G B")),
    ("rast", Steps(&[2.0, 1.5, 1.5, 2.0, 2.0, 1.5, 1.5])),
    ("bayati", Steps(&[1.5, 1.5, 2.0, 2.0, 1.0, 2.0, 2.0])),
];

impl Scale {
    /// The name of every scale that [`named`](Self::named) knows.
    pub fn names() -> impl Iterator<Item = &'static str> + Clone {
        SCALES.iter().flat_map(|(names, _)| names.split('|'))
    }

    /// The usual name of the scale called `name`, and its notes on C, if it has one to each letter.
    pub(crate) fn of_seven_letters(name: &str) -> Option<(&'static str, [Spelling; 7])> {
        let (names, Spelled(on_c)) = row(name)? else { return None };
        let notes: Vec<_> = on_c.split(' ').filter_map(|note| note.parse().ok()).collect();
        Some((names.split('|').next()?, notes.try_into().ok()?))
    }

    /// The scale with this name on `root`. If the root is spelled, so are the scale's pitches,
    /// except in symmetric scales such as `whole-tone`, which have no one right spelling.
    ///
    /// # Errors
    /// If the root is no pitch or the name is unknown.
    pub fn named(root: impl IntoPitch, name: &str) -> Result<Self> {
        let root = root.into_pitch()?;
        match form(name) {
            Some(Steps(steps)) => Self::from_steps(root, steps.iter().copied()),
            Some(Spelled(on_c)) => spelled(root, on_c),
            None => Err(Error::new(format!("unknown scale {}", quoted(name.trim())))
                .maybe_help(did_you_mean(name.trim(), Self::names()))
                .help("`ordinate list scales` shows the names")),
        }
    }
}

fn row(name: &str) -> Option<&'static (&'static str, Form)> {
    SCALES.iter().find(|(names, _)| names.split('|').any(|known| alike(known, name)))
}

fn form(name: &str) -> Option<&'static Form> {
    row(name).map(|(_, form)| form)
}

fn spelled(root: Pitch, on_c: &str) -> Result<Scale> {
    let intervals = on_c.split(' ').map(str::parse).collect::<Result<Vec<Spelling>>>()?;
    // Only a scale with one pitch to each letter has a use for double sharps and flats.
    let most_signs = if intervals.len() == 7 { 2 } else { 1 };
    let degrees = intervals.iter().map(|interval| Degree {
        offset: interval.semitones().into(),
        spelling: root
            .spelling()
            .and_then(|root| Spelling::from_fifths(root.fifths() + interval.fifths()))
            .filter(|name| name.alter().abs() <= most_signs),
    });
    Scale::build(root.semitones(), degrees.collect(), 12.0)
}

impl FromStr for Scale {
    type Err = Error;

    /// Reads `D dorian`, whose root is in octave 4, or `D3 dorian`.
    fn from_str(text: &str) -> Result<Self> {
        let (root, name) = split_tonic(text);
        if name.is_empty() || form(text).is_some() {
            let example = if form(text).is_some() { text.trim() } else { "dorian" };
            return Err(Error::new(format!(
                "scale {} needs a root and a name",
                quoted(text.trim())
            ))
            .help(format!("write both, as in {}", quoted(format!("D {example}")))));
        }
        let lacks_octave = root.parse::<Spelling>().is_ok() || root.eq_ignore_ascii_case("h");
        Self::named(if lacks_octave { root + "4" } else { root }, name)
    }
}
