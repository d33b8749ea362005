//! Notices that files have changed, by looking at them.
//!
//! A piece has few files, so looking is cheap. Unlike the system's notices it follows the name and
//! not the file, so it works for a save by rename, a link, a network drive and a file yet to be made.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

/// Files up to this many bytes are read too, since some disks keep times only to the second.
const LARGEST_READ: u64 = 256 << 10;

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
    (facts.len(), facts.modified().ok(), facts.created().ok()).hash(&mut hasher);
    if facts.is_file() && facts.len() <= LARGEST_READ {
        fs::read(path).ok().hash(&mut hasher);
    }
    Some(hasher.finish())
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
    fn a_save_during_a_load_is_not_lost() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut watch = Watch::new(vec![file.path().into()]);
        fs::write(&file, "saved").unwrap();
        watch.replace(vec!["other".into(), file.path().into()]);
        assert!(looks(&mut watch).contains(&true));
    }
}
