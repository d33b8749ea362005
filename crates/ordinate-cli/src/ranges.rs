//! What a player can reach, and ranges of pitch in words.

use ordinate::{Instrument, Meters, Note, Part, Pitch, Warning};
use ordinate_report::{counted, quoted};

/// `pitch` to the nearest cent, or for drums its key.
fn name(pitch: Pitch, instrument: Instrument) -> String {
    if instrument.is_drums() {
        return format!("key {}", pitch.key());
    }
    let rounded = Pitch::new((pitch.semitones() * 100.0).round() / 100.0).unwrap_or(pitch);
    rounded.with_spelling(pitch.spelling()).name()
}

/// The range from `lowest` to `highest`, as a player of `instrument` would name it.
pub(crate) fn span(lowest: Pitch, highest: Pitch, instrument: Instrument) -> String {
    format!("{} to {}", name(lowest, instrument), name(highest, instrument))
}

/// The sounding pitches that a player of `instrument` can reach.
pub(crate) fn range_of(instrument: Instrument) -> String {
    let (lowest, highest) = instrument.range();
    span(Pitch::from_key(lowest), Pitch::from_key(highest), instrument)
}

/// The instrument that is in the player's hands for `note`.
fn player(part: &Part, note: &Note) -> Instrument {
    let sound = part.instrument_of(note);
    // The range of a technique such as the pizzicato is that of a whole section.
    if part.instrument().has_technique(sound) { part.instrument() } else { sound }
}

/// A warning for each instrument of `part` that is given notes which its player cannot reach.
pub(crate) fn beyond_range(part: &Part, meters: &Meters) -> Vec<Warning> {
    let (lowest, highest) = part.instrument().range();
    let fits =
        |(low, high): (Pitch, Pitch)| low.key() >= lowest.into() && high.key() <= highest.into();
    if !part.has_other_instruments() && part.range().is_none_or(fits) {
        return Vec::new();
    }
    let mut found: Vec<(Instrument, &Note, Pitch, usize)> = Vec::new();
    for note in part.notes() {
        let instrument = player(part, note);
        let (lowest, highest) = instrument.range();
        let is_beyond = |pitch: &Pitch| !(lowest.into()..=highest.into()).contains(&pitch.key());
        if let Some(pitch) = [note.pitch(), note.release_pitch()].into_iter().find(is_beyond) {
            match found.iter_mut().find(|(known, ..)| *known == instrument) {
                Some((.., count)) => *count += 1,
                None => found.push((instrument, note, pitch, 1)),
            }
        }
    }
    let warning = |(instrument, first, pitch, count): (Instrument, &Note, Pitch, usize)| {
        let range = range_of(instrument);
        let subject = match count - 1 {
            0 => format!("{} is", name(pitch, instrument)),
            more => format!("{} and {} are", name(pitch, instrument), counted(more, "later note")),
        };
        Warning::new(format!("{subject} beyond the range of {}, {range}", quoted(instrument)))
            .help("keep the pitches within it if a player is to read them")
            .in_voice(part.name())
            .in_bar(meters.bar_at(first.onset()))
    };
    found.into_iter().map(warning).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn instrument(name: &str) -> Instrument {
        name.parse().unwrap()
    }

    #[test]
    fn pitches_are_named_to_the_cent_and_drums_by_key() {
        let [low, high] = ["E4-13.6863c", "Gb5"].map(|text| text.parse().unwrap());
        assert_eq!(span(low, high, instrument("flute")), "E4-14c to Gb5");
        assert_eq!(span(low, high, instrument("drums")), "key 64 to key 78");
    }

    #[test]
    fn pizzicato_reaches_no_further_than_the_bow() {
        let note = Note::new(0, 1, Pitch::from_key(36)).unwrap();
        let plucked = note.with_instrument(instrument("pizzicato"));
        let warnings = |voice| {
            let part = Part::new("A").with_instrument(instrument(voice));
            beyond_range(&part.with_notes(vec![plucked]).unwrap(), &Meters::default()).len()
        };
        assert_eq!(["violin", "cello", "flute"].map(warnings), [1, 0, 0]);
    }
}
