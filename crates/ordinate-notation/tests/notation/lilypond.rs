//! LilyPond's input, against its notation manual. `checks/lilypond` has LilyPond itself read it.

use ordinate_notation::Options;
use ordinate_score::marks::Mark;
use ordinate_score::{Note, Progression, Score};
use ordinate_time::{Tempo, r};

use crate::parts::on_its_own_clock;
use crate::signs::{lead_sheet, song};
use crate::{changed, in_key, meters, notes, part, score_of, solo};

pub(crate) fn source(score: &Score, options: &Options) -> String {
    let mut bytes = Vec::new();
    ordinate_notation::lilypond::write(score, options, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn assert_holds(score: &Score, wanted: &[&str]) {
    let source = source(score, &Options::default());
    wanted.iter().for_each(|wanted| assert!(source.contains(wanted), "no {wanted} in\n{source}"));
}

#[test]
fn notes_are_at_written_pitch_with_a_bar_to_a_line() {
    let score =
        solo("clarinet", "C5:1/8 D5:1/8 Eb4,G4:1/2 F#3:3/8 F#3:1/8").with_meters(meters("3/4 1/4"));
    let wanted = [
        r"\time 3/4 \partial 4",
        r"\transposition bes ",
        r"\key e \minor",
        "[\\mf e''8] | % 0\n",
        "<f' a'>2 gis4~ | % 1\n",
    ];
    assert_holds(&in_key(score, "D minor"), &wanted);
}

#[test]
fn marks_grace_notes_lyrics_and_symbols_are_written() {
    let marked =
        |_, note: Note| note.with_marks(Mark::Tremolo | Mark::Fermata).with_grace(["D5"]).unwrap();
    assert_holds(&changed("violin", "1", marked), &[r"\acciaccatura { d''8 } c''1:32\fermata"]);
    assert_holds(&changed("violin", "1/6 1/6 1/6", marked), &[r"{ d''8 } \tuplet 3/2 { c''4"]);
    assert_holds(&song("A- ve _"), &[r#""A" -- "ve" __ _ "#, r"\lyricsto"]);
    assert_holds(&lead_sheet("clarinet"), &[r#"\symbol "A7♭9/C♯" 2"#, r#"\symbol "N.C." 2"#]);
    assert_holds(&solo("drums", "36,42:1/4 38:1/4"), &[r"\drummode", "hhc4", "sna4", "bd4"]);
}

#[test]
fn symbols_are_timed_from_a_pickup_whose_terms_fill_a_ratio() {
    let tiny = |count| r(count, 3_i64.pow(39));
    let mut score = score_of(part("flute", notes("1")).with_chords("h"))
        .with_meters(meters(&format!("4/4 {}", tiny(7))));
    let chords = [(tiny(5), "C".parse().unwrap())];
    score.add_harmony(Progression::new("h", chords).unwrap()).unwrap();
    // The pickup is filled out to 1/4. The symbol stands on its last tick, and lasts through bar 1.
    assert_holds(&score, &[r"\partial 4", "s1*127/512", r#"\symbol "C" 1*513/512"#]);
}

#[test]
fn each_staff_is_barred_in_its_own_meter_and_tempo() {
    let waltz = part("oboe", notes("3/4 3/4")).with_meters(meters("3/4"));
    let duo = solo("flute", "1").with_part(waltz).unwrap();
    assert_holds(&duo, &[r"\time 4/4", r"\time 3/4", r"\enablePolymeter", "c''2. \\bar"]);
    let canon = on_its_own_clock(Tempo::steady(90.0, r(1, 4)).unwrap());
    assert_holds(&canon, &[r"\scaleDurations 4/3", "c''8[ c''8 c''8 c''8 c''8 c''8]", "= 90"]);
}

#[test]
fn a_part_has_rests_of_several_bars() {
    let options = Options { part: Some(0), ..Options::default() };
    let source = source(&solo("oboe", "r:6 3/4").with_meters(meters("3/4")), &options);
    assert!(source.contains("R2.*8 |") && source.contains(r#"instrument = "Oboe""#), "{source}");
}

/// `source` with each string taken out.
fn commands(source: &str) -> String {
    let (mut inside, mut escaped) = (false, false);
    let outside = |&character: &char| {
        let was_escaped = std::mem::take(&mut escaped);
        escaped = inside && !was_escaped && character == '\\';
        inside ^= character == '"' && !was_escaped;
        !inside
    };
    source.chars().filter(outside).collect()
}

#[test]
fn a_users_text_stays_text() {
    let with_text = |text: &str| {
        let worded = |_, note: Note| note.with_text(text).unwrap().with_lyric(text).unwrap();
        let voice = changed("soprano", "1", worded).parts()[0].clone().with_name(text);
        let mut score = Score::new(text).with_composer(text).with_part(voice).unwrap();
        score.add_marker(0, text).unwrap();
        score.add_tempo_text(0, text).unwrap();
        commands(&source(&score, &Options::default()))
    };
    assert_eq!(with_text("\"#(1)\\"), with_text("123456"));
    assert_eq!(with_text("%{ $1}\u{0}\\\""), with_text("123456789"));
}
