//! A score as JSON: the serde form of [`Score`], laid out with one note to a line.

#[cfg(test)]
mod tests;

use std::io::{self, BufWriter, Write};

use ordinate_report::{Document, Error, Place, Result, Warning};
use ordinate_score::{BEFORE_HELP, Score, Version};
use serde::{Deserialize, Serialize};

use crate::text::{BLOCK, content, decode};

/// Writes all of `score`, so there is never a warning.
///
/// # Errors
/// If `out` fails.
pub fn write(score: &Score, out: &mut dyn Write) -> Result<Vec<Warning>> {
    let mut out = BufWriter::with_capacity(BLOCK, out);
    let mut serializer = serde_json::Serializer::with_formatter(&mut out, Layout::default());
    score.serialize(&mut serializer).map_err(io::Error::from)?;
    out.write_all(b"\n")?;
    out.flush()?;
    Ok(Vec::new())
}

/// Reads the score in `bytes`. Errors call the file `name`.
///
/// # Errors
/// If it is not JSON, is of a later version, or holds what no score can.
pub fn read(name: &str, bytes: &[u8]) -> Result<Score> {
    /// A later version explains any other fault, wherever its key stands.
    #[derive(Deserialize)]
    struct Versioned {
        #[serde(rename = "version")]
        _version: Option<Version>,
    }

    let text = decode(bytes);
    let text = content(&text);
    serde_json::from_str(text).map_err(|fault| {
        let is_map = text.trim_start().starts_with('{');
        let version = serde_json::from_str::<Versioned>(text).err();
        located(&version.filter(|error| is_map && error.is_data()).unwrap_or(fault), name, text)
    })
}

fn located(fault: &serde_json::Error, name: &str, text: &str) -> Error {
    let said = fault.to_string();
    let position = format!(" at line {} column {}", fault.line(), fault.column());
    let said = said.strip_suffix(&position).unwrap_or(&said);
    let lines_before = text.split_inclusive('\n').take(fault.line().saturating_sub(1));
    let read = lines_before.map(str::len).sum::<usize>() + fault.column();
    // A number that is cut after its point counts as bad syntax, not as an early end.
    let cut_in_number = fault.is_syntax() && read == text.len() && text.ends_with(['.', 'e', '-']);
    let error = match said.rsplit_once(BEFORE_HELP) {
        _ if fault.is_eof() || cut_in_number => Error::new("the file ends before the score does")
            .help("it is empty or was cut short; write it again"),
        _ if fault.is_syntax() => Error::new(format!("this is not JSON: {said}")),
        Some((message, help)) => Error::new(message).help(help),
        None => Error::new(said),
    };
    if fault.line() == 0 {
        return error.about(name);
    }
    let at = read - fault.column().min(1);
    error.at(&Place::new(&Document::new(name, text), at..at))
}

/// Starts a line for each key of the score and for each item of a list.
#[derive(Default)]
struct Layout {
    objects: usize,
    arrays: usize,
}

impl serde_json::ser::Formatter for Layout {
    #[inline]
    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.objects += 1;
        out.write_all(b"{")
    }

    #[inline]
    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.objects -= 1;
        out.write_all(b"}")
    }

    #[inline]
    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        match (first, self.objects) {
            (true, _) => Ok(()),
            (false, 1) => out.write_all(b",\n "),
            (false, _) => out.write_all(b", "),
        }
    }

    #[inline]
    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.arrays += 1;
        out.write_all(b"[")
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.arrays -= 1;
        out.write_all(b"]")
    }

    #[inline]
    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        let line_break = b",\n        ";
        out.write_all(&line_break[usize::from(first)..line_break.len().min(3 + self.arrays)])
    }
}
