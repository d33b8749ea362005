//! What is allowed, but probably not meant.

use ordinate_report::ErrorKind;

use crate::support::*;

#[track_caller]
fn warns(piece: &Piece, phrase: &str) {
    let all = warnings(&piece.render().unwrap());
    assert!(all.len() == 1 && all[0].contains(phrase), "{all:?}");
}

#[test]
fn each_doubt_earns_one_warning() {
    let four = || generate().count(4);
    let cases: [(Music, &str); 10] = [
        (four().pitch(product("110Hz", 2)).into(), "<hertz>"),
        (notes("C4 D4").durations("1/4 1/4 1/2 1/2").into(), "last 2 are not used"),
        (notes("C4 D4 E4 F4").durations("1/4 1/4 1/2").into(), "takes the first again"),
        (notes("C4 D4").velocities("p f ff").into(), "the last is not used"),
        (four().pitch(random()).into(), "as a driver's values do"),
        (four().pitch(uniform(C4, "F")).into(), "is a dynamic"),
        (four().strike(1 / 2).into(), "Rust divides"),
        (notes("kick snare").into(), "a drum is named"),
        (play(phrase("beat").then(note("hat", 1))).into(), "a drum is named"),
        (four().pitch(choice("kick clap")).instrument("flute").into(), "`flute`"),
    ];
    for (music, phrase) in cases {
        warns(&solo(music), phrase);
    }
}

#[test]
fn what_is_usual_earns_none() {
    let beat = phrase("beat").then(notes("kick snare"));
    let drums = voice("Kit").instrument("drums").then(play(&beat));
    let tune = voice("Tune")
        .then(play(&beat).instrument("drums"))
        .then(notes("C4 D4 E4 F4 G4").durations("1/4 1/8"));
    let tune =
        tune.then(generate().count(2).pitch(uniform("110Hz", "220Hz")).velocity(uniform("p", "f")));
    assert_eq!(warnings(&piece("").voice(drums).voice(tune).render().unwrap()), [""; 0]);
}

#[test]
fn each_faulty_generator_of_a_voice_is_reported_in_its_own_bar() {
    let faulty = generate().count(8).pitch(uniform(200, 300));
    let error = piece("").voice(voice("A").then(&faulty).then(&faulty)).render().unwrap_err();
    assert_eq!(error.problems().iter().map(|it| it.bar()).collect::<Vec<_>>(), [Some(1), Some(3)]);
}

#[test]
fn a_voice_is_no_source() {
    let duo = solo(generate().count(1).pitch("@M")).voice(voice("M"));
    refused(&duo, &["`M` is a voice", "from=", "<follow"]);
}

#[test]
fn a_preference_of_no_weight_is_never_broken() {
    let score =
        solo(generate().count(4).pitch(cycle([C4, C6])).rule(leap(1).weight(0))).render().unwrap();
    assert_eq!(score.broken_preferences(), []);
}

#[test]
fn rules_that_cannot_be_met_say_why() {
    let tune = generate().count(2).pitch(uniform(C5, C6)).rule(intervals("Chords", [0]));
    let duo = solo(tune).voice(voice("Chords").then(note([C4, E4, G4], 1)));
    refused(&duo, &["every note of the other voice's chord", "<in>"]);
    assert_eq!(duo.render().unwrap_err().kind(), ErrorKind::Unsatisfied);
    let climb =
        generate().count(4).pitch(uniform(C4, C5)).rule(leap(2)).rule(start([C4])).rule(end([F4]));
    refused(&solo(repeat(2).then(climb).then(notes("E4 D4"))), &["in the `<voice>`"]);
}
