//! Indented tags, streamed in large blocks.

use std::fmt::{Display, Write as _};
use std::io;

use crate::xml::Escaped;

/// The bytes that gather before they are written.
const BLOCK: usize = 1 << 16;

pub(super) struct Markup<'a> {
    out: &'a mut dyn io::Write,
    block: String,
    open: Vec<&'static str>,
    /// Whether the last tag begun may yet take attributes.
    in_tag: bool,
    pub(super) elements: usize,
    pub(super) attributes: usize,
    pub(super) bytes: usize,
}

impl<'a> Markup<'a> {
    pub(super) fn new(out: &'a mut dyn io::Write) -> Self {
        let block = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
        Self { out, block, open: Vec::new(), in_tag: false, elements: 0, attributes: 0, bytes: 0 }
    }

    /// Begins an element, which holds all that follows until its [`end`](Self::end).
    pub(super) fn begin(&mut self, name: &'static str) -> &mut Self {
        self.new_line();
        self.block.push('<');
        self.block.push_str(name);
        self.open.push(name);
        self.in_tag = true;
        self.elements += 1;
        self
    }

    /// Adds an attribute whose value needs no escaping.
    #[inline]
    pub(super) fn set(&mut self, name: &str, value: impl Display) -> &mut Self {
        self.block.push(' ');
        self.block.push_str(name);
        self.block.push_str("=\"");
        // Writing to a string cannot fail.
        let _ = write!(self.block, "{value}");
        self.block.push('"');
        self.attributes += 1;
        self
    }

    #[inline]
    pub(super) fn set_some(&mut self, name: &str, value: Option<impl Display>) -> &mut Self {
        match value {
            Some(value) => self.set(name, value),
            None => self,
        }
    }

    /// Adds an attribute whose value is `value`, unless the reader would take it for granted.
    #[inline]
    pub(super) fn set_unless<T: Display + PartialEq>(
        &mut self,
        name: &str,
        value: T,
        usual: T,
    ) -> &mut Self {
        self.set_some(name, Some(value).filter(|value| *value != usual))
    }

    /// Adds an attribute that holds any text.
    pub(super) fn text(&mut self, name: &str, text: &str) -> &mut Self {
        self.set(name, Escaped(text))
    }

    pub(super) fn end(&mut self) -> io::Result<()> {
        let name = self.open.pop().unwrap_or_default();
        if std::mem::take(&mut self.in_tag) {
            self.block.push_str("/>\n");
        } else {
            self.new_line();
            self.block.extend(["</", name, ">\n"]);
        }
        if self.block.len() >= BLOCK || self.open.is_empty() {
            self.out.write_all(self.block.as_bytes())?;
            self.bytes += self.block.len();
            self.block.clear();
        }
        Ok(())
    }

    pub(super) fn comment(&mut self, text: impl Display) {
        self.new_line();
        let _ = writeln!(self.block, "<!-- {text} -->");
    }

    pub(super) fn blank_line(&mut self) {
        if !self.in_tag {
            self.block.push('\n');
        }
    }

    fn new_line(&mut self) {
        if std::mem::take(&mut self.in_tag) {
            self.block.push_str(">\n");
        }
        self.block.extend(self.open.iter().map(|_| "  "));
    }
}

/// Whether a spec can define something by this name.
pub(super) fn is_plain_name(name: &str) -> bool {
    !name.is_empty()
        && name.trim() == name
        && !name.starts_with('@')
        && !name.contains([',', '[', ']'])
}
