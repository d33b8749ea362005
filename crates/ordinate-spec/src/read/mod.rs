//! From a tree to the builders of a piece.
//!
//! Text goes to the builders as it is, and they judge it. The reader notes what only it can see,
//! such as an unknown name, and goes on with a stand-in, so that one run reports every mistake.

mod attributes;
mod definitions;
mod files;
mod form;
mod generate;
mod includes;
mod mistakes;
mod music;
mod named_files;
mod rules;
mod score;
mod sources;
mod suggest;
mod tag;

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use ordinate_chance::Source;
use ordinate_compose::Piece;
use ordinate_formats::files::{Disk, Files};
use ordinate_report::{Document, Error, Result};
use ordinate_score::Instrument;
use ordinate_time::Value;

use crate::limits::TRIED_NOTES;
use crate::xml;
use includes::Included;
use mistakes::Mistakes;
use named_files::NamedFiles;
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
    let (tree, mut slips) = xml::parse(xml::decode(name, bytes)?)?;
    let mut files = NamedFiles::new(files, folder);
    let included = Included::by(name, &tree, &mut files, &mut slips);
    let mut reader = Reader::new(slips, files, &included);
    let piece = reader.score(tree.root())?;
    if reader.mistakes.is_empty() {
        return Ok(reader.files.record(piece));
    }
    let others = || piece.max_notes(TRIED_NOTES).check();
    Err(reader.mistakes.finish(others).err().unwrap_or_else(Error::already_reported))
}

/// The files that a spec and its includes name, whether or not it can be read; none if it is not well formed.
pub fn files(bytes: &[u8], folder: &Path) -> Vec<PathBuf> {
    let Ok((tree, mut slips)) = xml::decode("", bytes).and_then(xml::parse) else {
        return Vec::new();
    };
    let mut files = NamedFiles::new(&Disk::PlainFiles, folder);
    let mut paths: BTreeSet<_> = files.named_by(tree.root().subtree()).collect();
    for (nodes, folder) in Included::by("", &tree, &mut files, &mut slips).specs() {
        files.folder = folder.to_owned();
        paths.extend(files.named_by(nodes));
    }
    paths.into_iter().collect()
}

/// Reads one source, such as `<uniform min="0" max="1"/>`, or a `<contour>`.
///
/// # Errors
/// If it is not well formed or a name is unknown. Mistakes in values wait until the source starts.
pub fn source(text: &str) -> Result<Source> {
    let document = Document::new("source", text.trim_start_matches('\u{feff}'));
    let (tree, slips) = xml::parse(document)?;
    let included = Included::default();
    let mut reader =
        Reader::new(slips, NamedFiles::new(&Disk::PlainFiles, Path::new("")), &included);
    let source = reader.lone_source(tree.root());
    reader.mistakes.finish(|| Ok(())).map(|()| source)
}

/// The state of reading one spec.
struct Reader<'a> {
    mistakes: Mistakes,
    files: NamedFiles<'a>,
    included: &'a Included,
    voice_names: VoiceNames,
    is_in_form: bool,
    /// Values by their text, so that a million notes share a few hundred.
    values: HashMap<Cow<'a, str>, Value>,
    pitches: HashMap<Cow<'a, str>, Value>,
    instruments: HashMap<Cow<'a, str>, Instrument>,
    /// The items of all lists so far.
    listed: usize,
}

impl<'a> Reader<'a> {
    fn new(slips: Vec<Error>, files: NamedFiles<'a>, included: &'a Included) -> Self {
        Self {
            mistakes: Mistakes::new(slips),
            files,
            included,
            is_in_form: false,
            voice_names: VoiceNames::default(),
            values: HashMap::new(),
            pitches: HashMap::new(),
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
