//! `ordinate preview`: a page that follows each save of a spec.

mod download;
mod routes;
mod server;
mod studio;
pub(crate) mod watch;

use std::io::ErrorKind;
use std::net::{Ipv4Addr, TcpListener};
use std::thread;

use clap::Args;
use ordinate::{Error, Result};

use crate::messages;
use crate::settings::{InputSettings, OutputSettings};
use routes::Site;
use studio::Studio;

/// Tried first, so that a page left open finds the next preview.
const USUAL_PORT: u16 = 8440;

#[derive(Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    input: InputSettings,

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
    let path = &arguments.input.path;
    if !path.is_file() {
        // Reading says best what is wrong with a folder or a missing file.
        if path.is_dir() || !path.exists() {
            arguments.input.open()?;
        }
        return Err(Error::new(format!("cannot watch `{}`: it is not a file", path.display()))
            .help("save the spec to a file, and give its name"));
    }
    let options = arguments.output.options()?;
    let listener = listen(arguments.port)?;
    let address = format!("http://{}/", listener.local_addr()?);
    let (studio, window) = Studio::new(arguments.input.clone());
    server::spawn(listener, Site::new(window, options))?;

    messages::print(format!("{address}\n"))?;
    messages::say(format_args!("following `{}`; press Ctrl-C to stop", path.display()));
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
