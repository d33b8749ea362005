//! `ordinate render`.

pub(crate) mod length;
mod outputs;
mod report;
mod seeds;

use std::borrow::Cow;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::{Args, ValueHint};
use ordinate::{
    Error, Format, Input, Result, Save, SaveOptions, Score, Warning, {Destination, Draft},
};
use ordinate::{files_for, names_each_part};

use crate::progress::{self, Progress};
use crate::settings::{InputSettings, OutputSettings, reason};
use crate::{Failure, messages};
use outputs::{Claims, Output, SEED_MARK};
use report::Take;
use seeds::Seeds;

/// The shares of the progress bar: making a score or writing most formats, and writing sound.
const STAGE_UNITS: u64 = 100;
const SOUND_UNITS: u64 = 10_000;

#[derive(Args)]
pub(crate) struct Arguments {
    /// A file to write; give several for several formats [default: the input's name with .mid]
    ///
    /// The extension picks the format: .mid, .musicxml, .mxl, .ly (LilyPond), .pdf, .xml (a spec of
    /// plain notes), .json, .sco (Csound), .wav, .svg (a piano roll) or .html (a page that plays).
    /// {seed} in the name stands for the seed, {part} gives a file for each voice, and - is
    /// standard output.
    #[arg(short, long = "output", value_name = "OUT", value_hint = ValueHint::FilePath)]
    outputs: Vec<PathBuf>,

    /// The format of every output, whatever its extension: mid, musicxml, json, …
    #[arg(long, value_name = "EXTENSION")]
    #[arg(value_parser = |text: &str| text.parse::<Format>().map_err(|error| reason(&error)))]
    format: Option<Format>,

    /// Render each of these seeds, in parallel: 1..20 includes both ends, and 3,7,10..12 is a list
    #[arg(long, value_name = "A..B", conflicts_with = "seed")]
    seeds: Option<Seeds>,

    /// Cut the piece here, or fill it with silence, in place of its own length: 12, or "8 bars"
    #[arg(long, value_name = "L", allow_hyphen_values = true, value_parser = length::parse)]
    length: Option<ordinate::Time>,

    #[command(flatten)]
    input: InputSettings,

    #[command(flatten)]
    settings: OutputSettings,
}

impl Arguments {
    fn outputs(&self) -> Result<Vec<Output>> {
        let given = self.outputs.iter().map(|name| Output::new(name, self.format));
        Error::gather(given.clone().filter_map(Result::err))?;
        let mut outputs: Vec<Output> = given.flatten().collect();
        if outputs.is_empty() {
            outputs
                .push(Output::named_after(&self.input.path, self.format.unwrap_or(Format::Midi)));
        }
        if self.seeds.is_some()
            && let Some(output) = outputs.iter().find(|output| !output.names_the_seed())
        {
            let name = output.name.display();
            return Err(Error::new(format!(
                "with `--seeds`, every seed's piece would be written to `{name}`"
            ))
            .help(format!(
                "put `{SEED_MARK}` in the name, as in `-o 'take{SEED_MARK}.{}'`",
                output.format
            )));
        }
        // Pages and sound take longest, so another format's refusal should come before them.
        outputs.sort_by_key(|output| (output.format == Format::Wav, output.format == Format::Pdf));
        Ok(outputs)
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let outputs = arguments.outputs().map_err(Failure::Usage)?;
    let input = length::applied(arguments.input.open()?, arguments.length.as_ref());
    let seeds = match &arguments.seeds {
        Some(Seeds(seeds)) => seeds.clone(),
        None => vec![arguments.input.seed.unwrap_or(input.seed())],
    };
    let inputs: Vec<PathBuf> =
        input.files().iter().chain(&arguments.settings.soundfont).cloned().collect();
    outputs::check(&outputs, &seeds, &inputs)?;
    check_spec(&input, &seeds)?;
    let options = arguments.settings.options()?;
    let job = Job { arguments, input, inputs, outputs, options };

    let units = STAGE_UNITS + job.outputs.iter().map(units).sum::<u64>();
    let takes = progress::watch(units * seeds.len() as u64, |progress| {
        seeds::in_parallel(&seeds, |&seed| job.take(seed, progress))
    });
    report::conclude(&takes)?;
    if io::stderr().is_terminal() {
        for output in job.outputs.iter().filter(|output| !output.is_stdout()) {
            let (first, last) = (output.path(seeds[0]), output.path(seeds[seeds.len() - 1]));
            let others =
                if first == last { String::new() } else { format!(" … {}", last.display()) };
            messages::say(format_args!("wrote {}{others}", first.display()));
        }
    }
    // The process ends next, and frees all at once.
    std::mem::forget(job);
    Ok(())
}

/// Refuses a spec whose mistakes do not depend on the seed, before each take finds them again.
fn check_spec(input: &Input, seeds: &[u64]) -> Result<()> {
    let (Input::Recipe(piece), &[first, second, ..]) = (input, seeds) else { return Ok(()) };
    let check = |seed| piece.clone().seed(seed).check();
    match check(first) {
        Err(error) if check(second).as_ref() == Err(&error) => Err(error),
        _ => Ok(()),
    }
}

fn units(output: &Output) -> u64 {
    if output.format == Format::Wav { SOUND_UNITS } else { STAGE_UNITS }
}

/// All that the takes share.
struct Job<'a> {
    arguments: &'a Arguments,
    input: Input,
    /// The files that no output may replace.
    inputs: Vec<PathBuf>,
    outputs: Vec<Output>,
    options: SaveOptions,
}

impl Job<'_> {
    fn take(&self, seed: u64, progress: &Progress) -> Take {
        let _span = tracing::info_span!("take", seed).entered();
        let mut warnings = Vec::new();
        let result = self.arguments.input.render(&self.input, Some(seed)).and_then(|score| {
            progress.add(STAGE_UNITS);
            warnings.extend_from_slice(score.warnings());
            let drafts = self.write(&score, seed, progress, &mut warnings)?;
            if let (None, Cow::Owned(score)) = (&self.arguments.seeds, score) {
                // A large score takes as long to free as its file to reach the disk, so both go on at once.
                drop(std::thread::Builder::new().spawn(|| drop(score)));
            }
            Draft::publish_all(drafts)
        });
        Take { seed, warnings, error: result.err() }
    }

    /// Writes every output of `score`. No file has appeared yet.
    fn write(
        &self,
        score: &Score,
        seed: u64,
        progress: &Progress,
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<Draft>> {
        if self.outputs.iter().any(|output| output.format == Format::Wav) {
            ordinate_preview::wav::check(score)?;
        }
        let files = |output: &Output| files_for(score, &output.path(seed), &self.options);
        let files = self.outputs.iter().map(files).collect::<Result<Vec<_>>>()?;
        if self.outputs.iter().any(|output| names_each_part(&output.name)) {
            let mut claims = Claims::new(&self.inputs);
            let named = self.outputs.iter().zip(&files).filter(|(output, _)| !output.is_stdout());
            named.flat_map(|(_, files)| files).try_for_each(|(path, _)| claims.add(path))?;
        }
        let mut drafts = Vec::new();
        for (output, files) in self.outputs.iter().zip(files) {
            let share = units(output) / files.len() as u64;
            for (path, options) in files {
                let options = options.progress(progress.task(share));
                let write = |out: &mut dyn io::Write| score.write_to(output.format, &options, out);
                let written = if output.is_stdout() {
                    messages::to_stdout(write)
                } else {
                    Destination::new(&path, &self.inputs)?.draft(write).map(|(draft, lost)| {
                        drafts.push(draft);
                        lost
                    })
                };
                // Under its name as given, a warning is the same for every take, and is said once.
                let name = if self.arguments.seeds.is_some() { &output.name } else { &path };
                match written {
                    Ok(lost) => {
                        warnings.extend(lost.into_iter().map(|it| it.about(name.display())))
                    }
                    Err(error) if messages::is_closed_pipe(&error) => {}
                    Err(error) => return Err(error),
                }
            }
            if output.format != Format::Wav {
                progress.add(STAGE_UNITS);
            }
        }
        Ok(drafts)
    }
}
