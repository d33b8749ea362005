//! Pieces that are too large, or that would never end.

use crate::support::*;

#[test]
fn the_limit_counts_notes_and_rests_in_all_voices() {
    let duo = piece("")
        .voice(voice("A").then(notes("C4 rest [E4 G4]")))
        .voice(voice("B").then(generate().length(1).strike(0)));
    assert!(duo.clone().max_notes(8).render().is_ok());
    refused(&duo.max_notes(7), &["more than 7", "--max-notes"]);
}

#[test]
fn a_played_phrase_counts_once_for_each_play() {
    let twice = solo(play(phrase("p").then(notes("C4 D4"))).repeat(2));
    assert!(twice.clone().max_notes(4).render().is_ok());
    refused(&twice.max_notes(3), &["more than 3"]);
}

#[test]
fn endless_pieces_are_refused_before_they_are_built() {
    let doubled = (1..90).fold(phrase("0").then(generate().length(50)), |half, number| {
        phrase(format!("{number}")).then(play(half).repeat(2))
    });
    let endless: [Music; 4] = [
        play(doubled).into(),
        generate().count(u64::MAX).into(),
        repeat(1 << 20).then(repeat(1 << 20).then(rest(1))).into(),
        play(phrase("p").then(rest(1))).length(1_i64 << 50).into(),
    ];
    for music in endless {
        refused(&solo(music), &["more than 20000000"]);
    }
    refused(
        &solo(generate().length(1_i64 << 40).duration(uniform(1, 2))).max_notes(100_000),
        &["more than 100000"],
    );
}

#[test]
fn the_scores_length_ends_what_would_be_endless() {
    let once = phrase("p").then(note(C4, 1));
    let endless: [Music; 3] = [
        repeat(u64::MAX).then(note(C4, 1)).into(),
        play(once).repeat(u64::MAX).into(),
        generate().duration(1).count(u64::MAX).into(),
    ];
    for music in endless {
        assert_eq!(line(&solo(music).length(3)).len(), 3);
    }
}

#[test]
fn steps_that_take_no_time_do_not_go_on_for_ever() {
    refused(&solo(generate().length(1).duration(|_: f64| 0.0)), &["take no time"]);
    refused(&solo(repeat(u64::MAX)).length(1).max_notes(1000), &["more than 1000"]);
}

#[test]
fn nesting_and_multiplying_names_are_bounded() {
    refused(&solo((0..200).fold(repeat(1), |inner, _| repeat(1).then(inner))), &["100 deep"]);
    let chain = (0..500).fold(piece(""), |piece, number| {
        piece.phrase(phrase(format!("{number}")).then(play(format!("{}", number + 1))))
    });
    refused(&chain.phrase(phrase("500")), &["100 deep"]);
    let doubling = (0..16).fold(piece(""), |piece, number| {
        piece.define(
            format!("{number}"),
            sum(format!("@{}", number + 1), format!("@{}", number + 1)),
        )
    });
    refused(&doubling.define("16", 1), &["more than 10000 sources"]);
}
