//! Ties, rests, brackets and beams, as an engraver sets them.

use ordinate_score::{Note, Score, pitches::C5};
use ordinate_time::{Ratio, r};

use crate::reader::{exact, read, sounds};
use crate::{Random, meters, notes, part, score_of, solo};

/// Checks each meter, durations and the rhythm that they should be written in.
fn check(cases: &[(&str, &str, &str)]) {
    let written = |&(meter, text, _): &(&str, &str, &str)| {
        exact(&solo("flute", text).with_meters(meters(meter))).parts.remove(0).rhythm
    };
    let wrong = |case| Some((case, written(case))).filter(|(case, found)| found != case.2);
    let wrong: Vec<_> = cases.iter().filter_map(wrong).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_long_tuplet_is_one_bracket_with_no_ties() {
    check(&[
        ("4/4", "1/6 1/6 1/6", "3:2[ 4 4 4 ] 2r"),
        ("4/4", &"1/10 ".repeat(5), "5:4[ 8 8 8 8 8 ] 2r"),
        ("4/4", &"1/7 ".repeat(7), "7:4[ 4 4 4 4 4 4 4 ]"),
        ("4/4", "1/3 1/6 1/2", "3:2[ 2 4 ] 2"),
        ("4/4", "2/3 1/3", "3:2[ 1 2 ]"),
        ("4/4", "2/5 3/5", "5:4[ 2 2. ]"),
        ("4/4", "1/3 1/3 1/3", "3:2[ 2 2 2 ]"),
        ("3/4", &"3/20 ".repeat(5), "5:3[ 4 4 4 4 4 ]"),
        ("6/8", &"3/32 ".repeat(4), "4:3[ 8 8 8 8 ] 4.r"),
        ("3/4", &"3/16 ".repeat(4), "4:3[ 4 4 4 4 ]"),
        ("3/4", "1/4 1/6 1/6 1/6", "4 3:2[ 4 4 4 ]"),
        ("6/8", &"3/40 ".repeat(5), "5:3[ 8 8 8 8 8 ] 4.r"),
    ]);
}

#[test]
fn even_notes_that_fill_an_odd_bar_are_one_bracket() {
    check(&[
        ("5/8", &"5/48 ".repeat(6), "6:5[ 8 8 8 8 8 8 ]"),
        ("5/4", &"5/12 ".repeat(3), "3:5[ 4 4 4 ]"),
        ("7/8", &"7/72 ".repeat(9), "9:7[ 8 8 8 8 8 8 8 8 8 ]"),
        ("7+7/8", &"7/60 ".repeat(15), &format!("15:14[ {}]", "8 ".repeat(15))),
    ]);
}

#[test]
fn a_bracket_is_no_longer_than_it_needs_to_be() {
    check(&[
        ("4/4", "1/3 1/12 1/12 1/2", "4~ 3:2[ 8 8 8 ] 2"),
        ("4/4", "1/2 1/6 1/3", "2 3:2[ 4 2 ]"),
        ("4/4", &"1/6 ".repeat(6), "3:2[ 4 4 4 ] 3:2[ 4 4 4 ]"),
        ("4/4", &"1/10 ".repeat(10), "5:4[ 8 8 8 8 8 ] 5:4[ 8 8 8 8 8 ]"),
        ("4/4", &"1/15 ".repeat(15), &format!("15:8[ {}]", "8 ".repeat(15))),
    ]);
}

#[test]
fn short_tuplets_keep_to_their_beats() {
    check(&[
        ("2/4", &"1/12 ".repeat(6), "3:2[ 8 8 8 ] 3:2[ 8 8 8 ]"),
        ("2/4", &"1/24 ".repeat(6), "6:4[ 16 16 16 16 16 16 ] 4r"),
        ("2/4", "1/8 1/24 1/24 1/24", "8 3:2[ 16 16 16 ] 4r"),
        ("2/4", "1/20 r:1/4 1/5", "5:4[ 16 4r ] 5:4[ 16r 4 ]"),
        ("2/4", "1/8 1/12 1/12 1/12 1/8", "8 3:2[ 8 8 8 ] 8"),
    ]);
}

#[test]
fn a_triplet_across_a_barline_has_a_whole_bracket_on_each_side() {
    check(&[("4/4", "r:3/4 1/6 1/6 1/6", "2r 4r 3:2[ 4 8~ ] | 3:2[ 8 4 ] 4r 2r")]);
}

#[test]
fn a_dotted_note_in_a_triplet_hides_no_beat() {
    check(&[("4/4", "1/12 1/12 1/4 1/12 1/2", "3:2[ 8 8 8~ ] 3:2[ 4 8 ] 2")]);
}

#[test]
fn tuplets_nest_up_to_the_bound() {
    let text = format!("1/6 1/6 {}", "1/30 ".repeat(5));
    check(&[("2/4", &text, "3:2[ 4 4 5:4[ 16 16 16 16 16 ] ]")]);
    let score = solo("flute", &text).with_meters(meters("2/4"));
    assert_eq!(exact(&score).texts("time-modification")[2..], ["15 8"; 5]);
    assert!(read(&score, 14).warnings[0].contains("tuplets past 14"));
    let wider = read(&solo("flute", &format!("1/6 1/6 {}", "1/42 ".repeat(7))), 21);
    assert_eq!(wider.parts[0].rhythm, "3:2[ 4 4 7:4[ 16 16 16 16 16 16 16 ] ] 2r");
}

#[test]
fn ties_show_the_beats_and_stand_nowhere_else() {
    check(&[
        ("4/4", "5/16", "4~ 16 8.r 2r"),
        ("4/4", "11/16", "2~ 8. 16r 4r"),
        ("4/4", "9", "1~ | 1~ | 1~ | 1~ | 1~ | 1~ | 1~ | 1~ | 1"),
        ("4/4", "1/8 1/4 1/8 1/2", "8 4 8 2"),
        ("4/4", "3/8 1/4 3/8", "4. 8~ 8 4."),
        ("4/4", "1/8 1/4 1/4 1/4 1/8", "8 4 8~ 8 4 8"),
        ("4/4", "3/4 1/4", "2. 4"),
        ("4/4", "1/4 1/2 1/4", "4 2 4"),
        ("4/4", "1/4 3/8 3/8", "4 4~ 8 4."),
        ("4/4", "3/16 3/16 1/8 1/2", "8. 16~ 8 8 2"),
        ("4/4", "1/16 1/8 1/16 3/4", "16 8 16 2."),
        ("3/4", "3/8 3/8", "4. 8~ 4"),
        ("3/4", "1/4 1/2 3/4", "4 2 | 2."),
        ("6/8", "1/4 1/4 1/4", "4 8~ 8 4"),
        ("6/8", "1/2 1/4 3/4", "4.~ 8 4 | 2."),
        ("9/8", "9/8", "2.~ 4."),
        ("5/8", "5/8", "4.~ 4"),
        ("3+2+2/8", "7/8", "4.~ 2"),
        ("4/2", "2", "1/2"),
    ]);
}

#[test]
fn rests_show_every_beat() {
    check(&[
        ("4/4", "1/4 r:1/2 1/4", "4 4r 4r 4"),
        ("4/4", "r:3/8 1/8 r:1/2 r:1 1", "4r 8r 8 2r | R | 1"),
        ("3/4", "r:1/2 1/4", "4r 4r 4"),
        ("6/8", "r:1/4 1/8 1/8", "4r 8 8 8r 8r"),
        ("12/8", "r:9/8 3/8", "2.r 4.r 4."),
    ]);
}

#[test]
fn a_pickup_is_a_short_bar_in_every_part() {
    let score = solo("flute", "1/8 5/8 5/8").with_meters(meters("5/8 1/8"));
    let reading = exact(&score.with_part(part("oboe", Vec::new())).unwrap());
    assert_eq!(reading.parts[1].rhythm, "8r | R | R");
    assert_eq!(reading.xml.matches(r#"<measure number="0" implicit="yes">"#).count(), 2);
}

#[test]
fn beams_follow_the_meter() {
    let beams = |meter, text: &str| {
        exact(&solo("flute", text).with_meters(meters(meter))).parts.remove(0).beams
    };
    assert_eq!(beams("6/8 5/8", &"1/8 ".repeat(5)), [2, 3]);
    assert_eq!(beams("3+2+2/8", &"1/8 ".repeat(7)), [3, 2, 2]);
    assert_eq!(beams("4/4", &"1/8 ".repeat(8)), [4, 4]);
    assert_eq!(beams("4/4", &"1/16 ".repeat(16)), [4; 4]);
    assert_eq!(beams("2/4", &"1/10 ".repeat(5)), [5]);
    assert_eq!(beams("2/4", "1/16 r:1/16 1/16 1/16 1/4"), [3]);
    let hooks = exact(&solo("flute", "3/16 1/16 1/16 3/16")).texts("beam");
    assert_eq!(hooks, ["begin", "end", "backward hook", "begin", "forward hook", "end"]);
}

#[test]
fn freely_mixed_rhythms_are_exact_and_sparing() {
    let mut random = Random(1);
    let lengths = ["1/16", "1/16", "1/16", "1/16", "1/8", "1/8", "1/8", "1/12", "1/12", "1/4"];
    let text: Vec<&str> = (0..2500).map(|_| random.pick(&lengths)).collect();
    let part = exact(&solo("flute", &text.join(" "))).parts.remove(0);
    assert!(part.ratios.iter().all(|ratio| [(3, 2), (6, 4)].contains(ratio)), "{:?}", part.ratios);
    assert!(part.heads.len() as f64 <= 1.47 * 2500.0, "{}", part.heads.len());
}

#[test]
fn a_bar_on_a_fine_grid_takes_the_simplest_rhythm_nearby() {
    let onsets = [0, 247, 475, 643, 797, 960, 1085, 1195, 1322, 1443, 1920];
    let note = |pair: &[i64]| Note::new(r(pair[0], 1920), r(pair[1] - pair[0], 1920), C5).unwrap();
    let mut line: Vec<Note> = onsets.windows(2).map(note).collect();
    line.extend(notes(&format!("@1 {}", "1/7 ".repeat(7))));
    let reading = read(&score_of(part("flute", line)), 15);
    let expected = "8 8 3:2[ 8 8 8 ] 16 16 16 16 4 | 7:4[ 4 4 4 4 4 4 4 ]";
    assert_eq!(reading.parts[0].rhythm, expected);
    assert!(
        reading.warnings[0].contains("10 notes moved, by at most 7/1920"),
        "{:?}",
        reading.warnings
    );
}

#[test]
fn slivers_that_are_exact_by_chance_are_quantised_with_their_neighbours() {
    // 1/240 past a beat is writable as 128ths under 5:4 inside 3:2, and 1/1920 is not writable.
    let rhythm = |text| read(&solo("flute", text), 15).parts.remove(0).rhythm;
    assert!(rhythm("121/240 119/240").contains("128"));
    assert_eq!(rhythm("121/240 1913/1920 959/1920"), "2 2~ | 2 2");
    assert!(rhythm("121/240 119/240 961/1920 959/1920").contains("128"));
}

#[test]
fn a_played_line_loses_its_small_gaps_and_overlaps() {
    let text = "C5:433/1920 @1/4 D5:499/1920 @1/2 E5:871/1920 @1 F5:1/1920 G5:1919/1920";
    assert_eq!(read(&solo("flute", text), 15).parts[0].rhythm, "4 4 2 | 32 8..~ 2.");
}

#[test]
fn with_no_tuplets_allowed_a_triplet_is_quantised() {
    let reading = read(&solo("flute", "1/6 1/6 1/6"), 1);
    assert!(reading.parts[0].ratios.is_empty() && reading.warnings.len() == 1);
    assert_eq!(reading.parts[0].sounds.len(), 3);
}

#[test]
fn each_voice_of_a_staff_has_tuplets_of_its_own() {
    let text = format!("{} @0 {}", "G5:1/7 ".repeat(7), "C4:1/5 ".repeat(5));
    check(&[("4/4", &text, "7:4[ 4 4 4 4 4 4 4 ] & 5:4[ 4 4 4 4 4 ]")]);
}

#[test]
fn divisions_stay_small_where_no_one_bar_needs_them_large() {
    let bars = [5, 7, 9, 11, 13].map(|count| format!("1/{count} ").repeat(count));
    let divisions = exact(&solo("flute", &bars.concat())).texts("divisions");
    assert_eq!(divisions, ["3465", "13"]);
}

#[test]
fn a_change_inside_a_bar_gives_that_bar_a_meter_of_its_own() {
    let mut meters = meters("4/4");
    meters.change(r(11, 8), "3/4".parse().unwrap()).unwrap();
    assert_eq!(exact(&solo("flute", "2").with_meters(meters)).texts("time"), ["4 4", "3 8", "3 4"]);
}

#[test]
fn a_meter_of_sixths_is_exact_with_a_warning() {
    let score: Score = solo("flute", "1/6 1/12 1/12 1/18 1/18 1/18 1/6").with_meters(meters("2/6"));
    let reading = read(&score, 15);
    assert_eq!(reading.parts[0].rhythm, "3:2[ 4 8 8 ] | 3:2[ 3:2[ 8 8 8 ] 4 ]");
    assert_eq!(reading.parts[0].sounds, sounds(&score, 0));
    assert!(reading.warnings[0].contains("2/6"));
}

#[test]
fn a_pickup_inside_a_tuplet_is_filled_out_with_a_warning() {
    let reading = read(&solo("flute", "1/12 1").with_meters(meters("4/4 1/12")), 15);
    assert_eq!(reading.parts[0].rhythm, "3:2[ 4r 8 ] | 1");
    assert_eq!(reading.parts[0].bars, [r(1, 4), Ratio::ONE]);
    assert!(reading.warnings[0].contains("pickup of 1/12"));
}
