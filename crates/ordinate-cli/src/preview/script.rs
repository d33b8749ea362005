//! Takes from a script: it is run, and hands over each score that it saves.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::{env, fs};

use ordinate::handover::{self, Facts};
use ordinate::{Error, Format, Result, Score};

use super::process::{Progress, Workspace, is_program};
use super::studio::{Job, Maker};
use super::take::Take;
use crate::messages;

/// The most lines of a failed run that the page shows. The terminal has them all.
const MAX_LINES: usize = 200;

pub(super) struct Script {
    program: OsString,
    arguments: Vec<OsString>,
    /// The folder of its sources, and the files that the command names.
    roots: Vec<PathBuf>,
    /// The other files that its last score was made from.
    inputs: Vec<PathBuf>,
    /// The seed that it was last seen to have.
    written: Option<u64>,
    /// Whether it has been saved since then.
    is_edited: bool,
}

impl Script {
    pub(super) fn new(program: &OsStr, arguments: &[OsString]) -> Result<Self> {
        let path = Path::new(program);
        let is_path = path.components().count() > 1;
        let folders = env::var_os("PATH").unwrap_or_default();
        let is_command = || env::split_paths(&folders).any(|it| is_program(&it.join(path)));
        if !(is_program(path) && (is_path || cfg!(windows)) || !is_path && is_command()) {
            return Err(Error::new(format!("there is no program `{}`", path.display()))
                .help("after `--`, give a command with no quotes round it: `-- cargo run`"));
        }
        let mut roots = vec![package(arguments)?];
        roots.extend(is_path.then(|| path.to_owned()));
        // One that Ordinate could have written is more likely an output.
        let is_source = |it: &PathBuf| it.is_file() && Format::from_path(it).is_err();
        roots.extend(arguments.iter().map(PathBuf::from).filter(is_source));
        let (program, arguments) = (program.to_owned(), arguments.to_vec());
        Ok(Self { program, arguments, roots, inputs: Vec::new(), written: None, is_edited: false })
    }

    /// Runs it, and shows each score as it comes. It gives the log of a run that fails.
    fn run(&mut self, job: &mut Job<'_>) -> Result<Option<String>> {
        let workspace = Workspace::new()?;
        let file = workspace.path().join("score");
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).env(handover::FILE_VARIABLE, &file);
        command.env(handover::SEED_VARIABLE, job.seed.map(|it| it.to_string()).unwrap_or_default());
        let mut process = workspace.start(&mut command, true).map_err(|cause| {
            Error::from(cause).about(format_args!("cannot run `{}`", self.name()))
        })?;
        let mut has_saved = false;
        loop {
            let progress = process.poll(&job.is_abandoned)?;
            if let Progress::Abandoned = progress {
                return Ok(None);
            }
            if let Some((facts, score)) = handover::collect(&file)? {
                if self.has_new_seed(&facts) && job.seed.take().is_some() {
                    // A seed that was just written into the script is the one that is wanted.
                    drop(process);
                    return self.run(job);
                }
                self.show(facts, score, job)?;
                has_saved = true;
            }
            match progress {
                Progress::Ended(status) if !status.success() => {
                    return Ok(Some(self.failure(status, &process.log())));
                }
                Progress::Ended(_) if has_saved => return Ok(None),
                Progress::Ended(_) => {
                    return Err(Error::new(format!("`{}` saved no score", self.name())).help(
                        "end the script with `.save(\"piece.mid\")`; if it does, update its `ordinate`",
                    ));
                }
                _ => {}
            }
        }
    }

    fn has_new_seed(&mut self, facts: &Facts) -> bool {
        let before = std::mem::replace(&mut self.written, facts.written_seed);
        std::mem::take(&mut self.is_edited) && before.is_some() && before != self.written
    }

    fn show(&mut self, facts: Facts, score: Score, job: &Job<'_>) -> Result<()> {
        // To follow a file that the script writes would be to run it for ever.
        let inputs = facts.inputs.iter().filter(|it| !facts.saved.contains(it)).map(PathBuf::from);
        let built_from = dependencies(facts.program.as_ref()).unwrap_or_default();
        self.inputs = inputs.chain(built_from).collect();
        job.follow(self.files());

        let stem = facts.saved.last().and_then(|path| Path::new(path).file_stem());
        let stem = stem.unwrap_or_default().to_string_lossy();
        let stem = match job.seed.filter(|&seed| self.written.is_some_and(|it| it != seed)) {
            Some(seed) => format!("{stem}-{seed}"),
            None => stem.into(),
        };
        let mut take = Take::new(score, stem)?;
        take.warnings = facts.warnings;
        job.show(Some(take), None, self.written);
        Ok(())
    }

    /// What went wrong: `log` from its first error, or else its end.
    fn failure(&self, status: ExitStatus, log: &str) -> String {
        let lines: Vec<&str> = log.lines().collect();
        let is_error = |line: &&str| {
            ["error", "Error"].iter().any(|it| line.starts_with(it)) || line.contains("panicked at")
        };
        let first = lines.iter().position(is_error);
        let from = first.unwrap_or(lines.len().saturating_sub(MAX_LINES));
        let said = lines[from..lines.len().min(from + MAX_LINES)].join("\n");
        format!("{said}\n\n`{}` failed ({status})", self.name()).trim_start().to_owned()
    }
}

impl Maker for Script {
    const IS_SCRIPT: bool = true;

    fn name(&self) -> String {
        let words = [&self.program].into_iter().chain(&self.arguments);
        words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ")
    }

    fn files(&self) -> Vec<PathBuf> {
        [&self.roots[..], &self.inputs].concat()
    }

    fn make(&mut self, job: &mut Job<'_>) {
        self.is_edited |= job.is_after_save;
        job.follow(self.files());
        let failure = self.run(job).unwrap_or_else(|error| {
            messages::say(&error);
            Some(error.to_string())
        });
        if let Some(message) = &failure {
            job.follow(self.files().into_iter().chain(mentioned_in(message)).collect());
            job.show(None, failure, self.written);
        }
    }
}

/// What a failed run's `message` may name as files: words in quotes, and the starts of its lines.
/// The fault may lie in one, or be that it is missing.
fn mentioned_in(message: &str) -> impl Iterator<Item = PathBuf> {
    let names = message.lines().flat_map(|line| {
        let start = line.trim_start_matches("Error: ").split(':').next();
        line.split(['`', '"']).skip(1).step_by(2).chain(start).map(PathBuf::from)
    });
    names.filter(|name| name.extension().is_some() && !name.is_dir()).take(MAX_LINES)
}

/// The folder of the package that Cargo would run with `arguments`, or else the current one.
fn package(arguments: &[OsString]) -> Result<PathBuf> {
    let words = arguments.iter().filter_map(|word| word.to_str());
    let mut words = words.map(|word| word.strip_prefix("--manifest-path=").unwrap_or(word));
    let here = env::current_dir()?;
    let named = words.find(|word| word.ends_with("Cargo.toml")).map(|word| here.join(word));
    let nearest = || here.ancestors().find(|folder| folder.join("Cargo.toml").is_file());
    Ok(named.as_deref().and_then(Path::parent).or_else(nearest).unwrap_or(&here).to_owned())
}

/// The files that Cargo built `program` from, as it lists them beside it. They include other
/// packages on this machine, and what `include_str!` reads.
fn dependencies(program: &Path) -> Option<Vec<PathBuf>> {
    let rule = fs::read_to_string(program.with_extension("d")).ok()?.replace("\\ ", "\0");
    let names = rule.lines().next()?.split_once(": ")?.1.split_whitespace();
    Some(names.map(|name| name.replace('\0', " ").into()).collect())
}
