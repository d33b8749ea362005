//! A MusicXML file, plain or compressed: as a score, edited, and as a piece.
#![no_main]

use std::io::{Cursor, Write};

use ordinate_formats::musicxml;
use ordinate_fuzz::{Share, accepted, try_import};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

/// An archive with right checksums, which changes of bytes never give. Its names and contents take turns in `list`, each ended by `~`.
fn archive(list: &[u8]) -> Option<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut items = list.split(|&byte| byte == b'~');
    while let (Some(name), Some(content)) = (items.next(), items.next()) {
        archive.start_file(String::from_utf8_lossy(name), stored).ok()?;
        archive.write_all(content).ok()?;
    }
    Some(archive.finish().ok()?.into_inner())
}

ordinate_fuzz::mutate_as_markup!();

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut share = Share::of(bytes);
    let archive = bytes.strip_prefix(b"~").and_then(archive);
    let file = archive.as_deref().unwrap_or(bytes);
    if let Some(score) = accepted(musicxml::read("a.musicxml", file, None)) {
        try_import(score, &mut share);
    }
    if share.one_in(16) {
        musicxml::is_musicxml(file);
        accepted(musicxml::read("a.musicxml", file, Some("2")));
    }
});
