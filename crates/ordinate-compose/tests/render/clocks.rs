//! Meters, the clocks of voices, and the clock that a contour keeps.

use crate::support::*;

fn ramp() -> ordinate_time::ContourBuilder {
    contour().segment(10, 10, 110)
}

fn two_notes() -> Generate {
    generate().count(2).duration(1)
}

#[test]
fn meters_come_in_any_order_and_count_the_bars_before_them() {
    let changing = solo(note(C4, bars(2)).at(bar(4)))
        .meter(meter("7/8").at(bar(5)))
        .meter(meter("2/4").at(r(13, 8)))
        .meter(meter("3/4").pickup(r(1, 8)));
    assert_eq!(times(&line(&changing)), "17/8:11/8");
    refused(&piece("").meter("3/4").meter("4/4"), &["another meter"]);
    refused(&piece("").meter(meter("3/4").at(1).pickup(r(1, 4))), &["only the first meter"]);
}

#[test]
fn a_voices_bars_are_the_scores_from_its_start() {
    let late = voice("A").at(bar(3)).then(note(C4, bars(1)).at(bar(2)));
    assert_eq!(times(&line(&piece("").meter(meter("3/4").at(bar(3))).voice(late))), "11/4:3/4");
}

#[test]
fn a_contour_keeps_the_clock_of_the_place_that_declares_it() {
    let late = |music: Generate| voice("A").at(4).then(rest(1)).then(music);
    let velocities = |piece: Piece| each(&line(&piece), Note::velocity);
    assert_eq!(
        velocities(piece("").define("v", ramp()).voice(late(two_notes().velocity("@v")))),
        "60 70"
    );
    assert_eq!(velocities(piece("").dynamics(ramp()).voice(late(two_notes()))), "60 70");
    assert_eq!(
        velocities(piece("").voice(late(two_notes().velocity("@v")).define("v", ramp()))),
        "20 30"
    );
    assert_eq!(velocities(piece("").voice(late(two_notes().velocity(ramp())))), "20 30");
    assert_eq!(
        velocities(piece("").define("v", ramp().local()).voice(late(two_notes().velocity("@v")))),
        "10 20"
    );
    assert_eq!(
        velocities(piece("").define("v", ramp()).voice(late(two_notes().velocity("@v")).tempo(60))),
        "70 90"
    );
}

#[test]
fn local_bars_are_counted_from_each_start() {
    let each_bar = generate().length(bars(1)).velocity(contour().segment(bars(1), 20, 80).local());
    let changing = solo(repeat(2).then(each_bar)).meter("2/4").meter(meter("3/4").at(bar(2)));
    assert_eq!(each(&line(&changing), Note::velocity), "20 50 20 40 60");
}

#[test]
fn segments_that_end_before_their_generator_earn_a_warning() {
    let warned =
        |velocity| warnings(&solo(two_notes().at(10).velocity(velocity)).render().unwrap());
    assert!(warned(ramp())[0].contains("local"));
    assert!(warned(ramp().local()).is_empty() && warned(ramp().looping()).is_empty());
    let shared =
        voice("A").then(two_notes().velocity("@v")).then(two_notes().at(10).velocity("@v"));
    assert!(piece("").define("v", ramp()).voice(shared).render().unwrap().warnings().is_empty());
}

#[test]
fn a_steady_canon_is_exact_and_meets() {
    let part = |beats: i32| {
        voice(format!("{beats}")).tempo(30 * beats).then(generate().count(4 * beats as u64))
    };
    let score = piece("").voices([3, 4, 5].map(part)).render().unwrap();
    for (beats, part) in (3..).zip(score.parts()) {
        assert_eq!(onsets(part.notes()), (0..4 * beats).map(|k| r(k, beats)).collect::<Vec<_>>());
        assert_eq!(part.end(), r(4, 1));
    }
}

#[test]
fn tempi_that_change_in_steps_stay_exact() {
    let own = voice("A")
        .at(r(1, 2))
        .tempo(contour().hold(1, 90).hold(2, 60))
        .then(generate().count(3).duration(1));
    // Its whole notes last 8/3, 4 and 4 s; the score's last 2 s up to time 1, then 3 s.
    assert_eq!(
        times(&line(&piece("").tempo(contour().hold(1, 120).hold(2, 80)).voice(own))),
        "1/2:19/18 14/9:4/3 26/9:4/3"
    );
}

#[test]
fn under_curves_each_note_is_within_half_a_millisecond() {
    let quickening = voice("A").tempo(contour().segment(1, 60, 120)).then(generate().count(5));
    for score_tempo in [tempo(20), tempo(120), tempo(contour().segment(1, 200, 30))] {
        let score = piece("").tempo(score_tempo).voice(quickening.clone()).render().unwrap();
        for (note, seconds) in
            score.parts()[0].notes().iter().zip([0.0, 0.918_152, 1.690_222, 2.339_454, 2.885_390])
        {
            assert!((score.tempo().seconds(note.onset()) - seconds).abs() < 0.000_5);
        }
    }
}

#[test]
fn a_faster_voice_fills_the_scores_length() {
    let notes = line(&piece("").length(2).voice(voice("A").at(1).tempo(150).then(generate())));
    assert_eq!(times(&notes), "1:1/5 6/5:1/5 7/5:1/5 8/5:1/5 9/5:1/5");
}

#[test]
fn swing_on_a_clock_of_its_own_is_written_into_the_notes() {
    let swung = || voice("A").swing(r(2, 3)).then(generate().count(2).duration(r(1, 8)));
    assert_eq!(times(&line(&piece("").voice(swung()))), "0:1/8 1/8:1/8");
    assert_eq!(times(&line(&piece("").voice(swung().tempo(60)))), "0:1/3 1/3:1/6");
}

#[test]
fn a_tempo_takes_a_beat_a_name_and_a_loop() {
    let seconds = |piece: Piece| piece.length(3).render().unwrap().seconds();
    assert_eq!(seconds(piece("").tempo(tempo(60).beat(r(3, 8)))), 8.0);
    assert_eq!(
        seconds(piece("").tempo("@t").define("t", contour().hold(1, 60).hold(2, 120).looping())),
        10.0
    );
    refused(&piece("").tempo(0), &["0"]);
}
