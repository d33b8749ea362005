//! The bytes of the files that a spec names. Each is read once, however often it is named.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use ordinate_compose::Piece;
use ordinate_formats::files::{self, Files, MAX_FILE_BYTES};
use ordinate_report::{Error, Result, Warning, quoted};
use ordinate_score::Score;
use ordinate_time::{Ratio, Value};

use crate::limits::MAX_IMPORTED_NOTES;
use crate::xml::Node;

/// A MIDI file with its track and its grid, or a MusicXML file with its part.
type Excerpt = (PathBuf, Option<usize>, Option<Ratio>, Option<Option<String>>);

/// A column of a CSV file.
pub(super) type Cells = Arc<[Option<Value>]>;

pub(super) struct NamedFiles<'a> {
    source: &'a dyn Files,
    /// That of the spec which is being read.
    pub(super) folder: PathBuf,
    bytes: BTreeMap<PathBuf, Result<Arc<Vec<u8>>>>,
    pub(super) excerpts: BTreeMap<Excerpt, Arc<Score>>,
    pub(super) columns: BTreeMap<(PathBuf, String), Cells>,
    pub(super) warnings: Vec<Warning>,
    /// The bytes handed to the readers of formats.
    spent: usize,
    /// The notes, degrees and cells that they gave.
    pub(super) notes: usize,
}

impl<'a> NamedFiles<'a> {
    pub(super) fn new(source: &'a dyn Files, folder: &Path) -> Self {
        let (bytes, excerpts, columns, warnings) = Default::default();
        Self {
            source,
            folder: folder.to_owned(),
            bytes,
            excerpts,
            columns,
            warnings,
            spent: 0,
            notes: 0,
        }
    }

    /// The one path that all the ways to write `path` come to.
    pub(super) fn identity(&self, path: &Path) -> PathBuf {
        self.source.on_disk(path).and_then(|path| path.canonicalize().ok()).unwrap_or_else(|| {
            let mut plain = PathBuf::new();
            for part in path.components().filter(|part| *part != Component::CurDir) {
                if part == Component::ParentDir && plain.file_name().is_some() {
                    plain.pop();
                } else {
                    plain.push(part);
                }
            }
            plain
        })
    }

    /// The files that these elements name.
    pub(super) fn named_by<'n>(
        &self,
        nodes: impl Iterator<Item = Node<'n>>,
    ) -> impl Iterator<Item = PathBuf> {
        let names = nodes.flat_map(|node| [node.get("file"), node.get("keymap")]).flatten();
        names.filter(|name| !name.is_empty()).map(|name| self.resolve(&name))
    }

    /// `piece`, told which files it came from and what was doubtful in them.
    pub(super) fn record(self, piece: Piece) -> Piece {
        let paths = self.bytes.keys().filter_map(|path| self.source.on_disk(path));
        let piece = paths.fold(piece, Piece::reading);
        self.warnings.into_iter().fold(piece, Piece::warning)
    }

    /// Where the file `name` lies. A name written on Windows finds its file elsewhere too.
    pub(super) fn resolve(&self, name: &str) -> PathBuf {
        let path = self.folder.join(name);
        let exists = || self.source.on_disk(&path).is_some_and(|path| path.exists());
        if name.contains('\\') && !exists() {
            self.folder.join(name.replace('\\', "/"))
        } else {
            path
        }
    }

    pub(super) fn bytes(&mut self, name: &str) -> Result<Arc<Vec<u8>>> {
        self.check_limits(name)?;
        let known = self.bytes.entry(self.resolve(name));
        let read = |path: &PathBuf| files::read(self.source, path).map(Arc::new);
        let bytes = known.or_insert_with_key(read).clone().map_err(|error| {
            error
                .about(format_args!("cannot read {}", quoted(name)))
                .help("file names are relative to the spec's folder")
        })?;
        self.spent += bytes.len();
        self.check_limits(name).map(|()| bytes)
    }

    fn check_limits(&self, name: &str) -> Result<()> {
        if self.spent <= MAX_FILE_BYTES && self.notes <= MAX_IMPORTED_NOTES {
            return Ok(());
        }
        let limit = format!("{} MiB or {MAX_IMPORTED_NOTES} notes", MAX_FILE_BYTES >> 20);
        let name = quoted(name);
        Err(Error::limit(format!("with {name}, the files of this spec come to more than {limit}"))
            .help("use smaller files; one counts separately for each track, grid, part or column that it is read with"))
    }
}
