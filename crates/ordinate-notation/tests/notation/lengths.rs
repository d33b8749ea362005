//! Written lengths that differ from the score's, for the reader's sake.

use ordinate_notation::Options;
use ordinate_score::{Articulation, Note, Score};
use ordinate_time::r;

use crate::reader::{exact, read_with, usual};
use crate::{Random, changed, notes, part, score_of, solo};

fn rhythm(score: &Score) -> String {
    usual(score).parts.remove(0).rhythm
}

#[test]
fn a_drummer_has_hands_up_and_feet_down() {
    let text = format!("{} @1/4 38:1/2 38:1/4 @0 36:3/8 36:1/8 36:1/2", "42:1/8 ".repeat(8));
    let reading = usual(&solo("drums", &text));
    assert_eq!(reading.parts[0].rhythm, "8 8 8 8 8 8 8 8 & 4 8r 8 4 4r");
    assert_eq!(reading.texts("stem"), [["up"; 10].as_slice(), &["down"; 3]].concat());
}

#[test]
fn a_hit_lasts_to_the_next_or_to_the_end_of_its_beat() {
    let score = solo("drums", "@0 36:1/16 @3/16 36:1/16 @3/8 36:1/16 @9/16 36:1/16 @3/4 36:1/16");
    assert_eq!(rhythm(&score), "8. 16 8r 8 16r 8. 4");
    assert!(exact(&score).parts[0].rhythm.starts_with("16 "));
}

#[test]
fn no_drum_is_tied() {
    for seed in 0..30 {
        let mut random = Random(seed);
        let mut hit = |_| {
            format!(
                "{}:{} ",
                random.pick(&["36", "38", "36,42", "r"]),
                random.pick(&["1/16", "1/8", "3/16", "5/8", "1/12"])
            )
        };
        let rhythm = rhythm(&solo("drums", &(0..40).map(&mut hit).collect::<String>()));
        assert!(!rhythm.contains('~'), "seed {seed}: {rhythm}");
    }
}

#[test]
fn a_ringing_arpeggio_is_one_beamed_voice() {
    let text: String =
        (0..8).map(|k| format!("@{k}/8 {}:1/2 ", ["C3", "E3", "G3", "B3"][k % 4])).collect();
    for instrument in ["piano", "guitar", "harp"] {
        let reading = usual(&solo(instrument, &text));
        assert_eq!(reading.parts[0].rhythm, "8 8 8 8 8 8 8 8 | R");
        assert_eq!(
            (reading.directions(), &reading.parts[0].beams),
            (vec!["0 l.v.".into()], &vec![4, 4])
        );
    }
    // An organ's notes stop with the key, so they keep their lengths.
    assert!(rhythm(&solo("organ", &text)).contains('&'));
    let under_a_tune = solo("piano", &format!("{text} @0 E5:1/2 D5:1/2"));
    assert_eq!(rhythm(&under_a_tune), "2 2 & 8 8 8 8 8 8 8 8 | R & R");
}

#[test]
fn a_staccato_is_not_tied_and_a_short_gate_is_a_dot() {
    let staccato =
        changed("oboe", "3/8 1/4 3/8", |_, note| note.with_articulation(Articulation::Staccato));
    assert_eq!(rhythm(&staccato), "4. 8 8r 4.");
    assert_eq!(exact(&staccato).parts[0].rhythm, "4. 8~ 8 4.");
    let dots = |gate| {
        usual(&changed("oboe", "1/4 1/4", |_, note| note.with_gate(gate).unwrap()))
            .texts("staccato")
            .len()
    };
    assert_eq!([r(1, 4), r(1, 2), r(9, 10)].map(dots), [2, 2, 0]);
}

#[test]
fn onsets_alone_choose_the_rhythm_of_a_take() {
    for held in [r(4, 5), r(9, 10), r(19, 20), r(21, 20), r(11, 10)] {
        let text = "C5:1/4 D5:1/4 E5:1/8 F5:1/8 G5:1/4 A5:1/2 G5:1/6 F5:1/6 E5:1/6 C5:1/4";
        let take =
            changed("piano", text, |_, note| note.with_duration(note.duration() * held).unwrap());
        let expected = "4 4 8 8 4 | 2 3:2[ 4 4 4 ] | 4 4r 2r";
        assert_eq!(rhythm(&take.with_played(true)), expected, "{held}");
    }
}

#[test]
fn a_played_chord_has_one_length() {
    let mut random = Random(5);
    let mut played = |note: Note| {
        let onset = note.onset() + r(random.below(14) as i64, 1920);
        let length = note.duration() * r(80 + random.below(18) as i64, 100);
        note.with_onset(onset).unwrap().with_duration(length).unwrap()
    };
    let chords =
        notes(&"C3,E3,G3:1/2 B2,F3,G3:1/4 C3,E3,G3:1/4 ".repeat(4)).into_iter().map(&mut played);
    let take = score_of(part("piano", chords.collect())).with_played(true);
    assert_eq!(read_with(&take, &Options::default()).parts[0].rhythm, ["2 4 4"; 4].join(" | "));
}

#[test]
fn a_composers_rests_stay() {
    let text = "1/8 r:1/8 3/16 r:1/16 1/20 r:1/5 1/6 r:1/12";
    assert_eq!(rhythm(&solo("flute", text)), exact(&solo("flute", text)).parts[0].rhythm);
}
