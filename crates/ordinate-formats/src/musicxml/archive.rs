//! Compressed MusicXML: a zip archive that names its score in `META-INF/container.xml`.

use std::io::{Cursor, ErrorKind};
use std::sync::Arc;

use ordinate_report::{Document, Error, Result, quoted};
use zip::ZipArchive;

use super::xml::Xml;
use crate::files::{MAX_FILE_BYTES, read_limited};
use crate::xml_text;

const CONTAINER: &str = "META-INF/container.xml";

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(super) fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

/// The text of the score in the archive `name`. If the archive names none that it holds, that is
/// its first XML file.
pub(super) fn unpack(name: &str, bytes: &[u8]) -> Result<Arc<Document>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let stated = match archive.index_for_name(CONTAINER) {
        Some(index) => root_file(&entry(name, &mut archive, index)?),
        None => None,
    };
    let is_score = |path: &str| {
        let path = path.to_lowercase();
        [".musicxml", ".xml"].iter().any(|end| path.ends_with(end))
            && !["meta-inf/", "__macosx/"].iter().any(|folder| path.starts_with(folder))
    };
    let index = stated
        .and_then(|path| archive.index_for_name(&path))
        .or_else(|| (0..archive.len()).find(|&index| is_score(&path_at(&archive, index))))
        .ok_or_else(|| {
            Error::new("it is a zip archive with no MusicXML in it")
                .help("export the music as MusicXML")
        })?;
    entry(name, &mut archive, index)
}

fn path_at(archive: &Archive, index: usize) -> String {
    archive.name_for_index(index).and_then(Result::ok).unwrap_or_default().into_owned()
}

/// The path of the first `<rootfile>`, if the container is sound.
fn root_file(container: &Arc<Document>) -> Option<String> {
    let mut xml = Xml::new(container);
    xml.next_child().ok()??;
    let root = xml.finish().ok()?;
    let file = root.child("rootfiles")?.child("rootfile")?;
    Some(file.words("full-path")?.trim_start_matches("./").to_owned())
}

fn entry(name: &str, archive: &mut Archive, index: usize) -> Result<Arc<Document>> {
    let path = quoted(path_at(archive, index));
    let file = archive.by_index(index).map_err(damaged)?;
    let size = file.size();
    let bytes = read_limited(file, size).map_err(|cause| match cause.kind() {
        ErrorKind::FileTooLarge => {
            Error::limit(format!("it unpacks to more than {} MiB", MAX_FILE_BYTES >> 20))
                .help("divide it into smaller files")
        }
        _ => damaged(cause),
    })?;
    xml_text::decode(&format!("{name}/{}", path.trim_matches('`')), &bytes)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the archive cannot be unpacked: {cause}"))
        .help("copy or export the file again")
}
