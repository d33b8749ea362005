//! From a file to a piece or a score.

use std::borrow::Cow;
use std::fmt;
use std::path::{Path, PathBuf};

use ordinate_compose::Piece;
use ordinate_formats::files::{self, Disk, Files};
use ordinate_formats::{json, midi, musicxml};
use ordinate_report::{Error, Result, Warning};
use ordinate_score::Score;
use ordinate_time::Ratio;

use crate::Format;

/// Reads a spec as a piece. MIDI, MusicXML or a score's JSON becomes a piece of plain notes.
/// A [`Loader`] reads text or bytes.
///
/// ```no_run
/// use ordinate::prelude::*;
///
/// let piece = load("first.xml")?;
/// for seed in 1..=3 {
///     piece.clone().seed(seed).render()?.save(format!("take{seed}.mid"))?;
/// }
/// # Ok::<(), ordinate::Error>(())
/// ```
///
/// # Errors
/// If the file cannot be read, or has mistakes: the error holds them all, each with its place.
pub fn load(path: impl AsRef<Path>) -> Result<Piece> {
    Loader::from_path(path).piece()
}

/// Reads MIDI, MusicXML or a score's JSON as a score. A spec is rendered with its own seed.
///
/// # Errors
/// If the file cannot be read, or has mistakes.
pub fn load_score(path: impl AsRef<Path>) -> Result<Score> {
    Loader::from_path(path).score()
}

/// Loads as [`load`] and [`load_score`] do, but also from text or bytes, and with files of your own.
///
/// ```
/// use ordinate::{Loader, prelude::*};
///
/// let spec = r#"<score><voice><notes pitches="C4 E4 G4"/></voice></score>"#;
/// let score = Loader::from_bytes(spec).piece()?.render()?;
///
/// let mut midi = Vec::new();
/// score.write_to(Format::Midi, &SaveOptions::new(), &mut midi)?;
/// assert_eq!(Loader::from_bytes(&midi).score()?.note_count(), 3);
/// # Ok::<(), ordinate::Error>(())
/// ```
#[must_use]
pub struct Loader<'a> {
    path: PathBuf,
    content: Option<&'a [u8]>,
    files: Option<&'a dyn Files>,
    grid: Option<Ratio>,
}

impl<'a> Loader<'a> {
    /// Loads the file at `path`.
    pub fn from_path(path: impl AsRef<Path>) -> Self {
        Self { path: path.as_ref().to_owned(), content: None, files: None, grid: None }
    }

    /// Loads text or bytes, whose start tells their format. The files that a spec names are looked
    /// for in the current folder, unless you give a [`name`](Self::name) or [`files`](Self::files).
    pub fn from_bytes(content: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self { content: Some(content.as_ref()), ..Self::from_path("input") }
    }

    /// The name that messages give the text or bytes. A spec's files lie in the folder of this name.
    pub fn name(self, name: impl AsRef<Path>) -> Self {
        if self.content.is_some() { Self { path: name.as_ref().to_owned(), ..self } } else { self }
    }

    /// Takes every file from `files`, and none from the disk.
    ///
    /// ```
    /// use std::collections::HashMap;
    /// use ordinate::{Loader, prelude::*};
    ///
    /// let spec = r#"<score>
    ///   <scale name="fifths" file="fifths.scl" root="D4"/>
    ///   <voice><generate count="1" scale="@fifths" degree="1"/></voice>
    /// </score>"#;
    /// let files = HashMap::from([("fifths.scl", "Fifths\n2\n700.0\n2/1\n")]);
    /// let score = Loader::from_bytes(spec).files(&files).score()?;
    /// assert_eq!(score.parts()[0].notes()[0].pitch(), A4);
    /// # Ok::<(), ordinate::Error>(())
    /// ```
    pub fn files(self, files: &'a dyn Files) -> Self {
        Self { files: Some(files), ..self }
    }

    /// Moves the starts and ends of a MIDI file's notes to the nearest multiple of `grid`.
    pub fn grid(self, grid: Ratio) -> Self {
        Self { grid: Some(grid), ..self }
    }

    /// Reads it as a piece, as [`load`] does.
    ///
    /// # Errors
    /// If it cannot be read, or has mistakes: the error holds them all, each with its place.
    pub fn piece(&self) -> Result<Piece> {
        match self.input()? {
            Input::Recipe(piece) => Ok(piece),
            Input::Fixed(score) => Ok(score.into()),
        }
    }

    /// Reads it as a score, as [`load_score`] does.
    ///
    /// # Errors
    /// If it cannot be read, or has mistakes.
    pub fn score(&self) -> Result<Score> {
        match self.input()? {
            Input::Recipe(piece) => piece.render(),
            Input::Fixed(score) => Ok(score),
        }
    }

    fn input(&self) -> Result<Input> {
        let _span = tracing::info_span!("load").entered();
        let (path, grid) = (&self.path, self.grid);
        let name = path.display().to_string();
        let cannot_read = |error| cannot_read(path, error);
        let bytes = match self.content {
            Some(bytes) => files::check_size(bytes).map(|()| bytes.into()).map_err(cannot_read)?,
            None => Cow::Owned(read_file(self.source(), path)?),
        };
        let kind = Kind::of(path, &bytes).map_err(cannot_read)?;
        if grid.is_some() && kind != Kind::Midi {
            return Err(Error::new(format!("a grid is for a MIDI input, and `{name}` is not one"))
                .help("leave it out; in a spec, give `grid` on a `<duration>` or a `<midi>`"));
        }
        let mut score = match kind {
            Kind::Spec => return self.spec(&bytes).map(Input::Recipe),
            Kind::Json => json::read(&name, &bytes)?,
            Kind::MusicXml => musicxml::read(&name, &bytes, None)?,
            Kind::Midi => midi::read(&bytes, grid).map_err(cannot_read)?,
        };
        if let Some(grid) = grid.filter(|grid| grid.is_integer() && *grid > Ratio::TWO) {
            let warning = Warning::new(format!("a grid of {grid} is {grid} whole notes long"));
            score.add_warning(warning.help(format!("did you mean `1/{grid}`?")));
        }
        Ok(Input::Fixed(score.with_inputs(self.on_disk().into_iter().collect())))
    }

    fn spec(&self, bytes: &[u8]) -> Result<Piece> {
        let (name, folder) = (self.path.display().to_string(), self.path.parent());
        let files = self.files.unwrap_or(&Disk::PlainFiles);
        let piece = ordinate_spec::read_with(&name, bytes, folder.unwrap_or(Path::new("")), files)?;
        Ok(self.on_disk().into_iter().fold(piece, Piece::reading))
    }

    fn source(&self) -> &dyn Files {
        self.files.unwrap_or(&Disk::Anything)
    }

    fn on_disk(&self) -> Option<PathBuf> {
        self.source().on_disk(&self.path).filter(|_| self.content.is_none())
    }
}

impl fmt::Debug for Loader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loader").field("path", &self.path).finish_non_exhaustive()
    }
}

/// What a file holds.
#[derive(Clone, Debug)]
pub enum Input {
    /// A spec.
    Recipe(Piece),
    /// Notes that no seed changes.
    Fixed(Score),
}

impl Input {
    /// Reads `path`, moving the notes of a MIDI file to `grid` if one is given.
    pub fn open(path: &Path, grid: Option<Ratio>) -> Result<Self> {
        Loader { grid, ..Loader::from_path(path) }.input()
    }

    /// The file, and each that it names.
    pub fn files(&self) -> &[PathBuf] {
        match self {
            Self::Recipe(piece) => piece.files(),
            Self::Fixed(score) => score.inputs(),
        }
    }

    /// The seed that the file states.
    pub fn seed(&self) -> u64 {
        match self {
            Self::Recipe(piece) => piece.own_seed(),
            Self::Fixed(score) => score.seed(),
        }
    }

    /// Its score, with another seed or another limit on notes where one is given.
    pub fn render(&self, seed: Option<u64>, max_notes: Option<u64>) -> Result<Cow<'_, Score>> {
        match (self, max_notes) {
            (Self::Recipe(piece), _) => {
                let piece = piece.clone().seed(seed.unwrap_or(piece.own_seed()));
                max_notes.into_iter().fold(piece, Piece::max_notes).render().map(Cow::Owned)
            }
            (Self::Fixed(score), Some(most)) if score.note_count() as u64 > most => Err(
                Error::new(format!("the input has {} notes, more than {most}", score.note_count()))
                    .help("raise `--max-notes`"),
            ),
            (Self::Fixed(score), _) if seed.is_some_and(|seed| seed != score.seed()) => {
                let mut score = score.clone();
                score.add_warning(Warning::new(
                    "the input's notes are fixed, so the seed changes nothing",
                ));
                Ok(Cow::Owned(score))
            }
            (Self::Fixed(score), _) => Ok(Cow::Borrowed(score)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Spec,
    Midi,
    MusicXml,
    Json,
}

impl Kind {
    /// By what the file starts with, and failing that by its extension.
    fn of(path: &Path, bytes: &[u8]) -> Result<Self> {
        let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
        if bytes.starts_with(b"MThd") || bytes.get(8..12) == Some(b"RMID") {
            return Ok(Self::Midi);
        }
        if musicxml::is_musicxml(bytes) {
            return Ok(Self::MusicXml);
        }
        match (text.first(), Format::from_path(path)) {
            (
                _,
                Ok(
                    format @ (Format::Csound
                    | Format::Wav
                    | Format::Svg
                    | Format::Html
                    | Format::LilyPond
                    | Format::Pdf),
                ),
            ) => Err(Error::new(format!(
                "Ordinate writes `.{format}` files, but does not read them"
            ))
            .help("give a spec, a MIDI file or MusicXML")),
            (first, Ok(Format::MusicXml | Format::Mxl))
                if first != Some(&b'{')
                    && musicxml::root_name(bytes).is_none_or(|it| it != "score") =>
            {
                Ok(Self::MusicXml)
            }
            (Some(b'<'), _) => Ok(Self::Spec),
            (Some(b'{'), _) | (_, Ok(Format::Json)) => Ok(Self::Json),
            (_, Ok(Format::Midi)) => Ok(Self::Midi),
            _ => Ok(Self::Spec),
        }
    }
}

pub(crate) fn cannot_read(path: &Path, error: Error) -> Error {
    error.about(format_args!("cannot read `{}`", path.display()))
}

/// The bytes of a file that the user named.
pub(crate) fn read_file(source: &dyn Files, path: &Path) -> Result<Vec<u8>> {
    files::read(source, path)
        .map_err(|error| cannot_read(path, error).help("check the name and the folder"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn content_counts_for_more_than_the_extension() {
        for (name, bytes, kind) in [
            ("song.kar", &b"MThd"[..], Kind::Midi),
            ("song.xml", b"RIFF\0\0\0\0RMID", Kind::Midi),
            ("cut.MID", b"MT", Kind::Midi),
            ("spec.mid", b"\xef\xbb\xbf\n<score/>", Kind::Spec),
            ("tune.xml", b"<!-- <score> --><!DOCTYPE a><score-timewise>", Kind::MusicXml),
            ("tune", b"\xff\xfe<\0o\0p\0u\0s\0>\0", Kind::MusicXml),
            ("cut.musicxml", b"<?xml ver", Kind::MusicXml),
            ("spec.musicxml", b"<score/>", Kind::Spec),
            ("notes.txt", b" {}", Kind::Json),
            ("utf-16", b"\xff\xfe<\0", Kind::Spec),
        ] {
            assert_eq!(Kind::of(Path::new(name), bytes), Ok(kind), "{name}");
        }
        assert!(Kind::of(Path::new("roll.svg"), b"<svg/>").is_err());
    }
}
