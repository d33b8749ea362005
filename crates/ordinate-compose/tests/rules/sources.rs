//! What a search may take in place of the drawn pitch.

use ordinate_chance::sources::{choice, cycle, markov, series, uniform, walk};
use ordinate_compose::*;

use crate::{failure, keys, solo};

#[test]
fn a_computed_pitch_moves_to_the_nearest_that_will_do() {
    let line = generate().count(50).pitch(uniform(40, 90));
    let held: Vec<i32> = keys(solo(line.clone())).iter().map(|key| *key.clamp(&60, &70)).collect();
    assert_eq!(keys(solo(line.rule(range(60, 70)))), held);
}

#[test]
fn listed_pitches_stand_in_by_their_weights() {
    let line = generate().count(2000).pitch(choice([50, 60, 70]).weights([1000, 3, 1]));
    let sixties = keys(solo(line.rule(range(60, 70)))).iter().filter(|&&key| key == 60).count();
    // Three quarters of 2000, within four deviations of 19.4.
    assert!(sixties.abs_diff(1500) < 78, "{sixties}");
}

#[test]
fn a_source_goes_on_from_the_pitch_that_was_taken() {
    for seed in 0..10 {
        let chain = markov([60, 62, 64]).row([0, 1, 1]).row([1, 0, 0]).row([1, 1, 1]);
        let line = keys(solo(generate().count(40).pitch(chain).rule(fresh(2))).seed(seed));
        assert!(line.windows(2).all(|pair| matches!(pair, [60, 64] | [64, 62] | [62, 60])));

        let line = keys(solo(generate().count(36).pitch(series(60..72)).rule(leap(3))).seed(seed));
        assert!(line.chunks(12).all(|row| (60..72).all(|key| row.contains(&key))));
        assert!(line.windows(2).all(|pair| (pair[0] - pair[1]).abs() <= 3));

        let steps = generate().count(60).pitch(walk(60, uniform(-2, 2))).rule(end([80]));
        let line = keys(solo(steps).seed(seed));
        assert!(line[59] == 80 && line.windows(2).all(|pair| (pair[0] - pair[1]).abs() <= 3));
    }
}

#[test]
fn a_search_neither_makes_a_rest_nor_fills_one() {
    let line = generate().count(40).pitch(choice("C4 rest G4 C6"));
    let onsets = |line| -> Vec<_> {
        solo(line).render().unwrap().parts()[0].notes().iter().map(|note| note.onset()).collect()
    };
    let ruled = line.clone().rule(range("C4", "G4")).rule(end("G4")).rule(range(0, 1).weight(1));
    assert_eq!(keys(solo(ruled.clone())).last(), Some(&67));
    assert_eq!(onsets(ruled), onsets(line));
}

#[test]
fn a_source_with_no_choice_is_only_checked() {
    let line = generate().count(8).pitch(cycle("C4 D4 E4 F4 G4 C6")).rule(leap(2));
    let (message, bar) = failure(solo(line));
    assert!(message.contains("proven") && bar == Some(2), "{message}");
}

#[test]
fn melody_judges_the_top_of_a_chord_and_range_every_note() {
    for seed in 0..10 {
        let drawn = generate().chord(3).pitch(uniform(40, 90));
        let listed =
            generate().pitch(choice("[48 64 67] [60 64 67] [60 65 69] [62 67 71] [60 62 76]"));
        for line in [drawn, listed] {
            let line = line.count(20).rule(range(60, 76)).rule(leap(2)).rule(fresh(1));
            let line = keys(solo(line).seed(seed));
            assert!(line.len() == 60 && line.iter().all(|key| (60..=76).contains(key)));
            assert!(line.chunks(3).all(|chord| chord[0] < chord[1] && chord[1] < chord[2]));
            let tops: Vec<i32> = line.chunks(3).map(|chord| chord[2]).collect();
            assert!(tops.windows(2).all(|pair| (1..=2).contains(&(pair[0] - pair[1]).abs())));
        }
    }
}

#[test]
fn microtones_are_told_apart() {
    let semitones = |line: Generate| -> Vec<f64> {
        let drone = voice("Bass").then(note("C3", 10));
        let score = solo(line.count(20)).voice(drone).render().unwrap();
        score.parts()[0].notes().iter().map(|note| note.pitch().semitones()).collect()
    };
    let line = || generate().pitch(uniform(60, 71.6));
    let quarters = semitones(line().scale(scale("C4").edo(24)).rule(intervals("Bass", "3.5 7")));
    assert!(quarters.iter().all(|pitch| [63.5, 67.0].contains(pitch)), "{quarters:?}");
    let just = line().scale(scale("C4").ratios("9/8 5/4 3/2 2")).rule(intervals("Bass", "3.86"));
    assert!(semitones(just).iter().all(|pitch| (pitch - 63.863_137).abs() < 1e-6));
    let free = semitones(line().scale("none").rule(leap(0.3)).rule(start("61.25")));
    assert!(free[0] == 61.25 && free.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.300_01));
}

#[test]
fn other_parameters_read_the_pitch_that_was_found() {
    let line = generate().count(9).pitch(uniform(40, 90)).velocity("@pitch").rule(range(70, 70));
    let score = solo(line).render().unwrap();
    assert!(score.parts()[0].notes().iter().all(|note| note.velocity() == 70));
}
