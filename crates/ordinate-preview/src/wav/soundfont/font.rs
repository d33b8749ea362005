//! Loads a SoundFont, and says plainly why one cannot be loaded.

use std::fmt;
use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::Arc;

use ordinate_report::{Error, Result, quoted};

use super::file::{self, Contents, Fault};
use super::sample::Sample;

/// Sampled instruments from an SF2 or SF3 file. A clone shares the samples.
#[derive(Clone)]
pub struct SoundFont {
    /// The path as messages show it.
    pub(super) name: Arc<str>,
    pub(super) contents: Arc<Contents>,
}

impl SoundFont {
    /// Reads the SF2 or SF3 file at `path`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let name = format!("`{}`", path.as_ref().display());
        Self::named(name, load(path.as_ref()))
    }

    /// Reads the content of such a file. Messages call it `name`.
    #[doc(hidden)]
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        Self::named(format!("`{name}`"), file::read(&mut io::Cursor::new(bytes)))
    }

    fn named(name: String, contents: Result<Contents, Fault>) -> Result<Self> {
        match contents {
            Ok(contents) if contents.presets.is_empty() => {
                Err(explain(&name, Fault::Damaged("it has no instruments".into())))
            }
            Ok(contents) => Ok(Self { name: name.into(), contents: Arc::new(contents) }),
            Err(fault) => Err(explain(&name, fault)),
        }
    }

    pub(super) fn undecodable(&self, sample: &Sample) -> Error {
        let how = format!("its sample {} cannot be decoded", quoted(&sample.name));
        explain(&self.name, Fault::Damaged(how))
    }
}

impl fmt::Debug for SoundFont {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "SoundFont({})", self.name)
    }
}

fn load(path: &Path) -> Result<Contents, Fault> {
    if !path.metadata()?.is_file() {
        return Err(Fault::Unreadable(io::Error::other("it is not a file")));
    }
    file::read(&mut File::open(path)?)
}

fn explain(name: &str, fault: Fault) -> Error {
    const OR_BUILT_IN: &str = "or give no SoundFont and hear the built-in sounds";
    match fault {
        Fault::Unreadable(cause) => Error::from(cause)
            .about(format_args!("cannot read the SoundFont {name}"))
            .help(format!("give the path of an `.sf2` or `.sf3` file, {OR_BUILT_IN}")),
        Fault::NotASoundFont => Error::new(format!("{name} is not a SoundFont")).help(format!(
            "give an `.sf2` or `.sf3` file (unpack it if it is in an archive), {OR_BUILT_IN}"
        )),
        Fault::Damaged(how) => Error::new(format!("the SoundFont {name} is damaged: {how}"))
            .help(format!("download or export it again, {OR_BUILT_IN}")),
    }
}
