//! How a script that `ordinate preview` runs hands over each score that it saves.
//!
//! The preview names a file in the environment. Each save replaces that file whole, with a line of
//! [`Facts`] and then the score's JSON. The script may have been built with another release, so
//! facts are only ever added.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs};

pub use ordinate_compose::previewed_seed::VARIABLE as SEED_VARIABLE;
use ordinate_compose::previewed_seed::first_written;
use ordinate_formats::json;
use ordinate_report::{Error, Result};
use ordinate_score::Score;
use serde::{Deserialize, Serialize};

/// The variable of the environment that names the file.
pub const FILE_VARIABLE: &str = "ORDINATE_PREVIEW_FILE";

/// What the preview needs beside the score. Paths are absolute.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Facts {
    /// The first seed in the script, if it used any.
    pub written_seed: Option<u64>,
    /// The score's warnings, as they print.
    pub warnings: Vec<String>,
    /// The files that the score was made from.
    pub inputs: Vec<String>,
    /// The files that the script has saved; the last is this score's.
    pub saved: Vec<String>,
    /// The script's own executable.
    pub program: String,
}

/// Hands over `score`, which is about to be saved as `path`, if a preview waits for it.
pub(crate) fn offer(score: &Score, path: &Path) -> Result<()> {
    static SAVED: Mutex<Vec<String>> = Mutex::new(Vec::new());
    let Some(file) = env::var_os(FILE_VARIABLE).map(PathBuf::from) else { return Ok(()) };
    let text = |path: &Path| {
        std::path::absolute(path).as_deref().unwrap_or(path).to_string_lossy().into_owned()
    };
    let mut saved = SAVED.lock().unwrap_or_else(PoisonError::into_inner);
    saved.push(text(path));
    let facts = Facts {
        written_seed: first_written(),
        warnings: score.warnings().iter().map(ToString::to_string).collect(),
        inputs: score.inputs().iter().map(|input| text(input)).collect(),
        saved: saved.clone(),
        program: text(&env::current_exe().unwrap_or_default()),
    };
    write(&facts, score, &file).map_err(|error| error.about("cannot hand the score to the preview"))
}

fn write(facts: &Facts, score: &Score, file: &Path) -> Result<()> {
    let draft = file.with_extension(std::process::id().to_string());
    let mut out = BufWriter::new(fs::File::create(&draft)?);
    serde_json::to_writer(&mut out, facts).map_err(io::Error::from)?;
    out.write_all(b"\n")?;
    json::write(score, &mut out)?;
    drop(out);
    Ok(fs::rename(draft, file)?)
}

/// Takes away what was last handed over in `file`, if anything has been since the last call.
pub fn collect(file: &Path) -> Result<Option<(Facts, Score)>> {
    let taken = file.with_extension("taken");
    if fs::rename(file, &taken).is_err() {
        return Ok(None);
    }
    let bytes = fs::read(taken)?;
    let (facts, score) = bytes.split_at(bytes.iter().position(|&it| it == b'\n').unwrap_or(0));
    let facts = serde_json::from_slice(facts).map_err(|cause| Error::new(cause.to_string()))?;
    Ok(Some((facts, json::read("the script's score", score)?)))
}
