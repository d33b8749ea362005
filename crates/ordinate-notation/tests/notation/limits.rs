//! Extreme and impossible input.

use ordinate_score::{Note, Part, Pitch, Score};
use ordinate_time::{Ratio, r};

use crate::reader::{exact, literal, read, sounds, write};
use crate::{Random, meters, part, score_of, solo};

fn refusal(score: &Score) -> String {
    write(score, &literal(15)).unwrap_err().to_string()
}

#[test]
fn a_meter_that_cannot_be_written_is_named() {
    for meter in ["3/256", "2/17", "4096/1"] {
        let message = refusal(&solo("flute", "1").with_meters(meters(meter)));
        assert!(
            message.contains(&format!("bar 1: a bar of {meter} cannot be written")),
            "{message}"
        );
    }
    let mut cut = meters("4/4");
    cut.change(r(1, 9973), "3/4".parse().unwrap()).unwrap();
    assert!(refusal(&solo("flute", "1").with_meters(cut)).contains("lasts 1/9973"));
}

#[test]
fn too_many_bars_or_noteheads_are_refused() {
    assert!(refusal(&solo("flute", "r:140000 1")).contains("notation holds 100000"));
    assert!(refusal(&solo("flute", &"@0 10000 ".repeat(600))).contains("5000000 noteheads"));
    let mut score = solo("flute", "r:9999 1");
    (0..500).for_each(|index| score.add_part(Part::new(index.to_string())).unwrap());
    assert!(refusal(&score).contains("501 voices of 10000 bars"));
    assert!(refusal(&solo("flute", &"@0 1 ".repeat(2049))).contains("2048 notes of C5"));
}

#[test]
fn the_largest_tuplet_is_one_or_more() {
    assert!(write(&solo("flute", "1"), &literal(0)).is_err());
    assert_eq!(read(&solo("flute", &"1/97 ".repeat(97)), u32::MAX).warnings, [""; 0]);
}

#[test]
fn a_pitch_outside_the_octaves_is_named_and_moved() {
    let reading = read(&solo("piano", "r:1 C-1:1/2 D-1:1/2"), 15);
    assert_eq!(reading.parts[0].heads, ["C0", "D0"]);
    assert!(reading.warnings[0].contains("bar 2: C-1 lies outside"), "{:?}", reading.warnings);
    assert_eq!(read(&solo("bass clarinet", "G9:1"), 15).parts[0].heads, ["A9"]);
}

#[test]
fn forbidden_characters_never_reach_the_file() {
    let reading = read(&Score::new("a\u{0}b\u{1b}c\u{ffff}"), 15);
    assert_eq!(reading.texts("work-title"), ["a b c "]);
    assert!(reading.warnings[0].contains("XML forbids"));
}

#[test]
fn a_crowded_bar_loses_no_note_and_keeps_their_order() {
    for count in [100, 600] {
        let note = |k| Note::new(r(k, 1920), r(1, 1920), Pitch::from_key((24 + k % 100) as u8));
        let line = (0..count).map(|k| note(k * 3 + 1).unwrap()).collect();
        assert_eq!(read(&score_of(part("piano", line)), 15).parts[0].sounds.len(), count as usize);
    }
    let rising = (0..30).map(|k| Note::new(r(k, 1920), r(1, 1920), Pitch::from_key(60 + k as u8)));
    let score = score_of(part("flute", rising.map(Result::unwrap).collect()));
    let sounds = read(&score, 15).parts.remove(0).sounds;
    assert!(sounds.windows(2).all(|two| two[0].0 + two[0].1 <= two[1].0 && two[0].2 < two[1].2));
}

#[test]
fn huge_denominators_are_quantised() {
    let tiny = r(1, i64::MAX / 4);
    let notes = [(tiny, tiny), (r(1, 2), r(1, 1_000_000_007)), (Ratio::ONE - tiny, tiny)];
    let notes = notes.map(|(onset, length)| Note::new(onset, length, Pitch::from_key(72)).unwrap());
    let score = score_of(part("flute", notes.into())).with_meters(meters("3/4 1/8"));
    assert_eq!(read(&score, 15).parts[0].sounds.len(), 3);
}

#[test]
fn clusters_and_long_bars_are_exact() {
    let cluster: Vec<String> = (30..90).map(|key| key.to_string()).collect();
    exact(&solo("piano", &format!("{}:5/4", cluster.join(","))));
    exact(&solo("flute", "1/3 40 1/3 1/3").with_meters(meters("255/4")));
    exact(&solo("flute", "1/128 3/128 1/4").with_meters(meters("1/128")));
}

#[test]
fn hundreds_of_overlapping_notes_are_exact() {
    let mut random = Random(3);
    let mut note =
        |k| Note::new(r(k, 32), Ratio::ONE, Pitch::from_key(30 + random.below(70) as u8));
    let score = score_of(part("piano", (0..200).map(|k| note(k).unwrap()).collect()));
    assert_eq!(read(&score, 15).parts[0].sounds, sounds(&score, 0));
}
