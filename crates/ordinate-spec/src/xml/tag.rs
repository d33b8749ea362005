//! One start tag, read closely enough to say what is wrong with it.

use std::ops::Range;
use std::sync::Arc;

use ordinate_report::{Document, Error, Place, Result, quoted};

use super::StoredAttribute;
use super::text::{bad_reference, is_space, reference};
use crate::limits::MOST_IN_A_TAG;

/// What word processors and other keyboards put in place of straight quotes.
const CURLY_QUOTES: [char; 11] = ['“', '”', '„', '‟', '‘', '’', '‚', '«', '»', '″', '＂'];

/// Reads a start tag. A slip whose meaning is plain goes to `mistakes`, and reading goes on.
pub(super) struct TagReader<'a> {
    pub(super) document: &'a Arc<Document>,
    pub(super) attributes: &'a mut Vec<StoredAttribute>,
    pub(super) mistakes: &'a mut Vec<Error>,
    /// The next byte to read, which is at first the `<`.
    pub(super) at: usize,
}

/// Where a tag's name ends, and where the tag does.
pub(super) struct Tag {
    pub(super) name_end: usize,
    pub(super) end: usize,
}

impl<'a> TagReader<'a> {
    pub(super) fn read(mut self) -> Result<Tag> {
        let start = self.at;
        self.at += 1;
        let name = self.name();
        if name.is_empty() {
            let error = Error::new("an element's name must follow `<`, with no space between");
            return Err(self.placed(error.help("write it as in `<voice>`"), start..self.at));
        }
        let first = self.attributes.len();
        loop {
            let last_end = self.at;
            self.take_while(is_space);
            if let Some(close) = ["/>", ">"].iter().find(|close| self.rest().starts_with(**close)) {
                return Ok(Tag { name_end: name.end, end: self.at + close.len() });
            }
            if self.rest().is_empty() || self.rest().starts_with('<') {
                let error = Error::new(format!("the tag `<{}` never ends", self.short(&name)))
                    .help("end it with `/>`, or with `>` if it holds other elements");
                return Err(self.placed(error, last_end..last_end));
            }
            if self.attributes.len() - first == MOST_IN_A_TAG {
                let error = format!("an element has more than {MOST_IN_A_TAG} attributes");
                return Err(self.placed(Error::new(error).help("no element takes so many"), name));
            }
            self.attribute(first)?;
        }
    }

    fn attribute(&mut self, first: usize) -> Result<()> {
        let name = self.name();
        if name.is_empty() {
            return Err(self.stray_character());
        }
        self.take_while(is_space);
        if !self.rest().starts_with('=') {
            if self.document.text()[..name.start].ends_with(['"', '\'']) {
                let error = Error::new("this quote ends the value, and more text follows it")
                    .help("write a quote within a value as `&quot;` or `&apos;`");
                return Err(self.placed(error, name.start - 1..name.start));
            }
            let short = self.short(&name);
            let error = Error::new(format!("the attribute `{short}` has no `=` and value"));
            return Err(self.placed(error.help(format!("write `{short}=\"…\"`")), name));
        }
        self.at += 1;
        self.take_while(is_space);
        let value = self.value(&name)?;
        self.check_references(&value);
        let text = self.text(&name);
        let is_same =
            |other: &StoredAttribute| self.text(&other.name.range()).eq_ignore_ascii_case(text);
        if self.attributes[first..].iter().any(is_same) {
            let error = Error::new(format!("{} is given twice", quoted(text)));
            self.note(error.help("keep one of the two"), name);
        } else {
            self.attributes.push(StoredAttribute { name: name.into(), value: value.into() });
        }
        Ok(())
    }

    fn value(&mut self, name: &Range<usize>) -> Result<Range<usize>> {
        let open = self.at;
        let quote = self.rest().chars().next();
        let Some(quote) = quote.filter(|c| matches!(c, '"' | '\'') || CURLY_QUOTES.contains(c))
        else {
            return Ok(self.bare_value(name));
        };
        self.at += quote.len_utf8();
        let start = self.at;
        if quote.is_ascii() {
            let value = self.take_while(|c| c != quote && c != '<');
            // A value that ends in `=` has run on to the opening quote of the next.
            let after = self.rest().strip_prefix(quote).and_then(|after| after.chars().next());
            let has_run_on = self.text(&value).trim_end().ends_with('=')
                && after.is_some_and(|c| !is_space(c) && !"/>".contains(c));
            if self.rest().starts_with(quote) && !has_run_on {
                self.at += 1;
                return Ok(value);
            }
            if !self.text(&value).contains(CURLY_QUOTES) {
                return Err(self.unclosed(name, open..value.end, quote));
            }
            self.at = start;
        }
        self.curly_value(name, open)
    }

    /// Reads on to a quote of any kind that ends a word.
    fn curly_value(&mut self, name: &Range<usize>, open: usize) -> Result<Range<usize>> {
        let start = self.at;
        let line = self.take_while(|c| !"<\r\n".contains(c));
        let line = self.text(&line);
        let ends_word =
            |after: &str| after.chars().next().is_none_or(|c| is_space(c) || "/>".contains(c));
        let mut quotes = line.match_indices(|c| c == '"' || CURLY_QUOTES.contains(&c));
        let close = quotes.find(|(at, quote)| ends_word(&line[at + quote.len()..]));
        let error = Error::new(format!("the value of `{}` is in curly quotes", self.short(name)))
            .help("type straight quotes, `\"`, and turn off the editor's smart quotes");
        let Some((length, quote)) = close else { return Err(self.placed(error, open..start)) };
        self.at = start + length + quote.len();
        self.note(error, open..self.at);
        Ok(start..start + length)
    }

    fn bare_value(&mut self, name: &Range<usize>) -> Range<usize> {
        let mut value = self.take_while(|c| !is_space(c) && !"<>".contains(c));
        if self.text(&value).ends_with('/') && self.rest().starts_with('>') {
            value.end -= 1;
            self.at -= 1;
        }
        let fix = quoted(format_args!("{}=\"{}\"", self.short(name), self.short(&value)));
        let error = Error::new(format!("the value of `{}` has no quotes", self.short(name)));
        self.note(error.help(format!("write {fix}")), value.clone());
        value
    }

    fn unclosed(&self, name: &Range<usize>, value: Range<usize>, quote: char) -> Error {
        let name = self.short(name);
        if self.rest().starts_with('<') && !self.text(&value).contains(['>', '\r', '\n']) {
            let error = Error::new(format!("a `<` is not allowed in the value of `{name}`"));
            return self.placed(error.help("write `&lt;`"), self.at..self.at + 1);
        }
        let error = Error::new(format!("the value of `{name}` has no closing quote"));
        self.placed(error.help(format!("end it with `{quote}`")), value)
    }

    fn stray_character(&self) -> Error {
        let character = self.rest().chars().next().unwrap_or_default();
        let help = match character {
            '/' => "end the tag with `/>`, with nothing between the two",
            '"' | '\'' => {
                "write each attribute as `name=\"value\"`, and a quote in a value as `&quot;`"
            }
            _ => "write each attribute as `name=\"value\"`, with only space between them",
        };
        let error = Error::new(format!("{} is not allowed here in a tag", quoted(character)));
        self.placed(error.help(help), self.at..self.at + character.len_utf8())
    }

    fn check_references(&mut self, value: &Range<usize>) {
        let text = self.text(value);
        let bad = text.match_indices('&').find(|(at, _)| reference(&text[*at..]).is_none());
        if let Some((at, _)) = bad {
            let (error, length) = bad_reference(&text[at..]);
            self.note(error, value.start + at..value.start + at + length);
        }
    }

    fn name(&mut self) -> Range<usize> {
        self.take_while(|c| c.is_alphanumeric() || matches!(c, '-' | '_' | ':' | '.' | '‐'..='—'))
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> Range<usize> {
        let start = self.at;
        self.at += self.rest().find(|c| !test(c)).unwrap_or(self.rest().len());
        start..self.at
    }

    fn rest(&self) -> &'a str {
        &self.document.text()[self.at..]
    }

    fn text(&self, span: &Range<usize>) -> &'a str {
        &self.document.text()[span.clone()]
    }

    /// The text of `span`, cut short enough for a message.
    fn short(&self, span: &Range<usize>) -> String {
        quoted(self.text(span)).trim_matches('`').to_owned()
    }

    fn placed(&self, error: Error, span: Range<usize>) -> Error {
        error.at(&Place::new(self.document, span))
    }

    fn note(&mut self, error: Error, span: Range<usize>) {
        self.mistakes.push(self.placed(error, span));
    }
}
