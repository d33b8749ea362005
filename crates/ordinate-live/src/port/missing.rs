//! The stand-in for midir in a build that has no MIDI ports.

use ordinate_report::{Error, Result};

use super::{Probe, Sender};

pub(super) fn names() -> Result<Vec<String>> {
    Err(missing())
}

pub(super) fn open(_: &str) -> Result<(Sender, Probe)> {
    Err(missing())
}

pub(super) fn create(_: &str) -> Result<Sender> {
    Err(missing())
}

fn missing() -> Error {
    Error::new("this build of Ordinate has no MIDI ports").help(if cfg!(target_os = "linux") {
        "install pkg-config and ALSA's headers (libasound2-dev), and build with `--features alsa`; \
         or add libjack-jackd2-dev, for `--features jack`"
    } else {
        "it has them on Linux, macOS and Windows; OSC works everywhere"
    })
}
