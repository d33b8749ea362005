//! Specs read, written and described.

mod doubling;
mod elements;
mod files;
mod form;
mod harmony;
mod includes;
mod invented;
mod limits;
mod messages;
mod plain_notes;
mod reading;
mod repository;
mod saved;
mod typing;
mod upbeats;

use std::path::{Path, PathBuf};

use ordinate_report::{Error, Result};
use ordinate_score::Score;

fn render_in(folder: &Path, bytes: impl AsRef<[u8]>) -> Result<Score> {
    ordinate_spec::read("piece.xml", bytes.as_ref(), folder)?.render()
}

fn render(bytes: impl AsRef<[u8]>) -> Result<Score> {
    render_in(Path::new(""), bytes)
}

#[track_caller]
fn error(bytes: impl AsRef<[u8]>) -> Error {
    render(bytes).expect_err("the spec has a mistake")
}

/// A spec of one voice whose `music` starts on line 3.
fn in_voice(music: &str) -> String {
    format!("<score>\n  <voice name=\"A\">\n    {music}\n  </voice>\n</score>")
}

/// The score of a spec whose `<score>` holds `body`.
#[track_caller]
fn score(body: &str) -> Score {
    render(format!("<score>{body}</score>")).unwrap_or_else(|error| panic!("{error}"))
}

/// Holds the error of such a spec to each of `phrases`.
#[track_caller]
fn refused(body: &str, phrases: &[&str]) {
    let message = error(format!("<score>{body}</score>")).to_string();
    for phrase in phrases {
        assert!(message.contains(phrase), "`{phrase}` is not in:\n{message}");
    }
}

/// The pitches of a voice, as they are spelled.
fn names(score: &Score, voice: &str) -> String {
    let notes = score.part(voice).unwrap().notes().iter();
    notes.map(|note| note.pitch().to_string()).collect::<Vec<_>>().join(" ")
}

/// Its notes, each as `onset:duration`.
fn times(score: &Score, voice: &str) -> String {
    let notes = score.part(voice).unwrap().notes().iter();
    notes.map(|note| format!("{}:{}", note.onset(), note.duration())).collect::<Vec<_>>().join(" ")
}

/// Its warnings, a line each.
fn warnings(score: &Score) -> String {
    score.warnings().iter().map(|warning| format!("{warning}\n")).collect()
}

/// The score of a spec whose `<score>` holds `body`, and whose stream has the same notes.
#[track_caller]
fn streamed_score(body: &str) -> Score {
    let spec = format!("<score>{body}</score>");
    let score = score(body);
    holds_stream_to_render(
        &ordinate_spec::read("piece.xml", spec.as_bytes(), "".as_ref()).unwrap(),
    );
    score
}

fn holds_stream_to_render(piece: &ordinate_compose::Piece) {
    let score = piece.render().unwrap();
    let mut streamed = vec![Vec::new(); score.parts().len()];
    for note in piece.stream().unwrap().map(Result::unwrap) {
        assert!(note.start() < score.seconds() + 1.0);
        streamed[note.voice_index()].push(*note.note());
    }
    for (part, notes) in score.parts().iter().zip(streamed) {
        // Where a voice's own music doubles a note of its part, either may come first.
        let [rendered, streamed] = [part.notes().to_vec(), notes].map(|mut notes| {
            let unisons =
                notes.chunk_by_mut(|a, b| (a.onset(), a.pitch()) == (b.onset(), b.pitch()));
            unisons.for_each(|notes| notes.sort_by_cached_key(|note| format!("{note:?}")));
            notes
        });
        assert_eq!(rendered, streamed, "{}", part.name());
    }
}

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}
