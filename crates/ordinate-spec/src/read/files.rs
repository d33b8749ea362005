//! The MIDI and Scala files that a spec names. Each is read once, however often it is named.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ordinate_compose::Piece;
use ordinate_formats::files::{self, Disk, Files, MAX_FILE_BYTES};
use ordinate_formats::{midi, scala};
use ordinate_report::{Error, Result, Warning, quoted};
use ordinate_score::pitches::C4;
use ordinate_score::{Pitch, Scale, Score};
use ordinate_time::{Meters, Ratio, Time};

use super::{Reader, Tag};
use crate::limits::MAX_IMPORTED_NOTES;
use crate::xml::Node;

/// A MIDI file, its track and its grid.
type Excerpt = (PathBuf, Option<usize>, Option<Ratio>);

pub(super) struct NamedFiles<'a> {
    source: &'a dyn Files,
    folder: &'a Path,
    bytes: BTreeMap<PathBuf, Result<Arc<Vec<u8>>>>,
    excerpts: BTreeMap<Excerpt, Arc<Score>>,
    pub(super) warnings: Vec<Warning>,
    /// The bytes handed to the readers of formats, and the notes and degrees that they gave.
    spent: usize,
    notes: usize,
}

impl<'a> NamedFiles<'a> {
    pub(super) fn new(source: &'a dyn Files, folder: &'a Path) -> Self {
        let (bytes, excerpts) = Default::default();
        Self { source, folder, bytes, excerpts, warnings: Vec::new(), spent: 0, notes: 0 }
    }

    /// `piece`, told which files it came from and what was doubtful in them.
    pub(super) fn record(self, piece: Piece) -> Piece {
        let paths = self.bytes.keys().filter_map(|path| self.source.on_disk(path));
        let piece = paths.fold(piece, Piece::reading);
        self.warnings.into_iter().fold(piece, Piece::warning)
    }

    /// Where the file `name` lies. A name written on Windows finds its file elsewhere too.
    fn resolve(&self, name: &str) -> PathBuf {
        let path = self.folder.join(name);
        let exists = || self.source.on_disk(&path).is_some_and(|path| path.exists());
        if name.contains('\\') && !exists() {
            self.folder.join(name.replace('\\', "/"))
        } else {
            path
        }
    }

    fn bytes(&mut self, name: &str) -> Result<Arc<Vec<u8>>> {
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
            .help("use smaller files; one counts anew for each track or grid that it is read with"))
    }
}

/// Every file that the spec under `root` names.
pub(super) fn named(root: Node<'_>, folder: &Path) -> Vec<PathBuf> {
    let files = NamedFiles::new(&Disk::PlainFiles, folder);
    let names = root.subtree().flat_map(|node| [node.get("file"), node.get("keymap")]).flatten();
    let paths = names.filter(|name| !name.is_empty()).map(|name| files.resolve(&name));
    paths.collect::<BTreeSet<_>>().into_iter().collect()
}

impl<'a> Reader<'a> {
    /// The notes of a `<midi>`, unless a mistake is noted.
    pub(super) fn midi_file(&mut self, tag: &Tag<'a>) -> Option<Arc<Score>> {
        let track =
            self.count(tag, "track").map(|track| usize::try_from(track).unwrap_or(usize::MAX));
        let grid = self.parsed(tag, "grid", |text| Time::from(text).position(&Meters::default()));
        let name = tag.text("file")?;
        let excerpt = (self.files.resolve(&name), track, grid);
        if let Some(known) = self.files.excerpts.get(&excerpt) {
            return Some(Arc::clone(known));
        }
        let bytes = self.file(tag, "file")?;
        let score = midi::read_track(&bytes, track, grid);
        let score =
            score.map_err(|error| self.mistakes.note(tag.node, error.about(quoted(&name)))).ok()?;
        let placed =
            |warning: &Warning| warning.clone().about(quoted(&name)).at(&tag.place_of("file"));
        self.files.warnings.extend(score.warnings().iter().map(placed));
        self.files.notes += score.note_count();
        Some(Arc::clone(self.files.excerpts.entry(excerpt).or_insert(Arc::new(score))))
    }

    /// The tuning of a `<scale file>`, unless a mistake is noted.
    pub(super) fn scala(&mut self, tag: &Tag<'a>) -> Option<Scale> {
        let root = self.parsed(tag, "root", str::parse::<Pitch>).unwrap_or(C4);
        let (name, keymap_name) = (tag.text("file")?, tag.text("keymap"));
        let (tuning, keymap) = (self.file(tag, "file"), self.file(tag, "keymap"));
        if keymap.is_some() && tag.has("root") {
            let warning =
                Warning::new("`root` has no effect here, since the keymap sets the pitches");
            self.files.warnings.push(warning.help("remove `root`").at(&tag.place_of("root")));
        }
        let keymap = keymap_name.as_deref().zip(keymap.as_ref().map(|bytes| &bytes[..]));
        let scale = scala::read((&name, &tuning?), keymap, root);
        self.files.notes += scale.as_ref().map_or(0, Scale::size);
        scale.map_err(|error| self.blame(tag, "file", error)).ok()
    }

    fn file(&mut self, tag: &Tag<'a>, attribute: &str) -> Option<Arc<Vec<u8>>> {
        let bytes = self.files.bytes(&tag.text(attribute)?);
        bytes.map_err(|error| self.blame(tag, attribute, error)).ok()
    }
}
