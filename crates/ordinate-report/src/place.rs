//! Where a mistake was written: a span of a text file, or a call in a script.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::panic::Location;
use std::sync::Arc;

use unicode_width::UnicodeWidthStr;

use crate::wording::printable;

/// The characters of a long line that an excerpt shows before, and from, the mistake.
const EXCERPT_BEFORE: usize = 80;
const EXCERPT_FROM: usize = 80;

/// A text file that places point into.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Document {
    name: String,
    text: String,
    included_at: Option<Place>,
}

impl Document {
    /// A file's name, as messages should show it, and its decoded text.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: text.into(), included_at: None })
    }

    /// The same text, as a part of another file that names it at `place`.
    pub fn included_at(self: Arc<Self>, place: Place) -> Arc<Self> {
        Arc::new(Self { included_at: Some(place), ..Arc::unwrap_or_clone(self) })
    }

    /// The name that messages show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The start of the line that holds `offset`.
    fn line_start(&self, offset: usize) -> usize {
        self.text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1)
    }
}

/// Where something was written. It prints as `FILE:LINE:COLUMN`.
#[derive(Clone, PartialEq, Eq)]
pub struct Place(Kind);

#[derive(Clone, PartialEq, Eq)]
enum Kind {
    Script(&'static Location<'static>),
    Text { document: Arc<Document>, span: Range<u32> },
}

impl Place {
    /// The call, in a script, of the nearest function that is not marked `#[track_caller]`.
    #[doc(hidden)]
    #[track_caller]
    pub fn caller() -> Self {
        Self(Kind::Script(Location::caller()))
    }

    /// This place if it lies in a text file; in a script, the call that asks.
    #[doc(hidden)]
    #[track_caller]
    pub fn or_caller(&self) -> Self {
        match self.0 {
            Kind::Script(_) => Self::caller(),
            Kind::Text { .. } => self.clone(),
        }
    }

    /// The bytes `span` of `document`, drawn in to fit its text.
    #[doc(hidden)]
    pub fn new(document: &Arc<Document>, span: Range<usize>) -> Self {
        let fit = |at: usize| document.text.floor_char_boundary(at.min(u32::MAX as usize)) as u32;
        let span = fit(span.start)..fit(span.end.max(span.start));
        Self(Kind::Text { document: Arc::clone(document), span })
    }

    /// The value of attribute `name`, if this place is a start tag that has it; else this place.
    #[doc(hidden)]
    pub fn attribute(&self, name: &str) -> Self {
        let Kind::Text { document, span } = &self.0 else { return self.clone() };
        let start = span.start as usize;
        match attribute_value(&document.text[start..span.end as usize], name) {
            Some(value) => Self::new(document, start + value.start..start + value.end),
            None => self.clone(),
        }
    }

    /// The first item within this place that reads `item`, as in a list; else this place.
    #[doc(hidden)]
    pub fn item(&self, item: &str) -> Self {
        let Kind::Text { document, span } = &self.0 else { return self.clone() };
        let text = &document.text[span.start as usize..span.end as usize];
        let apart = |neighbour: Option<char>| {
            neighbour.is_none_or(|c| c.is_whitespace() || ",[]\"'".contains(c))
        };
        let found = text.match_indices(item).map(|(at, _)| at).find(|&at| {
            apart(text[..at].chars().next_back()) && apart(text[at + item.len()..].chars().next())
        });
        let start = found.map(|at| span.start as usize + at);
        start.map_or_else(|| self.clone(), |start| Self::new(document, start..start + item.len()))
    }

    /// Whether it lies in a script, and not in a text file.
    #[doc(hidden)]
    pub fn is_in_script(&self) -> bool {
        matches!(self.0, Kind::Script(_))
    }

    /// The bytes `part` of `text`, which was written at this place.
    #[doc(hidden)]
    pub fn part(&self, text: &str, part: Range<usize>) -> Self {
        let Kind::Text { document, span } = &self.0 else { return self.clone() };
        let start = span.start as usize;
        let written = &document.text[start..span.end as usize];
        let start = start + written.len() - written.trim_start().len();
        match written.trim().len() == text.len() {
            true => Self::new(document, start + part.start..start + part.end),
            false => self.item(&text[part]),
        }
    }

    /// Where another file includes the one that this place lies in.
    pub fn included_at(&self) -> Option<&Self> {
        let Kind::Text { document, .. } = &self.0 else { return None };
        document.included_at.as_ref()
    }

    /// The file's name.
    pub fn file(&self) -> &str {
        match &self.0 {
            Kind::Script(location) => location.file(),
            Kind::Text { document, .. } => &document.name,
        }
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        match &self.0 {
            Kind::Script(location) => location.line() as usize,
            Kind::Text { document, span } => {
                let before = &document.text[..span.start as usize];
                1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count()
            }
        }
    }

    /// The column, in characters counted from 1.
    pub fn column(&self) -> usize {
        match &self.0 {
            Kind::Script(location) => location.column() as usize,
            Kind::Text { document, span } => {
                let start = span.start as usize;
                1 + document.text[document.line_start(start)..start].chars().count()
            }
        }
    }

    /// A key that orders places as a reader meets them.
    pub(crate) fn order(&self) -> (&str, u32, u32) {
        match &self.0 {
            Kind::Script(location) => (location.file(), location.line(), location.column()),
            Kind::Text { document, span } => (&document.name, span.start, span.end),
        }
    }

    /// The line of text, or a window on a long one, and a line of carets to go under it.
    pub(crate) fn excerpt(&self) -> Option<(String, String)> {
        let Kind::Text { document, span } = &self.0 else { return None };
        let start = span.start as usize;
        let head = &document.text[document.line_start(start)..start];
        let tail = document.text[start..].split(['\n', '\r']).next().unwrap_or_default();
        let before: String = match head.char_indices().nth_back(EXCERPT_BEFORE) {
            Some((cut, _)) => "…".chars().chain(head[cut..].chars().map(printable)).collect(),
            None => head.chars().map(printable).collect(),
        };
        let from = crate::wording::shortened(tail, EXCERPT_FROM);
        let marked = &tail[..tail.len().min(span.len())];
        let marked: String = marked.chars().take(EXCERPT_FROM).map(printable).collect();
        let carets = " ".repeat(before.width()) + &"^".repeat(marked.width().max(1));
        Some((before + &from, carets))
    }
}

/// The bytes of `tag` that lie between the quotes of attribute `name`.
fn attribute_value(tag: &str, name: &str) -> Option<Range<usize>> {
    let mut from = 0;
    loop {
        let equals = from + tag[from..].find('=')?;
        let open = equals + tag[equals..].find(['"', '\''])?;
        let close = open + 1 + tag[open + 1..].find(&tag[open..=open])?;
        if tag[from..equals].split_whitespace().next_back()?.eq_ignore_ascii_case(name) {
            return Some(open + 1..close);
        }
        from = close + 1;
    }
}

impl Hash for Place {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.order().hash(state);
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file(), self.line(), self.column())
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_end_in_any_of_the_three_ways() {
        let document = Document::new("a.xml", "a\r\nb\rc\né<x/>");
        assert_eq!(Place::new(&document, 9..13).to_string(), "a.xml:4:2");
    }

    #[test]
    fn an_attribute_is_found_by_its_whole_name() {
        let text = "<note glide-to='to=\"1\"' To = \"D4\"/>";
        let tag = Place::new(&Document::new("a.xml", text), 0..text.len());
        assert_eq!(tag.attribute("to").column(), text.find("D4").unwrap() + 1);
        assert_eq!(tag.attribute("pitch"), tag);
    }

    #[test]
    fn an_item_is_found_whole() {
        let list = Place::new(&Document::new("a.xml", "1/16 [1 2]"), 0..10);
        assert_eq!(list.item("1").column(), 7);
        assert_eq!(list.item("3"), list);
    }

    #[test]
    fn a_span_past_the_end_or_inside_a_character_still_prints() {
        let document = Document::new("a.xml", "é");
        assert_eq!(Place::new(&document, 1..50).excerpt(), Some(("é".into(), "^".into())));
        assert_eq!(Place::new(&document, 40..50).to_string(), "a.xml:1:2");
    }

    #[test]
    fn a_long_line_is_shown_through_a_window() {
        let document = Document::new("a.xml", "x".repeat(100_000));
        let (line, carets) = Place::new(&document, 50_000..90_000).excerpt().unwrap();
        assert!(line.chars().count() < 170 && carets.len() < 170);
    }
}
