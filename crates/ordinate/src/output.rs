//! Files that appear whole or not at all.
//!
//! Bytes gather in a file with no name, in the folder of their destination. The system frees such
//! a file however the process ends, so neither a failure nor an interrupt leaves anything behind.
//! Once it is whole and on the disk, it gets a name and is renamed over the destination.

use std::fs::{self, File, OpenOptions, Permissions};
use std::io::{self, BufWriter, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};

use ordinate_report::{Error, Result};
use ordinate_spec::Contents;
use tempfile::TempPath;

use crate::Format;

/// The most symbolic links that are followed in a row.
const MAX_LINKS: usize = 40;
const BUFFER_BYTES: usize = 64 * 1024;
/// How much of a spec is read before it is replaced.
const JUDGED_BYTES: u64 = 4 << 20;

/// A path that may be written.
#[derive(Debug)]
pub struct Destination {
    /// As it was given, for messages.
    path: PathBuf,
    kind: Kind,
}

#[derive(Debug)]
enum Kind {
    /// A device or a pipe, which is written as it is.
    Stream,
    /// A regular file, with links followed, and the permissions of the one that it replaces.
    File { target: PathBuf, permissions: Option<Permissions> },
}

/// All the bytes of a file, which nobody sees until they are published.
#[derive(Debug)]
#[must_use = "the file does not appear until it is published"]
pub struct Draft {
    destination: Destination,
    file: File,
}

impl Destination {
    /// Checks that `path` is no folder, is not read-only, and is none of `inputs` by another name.
    pub fn new(path: &Path, inputs: &[PathBuf]) -> Result<Self> {
        let kind = Kind::of(path, inputs).map_err(|error| cannot_write(path, error))?;
        Ok(Self { path: path.to_owned(), kind })
    }

    /// Checks that its folder takes a new file, and gives the one path that every way to it shares.
    /// A device or a pipe has none.
    pub fn probe(&self) -> Result<Option<PathBuf>> {
        let Kind::File { target, .. } = &self.kind else { return Ok(None) };
        self.open()?;
        let folder = fs::canonicalize(folder_of(target)).map_err(|cause| self.failure(cause))?;
        Ok(Some(folder.join(target.file_name().unwrap_or_default())))
    }

    /// Has `write` make the file's bytes.
    pub fn draft<T>(self, write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<(Draft, T)> {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, self.open()?);
        let result = write(&mut out).map_err(|error| cannot_write(&self.path, error))?;
        let file = out.into_inner().map_err(|error| self.failure(error.into_error()))?;

        Ok((Draft { destination: self, file }, result))
    }

    fn open(&self) -> Result<File> {
        let file = match &self.kind {
            Kind::Stream => OpenOptions::new().write(true).open(&self.path),
            Kind::File { target, .. } => tempfile::tempfile_in(folder_of(target)),
        };
        file.map_err(|cause| self.failure(cause))
    }

    fn failure(&self, cause: io::Error) -> Error {
        cannot_write(&self.path, cause.into())
    }
}

/// Refuses to replace a spec that is someone's work with plain notes.
fn check_replaceable(path: &Path) -> Result<()> {
    let mut head = Vec::new();
    // A file that cannot be read is judged by what could be.
    let _ = File::open(path).and_then(|file| file.take(JUDGED_BYTES).read_to_end(&mut head));
    let fault = match Contents::of(&head) {
        Contents::Replaceable => return Ok(()),
        Contents::Process => "has generators or phrases",
        Contents::Damaged => "cannot be read, and may have generators or phrases",
    };
    Err(Error::new(format!("that would replace a spec that {fault}"))
        .help("give the output another name, or remove that file first"))
}

impl Kind {
    fn of(path: &Path, inputs: &[PathBuf]) -> Result<Self> {
        let existing = match fs::metadata(path) {
            Ok(metadata) => Some(metadata),
            Err(cause) if cause.kind() == ErrorKind::NotFound => None,
            Err(cause) => return Err(cause.into()),
        };
        let ends_as_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        if ends_as_folder || existing.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(Error::new("it is a folder").help("give the name of a file inside it"));
        }
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok(Self::Stream);
        }
        if let Some(input) = inputs.iter().find(|input| is_same_file(path, input)) {
            let name = Path::new(input.file_name().unwrap_or_default()).display();
            return Err(Error::new(format!("that would replace the input `{name}`"))
                .help("give the output another name"));
        }
        if existing.is_some() && Format::from_path(path) == Ok(Format::Spec) {
            check_replaceable(path)?;
        }
        let permissions = existing.map(|metadata| metadata.permissions());
        if permissions.as_ref().is_some_and(Permissions::readonly) {
            return Err(Error::new("it is read-only")
                .help("make it writable, or give the output another name"));
        }
        let target = follow_links(path);
        let folder = folder_of(&target);
        if !folder.is_dir() {
            return Err(Error::new(format!("there is no folder `{}`", folder.display()))
                .help("make the folder first"));
        }
        Ok(Self::File { target, permissions })
    }
}

impl Draft {
    /// Puts the file at its destination, in place of any that is there.
    pub fn publish(self) -> Result<()> {
        Self::publish_all(vec![self])
    }

    /// Publishes `drafts`, but none until all are safe on the disk.
    pub fn publish_all(drafts: Vec<Self>) -> Result<()> {
        drafts.iter().try_for_each(Self::sync)?;
        drafts
            .into_iter()
            .try_for_each(|draft| draft.finish(|named, target| Ok(named.persist(target)?)))
    }

    /// Puts the file at its destination, unless one is there.
    pub fn publish_new(self) -> Result<()> {
        self.sync()?;
        self.finish(|named, target| match named.persist_noclobber(target) {
            Err(refusal) if refusal.error.kind() != ErrorKind::AlreadyExists => {
                claim_and_rename(refusal.path, target)
            }
            done => Ok(done?),
        })
    }

    fn sync(&self) -> Result<()> {
        let Kind::File { .. } = self.destination.kind else { return Ok(()) };
        sync(&self.file).map_err(|cause| self.destination.failure(cause))
    }

    fn finish(mut self, rename: impl FnOnce(TempPath, &Path) -> io::Result<()>) -> Result<()> {
        let Kind::File { target, permissions } = &self.destination.kind else { return Ok(()) };
        let folder = folder_of(target);
        let finish = || {
            let named = link(&self.file, folder).or_else(|_| copy(&mut self.file, folder))?;
            // Some file systems have no permissions to set, and refuse even a change to the same.
            if let Some(permissions) = permissions
                && fs::metadata(&named)?.permissions() != *permissions
            {
                fs::set_permissions(&named, permissions.clone())?;
            }
            rename(named, target)
        };
        finish().map_err(|cause| self.destination.failure(cause))
    }
}

/// Waits until the bytes are on the disk. A full network drive may say so no sooner.
fn sync(file: &File) -> io::Result<()> {
    let cannot = [ErrorKind::Unsupported, ErrorKind::InvalidInput];
    file.sync_all()
        .or_else(|cause| if cannot.contains(&cause.kind()) { Ok(()) } else { Err(cause) })
}

/// Renames to a `target` that must be new, where there is neither such a rename nor a hard link.
fn claim_and_rename(named: TempPath, target: &Path) -> io::Result<()> {
    File::create_new(target)?;
    named.persist(target).map_err(|refusal| {
        let _ = fs::remove_file(target);
        refusal.error
    })
}

/// Makes something at an unused hidden name in `folder`.
fn at_spare_name<T>(
    folder: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<tempfile::NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".ordinate-").make_in(folder, make)
}

/// Gives the nameless `file` a name, with no copy.
#[cfg(target_os = "linux")]
fn link(file: &File, folder: &Path) -> io::Result<TempPath> {
    use rustix::fs::{AtFlags, CWD, linkat};
    use std::os::fd::AsRawFd;

    let source = format!("/proc/self/fd/{}", file.as_raw_fd());
    let link = |name: &Path| Ok(linkat(CWD, &source, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
    Ok(at_spare_name(folder, link)?.into_temp_path())
}

#[cfg(not(target_os = "linux"))]
fn link(_file: &File, _folder: &Path) -> io::Result<TempPath> {
    Err(ErrorKind::Unsupported.into())
}

/// Copies the nameless `file` to one with a name, where the system cannot link it.
fn copy(file: &mut File, folder: &Path) -> io::Result<TempPath> {
    let mut named = at_spare_name(folder, |name| File::create_new(name))?;
    file.rewind()?;
    io::copy(file, named.as_file_mut())?;
    sync(named.as_file())?;
    Ok(named.into_temp_path())
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where a write to `path` lands, even if no file is there yet. The links themselves stay.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = folder_of(&path).join(target),
            Err(_) => break,
        }
    }
    path
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path| {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).map(|metadata| (metadata.dev(), metadata.ino()))
    };
    #[cfg(not(unix))]
    let identity = fs::canonicalize;
    matches!((identity(one), identity(other)), (Ok(one), Ok(other)) if one == other)
}

/// `error`, as the reason that `path` is not written, with a fix for the system's usual refusals.
pub(crate) fn cannot_write(path: &Path, error: Error) -> Error {
    let fix = error.io_kind().and_then(|kind| match kind {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
            Some("free some space, or write to another disk")
        }
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
            Some("write to a folder that you may change")
        }
        _ => None,
    });
    error.about(format_args!("cannot write `{}`", path.display())).maybe_help(fix.map(Into::into))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn draft(path: &Path, text: &str) -> Result<Draft> {
        let write = |out: &mut dyn Write| Ok(out.write_all(text.as_bytes())?);
        Ok(Destination::new(path, &[])?.draft(write)?.0)
    }

    fn count(folder: &Path) -> usize {
        fs::read_dir(folder).unwrap().count()
    }

    #[test]
    fn nothing_shows_until_it_is_published() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.mid");
        fs::write(&path, "old").unwrap();
        let draft = draft(&path, "new").unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert!(cfg!(windows) || count(folder.path()) == 1);
        draft.publish().unwrap();
        assert_eq!((fs::read_to_string(&path).unwrap().as_str(), count(folder.path())), ("new", 1));
    }

    #[test]
    fn a_full_disk_leaves_the_earlier_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.mid");
        fs::write(&path, "old").unwrap();
        let failed = Destination::new(&path, &[]).unwrap().draft(|out| -> Result<()> {
            out.write_all(&[0; 2 * BUFFER_BYTES])?;
            Err(io::Error::from(ErrorKind::StorageFull).into())
        });
        assert!(failed.unwrap_err().to_string().contains("free some space"));
        assert_eq!((fs::read_to_string(&path).unwrap().as_str(), count(folder.path())), ("old", 1));
    }

    #[test]
    fn a_new_file_does_not_replace_one_that_came_meanwhile() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.xml");
        let draft = draft(&path, "new").unwrap();
        fs::write(&path, "old").unwrap();
        assert_eq!(draft.publish_new().unwrap_err().io_kind(), Some(ErrorKind::AlreadyExists));
        assert_eq!((fs::read_to_string(&path).unwrap().as_str(), count(folder.path())), ("old", 1));
    }

    #[test]
    fn a_new_file_needs_no_hard_link() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.xml");
        let publish = |text| {
            let named = copy(&mut draft(&path, text).unwrap().file, folder.path()).unwrap();
            claim_and_rename(named, &path).map_err(|cause| cause.kind())
        };
        assert_eq!([publish("first"), publish("second")], [Ok(()), Err(ErrorKind::AlreadyExists)]);
        assert_eq!(
            (fs::read_to_string(&path).unwrap().as_str(), count(folder.path())),
            ("first", 1)
        );
    }

    #[test]
    fn a_draft_that_cannot_be_linked_is_copied_whole() {
        let folder = tempfile::tempdir().unwrap();
        let mut draft = draft(&folder.path().join("a.mid"), "bytes").unwrap();
        let named = copy(&mut draft.file, folder.path()).unwrap();
        assert_eq!(fs::read_to_string(named).unwrap(), "bytes");
    }

    #[cfg(unix)]
    #[test]
    fn permissions_are_the_usual_ones_or_those_of_the_earlier_file() {
        use std::os::unix::fs::PermissionsExt;
        let folder = tempfile::tempdir().unwrap();
        let (path, usual) = (folder.path().join("a.mid"), folder.path().join("usual"));
        let mode = |path: &Path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        fs::write(&usual, "").unwrap();
        draft(&path, "first").unwrap().publish().unwrap();
        assert_eq!(mode(&path), mode(&usual));
        fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
        draft(&path, "second").unwrap().publish().unwrap();
        assert_eq!(mode(&path), 0o640);
        fs::set_permissions(&path, Permissions::from_mode(0o444)).unwrap();
        assert!(draft(&path, "third").unwrap_err().to_string().contains("read-only"));
    }

    #[cfg(unix)]
    #[test]
    fn a_link_stays_and_its_target_is_written() {
        let folder = tempfile::tempdir().unwrap();
        let link = folder.path().join("link.mid");
        std::os::unix::fs::symlink("target.mid", &link).unwrap();
        for text in ["made", "replaced"] {
            draft(&link, text).unwrap().publish().unwrap();
            assert!(link.is_symlink());
            assert_eq!(fs::read_to_string(folder.path().join("target.mid")).unwrap(), text);
        }
    }
}
