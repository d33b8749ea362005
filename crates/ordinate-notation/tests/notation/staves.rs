//! Parts, staves, clefs and voices.

use std::io::{Cursor, Read};

use ordinate_score::marks::Staff;
use ordinate_score::{Clef, Part, Score};

use crate::reader::{exact, literal, read, sounds, write};
use crate::{changed, notes, part, score_of, solo};

#[test]
fn names_and_titles_survive() {
    let name = "1 Pipe & <Drum>";
    let score = score_of(Part::new(name)).with_title("\"Flûte\" 笛 ]]>").with_composer("A & B");
    let reading = exact(&score);
    assert_eq!(reading.texts("part-name"), [name]);
    assert_eq!(reading.texts("work-title"), ["\"Flûte\" 笛 ]]>"]);
    assert_eq!(reading.texts("creator"), ["A & B"]);
}

#[test]
fn choirs_are_bracketed_and_programs_count_from_one() {
    let mut score = Score::new("Band");
    for name in ["flute", "violin", "cello"] {
        score.add_part(part(name, Vec::new())).unwrap();
    }
    score.add_choir("All", 0..3).unwrap();
    score.add_choir("Strings", 1..3).unwrap();
    let reading = exact(&score);
    let stop = "part-group stop";
    assert_eq!(reading.texts("part-group"), ["All bracket yes", "Strings square yes", stop, stop]);
    assert_eq!(reading.texts("midi-program"), ["74", "41", "43"]);
    assert_eq!(reading.texts("clef"), ["G 2", "G 2", "F 4"]);
}

#[test]
fn a_score_with_no_voices_is_one_silent_bar() {
    assert_eq!(exact(&Score::new("")).parts[0].rhythm, "R");
}

#[test]
fn a_keyboard_has_two_staves_unless_it_is_given_a_clef() {
    let text = "C3,G3,E4,C5:1";
    let reading = exact(&solo("piano", text));
    assert_eq!(reading.texts("clef"), ["G 2", "F 4"]);
    assert_eq!(reading.parts[0].heads, ["E4", "C5", "C3", "G3"]);
    let single = exact(&score_of(part("piano", notes(text)).with_clef(Clef::Alto)));
    assert_eq!(single.texts("clef"), ["C 3"]);
}

#[test]
fn a_line_or_a_chord_stays_in_one_hand() {
    let rhythm = |text| exact(&solo("piano", text)).parts.remove(0).rhythm;
    assert_eq!(rhythm("E4:1/4 B3:1/4 D4:1/4 A3:1/4"), "4 4 4 4");
    assert_eq!(rhythm("A3,C4,D4,G4:1"), "1");
    assert_eq!(rhythm("G3,C4,E4:1 @0 C5:1/2 D5:1/2"), "2 2 & 1");
}

#[test]
fn clefs_and_ottavas_follow_the_register() {
    let bars = |pitch: &str| format!("{pitch}:1/4 ").repeat(8);
    let cello = exact(&solo("cello", &["C2", "A4", "C2", "A5"].map(bars).concat()));
    assert_eq!(cello.texts("clef"), ["F 4", "C 4", "F 4", "G 2"]);
    let piano = exact(&solo("piano", &["C5", "G7", "C5"].map(bars).concat()));
    let shifts = piano.parts[0].directions.iter().filter(|(_, text)| text.starts_with("octave"));
    let shifts: Vec<String> = shifts.map(|(time, text)| format!("{time} {text}")).collect();
    assert_eq!(shifts, ["2 octave-shift down", "4 octave-shift stop"]);
    assert!(exact(&solo("flute", &bars("A6"))).texts("octave-shift").is_empty());
    assert_eq!(exact(&solo("synth", &bars("C2"))).texts("clef"), ["F 4"]);
}

#[test]
fn each_staff_numbers_its_ottava_and_none_starts_under_a_tie() {
    let both = exact(&solo("piano", "A0,C8:1"));
    assert!(
        both.xml.contains(r#"type="down" number="1""#)
            && both.xml.contains(r#"type="up" number="2""#)
    );
    let tied = exact(&solo("piano", "C6:5/4 C8:1/4 B7:1/4 A7:1/4")).parts.remove(0).directions;
    assert!(tied.iter().all(|(time, _)| *time != 1.into()), "{tied:?}");
}

#[test]
fn the_higher_of_two_voices_has_its_stems_up() {
    let reading = exact(&solo("violin", "C4:1/2 D4:1/2 @1/4 A5:1/2"));
    assert_eq!(reading.parts[0].heads, ["A5", "C4", "D4"]);
    assert_eq!(reading.texts("stem"), ["up", "down", "down"]);
}

#[test]
fn overlaps_take_four_voices_and_then_tied_chords() {
    let text: String = (0..6).map(|k| format!("@{k}/8 {}:1 ", 60 + 2 * k)).collect();
    let reading = exact(&solo("vibraphone", &text));
    assert_eq!(reading.texts("voice").iter().max().unwrap(), "4");
    assert!(!reading.texts("chord").is_empty());
}

#[test]
fn more_than_four_unisons_take_more_voices_with_a_warning() {
    let score = solo("vibraphone", &(0..6).map(|k| format!("@{k}/8 1 ")).collect::<String>());
    let reading = read(&score, 15);
    assert_eq!(reading.parts[0].sounds, sounds(&score, 0));
    assert!(reading.warnings[0].contains("more than 4 voices"));
}

#[test]
fn the_archive_opens_with_its_type_and_holds_the_same_score() {
    let (score, mut bytes) = (solo("flute", "1/6 1/6 1/6"), Vec::new());
    ordinate_notation::mxl::write(&score, 15, &mut bytes).unwrap();
    assert!(bytes[30..].starts_with(b"mimetypeapplication/vnd.recordare.musicxml"));
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut file = |name| {
        let mut text = String::new();
        archive.by_name(name).unwrap().read_to_string(&mut text).unwrap();
        text
    };
    assert!(file("META-INF/container.xml").contains(r#"full-path="score.musicxml""#));
    assert_eq!(file("score.musicxml"), write(&score, &literal(15)).unwrap().0);
}

#[test]
fn a_staff_that_would_stay_empty_is_left_out() {
    let clefs = |instrument, text| exact(&solo(instrument, text)).texts("clef");
    assert_eq!(clefs("piano", "C5:1/2 F5:1/2"), ["G 2"]);
    assert_eq!(clefs("piano", "C3:1/2 F2:1/2"), ["F 4"]);
    assert_eq!(clefs("choir", "C3:1/2 G4:1/4 E3:1/4"), ["F 4"]);
}

#[test]
fn a_section_that_seldom_divides_has_one_staff() {
    let line = "G3:1/8 D4:1/8 B4:1/8 G5:1/8 ".repeat(4);
    let has_two_staves = |tune: &str| exact(&solo("strings", tune)).parts[0].rhythm.contains('&');
    assert!(!has_two_staves(&format!("{line}G3,D4,B4:1/2")));
    assert!(has_two_staves(&format!("{line}G2,D4,B5:1/2")));
    assert!(has_two_staves(&"G3,D4,B4:1/2 ".repeat(8)));
}

#[test]
fn a_figure_keeps_to_its_hand() {
    let figure: String = "C3 G3 C4 E4 G4 E4 C4 G3 ".replace(' ', ":1/8 ");
    let text = format!("B4:1/2 A4:1/4 G4:1/4 @0 {figure}");
    let with_lines = changed("piano", &text, |k, note| note.with_line(1 + usize::from(k > 2)));
    for score in [solo("piano", &text), with_lines] {
        assert_eq!(exact(&score).parts[0].rhythm, "2 4 4 & 8 8 8 8 8 8 8 8");
    }
}

#[test]
fn an_accompaniment_keeps_its_chords_while_the_tune_rests() {
    let bar = "46:1/8 53,58,62:1/8 53,58,62:1/8 ";
    let score = solo("piano", &format!("{}@3/8 74:3/8 75:3/8", bar.repeat(3)));
    let rhythm = &exact(&score.with_meters(crate::meters("3/8"))).parts[0].rhythm;
    assert_eq!(rhythm.matches("& 8 8 8").count(), 3, "{rhythm}");
    assert!(!rhythm.contains("r8"), "{rhythm}");
}

#[test]
fn crossing_lines_keep_their_voices() {
    let text = "G5:1/2 C5:1/2 @0 E4:1/4 F4:1/4 E5:1/4 F4:1/4";
    let reading = exact(&changed("violin", text, |k, note| note.with_line(1 + usize::from(k > 1))));
    assert_eq!(reading.parts[0].heads, ["G5", "C5", "E4", "F4", "E5", "F4"]);
}

#[test]
fn a_note_goes_on_the_staff_that_it_asks_for() {
    let own =
        |k: usize, note: ordinate_score::Note| note.with_staff([Staff::Lower, Staff::Upper][k]);
    assert_eq!(exact(&changed("piano", "C6,C3:1", own)).parts[0].heads, ["C3", "C6"]);
}

#[test]
fn one_octave_sign_serves_up_to_the_top_of_the_piano() {
    let reading = exact(&solo("piano", "C7:1/4 E7:1/4 G7:1/4 C8:1/4"));
    assert_eq!(reading.xml.matches(r#"size="8""#).count(), 2);
}
