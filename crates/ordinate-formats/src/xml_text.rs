//! From the bytes of an XML file to its text, in whatever way a program saved it.

use std::sync::Arc;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use ordinate_report::{Document, Error, Place, Result, quoted};

/// The fix for text that cannot be decoded.
pub const SAVE_AS_UTF_8: &str = "save the file as plain text in UTF-8";

/// The text of the file `name`. A byte-order mark decides its encoding, then its declaration.
///
/// # Errors
/// If the encoding is unknown, or a character is not in it.
pub fn decode(name: &str, bytes: &[u8]) -> Result<Arc<Document>> {
    let (encoding, mark) = match Encoding::for_bom(bytes) {
        Some(marked) => marked,
        None => (unmarked_encoding(name, bytes)?, 0),
    };
    let bytes = &bytes[mark..];
    let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) else {
        return Err(undecodable(name, bytes, encoding));
    };
    // Joined files repeat the mark, and old editors pad the end or mark it with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    Ok(Document::new(name, text))
}

fn unmarked_encoding(name: &str, bytes: &[u8]) -> Result<&'static Encoding> {
    match bytes {
        [0, 1..=127, ..] => return Ok(UTF_16BE),
        [1..=127, 0, ..] => return Ok(UTF_16LE),
        _ => {}
    }
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]);
    if let Some(label) = declared_label(&head) {
        let encoding = labelled(&head[label.clone()]).ok_or_else(|| {
            Error::new(format!("the encoding {} is not known", quoted(&head[label.clone()])))
                .help(format!("{SAVE_AS_UTF_8}, and declare `encoding=\"UTF-8\"`"))
                .at(&Place::new(&Document::new(name, &*head), label))
        })?;
        if ![UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252].contains(&encoding) {
            return Ok(encoding);
        }
    }
    if str::from_utf8(bytes).is_ok() {
        return Ok(UTF_8);
    }
    // Editors change between these encodings and leave the declaration as it was, so the bytes
    // decide: Western text next to never holds a sequence that is valid in UTF-8.
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        broken += usize::from(!chunk.invalid().is_empty());
        if !chunk.valid().is_ascii() {
            sound += 1;
        }
    }
    Ok(if sound == 0 && broken > 0 || broken > 8 * sound { WINDOWS_1252 } else { UTF_8 })
}

/// The encoding of a label as the standard has it, or as people write it: `latin-1`, `utf_8`.
fn labelled(label: &str) -> Option<&'static Encoding> {
    let label = label.trim().to_ascii_lowercase().replace('_', "-");
    match label.as_str() {
        "utf-8-sig" | "utf16" | "ansi" => Some(UTF_8),
        _ => [label.clone(), label.replace('-', "")]
            .iter()
            .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes())),
    }
}

/// Where the declaration at the start of `head` names an encoding.
fn declared_label(head: &str) -> Option<std::ops::Range<usize>> {
    let declaration = &head[..head.find("?>")?];
    let declaration = declaration.to_ascii_lowercase();
    declaration.trim_start().strip_prefix("<?xml")?;
    let key = declaration.find("encoding")?;
    let start = key + declaration[key..].find(['"', '\''])? + 1;
    Some(start..start + declaration[start..].find(['"', '\''])?)
}

/// The error for the first of `bytes` that `encoding` has no character for.
fn undecodable(name: &str, bytes: &[u8], encoding: &'static Encoding) -> Error {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    let start = text.len();
    if let DecoderResult::Malformed(..) = result {
        let line = &bytes[read..bytes.len().min(read + 200)];
        text.push('\u{fffd}');
        text.push_str(&encoding.decode_without_bom_handling(line).0);
    }
    Error::new(format!("the file is in {}, but this character is not", encoding.name()))
        .help(format!("type it again, and {SAVE_AS_UTF_8}"))
        .at(&Place::new(&Document::new(name, text), start..start))
}
