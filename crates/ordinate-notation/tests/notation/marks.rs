//! Tempo, dynamics, and the other marks.

use ordinate_score::{Articulation, Control, Instrument, Note, Part, Score, Swing};
use ordinate_time::{Contour, Ratio, Segment, Tempo, r};

use crate::reader::exact;
use crate::{Random, meters, notes, part, score_of, solo};

/// Each direction after its time, leaving out those that say only what every score opens with.
fn directions(score: &Score) -> Vec<String> {
    let all = exact(score).parts.remove(0).directions.into_iter();
    let all = all.map(|(time, text)| format!("{time} {text}"));
    all.filter(|text| text != "0 quarter 120" && text != "0 mf").collect()
}

/// Straight lines through the points.
fn contour(points: &[(i32, f64)]) -> Contour<f64> {
    let segment =
        |two: &[(i32, f64)]| Segment::new(two[0].0, two[1].0, two[0].1, two[1].1).unwrap();
    Contour::from_segments(points.windows(2).map(segment)).unwrap()
}

/// Quarter notes at `velocities`.
fn played(velocities: impl IntoIterator<Item = i64>) -> Part {
    let note = |(k, velocity)| {
        Note::new(r(k, 4), r(1, 4), ordinate_score::pitches::C5)?.with_velocity(velocity)
    };
    part("flute", (0..).zip(velocities).map(note).collect::<Result<_, _>>().unwrap())
}

fn changed(text: &str, change: impl Fn(usize, Note) -> Note) -> Score {
    let notes = notes(text).into_iter().enumerate().map(|(index, note)| change(index, note));
    score_of(part("violin", notes.collect()))
}

#[test]
fn a_compound_beat_is_a_dotted_quarter() {
    let tempo = Tempo::steady(60.0, r(3, 8)).unwrap();
    let reading = exact(&solo("flute", "3/4").with_meters(meters("6/8")).with_tempo(tempo));
    assert_eq!(reading.texts("metronome"), ["quarter beat-unit-dot 60"]);
    assert!(reading.xml.contains(r#"<sound tempo="90"/>"#));
}

#[test]
fn tempo_numbers_are_readable() {
    let shown = |bpm, beat| {
        exact(&solo("flute", "1").with_tempo(Tempo::steady(bpm, beat).unwrap())).texts("metronome")
    };
    assert_eq!(shown(72.5, r(1, 4)), ["quarter 72.5"]);
    assert_eq!(shown(89.999955, r(1, 4)), ["quarter 90"]);
    assert_eq!(shown(101.371, r(1, 2)), ["half 101"]);
    assert_eq!(shown(90.0, r(1, 6)), ["quarter 60"]);
}

#[test]
fn curves_are_accel_and_rit() {
    let points = [(0, 72.0), (1, 90.0), (2, 108.0), (3, 108.0), (5, 60.0)];
    let tempo = Tempo::new(contour(&points), r(1, 4)).unwrap();
    assert_eq!(
        directions(&solo("flute", "5").with_tempo(tempo)),
        ["0 quarter 72", "0 accel.", "2 quarter 108", "3 rit.  to ♩ = 60"]
    );
}

#[test]
fn a_run_of_small_steps_is_one_accel() {
    let step =
        |k: i64| Segment::new(r(k, 16), r(k + 1, 16), 60.0 + k as f64, 60.0 + k as f64).unwrap();
    let tempo = Tempo::new(Contour::from_segments((0..=32).map(step)).unwrap(), r(1, 4)).unwrap();
    let marks = directions(&solo("flute", "4").with_tempo(tempo));
    assert_eq!(marks, ["0 quarter 60", "0 accel.", "2 quarter 92"]);
}

#[test]
fn each_meant_dynamic_is_marked_once() {
    let marks = directions(&score_of(played([49, 49, 96, 96, 96, 33, 112])));
    assert_eq!(marks, ["0 p", "1/2 f", "5/4 pp", "3/2 ff"]);
}

#[test]
fn random_velocities_are_marked_by_their_level() {
    let mut random = Random(2);
    let velocity = |k| if k < 100 { 29 } else { 76 } + random.below(41) as i64;
    assert_eq!(directions(&score_of(played((0..200).map(velocity)))), ["0 p", "25 f"]);
    let wild = played((0..400).map(|_| 1 + random.below(127) as i64));
    assert!(directions(&score_of(wild)).len() <= 8);
}

#[test]
fn a_hairpin_stands_only_where_the_notes_follow_the_contour() {
    let hint = contour(&[(0, 48.0), (2, 96.0), (4, 32.0)]);
    let velocities = (0..16).map(|k| hint.value_at(r(k, 4)).unwrap() as i64);
    assert_eq!(
        directions(&score_of(played(velocities).with_dynamics(hint.clone()))),
        [
            "0 p",
            "0 wedge crescendo",
            "2 wedge stop",
            "2 f",
            "2 wedge diminuendo",
            "15/4 wedge stop",
            "15/4 pp"
        ]
    );
    assert_eq!(directions(&score_of(played([96; 16]).with_dynamics(hint))), ["0 f"]);
}

#[test]
fn a_long_swell_is_words_between_its_levels() {
    let hint = contour(&[(0, 33.0), (31, 64.0)]);
    let velocities = (0..128).map(|k| hint.value_at(r(k, 4)).unwrap() as i64);
    let marks = directions(&score_of(played(velocities).with_dynamics(hint.clone())));
    assert_eq!(marks, ["0 pp", "1/4 cresc.", "16 p", "65/4 cresc.", "31 mp"]);
}

#[test]
fn rehearsal_marks_stand_at_their_times() {
    let mut score = solo("flute", "1 1/2 1/2");
    score.add_marker(Ratio::ONE, "A & <B>").unwrap();
    score.add_marker(r(3, 2), "C").unwrap();
    assert_eq!(directions(&score), ["1 A & <B>", "3/2 C"]);
}

#[test]
fn swing_is_a_direction_over_straight_notes() {
    let swung = |ratio, unit| {
        score_of(part("flute", notes("1/8 1/8")).with_swing(Swing::new(ratio, unit).unwrap()))
    };
    assert_eq!(directions(&swung(r(2, 3), r(1, 8))), ["0 Swing"]);
    assert_eq!(directions(&swung(r(3, 5), r(1, 16))), ["0 Swing 16ths (3:2)"]);
    assert_eq!(exact(&swung(r(2, 3), r(1, 8))).texts("swing"), ["2 1 eighth"]);
}

#[test]
fn every_articulation_is_written_once() {
    let all = Articulation::ALL;
    let score =
        changed(&"5/8 ".repeat(all.len()), |index, note| note.with_articulation(all[index]));
    assert_eq!(
        exact(&score).texts("articulations"),
        [
            "staccato",
            "staccatissimo",
            "spiccato",
            "detached-legato",
            "tenuto",
            "accent",
            "strong-accent"
        ]
    );
}

#[test]
fn a_run_of_slurred_notes_is_one_slur() {
    let score = changed(&"1/4 ".repeat(7), |index, note| note.with_slur(![2, 3].contains(&index)));
    assert_eq!(exact(&score).texts("slur"), ["slur start", "slur stop", "slur start", "slur stop"]);
}

#[test]
fn a_slur_stops_at_a_rest() {
    let score = changed("1/4 1/4 r:1/4 1/4 1/4", |_, note| note.with_slur(true));
    assert_eq!(exact(&score).texts("slur").len(), 4);
}

#[test]
fn a_glissando_ends_on_the_next_note_or_on_a_small_one() {
    let reading = exact(&changed("C5:1/2 G5:1/2", |_, note| note.with_glide(7.0).unwrap()));
    assert_eq!(reading.parts[0].heads, ["C5", "G5", "D6"]);
    assert_eq!((reading.texts("slide").len(), reading.texts("grace").len()), (4, 1));
}

#[test]
fn a_glissando_into_a_rest_names_its_goal() {
    let score = changed("C5:1/4 r:1/4 G5:1/2", |k, note| note.with_glide([-2.0, 0.0][k]).unwrap());
    assert_eq!(directions(&score), ["0 to B♭4"]);
    assert_eq!(exact(&score).texts("articulations"), ["falloff"]);
}

#[test]
fn a_change_of_instrument_is_named_and_heard() {
    let pizzicato: Instrument = "pizzicato".parse().unwrap();
    let score =
        changed("1 1 1", |index, note| note.with_instrument((index == 1).then_some(pizzicato)));
    assert_eq!(directions(&score), ["1 pizz.", "2 arco"]);
    assert_eq!(exact(&score).texts("midi-program"), ["41", "46"]);
}

#[test]
fn the_sustaining_pedal_is_marked() {
    let mut part = part("piano", notes("1 1 1"));
    let held = [(0, 0.0), (1, 127.0), (2, 0.0)]
        .map(|(at, value)| Segment::new(at, at + 1, value, value).unwrap());
    part.add_control(Control::named("sustain", Contour::from_segments(held).unwrap()).unwrap())
        .unwrap();
    assert_eq!(directions(&score_of(part)), ["1 pedal start", "2 pedal stop"]);
}
