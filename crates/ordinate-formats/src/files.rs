//! The one way in which a named file is read, and the limit on its size.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use ordinate_report::{Error, Result, did_you_mean};

/// The most bytes in a file, in what an archive unpacks to, and in all the files that a spec names.
pub const MAX_FILE_BYTES: usize = 256 << 20;
/// The most names that are compared with that of a missing file.
const MAX_COMPARED_NAMES: usize = 10_000;

/// Where files come from: the disk, unless a script gives a `Loader` files of its own.
///
/// A map from names to contents is one, and so is a closure such as `|path: &Path| fs::read(path)`.
pub trait Files {
    /// The bytes of a file. For a name in a spec, `path` is that name joined to the spec's folder.
    ///
    /// # Errors
    /// If it cannot be read: of the kind [`NotFound`](ErrorKind::NotFound) if there is no such file.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The names of the files in `folder`, from which one is offered for a misspelled name.
    fn names_in(&self, folder: &Path) -> Vec<String> {
        let _ = folder;
        Vec::new()
    }

    /// Where the file lies on the disk, if it does. Saving never replaces such a file.
    fn on_disk(&self, path: &Path) -> Option<PathBuf> {
        let _ = path;
        None
    }
}

impl<F: Fn(&Path) -> io::Result<Vec<u8>>> Files for F {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self(path)
    }
}

macro_rules! files_in_map {
    ($map:ident $(, $hasher:ident)?) => {
        impl<Name: AsRef<Path>, Content: AsRef<[u8]> $(, $hasher)?> Files
            for $map<Name, Content $(, $hasher)?>
        {
            fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
                let path = plain(path);
                let found = self.iter().find(|(name, _)| plain(name.as_ref()) == path);
                found.map(|(_, content)| content.as_ref().to_vec()).ok_or(ErrorKind::NotFound.into())
            }

            fn names_in(&self, folder: &Path) -> Vec<String> {
                let paths = self.keys().map(|name| plain(name.as_ref()));
                let inside = paths.filter(|path| path.parent() == Some(&plain(folder)));
                inside.filter_map(|path| Some(path.file_name()?.to_str()?.to_owned())).collect()
            }
        }
    };
}
files_in_map!(BTreeMap);
files_in_map!(HashMap, Hasher);

/// `path` with its `.` and `..` worked out.
fn plain(path: &Path) -> PathBuf {
    use std::path::Component::{CurDir, ParentDir};
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            CurDir => {}
            ParentDir if plain.file_name().is_some() => drop(plain.pop()),
            other => plain.push(other),
        }
    }
    plain
}

/// The computer's own files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Disk {
    /// Plain files alone, for names in a spec: opening a pipe would wait for ever.
    PlainFiles,
    /// Pipes and devices too, for a name that the user gave.
    Anything,
}

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let facts = path.metadata()?;
        if facts.is_dir() {
            return Err(io::Error::new(ErrorKind::IsADirectory, "it is a folder, not a file"));
        }
        if *self == Self::PlainFiles && !facts.is_file() {
            let cause = "it is a device or a pipe, not a file";
            return Err(io::Error::new(ErrorKind::InvalidInput, cause));
        }
        read_limited(File::open(path)?, facts.len())
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        let entries = folder.read_dir().into_iter().flatten().flatten().take(MAX_COMPARED_NAMES);
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }

    /// The path is absolute, so that it still names the file after a script changes its folder.
    fn on_disk(&self, path: &Path) -> Option<PathBuf> {
        Some(std::path::absolute(path).unwrap_or_else(|_| path.to_owned()))
    }
}

/// All of `source`, which says that it has `stated` bytes. A pipe or an archive may hold more.
pub(crate) fn read_limited(source: impl Read, stated: u64) -> io::Result<Vec<u8>> {
    if stated <= MAX_FILE_BYTES as u64 {
        let mut bytes = Vec::with_capacity(stated as usize + 1);
        if source.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)? <= MAX_FILE_BYTES {
            return Ok(bytes);
        }
    }
    Err(ErrorKind::FileTooLarge.into())
}

/// The bytes of the file at `path`.
///
/// # Errors
/// If it cannot be read, or is too large. The message leaves it to the caller to name the file.
pub fn read(files: &dyn Files, path: &Path) -> Result<Vec<u8>> {
    let bytes = files.read(path).map_err(|cause| match cause.kind() {
        ErrorKind::FileTooLarge => too_large(),
        ErrorKind::NotFound => {
            let error = io::Error::new(ErrorKind::NotFound, "there is no such file");
            Error::from(error).maybe_help(similar_name(files, path))
        }
        _ => cause.into(),
    })?;
    check_size(&bytes).map(|()| bytes)
}

/// Refuses content that is larger than a file may be.
///
/// # Errors
/// If it has more than [`MAX_FILE_BYTES`].
pub fn check_size(bytes: &[u8]) -> Result<()> {
    if bytes.len() > MAX_FILE_BYTES { Err(too_large()) } else { Ok(()) }
}

fn too_large() -> Error {
    Error::limit(format!("it is larger than {} MiB", MAX_FILE_BYTES >> 20))
        .help("divide it into smaller files")
}

/// A question that offers the file beside `path` whose name it most likely misspells.
fn similar_name(files: &dyn Files, path: &Path) -> Option<String> {
    let wanted =
        path.file_name()?.to_string_lossy() + if path.extension().is_some() { "" } else { ".xml" };
    let extension = Path::new(&*wanted).extension();
    let mut names = files.names_in(path.parent()?);
    // What was made from an input often has its name, and is no input.
    names.retain(|name| ![".wav", ".svg", ".html", ".sco"].iter().any(|end| name.ends_with(end)));
    // Of names that are equally near, one of the same kind is the likeliest.
    names.sort_by_cached_key(|name| (Path::new(name).extension() != extension, name.clone()));
    did_you_mean(&wanted, names.iter().map(String::as_str))
}
