//! Walking through a document: into its outer elements, and taking the inner ones whole.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use ordinate_report::{Document, Error, Place, Result, quoted};
use quick_xml::Reader;
use quick_xml::errors::IllFormedError;
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesStart, Event};

use super::element::{Element, Node, Tree, damaged};
use super::entities::character;

const MAX_DEPTH: usize = 100;
/// The most elements and attributes in one note, direction or list of parts.
const MAX_TREE_ITEMS: usize = 1_000_000;
/// How far into a file its root element is looked for.
const MAX_PROLOG_BYTES: usize = 1 << 16;

pub(crate) struct Xml<'a> {
    reader: Reader<&'a [u8]>,
    text: &'a str,
    tree: Tree<'a>,
    /// The names of the elements that have started and not ended.
    open: Vec<&'a str>,
}

impl<'a> Xml<'a> {
    pub(crate) fn new(document: &'a Arc<Document>) -> Self {
        let mut reader = Reader::from_str(document.text());
        reader.config_mut().expand_empty_elements = true;
        let tree = Tree { document, nodes: Vec::new(), attributes: Vec::new() };
        Self { reader, text: document.text(), tree, open: Vec::new() }
    }

    /// Enters the next child of the open element, and gives its start tag. With none left, it
    /// leaves that element.
    pub(crate) fn next_child(&mut self) -> Result<Option<Element<'_>>> {
        self.tree.nodes.clear();
        self.tree.attributes.clear();
        loop {
            match self.event()? {
                (Event::Start(tag), span) => break self.start(&tag, span)?,
                (Event::End(_) | Event::Eof, _) => return Ok(None),
                _ => {}
            }
        }
        Ok(Some(Element { tree: &self.tree, index: 0 }))
    }

    /// Reads to the end of the child that was just entered, and gives all of it.
    pub(crate) fn finish(&mut self) -> Result<Element<'_>> {
        let (mut path, mut depth) = ([0; MAX_DEPTH + 1], 0);
        loop {
            let (event, span) = self.event()?;
            let count = self.tree.nodes.len();
            let node = &mut self.tree.nodes[path[depth]];
            let text = match event {
                Event::Start(tag) => {
                    self.start(&tag, span)?;
                    depth += 1;
                    path[depth] = count;
                    continue;
                }
                Event::End(_) | Event::Eof => {
                    node.after = count;
                    let Some(outer) = depth.checked_sub(1) else { break };
                    depth = outer;
                    continue;
                }
                _ if path[depth] + 1 < count => continue,
                Event::Text(_) => Cow::Borrowed(&self.text[span]),
                Event::CData(data) => String::from_utf8_lossy(&data).into_owned().into(),
                Event::GeneralRef(name) => match str::from_utf8(&name).ok().and_then(character) {
                    Some(character) => character.to_string().into(),
                    None => {
                        let message =
                            format!("{} is no character", quoted(&self.text[span.clone()]));
                        return Err(self.at(damaged(message), span));
                    }
                },
                _ => continue,
            };
            node.text += text;
        }
        Ok(Element { tree: &self.tree, index: 0 })
    }

    /// Passes over the rest of the open element.
    pub(crate) fn skip(&mut self) -> Result<()> {
        let depth = self.open.len();
        while self.open.len() >= depth.max(1) {
            self.event()?;
        }
        Ok(())
    }

    fn position(&self) -> usize {
        self.reader.buffer_position() as usize
    }

    #[inline]
    fn event(&mut self) -> Result<(Event<'a>, Range<usize>)> {
        let start = self.position();
        let event = self.reader.read_event().map_err(|cause| self.malformed(&cause))?;
        let span = start..self.position();
        match &event {
            Event::Start(_) if self.open.len() == MAX_DEPTH => {
                let message = format!("elements lie more than {MAX_DEPTH} deep");
                return Err(self.at(Error::limit(message).help("export the file again"), span));
            }
            Event::Start(tag) => self.open.push(&self.text[start + 1..][..tag.name().0.len()]),
            Event::End(_) => drop(self.open.pop()),
            Event::Eof if !self.open.is_empty() => {
                let name = quoted(format_args!("<{}>", self.open[self.open.len() - 1]));
                let error = Error::new(format!("the file ends inside {name}"));
                let end = self.text.trim_end().len();
                return Err(
                    self.at(error.help("it was cut short; copy or export it again"), end..end)
                );
            }
            _ => {}
        }
        Ok((event, span))
    }

    /// Adds the element that has just been opened to the tree.
    #[inline]
    fn start(&mut self, tag: &BytesStart, span: Range<usize>) -> Result<()> {
        let (content, name) =
            (&self.text[span.start + 1..][..tag.len()], self.open[self.open.len() - 1]);
        let first = self.tree.attributes.len();
        if content.len() > name.len() {
            for attribute in
                Attributes::new(content, name.len()).with_checks(false).take(MAX_TREE_ITEMS)
            {
                let Some(attribute) = attribute.ok().and_then(|it| match it.value {
                    Cow::Borrowed(value) => {
                        str::from_utf8(it.key.0).ok().zip(str::from_utf8(value).ok())
                    }
                    Cow::Owned(_) => None,
                }) else {
                    let message = "an attribute here is not written as `name=\"value\"`";
                    return Err(self.at(damaged(message), span));
                };
                self.tree.attributes.push(attribute);
            }
        }
        let (after, attributes) = (self.tree.nodes.len() + 1, first..self.tree.attributes.len());
        if after + attributes.end > MAX_TREE_ITEMS {
            let message =
                format!("an element holds more than {MAX_TREE_ITEMS} others and attributes");
            return Err(self.at(Error::limit(message).help("export the file again"), span));
        }
        self.tree.nodes.push(Node { name, tag: span, attributes, text: Cow::Borrowed(""), after });
        Ok(())
    }

    #[cold]
    fn malformed(&self, cause: &quick_xml::Error) -> Error {
        use quick_xml::Error::{IllFormed, Syntax};
        let tag = |name: &str| quoted(format_args!("</{name}>"));
        let message = match cause {
            IllFormed(IllFormedError::MismatchedEndTag { expected, found }) => {
                format!("{} is here, but {} was expected", tag(found), tag(expected))
            }
            IllFormed(IllFormedError::UnmatchedEndTag(name)) => {
                format!("{} ends nothing", tag(name))
            }
            IllFormed(IllFormedError::UnclosedReference) => "a `&` must be written `&amp;`".into(),
            Syntax(cause) => format!("this is not well-formed XML: {cause}"),
            _ => "this is not well-formed XML".into(),
        };
        let at = self.reader.error_position() as usize;
        self.at(damaged(message), at..at + 1)
    }

    fn at(&self, error: Error, span: Range<usize>) -> Error {
        error.at(&Place::new(self.tree.document, span))
    }
}

/// The name of the first element, in a file of any encoding.
pub fn root_name(bytes: &[u8]) -> Option<String> {
    // Without its zeros and its marks, markup in UTF-16 is ASCII.
    let head = bytes.iter().take(MAX_PROLOG_BYTES).copied().filter(|byte| (1..128).contains(byte));
    let head: Vec<u8> = head.collect();
    let mut reader = Reader::from_reader(&head[..]);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => {
                return String::from_utf8(tag.name().0.into()).ok();
            }
            Event::Text(text) if !text.trim_ascii().is_empty() => return None,
            Event::Eof => return None,
            _ => {}
        }
    }
}
