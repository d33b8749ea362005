//! A buffer that XML is put together in.

use std::io::{self, Write};

use ordinate_report::{Warning, quoted};

/// The bytes that are gathered before they are written.
const BLOCK: usize = 1 << 17;

pub(super) struct Xml<'a> {
    bytes: Vec<u8>,
    out: &'a mut dyn Write,
    /// The first text that held a character that XML forbids.
    repaired: Option<String>,
}

impl<'a> Xml<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> Self {
        Self { bytes: Vec::with_capacity(BLOCK + BLOCK / 4), out, repaired: None }
    }

    /// Adds markup as it is.
    #[inline(always)]
    pub(super) fn raw(&mut self, markup: &str) -> &mut Self {
        self.bytes.extend_from_slice(markup.as_bytes());
        self
    }

    /// Adds markup if `wanted`.
    #[inline(always)]
    pub(super) fn raw_if(&mut self, wanted: bool, markup: &str) -> &mut Self {
        if wanted { self.raw(markup) } else { self }
    }

    #[inline]
    pub(super) fn int(&mut self, number: impl Into<i64>) -> &mut Self {
        let number = number.into();
        if number < 0 {
            self.bytes.push(b'-');
        }
        match number.unsigned_abs() {
            digit @ ..10 => self.bytes.push(b'0' + digit as u8),
            mut rest => {
                let first = self.bytes.len();
                while rest > 0 {
                    self.bytes.push(b'0' + (rest % 10) as u8);
                    rest /= 10;
                }
                self.bytes[first..].reverse();
            }
        }
        self
    }

    /// Adds a user's text, which stays text. A character that XML forbids becomes a space.
    pub(super) fn text(&mut self, text: &str) -> &mut Self {
        for character in text.chars() {
            match character {
                '&' => self.raw("&amp;"),
                '<' => self.raw("&lt;"),
                '>' => self.raw("&gt;"),
                '"' => self.raw("&quot;"),
                '\r' => self.raw("&#13;"),
                '\0'..='\u{8}' | '\u{b}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => {
                    self.repaired.get_or_insert_with(|| text.to_owned());
                    self.raw(" ")
                }
                other => self.raw(other.encode_utf8(&mut [0; 4])),
            };
        }
        self
    }

    /// Adds an element that holds a user's text.
    pub(super) fn element(&mut self, name: &str, text: &str) -> &mut Self {
        self.raw("<").raw(name).raw(">").text(text).raw("</").raw(name).raw(">")
    }

    /// Ends a chain of calls where a statement is wanted.
    pub(super) fn end(&mut self) {}

    /// Writes what has gathered, if it is a block or more.
    pub(super) fn drain(&mut self) -> io::Result<()> {
        if self.bytes.len() >= BLOCK {
            self.out.write_all(&self.bytes)?;
            self.bytes.clear();
        }
        Ok(())
    }

    /// Writes the rest, and warns of any text that was changed.
    pub(super) fn finish(self) -> io::Result<Option<Warning>> {
        self.out.write_all(&self.bytes)?;
        Ok(self.repaired.map(|text| {
            let text = quoted(text);
            Warning::new(format!("{text} holds a character that XML forbids, written as a space"))
                .help("remove the control character")
        }))
    }
}
