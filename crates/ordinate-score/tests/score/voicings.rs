use ordinate_score::theory::{Chord, Voicing};
use ordinate_score::{Key, Pitch, pitches::*};

use crate::chords::{SYMBOLS, chord, rows};
use crate::refusal;

fn names(pitches: &[Pitch]) -> String {
    pitches.iter().map(Pitch::to_string).collect::<Vec<_>>().join(" ")
}

fn movement(from: &[Pitch], to: &[Pitch]) -> f64 {
    from.iter().zip(to).map(|(&from, &to)| (to - from).semitones().abs()).sum()
}

#[test]
fn each_voicing_has_its_tones_in_its_shape() {
    use Voicing::*;
    for (voicing, symbol, top, pitches) in [
        (Close, "C7", C5, "E4 G4 Bb4 C5"),
        (Close, "C7", B4, "C4 E4 G4 Bb4"),
        (Close, "C9", Bb4, "C4 D4 E4 Bb4"),
        (Close, "C13", D5, "E4 A4 Bb4 D5"),
        (Close, "C7#5b9", Db5, "E4 G#4 Bb4 Db5"),
        (Close, "C13#11", Bb4, "E4 F#4 A4 Bb4"),
        (Close, "C/F#", G4, "C4 E4 F#4 G4"),
        (Close, "[C E-14c G]", E4, "G3 C4 E4-14c"),
        (Open, "C", E5, "C4 G4 E5"),
        (Open, "Cmaj7", E5, "C4 G4 B4 E5"),
        (Drop2, "Dm7", C5, "A3 D4 F4 C5"),
        (Drop2, "C5", G4, "C3 G4"),
        (Drop2, "[C]", G4, "C4"),
        (Shell, "G13", F3, "G2 B2 F3"),
        (Shell, "G13", B3, "G2 F3 B3"),
        (Shell, "C6", A3, "C3 E3 A3"),
        (Shell, "Csus4", G3, "C3 F3 G3"),
        (Shell, "C5", G3, "C3 G3"),
        (Shell, "D:dorian", C4, "D3 F3 C4"),
        (Shell, "[C F# B D]", D4, "F#3 B3 C4 D4"),
        (Rootless, "Cmaj7", D4, "E3 G3 B3 D4"),
        (Rootless, "G13b9", E4, "F3 Ab3 B3 E4"),
        (Rootless, "G7alt", Ds4, "F3 A#3 B3 D#4"),
        (Rootless, "C6", D4, "E3 G3 A3 D4"),
        (Rootless, "E:phrygian", F4, "G3 B3 D4 F4"),
        (Rootless, "N.C.", C4, ""),
    ] {
        assert_eq!(names(&voicing.under(&chord(symbol), top)), pitches, "{voicing} {symbol}");
    }
    assert!(refusal("drop3".parse::<Voicing>()).contains("did you mean `drop2`"));
}

#[test]
fn of_two_that_are_equally_good_the_lower_is_taken() {
    assert_eq!(names(&Voicing::Close.near(&chord("C"), D4)), "C4 E4 G4");
    assert_eq!(names(&Voicing::Close.after(&chord("D+"), C4, &[C4, E4, Gs4])), "A#3 D4 F#4");
    assert_eq!(names(&Voicing::Shell.near(&chord("C7"), C3)), "C3 E3 Bb3");
}

#[test]
fn the_candidates_are_all_that_lie_in_the_register_with_the_smoothest_first() {
    let before = [A3, Cs4, F4, B4];
    for (row, &voicing) in rows(SYMBOLS).zip(Voicing::ALL.iter().cycle()) {
        let chord = chord(row[0]);
        let candidates = voicing.candidates(&chord, C4, &before);
        assert_eq!(candidates[0], voicing.after(&chord, C4, &before));
        assert!(candidates.is_sorted_by_key(|notes| movement(&before, notes)));
        let mut by_top: Vec<_> =
            (40..110).map(|top| voicing.under(&chord, Pitch::from_key(top))).collect();
        by_top.dedup();
        by_top.retain(|notes| (C3..=C5).contains(&notes[0]));
        assert_eq!(by_top.len(), candidates.len(), "{voicing} {chord}");
        assert!(by_top.iter().all(|notes| notes.is_sorted() && candidates.contains(notes)));
    }
}

#[test]
fn two_five_one_through_all_keys_moves_little_and_keeps_its_register() {
    // The keys follow by fourths, by fifths, and by semitones each way.
    for (voicing, step) in [Voicing::Close, Voicing::Drop2, Voicing::Rootless]
        .into_iter()
        .flat_map(|voicing| [-1, 1, 5, -5].map(|step| (voicing, step)))
    {
        let keys = (0..12_i8).map(|n| Key::from_fifths((n * step + 6).rem_euclid(12) - 6, false));
        let in_key =
            |key: Option<Key>| ["ii7", "V7", "Imaj7"].map(|it| Chord::in_key(it, key.unwrap()));
        let (mut before, mut moved) = (Vec::new(), 0.0);
        for chord in keys.flat_map(in_key) {
            let notes = voicing.after(&chord.unwrap(), C4, &before);
            assert!(notes.len() == 4 && (C3..=C5).contains(&notes[0]), "{notes:?}");
            moved += movement(&before, &notes);
            before = notes;
        }
        let mean = moved / (35.0 * 4.0);
        assert!(mean <= 1.5, "{voicing} moves {mean} semitones a note");
    }
}
