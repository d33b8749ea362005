//! Loads a SoundFont, and says plainly why one cannot be loaded.

use std::fmt;
use std::fs::File;
use std::io::{self, BufReader, Seek};
use std::path::Path;
use std::sync::Arc;

use ordinate_report::{Error, Result};

use super::sf2::{self, Fault};

/// Sampled instruments from an SF2 file. A clone shares the samples.
#[derive(Clone)]
pub struct SoundFont {
    /// The path as messages show it.
    pub(super) name: Arc<str>,
    pub(super) samples: Arc<rustysynth::SoundFont>,
}

impl SoundFont {
    /// Reads the SF2 file at `path`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let name = format!("`{}`", path.as_ref().display());
        match load(path.as_ref()) {
            Ok(samples) => Ok(Self { name: name.into(), samples: Arc::new(samples) }),
            Err(fault) => Err(explain(&name, fault)),
        }
    }
}

impl fmt::Debug for SoundFont {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "SoundFont({})", self.name)
    }
}

fn load(path: &Path) -> Result<rustysynth::SoundFont, Fault> {
    if !path.metadata()?.is_file() {
        return Err(Fault::Unreadable(io::Error::other("it is not a file")));
    }
    let mut file = BufReader::new(File::open(path)?);
    sf2::check(&mut file)?;
    file.rewind()?;
    rustysynth::SoundFont::new(&mut file).map_err(|cause| match cause {
        rustysynth::SoundFontError::IoError(cause) => cause.into(),
        rustysynth::SoundFontError::SanityCheckFailed => {
            Fault::Damaged("an instrument points outside its samples".into())
        }
        other => Fault::Damaged(other.to_string()),
    })
}

fn explain(name: &str, fault: Fault) -> Error {
    const OR_BUILT_IN: &str = "or give no SoundFont and hear the built-in sounds";
    match fault {
        Fault::Unreadable(cause) => Error::from(cause)
            .about(format_args!("cannot read the SoundFont {name}"))
            .help(format!("give the path of an `.sf2` file, {OR_BUILT_IN}")),
        Fault::NotASoundFont => Error::new(format!("{name} is not a SoundFont"))
            .help(format!("give an `.sf2` file (unpack it if it is in an archive), {OR_BUILT_IN}")),
        Fault::Compressed => Error::new(format!(
            "{name} is a compressed SoundFont (SF3), and only SF2 can be played"
        ))
        .help("use its `.sf2` edition, or export it as SF2 from an editor such as Polyphone"),
        Fault::Damaged(how) => Error::new(format!("the SoundFont {name} is damaged: {how}"))
            .help(format!("download or export it again, {OR_BUILT_IN}")),
    }
}
