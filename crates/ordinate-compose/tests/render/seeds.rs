//! What a seed promises.

use crate::support::*;

fn wander() -> Generate {
    generate()
        .length(16)
        .duration(choice("1/8 1/4 [1/12 1/12 1/12]"))
        .pitch(uniform(C4, C6).driver(brownian(0.2)))
        .velocity(integers(30, 100))
}

fn part(piece: &Piece, name: &str) -> Vec<Note> {
    piece.render().unwrap().part(name).unwrap().notes().to_vec()
}

#[test]
fn a_seed_repeats_and_seeds_and_voices_differ() {
    let duo = piece("").voice(voice("A").then(wander())).voice(voice("B").then(wander()));
    assert_eq!(duo.render().unwrap(), duo.render().unwrap());
    assert_ne!(part(&duo, "A"), part(&duo, "B"));
    assert_ne!(part(&duo, "A"), part(&duo.clone().seed(2), "A"));
}

#[test]
fn another_voice_moves_nothing() {
    let joined = piece("")
        .choir(choir("All").voice(voice("New").then(wander())).voice(voice("A").then(wander())));
    assert_eq!(part(&joined, "A"), heard(wander()));
}

#[test]
fn editing_one_parameter_leaves_the_others() {
    let (before, after) =
        (heard(wander()), heard(wander().pitch(choice([C2, D2])).gate(uniform(0.5, 1))));
    assert_eq!(
        (times(&before), each(&before, Note::velocity)),
        (times(&after), each(&after, Note::velocity))
    );
}

#[test]
fn a_longer_length_keeps_the_opening() {
    let (short, long) = (heard(wander()), heard(wander().length(32)));
    assert_eq!(short[..short.len() - 1], long[..short.len() - 1]);
}

#[test]
fn a_named_generator_and_written_notes_move_no_unnamed_generator() {
    let before =
        voice("A").then(wander().name("new").at(100)).then(notes("C4").at(99)).then(wander().at(0));
    let alone = heard(wander());
    assert_eq!(line(&piece("").voice(before))[..alone.len()], alone);
}

#[test]
fn a_part_with_its_own_seed_stays_while_the_rest_varies() {
    let theme = phrase("theme").seed(5).then(wander());
    let voices = [
        voice("V").seed(5).then(wander()),
        voice("G").then(wander().seed(5)),
        voice("P").then(play(theme)),
    ];
    let fixed = piece("").voices(voices);
    for name in ["V", "G", "P"] {
        assert_eq!(part(&fixed, name), part(&fixed.clone().seed(9), name));
    }
}

#[test]
fn each_use_of_a_named_source_has_its_own_stream_unless_a_stream_is_shared() {
    let twice = |source| {
        let notes =
            line(&solo(generate().count(50).pitch("@x").velocity("@x")).define("x", source));
        each(&notes, |note| note.pitch().key()) == each(&notes, Note::velocity)
    };
    assert!(!twice(integers(40, 90)));
    assert!(twice(integers(40, 90).driver(random().stream("one"))));
}

#[test]
fn one_thread_gives_what_many_do() {
    let crowd = piece("").voices((0..16).map(|number| voice(format!("V{number}")).then(wander())));
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| crowd.render().unwrap())
    };
    assert_eq!(on(1), on(5));
}

#[test]
fn a_script_can_draw_in_its_own_loop() {
    let mut pitches = draws(cycle("C4 Eb4"), 1).unwrap();
    assert_eq!(pitches.number().unwrap(), 60.0);
    assert_eq!(Note::new(0, 1, pitches.value().unwrap()).unwrap().pitch().to_string(), "Eb4");
    let mut ramp = draws(contour().segment(1, 0, 8), 1).unwrap();
    assert_eq!([ramp.number(), ramp.number()].map(Result::unwrap), [0.0, 2.0]);
}

#[test]
fn a_kept_voice_plays_what_it_did_under_that_seed() {
    let liked = line(&solo(wander()).seed(5));
    assert_eq!(line(&piece("").seed(9).voice(voice("A").keep(5).then(wander()))), liked);
    refused(&piece("").voice(voice("A").keep(5).seed(5)), &["`seed` and `keep`"]);
}
