//! Spelling, accidentals, transposition, microtones and drums.

use crate::reader::{Reading, exact, read};
use crate::{notes, part, solo};

fn in_key(instrument: &str, key: &str, text: &str) -> Reading {
    exact(&crate::in_key(solo(instrument, text), key))
}

/// The noteheads of quarter notes at `pitches`.
fn heads(key: &str, pitches: &str) -> String {
    let text: String = pitches.split(' ').map(|pitch| format!("{pitch}:1/4 ")).collect();
    in_key("violin", key, &text).parts[0].heads.join(" ")
}

#[test]
fn a_key_names_its_own_notes() {
    assert_eq!(heads("E major", "68"), "G#4");
    assert_eq!(heads("Gb major", "59"), "Cb4");
    assert_eq!(heads("C# major", "60"), "B#3");
    assert_eq!(heads("D minor", "73 69 70"), "C#5! A4 Bb4");
    assert_eq!(heads("G# minor", "67 68"), "F##4! G#4");
}

#[test]
fn a_written_spelling_is_kept() {
    assert_eq!(heads("E major", "Ab4 Fb4 B#4 Gbb4"), "Ab4! Fb4! B#4! Gbb4!");
}

#[test]
fn context_names_the_notes_outside_the_key() {
    assert_eq!(heads("C major", "62 63 64"), "D4 D#4! E4");
    assert_eq!(heads("C major", "69 68 67"), "A4 Ab4! G4");
    assert_eq!(heads("C major", "64,68,71 65,68,72"), "E4 G#4! B4 F4 Ab4! C5");
    assert_eq!(heads("C major", "59,63,66"), "B3 D#4! F#4!");
}

#[test]
fn accidentals_last_a_bar_and_a_tie_settles_nothing() {
    let shown = |text| in_key("violin", "C major", text).parts[0].heads.join(" ");
    assert_eq!(shown("r:3/4 G#4:1/2 G#4:1/4 G4:1/4 G4:1/4"), "G#4! G#4 G#4! G4! G4");
    assert_eq!(shown("G#4:5/4 G4:3/4 G#4:1/2 G#4:1/2 G4:1"), "G#4! G#4 G4! G#4! G#4 G4!");
    assert_eq!(shown("G4,G#4:1/2 G4:1/2"), "G4! G#4! G4!");
    assert_eq!(shown("A5:1/2 F#5:1/2 @0 F#5:1/4 C4:3/4"), "A5 F#5 F#5! C4");
}

#[test]
fn a_tenor_saxophone_reads_a_ninth_higher() {
    let reading = in_key("tenor sax", "C major", "C4:1");
    assert_eq!(reading.parts[0].heads, ["D5"]);
    assert_eq!(reading.texts("fifths"), ["2"]);
    assert_eq!(reading.texts("transpose"), ["-1 -2 -1"]);
}

#[test]
fn a_transposed_key_takes_its_simpler_name() {
    let reading = in_key("alto sax", "B major", "B4:1/2 D#4:1/2");
    assert_eq!(reading.texts("fifths"), ["-4"]);
    assert_eq!(reading.parts[0].heads, ["Ab5", "C5"]);
}

#[test]
fn a_change_of_key_shows_at_the_next_barline() {
    let mut score = solo("violin", "70:1 70:1 70:1");
    score.add_key(crate::ratio("3/2"), "F major".parse().unwrap()).unwrap();
    let reading = exact(&score);
    assert_eq!(reading.texts("fifths"), ["0", "-1"]);
    assert_eq!(reading.parts[0].heads, ["Bb4!", "Bb4!", "Bb4"]);
}

#[test]
fn microtones_have_quarter_tone_accidentals_and_cents() {
    let reading = read(&solo("violin", "60.5:1/4 E4-14c:1/4 C4,E5-14c,G5+2c:1/4 Bb4-31c:1/4"), 15);
    assert_eq!(reading.parts[0].heads, ["C+4!", "E4", "C4!", "E5", "G5", "Bb4!"]);
    assert_eq!(reading.texts("accidental")[0], "quarter-sharp");
    assert_eq!(reading.texts("words"), ["-14c", "E -14c", "-31c"]);
}

#[test]
fn a_bent_key_keeps_its_letter_and_its_cents_last_a_bar() {
    let reading = exact(&solo("violin", "69.69:1/4 69.69:1/4 E4-14c:1/4 E4:1/4 69.69:1"));
    assert_eq!(reading.parts[0].heads[0], "Bdb4!");
    assert_eq!(reading.texts("words"), ["+19c", "-14c", "+0c", "+19c"]);
}

#[test]
fn chromatic_music_in_no_key_has_no_signature() {
    let scale: String = (60..72).map(|key| format!("{key}:1/4 ")).collect();
    assert_eq!(exact(&solo("clarinet", &scale)).texts("fifths"), ["0"]);
    assert_eq!(exact(&solo("clarinet", "C4:1")).texts("fifths"), ["2"]);
}

#[test]
fn drums_are_unpitched_under_a_percussion_clef() {
    let reading = exact(&solo("drums", "36,42:1/4 38:1/4 56:1/4 56:1/4"));
    assert_eq!(reading.texts("clef"), ["percussion"]);
    assert_eq!(reading.texts("midi-unpitched"), ["37", "39", "43", "57"]);
    assert_eq!(reading.texts("unpitched")[..3], ["G 5", "C 5", "E 5"]);
    assert_eq!(reading.texts("notehead")[0], "x");
    assert_eq!(reading.texts("words"), ["cowbell"]);
}

#[test]
fn a_note_tied_on_both_sides_stops_before_it_starts() {
    let reading = exact(&solo("flute", "3"));
    for name in ["tie", "tied"] {
        let expected = ["start", "stop", "start", "stop"].map(|kind| format!("{name} {kind}"));
        assert_eq!(reading.texts(name), expected);
    }
}

#[test]
fn a_cautionary_follows_another_octave_and_the_bar_before() {
    let reading = exact(&solo(
        "violin",
        "F#4:1/4 F5:1/4 C#5:1/4 G#4:1/4 G4:1/4 C5:1/4 Bb4:1/4 B3:1/4 r:1 B4:1",
    ));
    assert_eq!(reading.parts[0].heads.join(" "), "F#4! F5! C#5! G#4! G4! C5! Bb4! B3! B4");
    assert_eq!(reading.xml.matches("cautionary").count(), 4);
}

#[test]
fn a_passage_takes_the_enharmonic_that_fits_its_signature() {
    assert_eq!(heads("Gb major", "F#5 G#5 A#5 B5 C#6 D#6 E#6"), "Gb5 Ab5 Bb5 Cb6 Db6 Eb6 F6");
    assert_eq!(heads("F# major", "Gb4 Bb4 Db5"), "F#4 A#4 C#5");
}

#[test]
fn spelling_sees_all_that_sounds() {
    let tune = solo("flute", "68:1/4 71:1/4 76:1/4 75:1/4");
    let duo = tune.with_part(part("cello", notes("40,52:3/4 39,51:1/4"))).unwrap();
    let reading = exact(&crate::in_key(duo, "Ab major"));
    assert_eq!(reading.parts[0].heads, ["Ab4", "Cb5!", "Fb5!", "Eb5"]);
    assert_eq!(reading.parts[1].heads, ["Fb2!", "Fb3!", "Eb2", "Eb3"]);
}

#[test]
fn music_moves_to_a_key_that_has_a_signature() {
    let reading = exact(&crate::in_key(solo("timpani", "41:1/4 43:1/4 48:1/4 53:1/4"), "E major"));
    assert_eq!(reading.parts[0].heads, ["F2!", "G2!", "C3!", "F3!"]);
}

#[test]
fn transposing_brings_no_double_accidentals() {
    let chromatic: String =
        (52..76).chain((52..76).rev()).map(|key| format!("{key}:1/8 ")).collect();
    for (instrument, key) in
        [("horn", "E major"), ("clarinet", "A major"), ("clarinet in A", "Eb major")]
    {
        let heads = in_key(instrument, key, &chromatic).parts.remove(0).heads;
        assert!(!heads.iter().any(|head| head.contains("##") || head.contains("bb")), "{heads:?}");
    }
}
