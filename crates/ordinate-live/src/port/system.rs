//! The system's MIDI ports, through midir.

use std::fmt::Display;
use std::thread;
use std::time::{Duration, Instant};

use midir::{MidiOutput, MidiOutputConnection};
use ordinate_report::{Error, ErrorKind, Result, quoted};

use super::{Probe, Sender};

const CLIENT: &str = "Ordinate";
const IS_JACK: bool = cfg!(all(feature = "jack", unix));
/// midir holds 2047 messages until JACK's next cycle, and fails past that. So no more than this
/// many are sent in the time of a long cycle.
const MAX_BURST: u32 = 1000;
const LONG_CYCLE: Duration = Duration::from_millis(50);

fn client() -> Result<MidiOutput> {
    MidiOutput::new(CLIENT).map_err(|_| {
        let help = match (IS_JACK, cfg!(target_os = "linux")) {
            (true, _) => "this build plays through JACK: start its server",
            (false, true) => {
                "this build plays through ALSA's sequencer: load it with `modprobe snd-seq`"
            }
            (false, false) => "restart it, or the computer",
        };
        Error::new("the system's MIDI service does not answer").help(help).with_kind(ErrorKind::Io)
    })
}

pub(super) fn names() -> Result<Vec<String>> {
    let client = client()?;
    Ok(client.ports().iter().filter_map(|port| client.port_name(port).ok()).collect())
}

/// What sends to the port with this whole `name`, and what fails once it is gone.
pub(super) fn open(name: &str) -> Result<(Sender, Probe)> {
    let (sender, looker, name) = (client()?, client()?, name.to_owned());
    let port =
        sender.ports().into_iter().find(|port| sender.port_name(port).is_ok_and(|it| it == name));
    let port = port.ok_or_else(|| gone(&name))?;
    let connection = sender.connect(&port, "out").map_err(|cause| failure("open", &name, cause))?;
    let send = sending(connection, &name);
    // One client does all the looking: a new one, once a JACK server has died, would free the others.
    let probe = move || {
        let is_there =
            looker.ports().iter().any(|port| looker.port_name(port).is_ok_and(|it| it == name));
        if is_there { Ok(()) } else { Err(gone(&name)) }
    };
    Ok((send, Box::new(probe)))
}

#[cfg(unix)]
pub(super) fn create(name: &str) -> Result<Sender> {
    use midir::os::unix::VirtualOutput;
    let connection =
        client()?.create_virtual(name).map_err(|cause| failure("make", name, cause))?;
    Ok(sending(connection, name))
}

#[cfg(not(unix))]
pub(super) fn create(_: &str) -> Result<Sender> {
    Err(Error::new("Windows has no virtual MIDI ports")
        .help("make a port with a program such as loopMIDI, and play to that"))
}

fn sending(connection: MidiOutputConnection, name: &str) -> Sender {
    let mut line = Line { connection, name: name.to_owned(), burst: (Instant::now(), 0) };
    Box::new(move |bytes| line.send(bytes))
}

struct Line {
    connection: MidiOutputConnection,
    name: String,
    /// When the present count of messages began, and that count.
    burst: (Instant, u32),
}

impl Line {
    fn send(&mut self, bytes: &[u8]) -> Result<()> {
        if IS_JACK && self.burst.1 == MAX_BURST {
            thread::sleep(LONG_CYCLE.saturating_sub(self.burst.0.elapsed()));
            self.burst = (Instant::now(), 0);
        }
        self.burst.1 += u32::from(IS_JACK);
        self.connection.send(bytes).map_err(|cause| failure("send to", &self.name, cause))
    }
}

impl Drop for Line {
    /// Closing a port drops the messages that it has not yet delivered, which end the notes.
    fn drop(&mut self) {
        thread::sleep(3 * LONG_CYCLE);
    }
}

fn failure(verb: &str, name: &str, cause: impl Display) -> Error {
    Error::new(format!("cannot {verb} the MIDI port {}: {cause}", quoted(name)))
        .with_kind(ErrorKind::Io)
}

fn gone(name: &str) -> Error {
    Error::new(format!("the MIDI port {} is gone", quoted(name)))
        .help("plug it in or start its program, and play again")
        .with_kind(ErrorKind::Io)
}
