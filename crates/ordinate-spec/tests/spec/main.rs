//! Specs read, written and described.

mod elements;
mod files;
mod frozen;
mod limits;
mod messages;
mod repository;
mod saved;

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

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}
