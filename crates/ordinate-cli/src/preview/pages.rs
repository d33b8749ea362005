//! The engraved pages of a take, as pictures for the page.
//!
//! They are PNG, since LilyPond takes many times as long to write SVG.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use base64::prelude::{BASE64_STANDARD, Engine};
use hyper::body::Bytes;
use ordinate::{Engraver, Error, Result, Save, SaveOptions, Score};
use serde_json::Value;

use super::process::{Progress, Workspace};
use super::take::Take;

/// The most lines of an engraver's own message that are shown.
const MAX_LINES: usize = 12;

/// Sets its flag when it is dropped, as it is when the browser stops waiting.
struct Interest(Arc<AtomicBool>);

impl Drop for Interest {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

/// A JSON list of each page's PNG in Base64. The engraver is stopped if no one waits for it any more.
pub(super) async fn engrave(
    engraver: &Arc<Engraver>,
    take: &Arc<Take>,
    options: &SaveOptions,
) -> Result<Bytes> {
    let (engraver, take, options) = (Arc::clone(engraver), Arc::clone(take), options.clone());
    let is_abandoned = Arc::<AtomicBool>::default();
    let _interest = Interest(Arc::clone(&is_abandoned));
    let work = move || run(&engraver, &take.score, &options, &is_abandoned);
    let pages =
        tokio::task::spawn_blocking(work).await.map_err(|it| Error::new(it.to_string()))??;
    Ok(Value::from(pages).to_string().into())
}

fn run(
    engraver: &Engraver,
    score: &Score,
    options: &SaveOptions,
    is_abandoned: &AtomicBool,
) -> Result<Vec<String>> {
    let workspace = Workspace::new()?;
    let (mut command, format) = engraver.command(workspace.path(), "png");
    let input = File::create(workspace.path().join(format!("score.{format}")))?;
    // On a thread of its own, so that it takes none from rendering or the sound.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().map_err(io::Error::other)?;
    pool.install(|| score.write_to(format, options, io::BufWriter::new(input)))?;
    let name = format!("the engraver `{}`", command.get_program().display());
    let mut process = workspace
        .start(&mut command, false)
        .map_err(|cause| Error::from(cause).about(format_args!("cannot run {name}")))?;
    process.give_way();
    let status = loop {
        match process.poll(is_abandoned)? {
            Progress::Running => {}
            Progress::Ended(status) => break status,
            Progress::Abandoned => return Err(Error::new(format!("{name} was stopped"))),
        }
    };
    let pages = pictures_in(workspace.path())?;
    if status.success() && !pages.is_empty() {
        return Ok(pages);
    }
    let log = process.log();
    let lines: Vec<&str> = log.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let said = lines[lines.len().saturating_sub(MAX_LINES)..].join(" / ");
    Err(Error::new(format!("{name} made no pages ({status}) {said}"))
        .help("download the MusicXML and open that, or name another `--engraver`"))
}

/// In the order of their numbers, which not every engraver pads.
fn pictures_in(folder: &Path) -> Result<Vec<String>> {
    let paths = fs::read_dir(folder)?.flatten().map(|entry| entry.path());
    let mut paths: Vec<_> =
        paths.filter(|it| it.extension().is_some_and(|it| it == "png")).collect();
    paths.sort_by_key(|path| (path.as_os_str().len(), path.clone()));
    paths.iter().map(|path| Ok(BASE64_STANDARD.encode(fs::read(path)?))).collect()
}
