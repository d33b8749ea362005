//! `ordinate preview`: a page that follows each save of a spec or a script.

mod access;
mod download;
mod file;
mod pages;
mod process;
mod routes;
mod script;
mod server;
mod studio;
mod take;
pub(crate) mod watch;
mod window;

use std::ffi::OsString;
use std::io::ErrorKind;
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use std::thread;

use clap::builder::ArgPredicate;
use clap::{Args, ValueHint};
use ordinate::{Error, Format, Result};

use crate::messages;
use crate::settings::{InputSettings, OutputSettings};
use file::InputFile;
use routes::Site;
use script::Script;
use studio::{Maker, Studio};

/// Tried first, so that a page left open finds the next preview.
const USUAL_PORT: u16 = 8440;

#[derive(Args)]
#[command(mut_arg("path", |path| {
    // Beside a command it has a value that is never read, since its field must have one.
    let path = path.required(false).required_unless_present("command").conflicts_with("command");
    path.default_value_if("command", ArgPredicate::IsPresent, ".").index(1)
}))]
pub(crate) struct Arguments {
    #[command(flatten)]
    input: InputSettings,

    /// In place of INPUT, a command that runs a script, such as `cargo run`
    #[arg(last = true, index = 2, value_name = "COMMAND", value_hint = ValueHint::CommandName)]
    command: Vec<OsString>,

    /// The port to serve on; 0 takes any that is free [default: 8440, or any if that is busy]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    port: Option<u16>,

    /// Print the address, but do not open a browser
    #[arg(long)]
    no_open: bool,

    #[command(flatten)]
    output: OutputSettings,
}

/// Serves until the process is stopped.
pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let mut input = arguments.input.clone();
    match &arguments.command[..] {
        [] => serve(InputFile::new(input)?, arguments),
        // `--` also just ends the options, as before a name that starts with a dash.
        [name] if is_input(name.as_ref()) => {
            input.path = name.into();
            serve(InputFile::new(input)?, arguments)
        }
        _ if input.grid.is_some() || input.max_notes.is_some() => {
            Err(Error::new("`--grid` and `--max-notes` do not reach a script")
                .help("use `Loader::grid` or `Piece::max_notes` in it"))
        }
        [program, rest @ ..] => serve(Script::new(program, rest)?, arguments),
    }
}

/// Whether `path` is a file to read, and not a program.
fn is_input(path: &Path) -> bool {
    Format::from_path(path).is_ok() || path.is_file() && !process::is_program(path)
}

fn serve(maker: impl Maker, arguments: &Arguments) -> Result<()> {
    let options = arguments.output.options()?;
    let engraver = match options.find_engraver() {
        Err(error) if arguments.output.engraver.is_some() => return Err(error),
        found => found.ok(),
    };
    let listener = listen(arguments.port)?;
    let address = format!("http://{}/", listener.local_addr()?);
    let name = maker.name();
    let (studio, window) = Studio::new(maker, arguments.input.seed);
    server::spawn(listener, Site::new(window, options, engraver))?;

    messages::print(format!("{address}\n"))?;
    messages::say(format_args!("following `{name}`; press Ctrl-C to stop"));
    if !arguments.no_open {
        // Some openers return only when the browser does.
        thread::spawn(move || {
            if open::that(&address).is_err() {
                messages::say(format_args!("no browser could be opened; go to {address} in one"));
            }
        });
    }
    studio.work()
}

fn listen(port: Option<u16>) -> Result<TcpListener> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let Some(port) = port else {
        let listener = bind(USUAL_PORT).or_else(|_| bind(0));
        return listener.map_err(|cause| Error::from(cause).about("cannot listen on any port"));
    };
    bind(port).map_err(|cause| {
        let error = match cause.kind() {
            ErrorKind::AddrInUse => {
                Error::new(format!("port {port} is in use, perhaps by another preview"))
            }
            _ => Error::from(cause).about(format_args!("cannot listen on port {port}")),
        };
        error.help("give another `--port`, or leave it out to take one that is free")
    })
}
