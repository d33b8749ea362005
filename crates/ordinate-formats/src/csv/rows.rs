//! The rows of a file, each with its place.

use csv::{Reader, ReaderBuilder, StringRecord};
use ordinate_report::{Error, Result};

/// The separator of a file that has one column. No text holds it.
pub(super) const NO_SEPARATOR: u8 = 0;

#[derive(Clone, Default)]
pub(super) struct Row {
    /// Its first byte in the text.
    pub start: usize,
    record: StringRecord,
}

impl Row {
    pub(super) fn cells(&self) -> impl Iterator<Item = &str> {
        self.record.iter().map(str::trim)
    }

    /// A cell, which is empty if the row stops short of it.
    pub(super) fn cell(&self, index: usize) -> &str {
        self.record.get(index).unwrap_or_default().trim()
    }

    pub(super) fn width(&self) -> usize {
        self.record.len()
    }

    /// How many of its cells are not empty.
    pub(super) fn filled(&self) -> usize {
        self.cells().filter(|cell| !cell.is_empty()).count()
    }
}

/// The rows that are not empty, one at a time.
pub(super) struct Rows<'a> {
    text: &'a str,
    separator: u8,
    reader: Reader<&'a [u8]>,
    row: Row,
}

impl<'a> Rows<'a> {
    pub(super) fn new(text: &'a str, separator: u8) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(separator);
        Self { text, separator, reader: builder.from_reader(text.as_bytes()), row: Row::default() }
    }

    pub(super) fn next(&mut self) -> Result<Option<&Row>> {
        loop {
            let from = self.reader.position().byte() as usize;
            let read = self.reader.read_record(&mut self.row.record);
            if !read.map_err(|cause| Error::new(cause.to_string()))? {
                return Ok(None);
            }
            let end = self.reader.position().byte() as usize;
            let written = self.text[from..end].trim_start_matches(['\r', '\n']);
            self.row.start = end - written.len();
            if self.row.record.as_slice().contains(['\r', '\n']) && !is_quoted_rightly(written) {
                let error = Error::new("a `\"` is never closed, and takes in the rows below");
                return Err(in_row(error, self.text, self.row.start).help("close it, or remove it"));
            }
            // In a file of one column, `""` is how programs tell an empty cell from an empty row.
            let is_empty_cell = self.separator == NO_SEPARATOR && written.starts_with("\"\"");
            if is_empty_cell || self.row.cells().any(|cell| !cell.is_empty()) {
                return Ok(Some(&self.row));
            }
        }
    }
}

/// Whether the quotation marks of a row pair up, with each pair around a whole cell.
fn is_quoted_rightly(row: &str) -> bool {
    let mut after_pairs = row.split('"').step_by(2).skip(1);
    row.matches('"').count().is_multiple_of(2)
        && after_pairs.all(|after| !after.starts_with(char::is_alphanumeric))
}

/// `error` with the number of the row that begins at byte `start` of `text`.
pub(super) fn in_row(error: Error, text: &str, start: usize) -> Error {
    let before = &text[..start];
    let row = 1 + before.matches(['\r', '\n']).count() - before.matches("\r\n").count();
    error.about(format_args!("row {row}"))
}
