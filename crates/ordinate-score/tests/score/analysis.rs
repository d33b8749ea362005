//! What a script can learn from a score.

use ordinate_score::{Instrument, Key, Note, Part, Score};
use ordinate_time::r;
use proptest::prelude::*;

use crate::seeded;

fn tune(pitches: &str) -> Score {
    let notes = (0..).zip(pitches.split(' ')).map(|(at, pitch)| Note::new(at, 1, pitch).unwrap());
    Score::new("").with_part(Part::new("A").with_notes(notes.collect()).unwrap()).unwrap()
}

#[test]
fn a_tune_has_its_key_at_every_transposition() {
    for (pitches, key) in [
        ("E4 E4 F4 G4 G4 F4 E4 D4 C4 C4 D4 E4 D4 C4 C4", "C major"),
        ("D4 A4 F4 D4 C#4 D4 E4 F4 G4 F4 E4 D4", "D minor"),
    ] {
        let key: Key = key.parse().unwrap();
        for semitones in 0..12 {
            let found = tune(pitches).transposed(semitones).unwrap().estimated_key().unwrap();
            let distance = found.tonic().semitones() - key.tonic().semitones();
            assert_eq!((distance.rem_euclid(12), found.mode()), (semitones, key.mode()));
        }
    }
}

#[test]
fn spelling_chooses_between_enharmonic_keys() {
    let key = |pitches| tune(pitches).estimated_key().unwrap().to_string();
    assert_eq!(key("F#4 A#4 C#5 B4 G#4 E#4 F#4"), "F# major");
    assert_eq!(key("Gb4 Bb4 Db5 Cb5 Ab4 F4 Gb4"), "Gb major");
}

#[test]
fn only_varied_notes_that_keep_to_a_key_give_a_signature() {
    assert_eq!(tune("62 64 66 67 69 71 73 74").estimated_signature(), "D".parse().ok());
    assert_eq!(tune("60 61 62 63 64 65 66 67 68 69 70 71").estimated_signature(), None);
    assert_eq!(tune("61 61 68").estimated_signature(), None);
    let drums = tune("36 38 42").parts()[0].clone().with_instrument(Instrument::DRUMS);
    assert_eq!(drums.estimated_key(), None);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_notes_in_order_and_at_a_time_are_those_that_a_search_finds(
        parts in prop::collection::vec(prop::collection::vec((0..24_i64, 1..12_i64, 60..66), 0..9), 1..4),
        time in 0..30_i64,
    ) {
        let mut score = Score::new("");
        for (index, notes) in parts.iter().enumerate() {
            let notes = notes.iter().map(|&(at, length, key)| Note::new(r(at, 12), r(length, 12), key));
            let part = Part::new(index.to_string()).with_notes(notes.collect::<Result<_, _>>()?)?;
            score.add_part(part)?;
        }
        let mut all: Vec<&Note> = score.parts().iter().flat_map(Part::notes).collect();
        let mut sounding = all.clone();
        all.sort_by_key(|note| (note.onset(), note.pitch()));
        prop_assert_eq!(score.notes().map(|(_, note)| note).collect::<Vec<_>>(), all);

        let time = r(time, 12);
        sounding.retain(|note| (note.onset()..note.end()).contains(&time));
        sounding.sort_by_key(|note| note.pitch());
        prop_assert_eq!(score.notes_at(time).map(|(_, note)| note).collect::<Vec<_>>(), sounding);
    }
}
