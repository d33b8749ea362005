//! From the bytes of a spec to its text.

use std::sync::Arc;

use ordinate_formats::files::MAX_FILE_BYTES;
use ordinate_formats::xml_text::{self, SAVE_AS_UTF_8};
use ordinate_report::{Document, Error, Place, Result};

/// The first bytes of files that are mistaken for specs, what they are, and the fix.
const OTHER_FORMATS: &[(&[u8], &str, &str)] = &[
    (b"MThd", "a MIDI file", "give its name the extension `.mid`"),
    (b"PK\x03\x04", "a zip archive, as compressed MusicXML and word processors' files are", NOTES),
    (b"{\\rtf", "rich text", SAVE_AS_UTF_8),
    (b"%PDF", "a PDF file", NOTES),
    (b"RIFF", "a sound file", NOTES),
    (b"\xff\xfe\0\0", "text in UTF-32", SAVE_AS_UTF_8),
    (b"\0\0\xfe\xff", "text in UTF-32", SAVE_AS_UTF_8),
];
const NOTES: &str = "a spec is plain XML text that begins with `<score>`";

/// The text of the file `name`.
pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<Arc<Document>> {
    let at_start = |error: Error| {
        let head = String::from_utf8_lossy(&bytes[..bytes.len().min(5)]) + "…";
        error.at(&Place::new(&Document::new(name, head), 0..0))
    };
    if bytes.len() > MAX_FILE_BYTES {
        let error = Error::limit(format!("the spec is larger than {} MiB", MAX_FILE_BYTES >> 20));
        return Err(at_start(error.help("keep long runs of plain notes in a `<midi file>`")));
    }
    if let Some((_, what, fix)) = OTHER_FORMATS.iter().find(|(mark, ..)| bytes.starts_with(mark)) {
        return Err(at_start(Error::new(format!("this is not a spec but {what}")).help(*fix)));
    }
    xml_text::decode(name, bytes)
}
