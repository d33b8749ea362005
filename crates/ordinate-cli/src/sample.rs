//! `ordinate sample`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use ordinate::{Destination, Draws, Error, Format, Ratio, Result, Warning};
use ordinate_preview::plot;
use ordinate_report::counted;

use crate::Failure;
use crate::messages;
use crate::settings::{count, positive_ratio, seed};

const PRINTED_UNLESS_GIVEN: u64 = 20;
const PLOTTED_UNLESS_GIVEN: u64 = 200;

/// The most numbers in a plot, all of which are held in memory.
const MOST_PLOTTED: usize = 10_000_000;

#[derive(Args)]
pub(crate) struct Arguments {
    /// A source's XML, such as '<normal mean="60" deviation="5"><brownian/></normal>'
    source: String,

    /// How many values to draw [default: 20, or 200 for a plot]
    #[arg(short = 'n', long, value_name = "N", allow_negative_numbers = true, value_parser = count)]
    count: Option<u64>,

    /// The seed
    #[arg(long, value_name = "N", default_value = "1", allow_negative_numbers = true, value_parser = seed)]
    seed: u64,

    /// The time from one value to the next, in whole notes
    #[arg(long, value_name = "R", default_value = "1/4", allow_hyphen_values = true)]
    #[arg(value_parser = positive_ratio)]
    step: Ratio,

    /// Plot the values beside their histogram, in place of printing them
    #[arg(short, long, value_name = "PLOT.svg", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
}

impl Arguments {
    fn draws(&self) -> Result<Draws> {
        Ok(ordinate::draws(ordinate_spec::source(&self.source)?, self.seed)?.step(self.step))
    }

    fn print(&self, out: &mut dyn Write) -> Result<()> {
        let mut draws = self.draws()?;
        (0..self.count.unwrap_or(PRINTED_UNLESS_GIVEN))
            .try_for_each(|_| Ok(writeln!(out, "{}", draws.value()?)?))
    }

    fn plot(&self, path: &Path) -> Result<()> {
        let destination = Destination::new(path, &[])?;
        destination.probe()?;
        let (mut draws, mut numbers, mut words) = (self.draws()?, Vec::new(), 0);
        for _ in 0..self.count.unwrap_or(PLOTTED_UNLESS_GIVEN) {
            for value in draws.value()?.flat() {
                match value.number() {
                    Some(number) => numbers.push(number),
                    None => words += 1,
                }
            }
            if numbers.len() + words > MOST_PLOTTED {
                return Err(too_many());
            }
        }
        let (draft, mut warnings) =
            destination.draft(|out| plot::write(&self.source, &numbers, out))?;
        if words > 0 {
            let left_out = counted(words, "value");
            warnings.push(Warning::new(format!(
                "the plot shows only numbers, and leaves out {left_out}"
            )));
        }
        messages::warn(warnings);
        draft.publish()
    }
}

fn too_many() -> Error {
    Error::new(format!("a plot holds at most {MOST_PLOTTED} values")).help("give a smaller `-n`")
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    match &arguments.output {
        None => Ok(messages::to_stdout(|out| arguments.print(out))?),
        Some(path) if Format::from_path(path) != Ok(Format::Svg) => Err(Failure::Usage(
            Error::new(format!("a plot cannot be written as `{}`", path.display()))
                .help("end its name with `.svg`, or leave out `-o` to print the values"),
        )),
        Some(_) if arguments.count > Some(MOST_PLOTTED as u64) => Err(too_many().into()),
        Some(path) => Ok(arguments.plot(path)?),
    }
}
