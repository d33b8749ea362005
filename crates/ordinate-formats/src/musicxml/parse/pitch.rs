//! Written pitches as they sound, and the drums that places on a staff stand for.

use ordinate_report::Result;
use ordinate_score::drums::*;
use ordinate_score::{Pitch, Spelling};

use crate::musicxml::xml::Element;

/// The letters in fifths, from F at −1.
const LETTERS: &str = "FCGDAEB";

/// What is added to a written pitch to give the sounding one.
#[derive(Clone, Copy, Default)]
pub(super) struct Transposition {
    semitones: f64,
    pub(super) fifths: i32,
}

impl Transposition {
    pub(super) fn read(transpose: Element) -> Result<Self> {
        let chromatic = semitones(transpose.required("chromatic")?)?;
        let octaves = transpose.child("octave-change").map_or(Ok(0.0), semitones)?;
        let keys = chromatic.round() as i32;
        let stated =
            transpose.number_of::<i8>("diatonic").map(|steps| 7 * keys - 12 * i32::from(steps));
        // With no steps, or steps that do not suit the size, the interval is the plainest.
        let fifths = stated.filter(|fifths| fifths.abs() <= 12).unwrap_or(plainest(7 * keys));
        Ok(Self { semitones: chromatic + 12.0 * octaves, fifths })
    }
}

fn semitones(element: Element) -> Result<f64> {
    let size = |text: &str| text.parse().ok().filter(|size: &f64| size.abs() <= 127.0);
    element.value("a number from -127 to 127", size)
}

/// The place of a `<step>` on the line of fifths.
#[inline]
fn step(step: Element) -> Result<i32> {
    let place = |text: &str| match text.as_bytes() {
        [letter] => LETTERS.bytes().position(|known| known.eq_ignore_ascii_case(letter)),
        _ => None,
    };
    Ok(step.value("a letter from A to G", place)? as i32 - 1)
}

/// The enharmonic of a place on the line of fifths that lies nearest to 0.
pub(super) fn plainest(fifths: i32) -> i32 {
    (fifths + 5).rem_euclid(12) - 5
}

/// The name so many fifths above C, or its enharmonic if that would need three sharps or flats.
pub(super) fn spelling(fifths: i32) -> Option<Spelling> {
    let named = |fifths| Spelling::from_fifths(i8::try_from(fifths).ok()?);
    named(fifths).or_else(|| named(plainest(fifths)))
}

/// The sounding name of a chord's root or bass.
pub(super) fn chord_tone(
    letter: Element,
    alter: Option<Element>,
    by: Transposition,
) -> Result<Option<Spelling>> {
    let alter = alter.map_or(Ok(0.0), semitones)?;
    Ok(spelling(step(letter)? + 7 * alter as i32 + by.fifths))
}

/// The sounding pitch of a `<pitch>`, unless that is far from any key, and its written letter.
#[inline]
pub(super) fn sounding(
    pitch: Element,
    accidental: Option<&str>,
    by: Transposition,
) -> Result<(Option<Pitch>, char)> {
    let natural = step(pitch.required("step")?)?;
    let octave: i8 =
        pitch.required("octave")?.value("a whole number from 0 to 9", |it| it.parse().ok())?;
    let alter = match pitch.child("alter").filter(|alter| !alter.text().is_empty()) {
        Some(alter) => semitones(alter)?,
        // Some programs give a quarter-tone by its sign alone.
        None => match accidental {
            Some("quarter-flat") => -0.5,
            Some("quarter-sharp") => 0.5,
            Some("three-quarters-flat") => -1.5,
            Some("three-quarters-sharp") => 1.5,
            _ => 0.0,
        },
    };
    let key = 12 * (i32::from(octave) + 1) + (7 * natural).rem_euclid(12);
    let name = spelling(natural + 7 * alter as i32 + by.fifths);
    let pitch = Pitch::new(f64::from(key) + alter + by.semitones).ok();
    Ok((pitch.map(|it| it.with_spelling(name)), LETTERS.as_bytes()[(natural + 1) as usize].into()))
}

/// The drum that a kit usually has at the place of an `<unpitched>`, with this notehead.
pub(super) fn usual_drum(unpitched: Element, notehead: Option<&str>) -> Pitch {
    let place = (unpitched.text_of("display-step"), unpitched.number_of::<u8>("display-octave"));
    let (Some(step), Some(octave)) = place else { return SNARE };
    match (step, octave, notehead.unwrap_or_default()) {
        ("G", 5, "circle-x") => OPEN_HAT,
        ("F", 5, "diamond") => RIDE_BELL,
        ("C", 5, "x") => SIDE_STICK,
        ("D" | "E" | "F", 4, "x") => PEDAL_HI_HAT,
        ("F", 5, "x") => RIDE,
        ("A" | "B", 5, _) | (_, 6.., _) => CRASH,
        ("G", 5, _) | (_, _, "x") => HAT,
        ("F", 5, _) => HIGH_TOM,
        ("E", 5, _) => HI_MID_TOM,
        ("D", 5, _) => LOW_MID_TOM,
        ("B", 4, _) => LOW_TOM,
        ("A", 4, _) => HIGH_FLOOR_TOM,
        ("G", 4, _) => LOW_FLOOR_TOM,
        (_, ..=4, _) => KICK,
        _ => SNARE,
    }
}
