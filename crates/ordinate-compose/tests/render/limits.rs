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
    let endless: [Music; 3] = [
        play(doubled).into(),
        generate().count(u64::MAX).into(),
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

/// `piece` with `count` voices, each of which holds `music`.
fn crowd(piece: Piece, count: usize, music: impl Into<Music>) -> Piece {
    let music = music.into();
    (0..count)
        .fold(piece, |piece, number| piece.voice(voice(format!("{number}")).then(music.clone())))
}

/// Asserts that `piece` fails with one problem, whose message holds `phrase`.
#[track_caller]
fn refused_once(piece: &Piece, phrase: &str) {
    let error = piece.render().map(|score| score.note_count()).unwrap_err();
    assert!(error.problems().len() == 1 && error.to_string().contains(phrase), "{error}");
}

#[test]
fn a_limit_that_many_voices_pass_is_told_once() {
    refused_once(&crowd(piece(""), 100, generate().count(10)).max_notes(50), "more than 50");
}

#[test]
fn nested_repeats_stop_at_the_limit() {
    let once = phrase("p").then(note(C4, 1));
    for music in [Music::from(note(C4, 1)), play(once).into()] {
        let endless = solo(repeat(1 << 30).then(repeat(1 << 30).then(music)));
        refused_once(&endless.clone().length(1_i64 << 50).max_notes(50_000), "more than");
        assert_eq!(line(&endless.length(5000).max_notes(5000)).len(), 5000);
    }
}

#[test]
fn the_tables_of_all_voices_count_together() {
    let wide = generate().count(1).velocity(level(random()).window(1_000_000));
    refused_once(&crowd(piece(""), 100, wide), "512 MiB");
    let terms = vec!["999983@1"; 300].join(" or ");
    refused_once(&piece("").define_scale("s", scale(C4).sieve(terms)), "200000000 steps");
}

#[test]
fn small_grammars_may_be_many() {
    let tune = grammar("a", 5).symbols("a").values("C4").rule(rewrite("a", "a a"));
    let score = crowd(piece(""), 500, generate().count(2).pitch(tune)).render().unwrap();
    assert_eq!(score.note_count(), 1000);
}

#[test]
fn segments_count_for_each_voice_that_follows_them() {
    let swells =
        (1..=10_000).fold(contour(), |so_far, end| so_far.then(segment(end).origin(40).goal(90)));
    refused_once(&crowd(piece("").dynamics(swells), 501, rest(1)), "5000000 segments");
}

#[test]
fn only_so_many_mistakes_are_looked_for() {
    let wrong = (0..5000).fold(repeat(1), |so_far, number| so_far.then(note(200 + number, 1)));
    assert_eq!(solo(wrong).check().unwrap_err().problems().len(), 1000);
}
