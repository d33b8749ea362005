//! A score as JSON: the serde form of [`Score`], laid out with one note to a line.

#[cfg(test)]
mod tests;

use std::io::{self, BufWriter, Write};

use ordinate_report::{Document, Error, Place, Result, Warning};
use ordinate_score::{Score, Version, with_refusal};
use serde::{Deserialize, Serialize};

use crate::text::{BLOCK, content, decode_by_guess};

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

    let (text, guess) = decode_by_guess(bytes);
    let text = content(&text);
    let mut score: Score = with_refusal(|| serde_json::from_str(text)).map_err(|fault| {
        let is_map = text.trim_start().starts_with('{');
        let version = with_refusal(|| serde_json::from_str::<Versioned>(text)).err();
        let (fault, refusal) = version.filter(|it| is_map && it.0.is_data()).unwrap_or(fault);
        located(&fault, refusal, name, text)
    })?;
    guess.into_iter().for_each(|warning| score.add_warning(warning));
    Ok(score)
}

/// The `refusal` of a value, or else the deserialiser's own `fault`, at the place of that fault.
fn located(fault: &serde_json::Error, refusal: Option<Error>, name: &str, text: &str) -> Error {
    let said = fault.to_string();
    let position = format!(" at line {} column {}", fault.line(), fault.column());
    let said = said.strip_suffix(&position).unwrap_or(&said);
    let lines_before = text.split_inclusive('\n').take(fault.line().saturating_sub(1));
    let read = lines_before.map(str::len).sum::<usize>() + fault.column();
    // A number that is cut after its point counts as bad syntax, not as an early end.
    let cut_in_number = fault.is_syntax() && read == text.len() && text.ends_with(['.', 'e', '-']);
    let error = match refusal {
        _ if fault.is_eof() || cut_in_number => Error::new("the file ends before the score does")
            .help("it is empty or was cut short; write it again"),
        _ if fault.is_syntax() => Error::new(format!("this is not JSON: {said}")),
        Some(refusal) => refusal,
        None => Error::new(said),
    };
    if fault.line() == 0 {
        return error.about(name);
    }
    let at = read - fault.column().min(1);
    error.at(&Place::new(&Document::new(name, text), at..at))
}

/// Starts a line for each key of the score and for each object in a list.
#[derive(Default)]
struct Layout {
    objects: usize,
    arrays: usize,
    /// Whether the next value is an item of a list.
    is_item: bool,
    /// Recent numbers and their text. Pitches come again, and a note often starts where the last one ends.
    numbers: [(u64, Vec<u8>); 32],
}

impl serde_json::ser::Formatter for Layout {
    #[inline]
    fn write_f64<W: ?Sized + Write>(&mut self, out: &mut W, number: f64) -> io::Result<()> {
        let bits = number.to_bits();
        let (known, text) =
            &mut self.numbers[(bits.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 59) as usize];
        if *known != bits || text.is_empty() {
            *known = bits;
            text.clear();
            serde_json::ser::CompactFormatter.write_f64(text, number)?;
        }
        out.write_all(text)
    }

    #[inline]
    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        if std::mem::take(&mut self.is_item) {
            let line_break = b"\n        ";
            out.write_all(&line_break[..line_break.len().min(2 + self.arrays)])?;
        }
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
        self.is_item = true;
        if first { Ok(()) } else { out.write_all(b",") }
    }

    #[inline]
    fn end_array_value<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.is_item = false;
        Ok(())
    }
}
