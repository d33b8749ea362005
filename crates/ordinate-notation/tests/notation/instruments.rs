//! Names, clefs, transpositions and sounds, and changes of them.

use ordinate_notation::Options;
use ordinate_score::{Clef, Score};

use crate::reader::{exact, read_with, sounds, usual};
use crate::{doubling, in_key, notes, part, score_of, solo};

#[test]
fn an_octave_clef_takes_its_octave_out_of_the_transposition() {
    for (name, clef, head) in [
        ("guitar", Clef::Treble8vb, "E3"),
        ("double bass", Clef::Bass8vb, "E2"),
        ("piccolo", Clef::Treble8va, "E6"),
    ] {
        let reading = exact(&score_of(part(name, notes(&format!("{head}:1"))).with_clef(clef)));
        assert_eq!(reading.parts[0].heads, [head]);
        assert_eq!(reading.texts("transpose"), [""; 0]);
    }
}

#[test]
fn each_instrument_in_hand_has_its_transposition_key_and_clef() {
    let clarinets = doubling(&[("clarinet", "C5:1"), ("clarinet in A", "@1 C5:1")]);
    let reading = exact(&in_key(clarinets, "C major"));
    assert_eq!(reading.texts("transpose"), ["-1 -2", "-2 -3"]);
    assert_eq!(reading.texts("fifths"), ["2", "-3"]);
    assert_eq!(reading.parts[0].heads, ["D5", "Eb5"]);
    let flutes =
        exact(&doubling(&[("flute", "C5:1/4"), ("piccolo", "@3/4 C7:1/4"), ("flute", "@1 C5:1")]));
    assert_eq!(flutes.directions(), ["1/4 to Picc.", "3/4 Piccolo", "1 Flute"]);
    assert_eq!(flutes.texts("transpose"), ["0 0 1", "0 0"]);
    assert_eq!(flutes.parts[0].heads, ["C5", "C6", "C5"]);
}

#[test]
fn a_change_inside_a_bar_of_two_voices_keeps_every_pitch() {
    exact(&doubling(&[
        ("vibraphone", "C5:1/2 @0 F4:1/4 G4:1/4"),
        ("glockenspiel", "@1/2 C7:1/2 @1/2 F6:1/4 G6:1/4"),
    ]));
}

#[test]
fn a_technique_on_a_transposing_instrument_is_no_other_instrument() {
    for (own, technique, word) in
        [("double bass", "pizzicato", "1 pizz."), ("trumpet", "muted trumpet", "1 con sord.")]
    {
        let reading = exact(&doubling(&[(own, "A3:1"), (technique, "@1 A3:1")]));
        assert_eq!((reading.texts("instrument").len(), reading.texts("transpose").len()), (0, 1));
        assert_eq!(reading.directions(), [word]);
    }
}

#[test]
fn tremolo_strings_have_strokes() {
    let reading = exact(&doubling(&[("violin", "A4:1"), ("tremolo strings", "@1 A4:1/2 A4:1/8")]));
    assert_eq!(reading.texts("tremolo"), ["3", "2"]);
    assert_eq!(reading.directions(), [""; 0]);
}

#[test]
fn a_percussionist_has_a_fitting_staff_for_each_sound() {
    let score = doubling(&[("vibraphone", "D4:1"), ("drums", "@1 38:1"), ("timpani", "@2 D3:1")]);
    let reading = usual(&score);
    assert_eq!(reading.texts("clef"), ["G 2", "percussion", "F 4"]);
    assert_eq!(reading.parts[0].heads, ["D4", "D3"]);
    assert_eq!(usual(&solo("orchestra kit", "41:1/2 48:1/2")).parts[0].heads, ["F2", "C3"]);
}

#[test]
fn a_percussion_clef_has_no_pitches_and_no_key() {
    let blocks = part("woodblock", notes("C5:1/2 F5:1/2")).with_clef(Clef::Percussion);
    let reading = usual(&in_key(score_of(blocks), "E major"));
    assert_eq!(reading.texts("unpitched"), ["C 5", "F 5"]);
    assert_eq!(reading.texts("key"), [""; 0]);
}

fn band(names: &[&str]) -> Score {
    let add = |score: Score, name: &&str| score.with_part(part(name, notes("D4:1 F4:1"))).unwrap();
    names.iter().fold(Score::new("Band"), add)
}

#[test]
fn instruments_have_titles_sounds_and_brackets() {
    let mut score = in_key(band(&["alto flute", "clarinet", "horn", "violin", "cello"]), "D major");
    score.add_key(1, "F major".parse().unwrap()).unwrap();
    let reading = exact(&score);
    assert_eq!(reading.texts("part-name")[1..3], ["Clarinet in B♭", "Horn in F"]);
    assert_eq!(reading.texts("part-abbreviation")[1], "Cl.");
    assert_eq!(reading.texts("instrument-sound")[0], "wind.flutes.flute.alto");
    assert_eq!(reading.texts("group-symbol"), ["bracket"; 2]);
    assert_eq!(reading.texts("bar-style")[..2], ["light-light", "light-heavy"]);
}

#[test]
fn a_concert_score_is_at_sounding_pitch() {
    let score = band(&["clarinet", "horn", "baritone sax"]);
    let reading = read_with(&score, &Options { concert: true, ..Options::default() });
    assert!(reading.parts.iter().all(|part| part.heads == ["D4", "F4"]));
    assert_eq!(
        (reading.texts("transpose").len(), &reading.parts[2].sounds),
        (0, &sounds(&score, 2))
    );
}
