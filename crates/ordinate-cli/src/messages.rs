//! What goes to standard output and standard error. Nothing here panics when either is closed.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use ordinate::{Error, Result, Warning};
use ordinate_report::counted;
use unicode_width::UnicodeWidthStr;

/// The most warnings that one run prints; it counts the others.
pub(crate) const MOST_WARNINGS: usize = 50;

/// Puts a line on standard error.
pub(crate) fn say(message: impl Display) {
    // If this fails, there is nowhere left to say so.
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

/// Puts the first of `warnings` on standard error, and counts the rest.
pub(crate) fn warn(warnings: impl IntoIterator<Item = Warning>) {
    let mut warnings = warnings.into_iter();
    warnings.by_ref().take(MOST_WARNINGS).for_each(say);
    match warnings.count() {
        0 => {}
        more => say(format_args!("… and {}", counted(more, "more warning"))),
    }
}

/// Has `write` write to standard output.
pub(crate) fn to_stdout<T>(write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    let mut out = BufWriter::new(io::stdout().lock());
    let written = write(&mut out);
    let flushed = out.flush().map_err(Error::from);
    flushed.and(written).map_err(|error| match error.io_kind() {
        Some(_) => error.about("cannot write to standard output"),
        None => error,
    })
}

/// Whether `error` says only that the reader of a pipe has all that it wants.
pub(crate) fn is_closed_pipe(error: &Error) -> bool {
    error.io_kind() == Some(io::ErrorKind::BrokenPipe)
}

/// Puts `text` on standard output.
pub(crate) fn print(text: impl AsRef<[u8]>) -> Result<()> {
    to_stdout(|out| Ok(out.write_all(text.as_ref())?))
}

/// Lines of `rows`, with each column aligned to the left.
pub(crate) fn table<const N: usize>(rows: impl IntoIterator<Item = [String; N]>) -> String {
    let rows: Vec<[String; N]> = rows.into_iter().collect();
    let widest = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(widest);
    let line = |row: &[String; N]| {
        let padded =
            |(cell, width): (&String, usize)| format!("{cell}{:1$}", "", width - cell.width() + 2);
        let line: String = row.iter().zip(widths).map(padded).collect();
        format!("{}\n", line.trim_end())
    };
    rows.iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_align_by_the_width_on_screen() {
        let rows = [["笛", "1"], ["Oboe", "2"], ["é", ""]].map(|row| row.map(String::from));
        assert_eq!(table(rows), "笛    1\nOboe  2\né\n");
    }
}
