use ordinate_score::theory::{Chord, Snap};
use ordinate_score::{Key, Pitch, Scale, pitches::*};
use proptest::prelude::*;

use crate::chords::{SYMBOLS, chord, rows};
use crate::{refusal, seeded};

fn degrees(scale: Option<Scale>) -> String {
    let scale = scale.unwrap();
    let names = (0..scale.size() as i64).map(|degree| scale.pitch_of(degree).unwrap().to_string());
    names.collect::<Vec<_>>().join(" ")
}

#[test]
fn the_tones_count_upward_from_the_bass_and_leave_out_tensions() {
    for (symbol, anchor, pitches) in [
        ("C13", C4, "C4 E4 G4 Bb4"),
        ("C6/9", Cs4, "C5 E5 G5 A5"),
        ("Abm/Cb", C4, "Cb5 Eb5 Ab5"),
        ("C9/D", C2, "D2 E2 G2 Bb2 C3"),
        ("C/F#", C4, "F#4 G4 C5 E5"),
        ("[G E-14c C]", C4, "G4 C5 E5-14c"),
        ("D:minor-pentatonic", E2, "D3 F3 G3 A3 C4"),
    ] {
        assert_eq!(degrees(chord(symbol).tone_scale(anchor)), pitches);
    }
    assert_eq!(degrees(chord("Bb7/Ab").bass_scale(E1)), "Ab1");
    let silence = Chord::silence();
    let scales =
        [silence.tone_scale(C4), silence.scale(Key::default(), C4), silence.bass_scale(C4)];
    assert_eq!(scales, [None, None, None]);
}

#[test]
fn the_scale_is_the_keys_or_else_suits_the_chord() {
    for (key, text, names) in [
        ("C", "Em7", "E F G A B C D"),
        ("C", "F/A", "F G A B C D E"),
        ("C", "[E G]", "E F G A B C D"),
        ("Gb", "F#maj7", "F# G# A# B C# D# E#"),
        ("C", "V7/vi", "E F G# A B C D"),
        ("C", "E7", "E F# G# A B C# D"),
        ("C", "iv", "F G Ab B C D E"),
        ("Cm", "V7", "G Ab B C D Eb F"),
        ("Am", "E7", "E F G# A B C D"),
        ("Dm", "A7b9", "A Bb C# D E F G"),
        ("Am", "A7b9", "A Bb C# D E F G"),
        ("Am", "E9", "E F# G# A B C D"),
        ("Am", "Bb", "Bb C D E F G A"),
        ("Am", "F#7", "F# G# A# B C# D# E"),
        ("Am", "Db7", "Db Eb F Gb Ab Bb Cb"),
        ("Am", "E7alt", "E F F## G# A# B# D"),
        ("D phrygian-dominant", "Cm", "C D Eb F# G A Bb"),
        ("C", "Ebmaj7#11", "Eb F G A Bb C D"),
        ("C", "Fm7", "F G Ab Bb C D Eb"),
        ("C", "CmMaj7", "C D Eb F G A B"),
        ("C", "Bb7sus4", "Bb C D Eb F G Ab"),
        ("C", "F#m7b5", "F# G A B C D E"),
        ("C", "Cdim7", "C D Eb F Gb Ab Bbb B"),
        ("C", "Cdim", "C D Eb F Gb Ab A B"),
        ("C", "C7alt", "C Db D# E F# G# Bb"),
        ("C", "C7b9#9", "C Db D# E F G A Bb"),
        ("C", "D/C", "D E F# G A B C"),
        ("C", "[C Eb F#]", "C Eb F#"),
        ("C", "D:lydian", "D E F# G# A B C#"),
    ] {
        let key = key.parse().unwrap();
        let found = degrees(Chord::in_key(text, key).unwrap().scale(key, C4));
        assert_eq!(found.replace(|c: char| c.is_ascii_digit(), ""), names, "{text}");
    }
}

#[test]
fn in_a_minor_key_a_symbol_has_the_scale_of_its_numeral() {
    let key: Key = "G minor".parse().unwrap();
    for numeral in ["V", "V7", "viio7", "IV7", "ii", "I", "V7/iv", "V7/V", "V7/VI", "bII"] {
        let numeral = Chord::in_key(numeral, key).unwrap();
        let symbol = chord(numeral.symbol());
        assert_eq!(degrees(symbol.scale(key, C4)), degrees(numeral.scale(key, C4)), "{symbol}");
    }
}

#[test]
fn the_scale_of_every_symbol_holds_it_as_it_is_spelled() {
    for (symbol, fifths) in rows(SYMBOLS).flat_map(|row| (-15..=15).map(move |n| (row[0], n))) {
        let (chord, key) = (chord(symbol), Key::from_fifths(fifths / 2, fifths % 2 != 0).unwrap());
        let scale = chord.scale(key, G2).unwrap();
        assert_eq!(scale.pitch_of(0).unwrap(), chord.root().unwrap().at_or_above(G2));
        assert!((7..=8).contains(&scale.size()), "{symbol} in {key}");
        for pitch in chord.tones().iter().map(|tone| tone.at_or_above(C5)) {
            assert_eq!(scale.nearest(pitch.semitones()).to_string(), pitch.to_string());
        }
    }
}

#[test]
fn a_scale_with_another_period_moves_by_that_period() {
    let fifths = Chord::from_scale(&Scale::from_steps(C4, [2, 5]).unwrap()).unwrap();
    assert_eq!(degrees(fifths.tone_scale(A4)), "74 76");
    assert_eq!(degrees(fifths.scale_near(Key::default(), A4)), "67 69");
    assert_eq!(degrees(fifths.transposed_by(1).unwrap().tone_scale(C4)), "61 63");
}

fn mapped(from: &str, to: &Scale, pitches: &str) -> String {
    let from: Scale = from.parse().unwrap();
    let map = |pitch: &str| from.map_into(pitch.parse().unwrap(), to).unwrap().to_string();
    pitches.split(' ').map(map).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_phrase_is_mapped_degree_for_degree() {
    let scale = |text: &str| text.parse::<Scale>().unwrap();
    assert_eq!(mapped("D major", &scale("D minor"), "D4 F#4 B2 C#6 G#4"), "D4 F4 Bb2 C6 G#4");
    assert_eq!(mapped("C major", &scale("Eb major"), "F#4 Bb4 E4+20c"), "A4 Db5 G4+20c");
    assert_eq!(
        mapped("C major", &scale("A3 minor-pentatonic"), "C4 D4 E4 F4 G4 B4 C5 C2"),
        "A3 C4 D4 D4 E4 A4 A4 A1"
    );
    let near = |symbol| chord(symbol).scale_near(Key::default(), C4).unwrap();
    assert_eq!(mapped("C major", &near("G7"), "C4 E4 B4"), "G3 B3 F4");
    assert_eq!(mapped("C major", &near("F#"), "C4"), "F#4");
    let tritaves = Scale::from_steps(C4, [7, 12]).unwrap();
    assert_eq!(mapped("C major", &tritaves, "C4 G4 C5 C3"), "60 67 79 41");
}

#[test]
fn a_snap_is_read_by_name() {
    assert!(Snap::ALL.iter().all(|snap| snap.to_string().parse::<Snap>().unwrap() == *snap));
    assert!(refusal("bellow".parse::<Snap>()).contains("did you mean `below`"));
    let scale = Key::default().scale();
    assert!(Snap::ALL.iter().all(|&snap| !scale.snap(f64::NAN, snap).is_playable()));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn snapping_agrees_with_a_search_of_all_degrees(
        mut cents in prop::collection::vec(-1500.0..1500.0, 0..6),
        period in prop_oneof![Just(1200.0), 300.0..2000.0, -2000.0..-300.0],
        degree in -5..5_i64,
        offset in prop_oneof![Just(0), Just(1), Just(-1), -6_000_000..6_000_000],
    ) {
        cents.push(period);
        let scale = Scale::from_cents(C4, cents).unwrap();
        let all: Vec<Pitch> = (-200..200).filter_map(|n| scale.pitch_of(n).ok()).collect();
        let pitch = Pitch::from_micro(scale.pitch_of(degree).unwrap().micro() + offset);
        let all = || all.iter().copied();
        for (snap, expected) in [
            (Snap::Down, all().filter(|&it| it <= pitch).max()),
            (Snap::Below, all().filter(|&it| it < pitch).max()),
            (Snap::Up, all().filter(|&it| it >= pitch).min()),
            (Snap::Above, all().filter(|&it| it > pitch).min()),
        ] {
            prop_assert_eq!(Some(scale.snap(pitch, snap)), expected, "{}", snap);
        }
        prop_assert_eq!(scale.contains(pitch), all().any(|it| it == pitch));
    }
}
