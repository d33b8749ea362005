//! MIDI ports.

#[cfg_attr(
    not(any(
        target_os = "macos",
        target_os = "windows",
        all(target_os = "linux", any(feature = "alsa", feature = "jack"))
    )),
    path = "missing.rs"
)]
mod system;

use std::fmt;

use ordinate_report::{Error, Result, quoted};

type Sender = Box<dyn FnMut(&[u8]) -> Result<()> + Send>;
/// Fails once a port is gone.
pub(crate) type Probe = Box<dyn FnMut() -> Result<()> + Send>;

/// Somewhere to send MIDI: a port of the system, or a function of your own.
pub struct Port {
    send: Sender,
    probe: Option<Probe>,
}

impl Port {
    /// The names of the system's ports that take MIDI.
    ///
    /// # Errors
    /// If this build has no MIDI ports, or the system's MIDI service does not answer.
    pub fn names() -> Result<Vec<String>> {
        system::names()
    }

    /// Connects to the port with this name, or to the only one whose name holds it, in any case.
    ///
    /// # Errors
    /// If none does, or several do: the error lists them. Otherwise as [`names`](Self::names).
    pub fn open(name: &str) -> Result<Self> {
        let (send, probe) = system::open(find(name, &Self::names()?)?)?;
        Ok(Self { send, probe: Some(probe) })
    }

    /// Makes a virtual port, which other programs see as an input with this name.
    ///
    /// # Errors
    /// On Windows, which has no such ports. Otherwise as [`names`](Self::names).
    pub fn create(name: &str) -> Result<Self> {
        if name.trim().is_empty() || name.contains('\0') {
            return Err(Error::new(format!("a MIDI port cannot be named {}", quoted(name))));
        }
        system::create(name).map(|send| Self { send, probe: None })
    }

    /// A port that calls `send` with the bytes of each message, as it falls due.
    ///
    /// ```
    /// # use ordinate::prelude::*;
    /// # use ordinate_live::{Player, Port};
    /// let port = Port::from_fn(|bytes| Ok(println!("{bytes:02X?}")));
    /// Player::new().port(port).play(piece("Blip").voice(voice("A").then(note(C5, r(1, 32)))))?;
    /// # Ok::<(), ordinate::Error>(())
    /// ```
    pub fn from_fn(send: impl FnMut(&[u8]) -> Result<()> + Send + 'static) -> Self {
        Self { send: Box::new(send), probe: None }
    }

    pub(crate) fn send(&mut self, bytes: &[u8]) -> Result<()> {
        (self.send)(bytes)
    }

    pub(crate) fn take_probe(&mut self) -> Option<Probe> {
        self.probe.take()
    }
}

impl fmt::Debug for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Port").finish_non_exhaustive()
    }
}

/// The one of `names` that `wanted` stands for.
fn find<'a>(wanted: &str, names: &'a [String]) -> Result<&'a str> {
    let lower = wanted.to_lowercase();
    let holding: Vec<_> =
        names.iter().filter(|name| name.to_lowercase().contains(&lower)).collect();
    let list = |names: &[&String]| {
        names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
    };
    match (names.iter().find(|name| *name == wanted), &holding[..]) {
        (Some(name), _) | (None, &[name]) => Ok(name),
        (None, []) => {
            Err(Error::new(format!("there is no MIDI port {}", quoted(wanted))).help(match names {
                [] => "there are none: start a synthesiser, or plug one in".into(),
                _ => format!("the ports are {}", list(&Vec::from_iter(names))),
            }))
        }
        (None, several) => {
            Err(Error::new(format!("{} could be any of several MIDI ports", quoted(wanted)))
                .help(format!("write one of {}", list(several))))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_port_is_found_by_its_name_or_by_a_part_that_no_other_has() {
        let names =
            ["Bus 1", "Bus 10", "FLUID Synth (71):Synth input port (71:0) 128:0"].map(String::from);
        assert_eq!(find("Bus 1", &names), Ok("Bus 1"));
        assert_eq!(find("fluid", &names), Ok(names[2].as_str()));
        let several = find("bus", &names).unwrap_err().to_string();
        assert!(several.contains("`Bus 1`, `Bus 10`") && !several.contains("FLUID"), "{several}");
        let unknown = find("Piano", &names).unwrap_err().to_string();
        assert!(names.iter().all(|name| unknown.contains(name)), "{unknown}");
        assert!(find("Piano", &[]).unwrap_err().to_string().contains("there are none"));
    }
}
