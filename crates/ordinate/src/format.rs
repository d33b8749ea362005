//! The formats that a score is written in.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use ordinate_report::{Error, Result, listed, nearest, quoted};

/// A format that a [`Score`](crate::Score) can be written in.
///
/// It is parsed from its extension, in any letter case, and prints as that.
///
/// ```
/// use ordinate::Format;
///
/// assert_eq!(Format::from_path("Étude 1.MID")?, Format::Midi);
/// assert_eq!("wav".parse(), Ok(Format::Wav));
/// # Ok::<(), ordinate::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `.mid` or `.midi`: a Standard MIDI File.
    Midi,
    /// `.musicxml`: notation.
    MusicXml,
    /// `.mxl`: notation, compressed.
    Mxl,
    /// `.xml`: a spec of plain notes, which gives the same score with any seed.
    Spec,
    /// `.json`: each note's exact times, and its seconds.
    Json,
    /// `.sco`: a Csound score.
    Csound,
    /// `.wav`: sound.
    Wav,
    /// `.svg`: a piano roll.
    Svg,
    /// `.html` or `.htm`: a page that shows the piano roll and plays it.
    Html,
    /// `.ly`: notation, for LilyPond.
    LilyPond,
    /// `.pdf`: pages, engraved by an installed LilyPond or MuseScore.
    Pdf,
}

impl Format {
    /// Every format that needs no other program, which is all but [`Pdf`](Self::Pdf).
    pub const ALL: &'static [Self] = &[
        Self::Midi,
        Self::MusicXml,
        Self::Mxl,
        Self::Spec,
        Self::Json,
        Self::Csound,
        Self::Wav,
        Self::Svg,
        Self::Html,
        Self::LilyPond,
    ];

    fn known() -> impl Iterator<Item = Self> + Clone {
        Self::ALL.iter().copied().chain([Self::Pdf])
    }

    /// Its usual extension, without the dot.
    pub const fn extension(self) -> &'static str {
        match self {
            Self::Midi => "mid",
            Self::MusicXml => "musicxml",
            Self::Mxl => "mxl",
            Self::Spec => "xml",
            Self::Json => "json",
            Self::Csound => "sco",
            Self::Wav => "wav",
            Self::Svg => "svg",
            Self::Html => "html",
            Self::LilyPond => "ly",
            Self::Pdf => "pdf",
        }
    }

    /// The format that the extension of `path` names.
    ///
    /// # Errors
    /// If it has no extension, or that of no format.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let format = match path.extension().filter(|extension| !extension.is_empty()) {
            Some(extension) => extension.to_string_lossy().parse(),
            None => Err(Error::new("it has no extension to say its format")
                .help(format!("end its name with {}", extensions()))),
        };
        format.map_err(|error| crate::output::cannot_write(path, error))
    }
}

fn extensions() -> String {
    listed(Format::known().map(|format| format!(".{format}")), "or")
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let written = text.trim().trim_start_matches('.');
        let lower = written.to_lowercase();
        let extension = match lower.as_str() {
            "midi" => "mid",
            "htm" => "html",
            other => other,
        };
        if let Some(format) = Self::known().find(|format| format.extension() == extension) {
            return Ok(format);
        }
        let fix = match extension {
            "mp3" | "ogg" | "flac" | "aif" | "aiff" | "m4a" => {
                "for sound, write `.wav` and convert that".to_owned()
            }
            "mscz" | "sib" => {
                "for notation, write `.musicxml` and open that in a notation program".to_owned()
            }
            "png" | "jpg" | "jpeg" => "for a picture, write `.svg`".to_owned(),
            _ => match nearest(extension, Self::known().map(Self::extension)) {
                Some(near) => format!("did you mean `.{near}`? The formats are {}", extensions()),
                None => format!("use {}", extensions()),
            },
        };
        let name = quoted(format_args!(".{written}"));
        Err(Error::new(format!("{name} is not a format that Ordinate writes")).help(fix))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.extension())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_extension_is_known_in_any_case() {
        for format in Format::known() {
            let name = format!("my piece.v2.{}", format.extension().to_uppercase());
            assert_eq!(Format::from_path(name), Ok(format));
        }
        assert_eq!((".MIDI".parse(), "htm".parse()), (Ok(Format::Midi), Ok(Format::Html)));
    }

    #[test]
    fn another_extension_gets_its_fix() {
        for (name, fix) in [
            ("a.mp3", "`.wav`"),
            ("a.sib", "`.musicxml`"),
            ("a.mdi", "mean `.mid`"),
            ("a", "`.html`"),
        ] {
            let error = Format::from_path(name).unwrap_err();
            assert!(error.problems()[0].help().unwrap().contains(fix), "{error}");
        }
    }
}
