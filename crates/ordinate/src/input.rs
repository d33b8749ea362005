//! From a file to a piece or a score.

use std::borrow::Cow;
use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use ordinate_compose::Piece;
use ordinate_formats::{json, midi};
use ordinate_report::{Error, Result, Warning};
use ordinate_score::Score;
use ordinate_spec::LARGEST_FILE;
use ordinate_time::Ratio;

use crate::Format;

/// Reads a spec as a piece. A MIDI file, or a score's JSON, becomes a piece of plain notes.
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
    let path = path.as_ref();
    match Input::open(path, None)? {
        Input::Recipe(piece) => Ok(piece),
        Input::Fixed(score) => {
            let mut spec = Vec::new();
            let lost = ordinate_spec::write(&score, &mut spec)?;
            let warnings = score.warnings().iter().cloned().chain(lost);
            Ok(warnings.fold(read_spec(path, &spec)?, Piece::warning))
        }
    }
}

/// Reads a MIDI file, or a score's JSON, as a score. A spec is rendered with its own seed.
///
/// # Errors
/// If the file cannot be read, or has mistakes.
pub fn load_score(path: impl AsRef<Path>) -> Result<Score> {
    match Input::open(path.as_ref(), None)? {
        Input::Recipe(piece) => piece.render(),
        Input::Fixed(score) => Ok(score),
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
        let _span = tracing::info_span!("load").entered();
        let name = path.display().to_string();
        let cannot_read = |error| cannot_read(path, error);
        let bytes = read_file(path).map_err(cannot_read)?;
        let kind = Kind::of(path, &bytes).map_err(cannot_read)?;
        if grid.is_some() && kind != Kind::Midi {
            return Err(Error::new(format!("a grid is for a MIDI input, and `{name}` is not one"))
                .help("leave it out; in a spec, give `grid` on a `<duration>` or a `<midi>`"));
        }
        let mut score = match kind {
            Kind::Spec => return read_spec(path, &bytes).map(Self::Recipe),
            Kind::Json => json::read(&name, &bytes)?,
            Kind::Midi => midi::read(&bytes, grid).map_err(cannot_read)?,
        };
        if let Some(grid) = grid.filter(|grid| grid.is_integer() && *grid > Ratio::TWO) {
            let warning = Warning::new(format!("a grid of {grid} is {grid} whole notes long"));
            score.add_warning(warning.help(format!("did you mean `1/{grid}`?")));
        }
        Ok(Self::Fixed(score.with_inputs(vec![absolute(path)])))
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
    Json,
}

impl Kind {
    /// By what the file starts with, and failing that by its extension.
    fn of(path: &Path, bytes: &[u8]) -> Result<Self> {
        let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
        if bytes.starts_with(b"MThd") || bytes.get(8..12) == Some(b"RMID") {
            return Ok(Self::Midi);
        }
        match (text.first(), Format::from_path(path)) {
            (
                _,
                Ok(
                    format @ (Format::Mxl
                    | Format::Csound
                    | Format::Wav
                    | Format::Svg
                    | Format::Html),
                ),
            ) => Err(Error::new(format!(
                "Ordinate writes `.{format}` files, but does not read them"
            ))
            .help("give a spec or a MIDI file")),
            (Some(b'<'), _) => Ok(Self::Spec),
            (Some(b'{'), _) | (_, Ok(Format::Json)) => Ok(Self::Json),
            (_, Ok(Format::Midi)) => Ok(Self::Midi),
            _ => Ok(Self::Spec),
        }
    }
}

fn read_spec(path: &Path, bytes: &[u8]) -> Result<Piece> {
    let folder = path.parent().unwrap_or(Path::new(""));
    Ok(ordinate_spec::read(&path.display().to_string(), bytes, folder)?.reading(absolute(path)))
}

/// A path that still names the file after a script changes its folder.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

pub(crate) fn cannot_read(path: &Path, error: Error) -> Error {
    error.about(format_args!("cannot read `{}`", path.display()))
}

pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(|cause| match cause.kind() {
        ErrorKind::NotFound => {
            Error::from(cause).maybe_help(similar_file(path)).help("check the name and the folder")
        }
        _ => cause.into(),
    })?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(Error::new("it is a folder").help("give the name of a spec or a MIDI file"));
    }
    let most = LARGEST_FILE as u64;
    let mut bytes = Vec::new();
    if metadata.len() <= most {
        // A device or a pipe states no length, and may never end.
        bytes.reserve_exact(metadata.len() as usize + 1);
        if file.take(most + 1).read_to_end(&mut bytes)? <= LARGEST_FILE {
            return Ok(bytes);
        }
    }
    Err(Error::new(format!("it is larger than {} MiB", most >> 20))
        .help("divide it into smaller files"))
}

/// A question that offers the file beside `path` whose name it most likely misspells.
fn similar_file(path: &Path) -> Option<String> {
    const MOST_COMPARED: usize = 10_000;
    let entries = crate::output::folder_of(path).read_dir().ok()?.flatten().take(MOST_COMPARED);
    let mut names: Vec<String> =
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.retain(|name| {
        matches!(Format::from_path(name), Ok(Format::Spec | Format::Midi | Format::Json))
    });
    // Of names that are equally near, a spec's is the likeliest.
    names.sort_by_cached_key(|name| (Format::from_path(name) != Ok(Format::Spec), name.clone()));
    let wanted =
        path.file_name()?.to_string_lossy() + if path.extension().is_some() { "" } else { ".xml" };
    ordinate_report::did_you_mean(&wanted, names.iter().map(String::as_str))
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
            ("notes.txt", b" {}", Kind::Json),
            ("utf-16", b"\xff\xfe<\0", Kind::Spec),
        ] {
            assert_eq!(Kind::of(Path::new(name), bytes), Ok(kind), "{name}");
        }
        assert!(Kind::of(Path::new("roll.svg"), b"<svg/>").is_err());
    }
}
