//! Tempo, slurs, glissandi and the other marks.

use ordinate_score::{Articulation, Control, Instrument, Score, Swing};
use ordinate_time::{Contour, Ratio, Segment, Tempo, r};

use crate::reader::exact;
use crate::{changed, contour, meters, notes, part, score_of, solo};

/// Each direction after its time, leaving out those that say only what every score opens with.
fn directions(score: &Score) -> Vec<String> {
    exact(score).directions()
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
    let score = changed("violin", &"5/8 ".repeat(all.len()), |index, note| {
        note.with_articulation(all[index])
    });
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
    let score = changed("violin", &"1/4 ".repeat(7), |index, note| {
        note.with_slur(![2, 3].contains(&index))
    });
    assert_eq!(exact(&score).texts("slur"), ["slur start", "slur stop", "slur start", "slur stop"]);
}

#[test]
fn a_slur_stops_at_a_rest() {
    let score = changed("violin", "1/4 1/4 r:1/4 1/4 1/4", |_, note| note.with_slur(true));
    assert_eq!(exact(&score).texts("slur").len(), 4);
}

#[test]
fn a_glissando_ends_on_the_next_note_or_on_a_small_one() {
    let reading =
        exact(&changed("violin", "C5:1/2 G5:1/2", |_, note| note.with_glide(7.0).unwrap()));
    assert_eq!(reading.parts[0].heads, ["C5", "G5", "D6"]);
    assert_eq!((reading.texts("slide").len(), reading.texts("grace").len()), (4, 1));
}

#[test]
fn a_glissando_into_a_rest_names_its_goal() {
    let score = changed("violin", "C5:1/4 r:1/4 G5:1/2", |k, note| {
        note.with_glide([-2.0, 0.0][k]).unwrap()
    });
    assert_eq!(directions(&score), ["0 to B♭4"]);
    assert_eq!(exact(&score).texts("articulations"), ["falloff"]);
}

#[test]
fn a_change_of_instrument_is_named_and_heard() {
    let pizzicato: Instrument = "pizzicato".parse().unwrap();
    let score = changed("violin", "1 1 1", |index, note| {
        note.with_instrument((index == 1).then_some(pizzicato))
    });
    assert_eq!(directions(&score), ["1 pizz.", "2 arco"]);
    assert_eq!(exact(&score).texts("midi-program"), ["41", "46", "41"]);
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

#[test]
fn a_compound_meter_is_counted_in_its_own_beat() {
    let shown = |meter| exact(&solo("flute", "3/4").with_meters(meters(meter))).texts("metronome");
    assert_eq!(shown("6/8"), ["quarter beat-unit-dot 80"]);
    assert_eq!(shown("12/16"), ["eighth beat-unit-dot 160"]);
    assert_eq!([shown("3/4"), shown("7/8")], [["quarter 120"]; 2]);
}

#[test]
fn a_page_plays_as_long_as_its_score() {
    let curves: [&[(i32, f64)]; 3] = [
        &[(0, 60.0), (8, 180.0)],
        &[(0, 60.0), (1, 180.0)],
        &[(0, 90.0), (2, 90.0), (3, 30.0), (5, 200.0)],
    ];
    for (points, text) in curves.into_iter().zip(["1/4 ".repeat(32), "1".into(), "r:4 2".into()]) {
        let score = solo("flute", &text).with_tempo(Tempo::new(contour(points), r(1, 4)).unwrap());
        let reading = exact(&score);
        let tempos = &reading.parts[0].tempos;
        let ends = tempos.iter().skip(1).map(|&(time, _)| time).chain([score.length()]);
        let seconds: f64 = tempos
            .iter()
            .zip(ends)
            .map(|(&(from, bpm), to)| 240.0 * (to - from).to_f64() / bpm)
            .sum();
        assert!((seconds / score.seconds() - 1.0).abs() < 0.003, "{points:?}: {seconds}");
        assert!(!reading.xml.contains("<offset"));
    }
}

#[test]
fn a_tempo_is_named_with_its_mark_or_alone() {
    let mut score = solo("flute", "1 1");
    score.add_tempo_text(0, "Allegro").unwrap();
    score.add_tempo_text(1, "Calmo").unwrap();
    assert_eq!(directions(&score), ["0 Allegro ", "1 Calmo"]);
    assert_eq!(exact(&score).texts("metronome"), ["quarter 120"]);
}

#[test]
fn a_long_glissando_starts_at_its_first_head() {
    let score =
        changed("violin", "G4:17/8 G5:7/8", |k, note| note.with_glide([12.0, 0.0][k]).unwrap());
    let notes = exact(&score).texts("note");
    let slides: Vec<bool> = notes.iter().map(|note| note.contains("slide")).collect();
    assert_eq!(slides, [true, false, false, true, false]);
}

#[test]
fn a_pedal_lifts_inside_a_long_note() {
    let mut part = part("piano", notes("C3:1 r:1/2 C3:1/2"));
    let held = [(r(0, 1), r(1, 2), 127.0), (r(1, 2), r(2, 1), 0.0)];
    let held = held.map(|(from, to, value)| Segment::new(from, to, value, value).unwrap());
    part.add_control(Control::named("sustain", Contour::from_segments(held).unwrap()).unwrap())
        .unwrap();
    assert_eq!(directions(&score_of(part)), ["0 pedal start", "1/2 pedal stop"]);
}
