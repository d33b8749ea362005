//! What the tests share.

pub(crate) use ordinate_chance::sources::*;
pub(crate) use ordinate_chance::{Driver, Step, Stream, Transform, of_step, of_time};
pub(crate) use ordinate_compose::*;
pub(crate) use ordinate_score::pitches::*;
pub(crate) use ordinate_score::{Note, Score};
pub(crate) use ordinate_time::{Curve, Ratio, bar, bars, contour, r, segment};

/// A piece whose one voice, `A`, holds `music`.
pub(crate) fn solo(music: impl Into<Music>) -> Piece {
    piece("Test").voice(voice("A").then(music))
}

/// The notes of the first voice.
pub(crate) fn line(piece: &Piece) -> Vec<Note> {
    piece.render().unwrap().parts()[0].notes().to_vec()
}

/// The notes that `music` makes alone.
pub(crate) fn heard(music: impl Into<Music>) -> Vec<Note> {
    line(&solo(music))
}

/// Each note as `onset:duration`.
pub(crate) fn times(notes: &[Note]) -> String {
    each(notes, |note| format!("{}:{}", note.onset(), note.duration()))
}

/// Each note's pitch as it is spelled.
pub(crate) fn names(notes: &[Note]) -> String {
    each(notes, |note| note.pitch().to_string())
}

pub(crate) fn each<T: ToString>(notes: &[Note], show: impl Fn(&Note) -> T) -> String {
    notes.iter().map(|note| show(note).to_string()).collect::<Vec<_>>().join(" ")
}

pub(crate) fn keys(notes: &[Note]) -> Vec<i32> {
    notes.iter().map(|note| note.pitch().key()).collect()
}

pub(crate) fn onsets(notes: &[Note]) -> Vec<Ratio> {
    notes.iter().map(Note::onset).collect()
}

pub(crate) fn warnings(score: &Score) -> Vec<String> {
    score.warnings().iter().map(ToString::to_string).collect()
}

/// Asserts that `piece` fails with a message that holds each of `phrases`.
#[track_caller]
pub(crate) fn refused(piece: &Piece, phrases: &[&str]) {
    let message = piece.render().map(|score| score.note_count()).unwrap_err().to_string();
    for phrase in phrases {
        assert!(message.contains(phrase), "`{phrase}` is not in:\n{message}");
    }
}
