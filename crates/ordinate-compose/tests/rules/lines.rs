//! Long lines, far ends and preferences.

use std::collections::BTreeSet;

use ordinate_chance::sources::{choice, integers, normal, uniform};
use ordinate_compose::*;
use ordinate_time::{contour, r};

use crate::checker::{Condition, Demand, always, cost, tones, under};
use crate::{failure, keys, keys_of, solo};

fn bass(times: u64) -> Voice {
    let ground = notes("C3 G2 A2 E2 F2 rest D2 G2").durations("1/4 3/8 1/8");
    voice("Bass").then(repeat(times).then(ground))
}

#[test]
fn every_rule_holds_on_many_seeds_and_each_seed_has_its_own_line() {
    let demands = [
        Condition::Range(57, 81),
        Condition::Leap(5, 12),
        Condition::Fresh(3),
        Condition::Start(vec![64, 67]),
        Condition::End(vec![62, 69, 71, 72]),
        Condition::Intervals(vec![0, 3, 4, 7, 8, 9]),
        Condition::Above,
        Condition::NoParallels,
        Condition::NoDirect,
    ]
    .map(always);
    let mut lines = BTreeSet::new();
    for seed in 0..90 {
        let line = generate().length(10).scale("C major").duration(choice("1/8 1/4 1/2"));
        let line = match seed % 3 {
            0 => line.pitch(normal(60, 8)),
            1 => line.degree(integers(-7, 14)).strike(0.8),
            _ => line.pitch(choice(40..90)).strike(0.8).rests(Rests::Skip),
        };
        let score = solo(under(line, &demands)).voice(bass(5)).seed(seed).render().unwrap();
        let tune = tones(&score, "Tune");
        assert_eq!(cost(&demands, &tune, &tones(&score, "Bass")), Some(0), "{seed}");
        assert!(tune.iter().all(|tone| [0, 2, 4, 5, 7, 9, 11].contains(&(tone.key % 12))));
        lines.insert(keys_of(&score, "Tune"));
    }
    assert_eq!(lines.len(), 90);
}

#[test]
fn rules_that_the_drawn_line_keeps_change_nothing() {
    for rests in [Rests::Draw, Rests::Skip] {
        let line = generate()
            .length(6)
            .duration(uniform(0.05, 0.3))
            .strike(0.7)
            .chord(choice([0, 1, 1, 3]))
            .pitch(choice("C4 Eb4 F#4 rest [G4 B4] A4"))
            .velocity("@pitch")
            .rests(rests);
        let twice = |line| piece("").voice(voice("Tune").then(repeat(2).then(line))).render();
        let ruled = line.clone().rule(range(60, 71)).rule(leap(12).weight(1));
        assert_eq!(twice(ruled).unwrap(), twice(line).unwrap());
    }
}

#[test]
fn a_far_end_is_reached() {
    for (seed, last) in (0..6).zip([1, 3, 6].into_iter().cycle()) {
        let demands = [
            Condition::Leap(2, 0),
            Condition::Fresh(last),
            Condition::Start(vec![40]),
            Condition::End(vec![100]),
        ]
        .map(always);
        let line = under(generate().count(200).pitch(uniform(30, 100)), &demands);
        let score = solo(line).seed(seed).render().unwrap();
        assert_eq!(cost(&demands, &tones(&score, "Tune"), &[]), Some(0));
    }
}

#[test]
fn an_end_of_the_wrong_parity_is_proven_out_of_reach() {
    let line = |count| {
        let line = generate().count(count).pitch(integers(50, 70));
        solo(line.rule(leaps("1")).rule(start("C4")).rule(end("C4")))
    };
    assert_eq!(keys(line(201)).last(), Some(&60));
    let message = "it is proven that the rules cannot be met: \
        the search got no further than this bar, blocked by `leap` and `end`";
    assert_eq!(failure(line(200)), (message.into(), Some(50)));
}

#[test]
fn easier_questions_prove_what_a_long_memory_hides() {
    let line = || generate().count(200).pitch(integers(40, 80)).rule(fresh(12));
    let (message, bar) = failure(solo(line().rule(end("C8"))));
    assert!(message.contains("proven") && message.ends_with("by `end`"), "{message}");
    assert_eq!(bar, Some(50));
    let odd = line().rule(leaps("1 3 5 7")).rule(start("C4")).rule(end("C4"));
    assert!(failure(solo(odd)).0.contains("proven"));
}

#[test]
fn many_hopeless_searches_share_one_bounded_effort() {
    let hopeless = generate().count(40).pitch(integers(60, 79)).rule(fresh(20));
    let easy = generate().count(1).rule(fresh(1));
    let crowd = (0..2000).fold(solo(hopeless), |piece, number| {
        piece.voice(voice(format!("Voice {number}")).then(&easy))
    });
    let error = crowd.render().unwrap_err();
    let problem = &error.problems()[0];
    assert!(problem.message().starts_with("the search gave up"), "{error}");
    assert!(problem.message().ends_with("blocked by `fresh`"), "{error}");
    assert_eq!((problem.voice(), problem.bar()), (Some("Tune"), Some(6)));
}

#[test]
fn a_line_may_be_very_long() {
    let line = generate().count(100_000).pitch(choice("C4 D4 E4 F4"));
    let line = keys(solo(line.rule(leap(2)).rule(fresh(1)).rule(end("C4"))));
    assert_eq!((line.len(), line.last()), (100_000, Some(&60)));
    assert!(line.windows(2).all(|pair| (1..=2).contains(&(pair[0] - pair[1]).abs())));
}

#[test]
fn a_long_line_pays_no_more_than_it_must() {
    // Twelve whole tones just climb two octaves. Coming down in three notes takes one leap.
    let pin = |note: i64, key| Demand(Condition::Range(key, key), 4 * note..4 * note + 1, None);
    let steps = Demand(Condition::Leap(2, 0), 0..400, Some(3));
    let demands = [pin(0, 48), pin(12, 72), pin(50, 72), pin(53, 48), pin(99, 60), steps];
    let line = under(generate().count(100).pitch(uniform(48, 72)), &demands);
    let score = solo(line).render().unwrap();
    assert_eq!(cost(&demands, &tones(&score, "Tune"), &[]), Some(3));
    let [remark] = score.broken_preferences() else { panic!("one preference is broken") };
    let remark = remark.problem();
    assert_eq!(remark.message(), "1 note breaks the preference `leap`");
    assert!(remark.voice() == Some("Tune") && matches!(remark.bar(), Some(13 | 14)));
    assert!(score.warnings().is_empty());
}

#[test]
fn a_tie_goes_to_the_line_that_was_drawn() {
    let line = generate().count(30).pitch(choice("C4 D4 E4 F4"));
    for seed in 0..5 {
        let hopeless = line.clone().rule(range("C5", "C6").weight(1));
        assert_eq!(keys(solo(hopeless).seed(seed)), keys(solo(line.clone()).seed(seed)));
    }
}

#[test]
fn numbers_are_read_at_each_onset() {
    let ramp = || contour().segment(1, 60, 68);
    let line = generate().count(4).pitch(uniform(40, 90)).rule(range(ramp(), ramp()));
    assert_eq!(keys(solo(line)), [60, 62, 64, 66]);
    let line = generate().count(4).pitch(choice([60, 72])).rule(range(60, 60).weight(3));
    let line = line.rule(range(72, 72).weight(contour().segment(1, 0, 8)));
    assert_eq!(keys(solo(line)), [60, 60, 72, 72]);
}

#[test]
fn the_note_before_lies_across_rests_and_passes() {
    let line = generate().count(3).strike(0.8).pitch(integers(60, 63)).rule(fresh(3));
    let passes = repeat(20).then(line).then(rest(r(1, 4)));
    let line = keys(piece("").voice(voice("Tune").then(passes)));
    assert!(line.len() > 30 && line.windows(5).all(|five| five[0] == five[4]));
}

#[test]
fn like_takes_the_rules() {
    let model = generate().name("model").count(4).pitch(uniform(40, 90)).rule(range(70, 70));
    let tune = voice("Tune").then(model).then(generate().like("@model"));
    let tune = tune.then(generate().like("@model").count(1).rule(range(50, 50)));
    assert_eq!(keys(piece("").voice(tune)), [70, 70, 70, 70, 70, 70, 70, 70, 50]);
}

/// Recorded from the search itself: the order in which it tries pitches may never change.
#[test]
fn a_seed_keeps_its_line() {
    let line = || generate().count(12).scale("C major").rule(fresh(2)).rule(end("C5"));
    let lines = [
        line().pitch(choice("C4 E4 F4 G4 A4 C5").weights("1 2 3 3 2 1")).rule(leap(5)),
        line().pitch(uniform("C4", "C6")).rule(leap(4)),
        line().degree(integers(0, 9)).rule(leap(2).weight(1)).rule(fresh(5).weight(2)),
        line().count(4).chord(3).pitch(uniform("C4", "C6")).rule(range("E4", "G5")),
    ];
    let pinned: [[i32; 12]; 4] = [
        [67, 65, 69, 64, 65, 67, 72, 69, 65, 64, 69, 72],
        [77, 74, 71, 72, 69, 71, 74, 76, 72, 69, 71, 72],
        [69, 71, 72, 74, 60, 62, 64, 65, 67, 69, 71, 72],
        [69, 74, 77, 67, 69, 71, 69, 72, 74, 64, 67, 72],
    ];
    assert_eq!(lines.map(|line| keys(solo(line).seed(7))), pinned.map(Vec::from));
}
