//! Rules, held to a checker that shares no code with the search, and to brute force.

mod brute_force;
mod checker;
mod lines;
mod mistakes;
mod sources;
mod voices;

use ordinate_compose::{Generate, Piece, piece, voice};
use ordinate_score::Score;

/// A piece whose one voice, `Tune`, is `line`.
fn solo(line: Generate) -> Piece {
    piece("Test").voice(voice("Tune").then(line))
}

fn keys_of(score: &Score, voice: &str) -> Vec<i32> {
    score.part(voice).unwrap().notes().iter().map(|note| note.pitch().key()).collect()
}

/// The keys of the voice `Tune`.
#[track_caller]
fn keys(piece: Piece) -> Vec<i32> {
    keys_of(&piece.render().unwrap(), "Tune")
}

/// The message and the bar of the one error in rendering `piece`.
#[track_caller]
fn failure(piece: Piece) -> (String, Option<i64>) {
    let error = piece.render().unwrap_err();
    let [problem] = error.problems() else { panic!("several errors: {error}") };
    assert!(problem.place().is_some() && problem.help().is_some(), "{error}");
    (problem.message().to_owned(), problem.bar())
}
