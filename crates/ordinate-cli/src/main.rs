//! The `ordinate` command.

mod check;
mod list;
mod messages;
mod new;
mod play;
mod preview;
mod progress;
mod ranges;
mod render;
mod sample;
mod settings;

use std::io;
use std::process::ExitCode;

use clap::{ArgAction, CommandFactory, Parser, Subcommand};
use ordinate::Error;
use tracing::Level;
use tracing_subscriber::fmt::format::FmtSpan;

const EXAMPLES: &str = "\
To start:
  ordinate new piece.xml
  ordinate preview piece.xml
  ordinate render piece.xml -o piece.mid -o piece.musicxml -o piece.wav";

/// Turns a description of a musical process into MIDI, notation and sound
#[derive(Parser)]
#[command(name = "ordinate", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,

    /// Show each stage and the time that it takes; twice for more
    #[arg(short, long, global = true, action = ArgAction::Count, display_order = 100)]
    verbose: u8,
}

#[derive(Subcommand)]
enum Command {
    /// Write a spec, a MIDI file or MusicXML as MIDI, notation, sound, a picture or data
    Render(render::Arguments),
    /// List the mistakes in a spec; if there are none, show what each voice plays
    Check(check::Arguments),
    /// Print or plot the values that a source gives
    Sample(sample::Arguments),
    /// Play a spec or a script in a browser, and make it again on each save
    Preview(preview::Arguments),
    /// Play a piece in real time, to a MIDI port or OSC, while you edit it
    Play(play::Arguments),
    /// Write a short spec to start from
    New(new::Arguments),
    /// Print the XML schema of specs
    Schema,
    /// Print the names that a spec may use
    List(list::Arguments),
    /// Print a script that completes these commands in a shell
    Completions {
        /// The shell
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

/// Why a command did not succeed.
enum Failure {
    /// Bad input, or a failed write.
    Work(Error),
    /// Arguments that ask for what cannot be done.
    Usage(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Work(error)
    }
}

fn main() -> ExitCode {
    let Arguments { command, verbose } = Arguments::parse();
    if verbose > 0 {
        show_spans(if verbose == 1 { Level::DEBUG } else { Level::TRACE });
    }
    let (error, code) = match run(command) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Work(error)) if messages::is_closed_pipe(&error) => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Work(error)) => (error, 1),
        Err(Failure::Usage(error)) => (error, 2),
    };
    messages::say(error);
    ExitCode::from(code)
}

fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Render(arguments) => render::run(&arguments)?,
        Command::Check(arguments) => check::run(&arguments)?,
        Command::Sample(arguments) => sample::run(&arguments)?,
        Command::Preview(arguments) => preview::run(&arguments)?,
        Command::Play(arguments) => play::run(arguments)?,
        Command::New(arguments) => new::run(&arguments)?,
        Command::Schema => messages::print(ordinate_spec::schema())?,
        Command::List(arguments) => list::run(&arguments)?,
        Command::Completions { shell } => {
            // The generator panics when a write fails, so it is given memory to write to.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "ordinate", &mut script);
            messages::print(script)?;
        }
    }
    Ok(())
}

fn show_spans(level: Level) {
    tracing_subscriber::fmt()
        .with_writer(io::stderr)
        .log_internal_errors(false)
        .with_max_level(level)
        .with_span_events(FmtSpan::CLOSE)
        .with_timer(tracing_subscriber::fmt::time::uptime())
        .with_target(false)
        .with_level(false)
        .init();
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arguments_agree_with_each_other() {
        Arguments::command().debug_assert();
    }
}
