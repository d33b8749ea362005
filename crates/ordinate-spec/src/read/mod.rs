//! From a tree to the builders of a piece.
//!
//! Text goes to the builders as it is, and they judge it. The reader notes what only it can see,
//! such as an unknown name, and goes on with a stand-in, so that one run reports every mistake.

mod attributes;
mod definitions;
mod files;
mod generate;
mod mistakes;
mod music;
mod rules;
mod score;
mod sources;
mod suggest;
mod tag;

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use ordinate_chance::Source;
use ordinate_compose::Piece;
use ordinate_formats::files::{Disk, Files};
use ordinate_report::{Document, Error, Result};
use ordinate_score::Instrument;
use ordinate_time::Value;

use crate::limits::TRIED_NOTES;
use crate::xml;
use files::NamedFiles;
use mistakes::Mistakes;
use score::VoiceNames;
use tag::Tag;

/// Reads a spec. `name` is what messages call it, and the files that it names lie in `folder`.
///
/// # Errors
/// If it is not well formed, a name is unknown, or a file cannot be read: the error then holds every
/// mistake in the spec. Mistakes in values alone wait until the piece is checked or rendered.
pub fn read(name: &str, bytes: &[u8], folder: &Path) -> Result<Piece> {
    read_with(name, bytes, folder, &Disk::PlainFiles)
}

/// As [`read`], but the files that the spec names come from `files`.
///
/// # Errors
/// As [`read`].
pub fn read_with(name: &str, bytes: &[u8], folder: &Path, files: &dyn Files) -> Result<Piece> {
    let (tree, slips) = xml::parse(xml::decode(name, bytes)?)?;
    let mut reader = Reader::new(slips, NamedFiles::new(files, folder));
    let piece = reader.score(tree.root())?;
    if reader.mistakes.is_empty() {
        return Ok(reader.files.record(piece));
    }
    let others = || piece.max_notes(TRIED_NOTES).check();
    Err(reader.mistakes.finish(others).err().unwrap_or_else(Error::already_reported))
}

/// The files that a spec names, whether or not it can be read; none if it is not well formed.
pub fn files(bytes: &[u8], folder: &Path) -> Vec<PathBuf> {
    let parsed = xml::decode("", bytes).and_then(xml::parse);
    parsed.map(|(tree, _)| files::named(tree.root(), folder)).unwrap_or_default()
}

/// Reads one source, such as `<uniform min="0" max="1"/>`, or a `<contour>`.
///
/// # Errors
/// If it is not well formed or a name is unknown. Mistakes in values wait until the source starts.
pub fn source(text: &str) -> Result<Source> {
    let document = Document::new("source", text.trim_start_matches('\u{feff}'));
    let (tree, slips) = xml::parse(document)?;
    let mut reader = Reader::new(slips, NamedFiles::new(&Disk::PlainFiles, Path::new("")));
    let source = reader.lone_source(tree.root());
    reader.mistakes.finish(|| Ok(())).map(|()| source)
}

/// The state of reading one spec.
struct Reader<'a> {
    mistakes: Mistakes,
    files: NamedFiles<'a>,
    voice_names: VoiceNames,
    /// Values by their text, so that a million notes share a few hundred.
    values: HashMap<Cow<'a, str>, Value>,
    instruments: HashMap<Cow<'a, str>, Instrument>,
    /// The items of all lists so far.
    listed: usize,
}

impl<'a> Reader<'a> {
    fn new(slips: Vec<Error>, files: NamedFiles<'a>) -> Self {
        Self {
            mistakes: Mistakes::new(slips),
            files,
            voice_names: VoiceNames::default(),
            values: HashMap::new(),
            instruments: HashMap::new(),
            listed: 0,
        }
    }
}

/// Stands for a source whose mistake has been noted.
fn failed() -> Source {
    Source::failed(Error::already_reported())
}

/// Lets a chain of builder calls skip what a spec leaves out.
trait Maybe: Sized {
    fn maybe<T>(self, value: Option<T>, set: impl FnOnce(Self, T) -> Self) -> Self {
        match value {
            Some(value) => set(self, value),
            None => self,
        }
    }
}

impl<Builder> Maybe for Builder {}
