//! Compressed MusicXML, the `.mxl` file.

use std::io::{self, Cursor, Write};

use ordinate_report::{Result, Warning};
use ordinate_score::Score;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use crate::options::Options;

const CONTAINER: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<container>
  <rootfiles>
    <rootfile full-path="score.musicxml" media-type="application/vnd.recordare.musicxml+xml"/>
  </rootfiles>
</container>
"#;

/// Writes what [`musicxml::write`](crate::musicxml::write) does, in a zip archive.
///
/// # Errors
/// As that function.
pub fn write(score: &Score, max_tuplet: u32, out: &mut dyn Write) -> Result<Vec<Warning>> {
    write_with(score, &Options { max_tuplet, ..Options::default() }, out)
}

/// As [`write()`], with every choice.
///
/// # Errors
/// As that function.
pub fn write_with(score: &Score, options: &Options, out: &mut dyn Write) -> Result<Vec<Warning>> {
    // Sizes go before the data, where every reader finds them, so the archive is made in memory.
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let entry = SimpleFileOptions::default().last_modified_time(DateTime::default());
    let stored = entry.compression_method(CompressionMethod::Stored);
    let deflated = entry.compression_method(CompressionMethod::Deflated).compression_level(Some(3));
    archive.start_file("mimetype", stored).map_err(io::Error::from)?;
    archive.write_all(b"application/vnd.recordare.musicxml")?;
    archive.start_file("META-INF/container.xml", deflated).map_err(io::Error::from)?;
    archive.write_all(CONTAINER.as_bytes())?;
    archive.start_file("score.musicxml", deflated).map_err(io::Error::from)?;
    let warnings = crate::musicxml::write_with(score, options, &mut archive)?;
    out.write_all(archive.finish().map_err(io::Error::from)?.get_ref())?;
    Ok(warnings)
}
