//! Pages as PDF, engraved by an installed LilyPond or MuseScore.

use std::env;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use ordinate_notation::{Options, lilypond, musicxml};
use ordinate_report::{Error, Result, Warning};
use ordinate_score::Score;

use crate::Format;

/// How long an engraver may take: so much at least, and so much more for each note and each bar of
/// each voice. That is some five times what LilyPond needs.
const MIN_PATIENCE: Duration = Duration::from_secs(60);
const PATIENCE_PER_ITEM: Duration = Duration::from_millis(30);
/// How fine a picture of a page is: enough to fill a dense screen.
const DOTS_AN_INCH: &str = "200";
const POLL: Duration = Duration::from_millis(20);
/// How much of an engraver's own message is shown: its last lines, among its last bytes.
const MAX_LOG_LINES: usize = 12;
const MAX_LOG_BYTES: u64 = 2000;

/// The commands that are looked for, the best first.
const COMMANDS: [&str; 9] = [
    "lilypond",
    "mscore4",
    "mscore4portable",
    "musescore4",
    "MuseScore4",
    "mscore3",
    "musescore3",
    "mscore",
    "musescore",
];
/// Where installers put them on systems that leave them off the path.
const FOLDERS: [&str; 8] = [
    "/opt/homebrew/bin",
    "/usr/local/bin",
    "/opt/local/bin",
    "/snap/bin",
    "/Applications/LilyPond.app/Contents/Resources/bin",
    "/Applications/MuseScore 4.app/Contents/MacOS",
    "/Applications/MuseScore Studio 4.app/Contents/MacOS",
    "/Applications/MuseScore 3.app/Contents/MacOS",
];

/// A program that makes pages.
#[derive(Debug)]
pub struct Engraver {
    program: PathBuf,
    is_musescore: bool,
}

impl Engraver {
    /// The program that is `given`, by its path or as a command; or else one that is installed.
    pub(crate) fn find(given: Option<&Path>) -> Result<Self> {
        let folders = folders();
        let on_path = |command: &Path| {
            let mut with_suffix = command.as_os_str().to_owned();
            with_suffix.push(env::consts::EXE_SUFFIX);
            folders.iter().map(|folder| folder.join(&with_suffix)).find(|path| path.is_file())
        };
        let program = match given {
            Some(path) if path.is_file() => path.to_owned(),
            Some(path) => {
                on_path(path).filter(|_| path.components().count() == 1).ok_or_else(|| {
                    Error::new(format!("there is no engraver `{}`", path.display())).help(
                        "give the path of the program itself: `lilypond`, or MuseScore's `mscore`",
                    )
                })?
            }
            None => COMMANDS
                .iter()
                .chain(&["MuseScore3"])
                .find_map(|it| on_path(it.as_ref()))
                .ok_or_else(|| {
                    Error::new("a PDF needs LilyPond or MuseScore, and neither was found").help(
                        "install LilyPond (lilypond.org) or MuseScore (musescore.org), or name the \
                     program with `--engraver`; `.ly` and `.musicxml` need neither",
                    )
                })?,
        };
        let is_musescore =
            [Some(program.clone()), fs::canonicalize(&program).ok()].iter().flatten().any(|path| {
                let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
                name.contains("mscore") || name.contains("musescore")
            });
        Ok(Self { program: std::path::absolute(program)?, is_musescore })
    }

    /// The command that makes `pdf` or `png` pages in `folder`, and the format of the file called
    /// `score` that it reads there.
    pub fn command(&self, folder: &Path, kind: &str) -> (Command, Format) {
        let mut command = Command::new(&self.program);
        command.current_dir(folder);
        let resolution = (kind == "png").then_some(DOTS_AN_INCH);
        if !self.is_musescore {
            command.args([&format!("--{kind}"), "--loglevel=WARNING", "-dno-point-and-click"]);
            command.args(resolution.map(|dots| format!("-dresolution={dots}")));
            command.args(["-o", "score", "score.ly"]);
            return (command, Format::LilyPond);
        }
        command.args(resolution.iter().flat_map(|dots| ["-r", dots]));
        command.args(["-o", &format!("score.{kind}"), "score.musicxml"]);
        if cfg!(target_os = "linux") && env::var_os("QT_QPA_PLATFORM").is_none() {
            command.env("QT_QPA_PLATFORM", "offscreen");
        }
        (command, Format::MusicXml)
    }

    /// Writes the pages of `score` to `out`.
    pub(crate) fn engrave(
        &self,
        score: &Score,
        options: &Options,
        out: &mut dyn Write,
    ) -> Result<Vec<Warning>> {
        let bars = score.meters().bar_at(score.length()).max(0) as usize;
        let items = bars.saturating_mul(score.parts().len()).saturating_add(score.note_count());
        let patience = MIN_PATIENCE + PATIENCE_PER_ITEM * u32::try_from(items).unwrap_or(u32::MAX);
        self.engrave_within(patience, score, options, out)
    }

    fn engrave_within(
        &self,
        patience: Duration,
        score: &Score,
        options: &Options,
        out: &mut dyn Write,
    ) -> Result<Vec<Warning>> {
        // The program sees only names of ours, in a folder that is removed however this ends.
        let folder = tempfile::tempdir()?;
        let (mut command, format) = self.command(folder.path(), "pdf");
        let mut input =
            BufWriter::new(File::create(folder.path().join(format!("score.{format}")))?);
        let write = if self.is_musescore { musicxml::write_with } else { lilypond::write };
        let warnings = write(score, options, &mut input)?;
        input.into_inner().map_err(io::IntoInnerError::into_error)?;
        let mut log = tempfile::tempfile()?;
        command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
        let child = command.spawn().map_err(|cause| {
            Error::new(format!("the engraver `{}` cannot be run: {cause}", self.program.display()))
                .help("name LilyPond or MuseScore with `--engraver`")
        })?;
        let status = wait(child, patience)?;
        let pages =
            fs::read(folder.path().join("score.pdf")).ok().filter(|it| it.starts_with(b"%PDF"));
        let fault = match (status, pages) {
            (Some(status), Some(pages)) if status.success() => {
                out.write_all(&pages)?;
                return Ok(warnings);
            }
            (Some(status), None) if status.success() => "made no PDF".to_owned(),
            (Some(status), _) => format!("failed ({status})"),
            (None, _) => format!("was stopped after {} seconds", patience.as_secs()),
        };
        let said = last_words(&mut log)?;
        Err(Error::new(format!("the engraver `{}` {fault}{said}", self.program.display())).help(
            format!("write `.{format}` and engrave that yourself, or name another `--engraver`"),
        ))
    }
}

/// The folders that may hold an engraver. A relative one on the path is passed over.
fn folders() -> Vec<PathBuf> {
    let mut folders: Vec<PathBuf> = env::var_os("PATH").iter().flat_map(env::split_paths).collect();
    folders.extend(FOLDERS.map(PathBuf::from));
    // LilyPond comes as an archive, which is unpacked in one of these under its version's name.
    let homes = ["ProgramFiles", "ProgramFiles(x86)", "USERPROFILE", "HOME"].map(env::var_os);
    let roots = homes
        .into_iter()
        .flatten()
        .map(PathBuf::from)
        .chain(["/opt".into(), "/Applications".into()]);
    for root in roots {
        let is_engraver = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
            name.starts_with("lilypond") || name.starts_with("musescore")
        };
        let entries = fs::read_dir(root).into_iter().flatten().flatten().map(|entry| entry.path());
        let mut found: Vec<PathBuf> = entries.filter(is_engraver).collect();
        found.sort();
        folders.extend(found.iter().rev().flat_map(|it| [it.join("bin"), it.join("usr/bin")]));
    }
    folders.retain(|folder| folder.is_absolute());
    folders
}

/// How `child` ended, or `None` if it had to be stopped.
fn wait(mut child: Child, patience: Duration) -> io::Result<Option<ExitStatus>> {
    let start = Instant::now();
    while start.elapsed() < patience {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        std::thread::sleep(POLL);
    }
    child.kill()?;
    child.wait().map(|_| None)
}

/// The end of `log`, to follow a message.
fn last_words(log: &mut File) -> io::Result<String> {
    let (start, mut bytes) = (log.metadata()?.len().saturating_sub(MAX_LOG_BYTES), Vec::new());
    log.seek(io::SeekFrom::Start(start))?;
    log.take(MAX_LOG_BYTES).read_to_end(&mut bytes)?;
    let text = String::from_utf8_lossy(&bytes).replace(|c: char| c.is_control() && c != '\n', " ");
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let shown = &lines[lines.len().saturating_sub(MAX_LOG_LINES)..];
    Ok(if shown.is_empty() { String::new() } else { format!(", and said: {}", shown.join(" / ")) })
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    /// What comes of an engraver called `name` that runs `script`.
    fn engraved(name: &str, script: &str, seconds: u64) -> Result<String> {
        let folder = tempfile::tempdir().unwrap();
        let program = folder.path().join(name);
        fs::write(&program, format!("#!/bin/sh\n{script}\n")).unwrap();
        fs::set_permissions(&program, fs::Permissions::from_mode(0o755)).unwrap();
        let (score, mut out) = (Score::new("Tacet"), Vec::new());
        let patience = Duration::from_secs(seconds);
        Engraver::find(Some(&program))?.engrave_within(
            patience,
            &score,
            &Options::default(),
            &mut out,
        )?;
        Ok(String::from_utf8(out).unwrap())
    }

    /// One test, since a script cannot be run while another thread's child holds it open to write.
    #[test]
    fn an_engraver_gives_its_pages_or_its_own_message() {
        let echo = "{ echo %PDF; cat score.ly score.musicxml; } > score.pdf; true";
        assert!(engraved("lilypond; $(x)", echo, 60).unwrap().contains("title = \"Tacet\""));
        assert!(engraved("MuseScore4", echo, 60).unwrap().contains("<work-title>Tacet"));
        for (script, seconds, told) in [
            ("echo %PDF > score.pdf; echo no fonts >&2; exit 3", 60, "3), and said: no fonts"),
            ("echo text > score.pdf", 60, "made no PDF"),
            ("exec sleep 100", 1, "was stopped after 1 seconds"),
        ] {
            let message = engraved("lilypond", script, seconds).unwrap_err().to_string();
            assert!(message.contains(told), "{message}");
        }
        let missing = Engraver::find(Some("no/such/program".as_ref())).unwrap_err();
        assert!(missing.to_string().contains("no engraver `no/such/program`"));
    }
}
