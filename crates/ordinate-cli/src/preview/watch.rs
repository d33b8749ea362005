//! Notices that files have changed, by looking at them.
//!
//! A piece has few files, so looking is cheap. Unlike the system's notices it follows the name and
//! not the file, so it works for a save by rename, a link, a network drive and a file yet to be made.
//! A folder stands for the Rust sources in it.

use std::collections::VecDeque;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

/// Files up to this many bytes are judged by what they hold: some disks keep times only to the
/// second, and a script may write the same file on each run.
const LARGEST_READ: u64 = 256 << 10;

/// The most names that are looked through in a folder and those within it.
const MAX_NAMES: usize = 20_000;

#[derive(Debug)]
pub(crate) struct Watch {
    paths: Vec<PathBuf>,
    /// How the files were when they were last acted on, and at the last look.
    known: Vec<Option<u64>>,
    seen: Vec<Option<u64>>,
}

impl Watch {
    pub(crate) fn new(paths: Vec<PathBuf>) -> Self {
        let known: Vec<_> = paths.iter().map(|path| fingerprint(path)).collect();
        Self { paths, seen: known.clone(), known }
    }

    /// Watches `paths` from now on. A change to one that was already watched is not forgotten.
    pub(crate) fn replace(&mut self, paths: Vec<PathBuf>) {
        let mut fresh = Self::new(paths);
        for (path, known) in fresh.paths.iter().zip(&mut fresh.known) {
            if let Some(index) = self.paths.iter().position(|old| old == path) {
                *known = self.known[index];
            }
        }
        *self = fresh;
    }

    /// Whether a file has changed and then stood still between two looks: a save takes steps.
    pub(crate) fn has_changed(&mut self) -> bool {
        let now: Vec<_> = self.paths.iter().map(|path| fingerprint(path)).collect();
        let has_changed = now == self.seen && now != self.known;
        if has_changed {
            self.known.clone_from(&now);
        }
        self.seen = now;
        has_changed
    }
}

fn fingerprint(path: &Path) -> Option<u64> {
    let facts = fs::metadata(path).ok()?;
    let mut hasher = DefaultHasher::new();
    if facts.is_dir() {
        sources_in(path).iter().for_each(|source| (source, fingerprint(source)).hash(&mut hasher));
    } else if facts.is_file() && facts.len() <= LARGEST_READ && !is_source(path) {
        fs::read(path).ok().hash(&mut hasher);
    } else {
        (facts.len(), facts.modified().ok(), facts.created().ok()).hash(&mut hasher);
    }
    Some(hasher.finish())
}

/// There may be hundreds of these, so they are not read. Cargo too goes by their times.
fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == "rs") || path.ends_with("Cargo.toml")
}

/// The sources in `folder` and below, but for hidden ones and those in Cargo's `target`.
fn sources_in(folder: &Path) -> Vec<PathBuf> {
    let (mut folders, mut sources) = (VecDeque::from([folder.to_owned()]), Vec::new());
    let mut room = MAX_NAMES;
    while let Some(folder) = folders.pop_front() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten().take(room) {
            room -= 1;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                let is_built = path.ends_with("target") || path.join("CACHEDIR.TAG").exists();
                folders.extend((!is_built).then_some(path));
            } else if is_source(&path) && !path.is_dir() {
                sources.push(path);
            }
        }
    }
    sources.sort();
    sources
}

#[cfg(test)]
mod tests {
    use super::*;

    fn looks(watch: &mut Watch) -> [bool; 3] {
        [(); 3].map(|()| watch.has_changed())
    }

    #[test]
    fn each_way_of_saving_is_noticed_once_it_has_settled() {
        let folder = tempfile::tempdir().unwrap();
        let (path, draft) = (folder.path().join("a.xml"), folder.path().join("draft"));
        let mut watch = Watch::new(vec![path.clone()]);
        assert_eq!(looks(&mut watch), [false; 3]);
        fs::write(&path, "one").unwrap();
        assert_eq!(looks(&mut watch), [false, true, false]);

        // By rename, with the same length and the same time.
        fs::write(&draft, "two").unwrap();
        let time = fs::metadata(&path).unwrap().modified().unwrap();
        fs::File::options().write(true).open(&draft).unwrap().set_modified(time).unwrap();
        fs::rename(&draft, &path).unwrap();
        assert_eq!(looks(&mut watch), [false, true, false]);

        fs::remove_file(&path).unwrap();
        assert_eq!(looks(&mut watch), [false, true, false]);
    }

    #[test]
    fn a_folder_stands_for_its_sources_and_not_for_what_is_built_or_saved() {
        let folder = tempfile::tempdir().unwrap();
        let mut watch = Watch::new(vec![folder.path().into()]);
        for (name, counts) in [
            ("src/parts/bass.rs", true),
            ("Cargo.toml", true),
            ("piece.mid", false),
            ("src/.#main.rs", false),
            ("target/debug/build/out.rs", false),
        ] {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, "saved").unwrap();
            assert_eq!(looks(&mut watch).contains(&true), counts, "{name}");
        }
    }

    #[test]
    fn a_save_during_a_load_is_not_lost() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut watch = Watch::new(vec![file.path().into()]);
        fs::write(&file, "saved").unwrap();
        watch.replace(vec!["other".into(), file.path().into()]);
        assert!(looks(&mut watch).contains(&true));
    }
}
