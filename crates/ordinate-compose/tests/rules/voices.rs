//! Rules that read other voices.

use ordinate_chance::sources::{choice, integers};
use ordinate_compose::*;
use ordinate_time::r;

use crate::{failure, keys, keys_of, solo};

/// A line that must double `other` within the octave from C5.
fn double(other: &str, count: u64) -> Generate {
    generate().count(count).pitch(integers(72, 83)).rule(intervals(other, "0"))
}

#[test]
fn voices_are_made_after_those_that_they_read() {
    let piece = solo(double("Middle", 8))
        .voice(voice("Middle").then(double("Bass", 8)))
        .voice(voice("Bass").then(generate().count(8).pitch(integers(48, 59))));
    let score = piece.render().unwrap();
    let doubled: Vec<i32> = keys_of(&score, "Bass").iter().map(|key| key + 24).collect();
    assert_eq!(keys_of(&score, "Tune"), doubled);
    assert_eq!(score.parts()[0].name(), "Tune");
}

#[test]
fn another_voice_is_read_as_written_through_both_clocks() {
    let scale = notes(48..60).durations("1/8");
    let bass = voice("Bass").tempo(tempo(60)).swing("3/4").then(scale);
    let tune = voice("Tune").at(r(1, 4)).tempo(tempo(40)).then(double("Bass", 4));
    // The bass changes at each quarter of the score, and the tune at every third from the first.
    assert_eq!(keys(piece("").voice(tune).voice(bass)), [73, 76, 79, 82]);
}

#[test]
fn every_note_that_sounds_counts() {
    let moving = notes([52, 55].repeat(20)).durations("1/4");
    let bass = voice("Bass").then(together().with(note(48, 10)).with(moving));
    let line = generate().count(40).pitch(integers(60, 71)).rule(intervals("Bass", "0 3 7"));
    assert_eq!(keys(solo(line).voice(bass)), [67; 40]);
}

#[test]
fn pure_fifths_are_parallel_too() {
    let line = generate().count(2).pitch(choice("G4+2c A4+2c")).rule(start("G4+2c")).rule(fresh(1));
    let piece = solo(line.rule(no_parallels("Bass"))).voice(voice("Bass").then(notes("C3 D3")));
    assert!(failure(piece).0.contains("`no-parallels`"));
}

#[test]
fn a_closure_reads_the_voices_that_it_names() {
    let tenth = || rule("tenths", |line| line.sounding("Bass") == [line.pitch() - 16]);
    let with_bass = |rule| {
        solo(generate().count(3).pitch(integers(40, 90)).rule(rule))
            .voice(voice("Bass").then(notes("48 53 55")))
    };
    assert_eq!(keys(with_bass(tenth().with("Bass"))), [64, 69, 71]);
    assert_eq!(
        failure(with_bass(tenth())).0,
        "the rule reads the voice `Bass`, but does not name it"
    );
    let mirror = rule("mirror", |line| {
        line.voice("Bass")[2 - line.number()].pitch() == line.pitch()
            && line.time() == r(line.number() as i64, 4)
            && line.is_first() == (line.number() == 0)
    });
    assert_eq!(keys(with_bass(mirror.with("Bass"))), [55, 53, 48]);
}

#[test]
fn a_voice_that_fails_is_reported_once() {
    let bass = voice("Bass").then(generate().count(2).rule(fresh(1)));
    let error = solo(double("Bass", 2)).voice(bass).render().unwrap_err();
    let voices: Vec<_> = error.problems().iter().map(|problem| problem.voice()).collect();
    assert_eq!(voices, [Some("Bass")]);
}
