//! From text to a tree, with the checks that the pull reader leaves to its caller.

use std::ops::Range;
use std::sync::Arc;

use ordinate_report::{Document, Error, Place, Result, quoted};
use quick_xml::errors::SyntaxError;
use quick_xml::events::Event;

use super::tag::TagReader;
use super::text::{is_forbidden, is_space, reference};
use super::{Node, StoredElement, Tree};
use crate::limits::{DEEPEST_ELEMENT, MOST_ATTRIBUTES, MOST_ELEMENTS, MOST_MISTAKES};

/// The roots of documents that are mistaken for specs, and what they are.
const OTHER_ROOTS: [(&str, &str); 5] = [
    ("score-partwise", "MusicXML"),
    ("score-timewise", "MusicXML"),
    ("opus", "MusicXML"),
    ("museScore", "a MuseScore file"),
    ("mei", "MEI notation"),
];

/// The tree of `document`, and the slips in it that did not hide what was meant.
pub(crate) fn parse(document: Arc<Document>) -> Result<(Tree, Vec<Error>)> {
    let (elements, attributes, later_texts) = Default::default();
    let tree = Tree { document: Arc::clone(&document), elements, attributes, later_texts };
    let mut parser = Parser { tree, open: Vec::new(), mistakes: Vec::new(), stray: None };
    match parser.run(document.text()) {
        Ok(()) => Ok((parser.tree, parser.mistakes)),
        Err(last) => {
            parser.mistakes.push(last.clone());
            Err(Error::gather(parser.mistakes).err().unwrap_or(last))
        }
    }
}

struct Parser {
    tree: Tree,
    /// The elements that have begun and not ended, outermost first.
    open: Vec<usize>,
    mistakes: Vec<Error>,
    /// The first text outside the root.
    stray: Option<Range<usize>>,
}

impl Parser {
    fn run(&mut self, text: &str) -> Result<()> {
        self.check_characters(text)?;
        let mut reader = quick_xml::Reader::from_str(text);
        let config = reader.config_mut();
        (config.check_end_names, config.allow_unmatched_ends) = (false, true);
        config.allow_dangling_amp = true;
        let mut start = 0;
        while self.mistakes.len() < MOST_MISTAKES {
            let event = reader.read_event().map_err(|cause| self.broken(text, start, &cause))?;
            // The reader may have passed the `<` that ends a text.
            let end = match &event {
                Event::Text(piece) => start + piece.len(),
                _ => reader.buffer_position() as usize,
            };
            match event {
                Event::Start(_) => {
                    self.begin(start..end)?;
                    self.open.push(self.tree.elements.len() - 1);
                }
                Event::Empty(_) => self.begin(start..end)?,
                Event::End(_) => self.end(text, start..end)?,
                Event::GeneralRef(_)
                    if reference(&text[start..]).is_some_and(|r| is_space(r.0)) => {}
                Event::Text(_) | Event::GeneralRef(_) => self.text(text, start..end),
                Event::CData(_) => self.text(text, start + "<![CDATA[".len()..end - "]]>".len()),
                Event::DocType(_) => self.check_doctype(text, start..end)?,
                // A comment that is left open runs on to the end of the next, over all between.
                Event::Comment(_) if text[start + 1..end].contains("<!--") => {
                    return Err(Error::new("this comment has not ended where another begins")
                        .help("end it with `-->`; a comment cannot hold another")
                        .at(&self.place(start..start + "<!--".len())));
                }
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) => {}
                Event::Eof => return self.finish(text),
            }
            start = end;
        }
        Err(Error::already_reported())
    }

    fn check_characters(&self, text: &str) -> Result<()> {
        let Some((at, found)) = text.match_indices(is_forbidden).next() else { return Ok(()) };
        let code = found.chars().next().map_or(0, u32::from);
        Err(Error::new(format!("XML cannot hold the control character U+{code:04X}"))
            .help("remove it; a spec is plain text")
            .at(&self.place(at..at + found.len())))
    }

    /// Refuses the declarations that would change what the document says.
    fn check_doctype(&self, text: &str, span: Range<usize>) -> Result<()> {
        let doctype = text[span.clone()].to_ascii_uppercase();
        for (keyword, what) in [("<!ENTITY", "the entity"), ("<!ATTLIST", "attributes for")] {
            let Some(at) = doctype.find(keyword).map(|at| span.start + at) else { continue };
            let mut words = text[at + keyword.len()..span.end].split_whitespace();
            let name = quoted(words.find(|word| *word != "%").unwrap_or_default());
            let error = format!("the DOCTYPE declares {what} {name}, which a spec may not do");
            return Err(Error::new(error)
                .help("write the value where it is used, or name it with `<source>` or `<phrase>`")
                .at(&self.place(at..at + keyword.len())));
        }
        Ok(())
    }

    fn tag_reader(&mut self, at: usize) -> TagReader<'_> {
        let Tree { document, attributes, .. } = &mut self.tree;
        TagReader { document, attributes, mistakes: &mut self.mistakes, at }
    }

    fn begin(&mut self, span: Range<usize>) -> Result<()> {
        let (first, index) = (self.tree.attributes.len(), self.tree.elements.len());
        let tag = self.tag_reader(span.start).read()?;
        if tag.end != span.end {
            // Only quotes that were just reported can make the two readers differ.
            return Err(Error::already_reported());
        }
        self.tree.elements.push(StoredElement {
            tag: span.into(),
            name_end: tag.name_end as u32,
            attributes: (first..self.tree.attributes.len()).into(),
            after: index as u32 + 1,
            text: Default::default(),
        });
        let node = self.node(index);
        self.check_position(node).map_err(|error| error.at(&node.name_place()))
    }

    fn check_position(&self, node: Node<'_>) -> Result<()> {
        if node.index == 0 {
            let Some((_, what)) = OTHER_ROOTS.iter().find(|(root, _)| node.is(root)) else {
                return Ok(());
            };
            Err(Error::new(format!("this is {what}, not a spec")).help(
                "a spec begins with `<score>`, and brings in MusicXML with `<musicxml file>`",
            ))
        } else if self.open.is_empty() {
            let root = self.tree.root();
            Err(Error::new(format!("{} comes after the end of {}", tag(node), tag(root))).help(
                format!(
                    "a file has one outermost element, and all else goes before its {}",
                    end_tag(root)
                ),
            ))
        } else if self.open.len() == DEEPEST_ELEMENT {
            Err(Error::new(format!("elements lie more than {DEEPEST_ELEMENT} deep"))
                .help("nest fewer, and end each element that holds nothing with `/>`"))
        } else if node.index == MOST_ELEMENTS || self.tree.attributes.len() > MOST_ATTRIBUTES {
            let most = format!("{MOST_ELEMENTS} elements or {MOST_ATTRIBUTES} attributes");
            Err(Error::new(format!("the spec has more than {most}"))
                .help("keep long runs of plain notes in a `<midi file>`"))
        } else {
            Ok(())
        }
    }

    fn end(&mut self, text: &str, span: Range<usize>) -> Result<()> {
        let name = text[span.start + 2..span.end - 1].trim_matches(is_space);
        let written = || quoted(format_args!("</{name}>"));
        let Some(index) = self.open.pop() else {
            let error = Error::new(format!("{} closes nothing", written()));
            return Err(error.help("remove it, or the `/` of the start tag").at(&self.place(span)));
        };
        let node = self.node(index);
        if node.is(name) {
            self.tree.elements[index].after = self.tree.elements.len() as u32;
            return Ok(());
        }
        let place = self.place(span);
        if self.open.iter().any(|&outer| self.node(outer).is(name)) {
            return Err(never_closed(node, &format!("{} on line {}", written(), place.line())));
        }
        let line = node.place().line();
        let help = match node_before(&self.tree, index).filter(|last| last.is(name)) {
            Some(last) => format!("{} has already ended: remove this, or its `/`", tag(last)),
            None => format!("write {}", end_tag(node)),
        };
        let error = format!("{} does not match the {} on line {line}", written(), tag(node));
        Err(Error::new(error).help(help).at(&place))
    }

    fn text(&mut self, text: &str, span: Range<usize>) {
        let from_first = text[span.clone()].trim_start_matches(is_space);
        let start = span.end - from_first.len();
        let span = start..start + from_first.trim_end_matches(is_space).len();
        if span.is_empty() {
            return;
        }
        let Some(&index) = self.open.last() else {
            self.stray.get_or_insert(span);
            return;
        };
        let later = self.tree.later_texts.get_mut(&index).and_then(|spans| spans.last_mut());
        let last = later.unwrap_or(&mut self.tree.elements[index].text);
        if last.range().is_empty() {
            *last = span.into();
        } else if text[last.range().end..span.start].contains('<') {
            self.tree.later_texts.entry(index).or_default().push(span.into());
        } else {
            last.end = span.end as u32;
        }
    }

    fn finish(&mut self, text: &str) -> Result<()> {
        if let Some(&index) = self.open.last() {
            return Err(never_closed(self.node(index), "the end of the file"));
        }
        if self.tree.elements.is_empty() {
            let fault = match self.stray {
                Some(_) => "is not XML",
                None if text.trim().is_empty() => "is empty",
                None => "has no elements",
            };
            return Err(Error::new(format!("the text {fault}"))
                .help("a spec begins with `<score>`, and a source with a tag such as `<uniform`")
                .at(&self.place(self.stray.clone().unwrap_or_default())));
        }
        if let Some(span) = self.stray.take() {
            let (words, root) = (quoted(&text[span.clone()]), tag(self.tree.root()));
            let error = Error::new(format!("the text {words} lies outside {root}"))
                .help("remove it, or make it a comment: `<!-- … -->`");
            self.mistakes.push(error.at(&self.place(span)));
        }
        Ok(())
    }

    /// The error for markup at `start` that the pull reader gave up on.
    fn broken(&mut self, text: &str, start: usize, cause: &quick_xml::Error) -> Error {
        let rest = &text[start..];
        if rest.starts_with('<') && !rest[1..].starts_with(['/', '!', '?']) {
            let slips = self.mistakes.len();
            match self.tag_reader(start).read() {
                Err(error) => return error,
                Ok(_) if self.mistakes.len() > slips => return Error::already_reported(),
                Ok(_) => {}
            }
        }
        let error = match cause {
            quick_xml::Error::Syntax(
                SyntaxError::UnclosedComment | SyntaxError::InvalidBangMarkup,
            ) => Error::new("this comment does not begin and end as XML's do")
                .help("write `<!-- … -->`, with two plain hyphens at each end"),
            quick_xml::Error::Syntax(SyntaxError::UnclosedPIOrXmlDecl) => {
                Error::new("this declaration never ends").help("end it with `?>`")
            }
            _ => Error::new("this tag is incomplete").help("end it with `>`"),
        };
        error.at(&self.place(start..start + 2))
    }

    fn node(&self, index: usize) -> Node<'_> {
        Node { tree: &self.tree, index }
    }

    fn place(&self, span: Range<usize>) -> Place {
        Place::new(&self.tree.document, span)
    }
}

/// The last child so far of the open element `index`.
fn node_before(tree: &Tree, index: usize) -> Option<Node<'_>> {
    let next = |&child: &usize| {
        Some(tree.elements[child].after as usize).filter(|&next| next < tree.elements.len())
    };
    let first = Some(index + 1).filter(|&first| first < tree.elements.len());
    std::iter::successors(first, next).last().map(|index| Node { tree, index })
}

fn never_closed(node: Node<'_>, before: &str) -> Error {
    Error::new(format!("{} is never closed", tag(node)))
        .help(format!("end this tag with `/>`, or add {} before {before}", end_tag(node)))
        .at(&node.place())
}

/// An element's start tag, for a message.
pub(crate) fn tag(node: Node<'_>) -> String {
    quoted(format_args!("<{}>", node.name()))
}

fn end_tag(node: Node<'_>) -> String {
    quoted(format_args!("</{}>", node.name()))
}
