//! The lines of a Scala file, and errors that point at them.

use ordinate_report::{Document, Error, Place, Result, quoted};
use ordinate_time::plain_signs;

/// A file's name and its whole text.
#[derive(Clone, Copy)]
pub(super) struct File<'a> {
    name: &'a str,
    text: &'a str,
}

/// What a line holds before any comment, without the space around it.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    file: File<'a>,
    start: usize,
    pub(super) text: &'a str,
}

impl<'a> File<'a> {
    pub(super) fn new(name: &'a str, text: &'a str) -> Result<Self> {
        let file = Self { name, text };
        if text.contains('\0') || text.starts_with("{\\rtf") {
            let error = Line { file, start: 0, text: "" }.error("this is not plain text");
            return Err(error.help("a Scala file is plain text; save it in UTF-8"));
        }
        Ok(file)
    }

    /// Every line that is not a comment, blank ones too.
    pub(super) fn lines(self) -> impl Iterator<Item = Line<'a>> + Clone {
        let mut next = 0;
        std::iter::from_fn(move || {
            let rest = self.text.get(next..).filter(|rest| !rest.is_empty())?;
            let line = rest.split(['\r', '\n']).next()?;
            let text = line.trim_start();
            let start = next + line.len() - text.len();
            next += line.len() + if rest[line.len()..].starts_with("\r\n") { 2 } else { 1 };
            Some(Line { file: self, start, text })
        })
        .filter(|line| !line.text.starts_with('!'))
        .map(|line| Line {
            text: line.text.split('!').next().unwrap_or_default().trim_end(),
            ..line
        })
    }

    /// Every line that holds something.
    pub(super) fn entries(self) -> impl Iterator<Item = Line<'a>> + Clone {
        self.lines().filter(|line| !line.text.is_empty())
    }

    /// The error for a file that ends before `wanted`.
    pub(super) fn ends_before(self, wanted: &str) -> Error {
        let end = Line { file: self, start: self.text.trim_end().len(), text: "" };
        end.error(format!("the file ends before {wanted}"))
    }
}

impl Line<'_> {
    pub(super) fn place(self) -> Place {
        let document = Document::new(self.file.name, self.file.text);
        Place::new(&document, self.start..self.start + self.text.len())
    }

    pub(super) fn error(self, message: impl Into<String>) -> Error {
        Error::new(message).at(&self.place())
    }

    /// The error for a line that should have held `wanted`.
    pub(super) fn is_not(self, wanted: &str) -> Error {
        self.error(format!("{} is not {wanted}", quoted(self.text)))
    }

    /// The number that the line starts with, in plain signs. A comma between digits is a decimal
    /// mark, and a slash may have space around it.
    pub(super) fn number(self) -> String {
        let text = plain_signs(self.text);
        let (sign, rest) = text.split_at(usize::from(text.starts_with(['-', '+'])));
        let (whole, rest) = split_digits(rest);
        let rest = if rest.trim_start().starts_with('/') { rest.trim_start() } else { rest };
        let (mark, after) = rest.split_at_checked(1).unwrap_or_default();
        let (more, rest) = split_digits(if mark == "/" { after.trim_start() } else { after });
        let (mark, exponent) = match mark {
            "." => (".", exponent(rest)),
            "," if !more.is_empty() => (".", exponent(rest)),
            "/" | "\\" => (mark, ""),
            _ => return [sign, whole].concat(),
        };
        // A mark that follows, as in `1.5/1`, is kept so that the number is refused, not cut short.
        let rest = &rest[exponent.len()..];
        let stray = rest.get(..2).filter(|next| {
            next.starts_with(['.', '/']) && next.ends_with(|c: char| c.is_ascii_digit())
        });
        [sign, whole, mark, more, exponent, stray.unwrap_or_default()].concat()
    }

    /// The whole number that the line starts with.
    pub(super) fn whole(self, wanted: &str) -> Result<i64> {
        let whole = self.number().parse::<i32>();
        whole.map(i64::from).map_err(|_| self.is_not(wanted).help("write a whole number"))
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// The `e-3` that `text` starts with, if any.
fn exponent(text: &str) -> &str {
    let Some(signed) = text.strip_prefix(['e', 'E']) else { return "" };
    match split_digits(signed.strip_prefix(['-', '+']).unwrap_or(signed)) {
        ("", _) => "",
        (_, rest) => &text[..text.len() - rest.len()],
    }
}
