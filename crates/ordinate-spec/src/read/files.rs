//! The MIDI and Scala files that a spec names. Each is read once, however often it is named.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ordinate_compose::Piece;
use ordinate_formats::{midi, scala};
use ordinate_report::{Error, Result, Warning, did_you_mean, quoted};
use ordinate_score::pitches::C4;
use ordinate_score::{Pitch, Scale, Score};
use ordinate_time::{Meters, Ratio, Time};

use super::{Reader, Tag};
use crate::limits::{LARGEST_FILE, MOST_IMPORTED_NOTES};
use crate::xml::Node;

/// The most entries of a folder that are searched for a name like a missing one.
const MOST_SEARCHED: usize = 1000;

/// A MIDI file, its track and its grid.
type Excerpt = (PathBuf, Option<usize>, Option<Ratio>);

pub(super) struct Files<'a> {
    folder: &'a Path,
    bytes: BTreeMap<PathBuf, Result<Arc<Vec<u8>>>>,
    excerpts: BTreeMap<Excerpt, Arc<Score>>,
    pub(super) warnings: Vec<Warning>,
    /// The bytes handed to the readers of formats, and the notes and degrees that they gave.
    spent: usize,
    notes: usize,
}

impl<'a> Files<'a> {
    pub(super) fn new(folder: &'a Path) -> Self {
        let (bytes, excerpts) = Default::default();
        Self { folder, bytes, excerpts, warnings: Vec::new(), spent: 0, notes: 0 }
    }

    /// `piece`, told which files it came from and what was doubtful in them.
    pub(super) fn record(self, piece: Piece) -> Piece {
        let piece = self.bytes.into_keys().fold(piece, Piece::reading);
        self.warnings.into_iter().fold(piece, Piece::warning)
    }

    fn bytes(&mut self, name: &str) -> Result<Arc<Vec<u8>>> {
        let room = LARGEST_FILE.saturating_sub(self.spent);
        let known = self.bytes.entry(resolve(self.folder, name));
        let bytes =
            known.or_insert_with_key(|path| load(path, name, room).map(Arc::new)).clone()?;
        self.spent += bytes.len();
        if self.spent > LARGEST_FILE || self.notes > MOST_IMPORTED_NOTES {
            return Err(too_much(name));
        }
        Ok(bytes)
    }
}

/// Where the file `name` lies. A name written on Windows finds its file elsewhere too.
fn resolve(folder: &Path, name: &str) -> PathBuf {
    let path = folder.join(name);
    if name.contains('\\') && !path.exists() { folder.join(name.replace('\\', "/")) } else { path }
}

/// Every file that the spec under `root` names.
pub(super) fn named(root: Node<'_>, folder: &Path) -> Vec<PathBuf> {
    let names = root.subtree().flat_map(|node| [node.get("file"), node.get("keymap")]).flatten();
    let paths = names.filter(|name| !name.is_empty()).map(|name| resolve(folder, &name));
    paths.collect::<BTreeSet<_>>().into_iter().collect()
}

fn load(path: &Path, name: &str, room: usize) -> Result<Vec<u8>> {
    let unreadable = |cause: std::io::Error| match cause.kind() {
        ErrorKind::NotFound => missing(path, name),
        _ => Error::new(format!("cannot read {}: {cause}", quoted(name))),
    };
    // Opening a pipe would wait for ever, so ask what it is first.
    let facts = path.metadata().map_err(unreadable)?;
    if !facts.is_file() {
        let what = if facts.is_dir() { "a folder" } else { "a device or a pipe" };
        let error = Error::new(format!("{} is {what}, not a file", quoted(name)));
        return Err(error.help("name a file, relative to the spec"));
    }
    if facts.len() > room as u64 {
        return Err(too_much(name));
    }
    let mut bytes = Vec::with_capacity(facts.len() as usize);
    let file = std::fs::File::open(path).map_err(unreadable)?;
    file.take(room as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

fn missing(path: &Path, name: &str) -> Error {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let entries = folder.unwrap_or(Path::new(".")).read_dir().into_iter().flatten().flatten();
    let names =
        entries.take(MOST_SEARCHED).filter_map(|entry| entry.file_name().into_string().ok());
    let names: BTreeSet<String> = names.collect();
    let wanted = path.file_name().unwrap_or_default().to_string_lossy();
    Error::new(format!("there is no file {}", quoted(name)))
        .maybe_help(did_you_mean(&wanted, names.iter().map(String::as_str)))
        .help("file names are relative to the spec's folder")
}

fn too_much(name: &str) -> Error {
    let most = format!("{} MiB or {MOST_IMPORTED_NOTES} notes", LARGEST_FILE >> 20);
    Error::new(format!("with {}, the files of this spec come to more than {most}", quoted(name)))
        .help("use smaller files; one counts anew for each track or grid that it is read with")
}

impl<'a> Reader<'a> {
    /// The notes of a `<midi>`, unless a mistake is noted.
    pub(super) fn midi_file(&mut self, tag: &Tag<'a>) -> Option<Arc<Score>> {
        let track =
            self.count(tag, "track").map(|track| usize::try_from(track).unwrap_or(usize::MAX));
        let grid = self.parsed(tag, "grid", |text| Time::from(text).position(&Meters::default()));
        let name = tag.text("file")?;
        let excerpt = (resolve(self.files.folder, &name), track, grid);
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
