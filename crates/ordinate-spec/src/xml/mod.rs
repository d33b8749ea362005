//! XML as a tree whose every part knows its place in the file.

mod decode;
mod parse;
mod tag;
mod text;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use ordinate_report::{Document, Place};

pub(crate) use decode::decode;
pub(crate) use parse::{parse, tag};
pub(crate) use text::Escaped;

/// Bytes of the text, or places in a list. The limits on a spec keep both within 32 bits.
#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: u32,
    end: u32,
}

impl Span {
    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }
}

/// The elements of a document, in the order of their start tags. It has at least the root.
#[derive(Debug)]
pub(crate) struct Tree {
    document: Arc<Document>,
    elements: Vec<StoredElement>,
    attributes: Vec<StoredAttribute>,
    /// Each text that follows a comment in an element, by that element's index.
    later_texts: BTreeMap<usize, Vec<Span>>,
}

#[derive(Debug)]
struct StoredElement {
    tag: Span,
    name_end: u32,
    attributes: Span,
    /// The index after that of its last descendant.
    after: u32,
    /// The first text that it holds, other than space; empty if there is none.
    text: Span,
}

#[derive(Debug)]
struct StoredAttribute {
    name: Span,
    value: Span,
}

impl Tree {
    pub(crate) fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }

    /// How many elements and attributes it has.
    pub(crate) fn size(&self) -> [usize; 2] {
        [self.elements.len(), self.attributes.len()]
    }

    fn text(&self, span: Span) -> &str {
        &self.document.text()[span.range()]
    }

    fn place(&self, span: Span) -> Place {
        Place::new(&self.document, span.range())
    }
}

/// One element of a [`Tree`].
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    tree: &'a Tree,
    index: usize,
}

impl<'a> Node<'a> {
    fn stored(self) -> &'a StoredElement {
        &self.tree.elements[self.index]
    }

    fn name_span(self) -> Span {
        Span { start: self.stored().tag.start + 1, end: self.stored().name_end }
    }

    /// Its name, in the letter case that it was written in.
    pub(crate) fn name(self) -> &'a str {
        self.tree.text(self.name_span())
    }

    /// Whether it has this name in any letter case.
    pub(crate) fn is(self, name: &str) -> bool {
        self.name().eq_ignore_ascii_case(name)
    }

    /// Its whole start tag.
    pub(crate) fn place(self) -> Place {
        self.tree.place(self.stored().tag)
    }

    pub(crate) fn name_place(self) -> Place {
        self.tree.place(self.name_span())
    }

    pub(crate) fn attributes(self) -> impl Iterator<Item = Attribute<'a>> {
        let stored = &self.tree.attributes[self.stored().attributes.range()];
        stored.iter().map(move |stored| Attribute { tree: self.tree, stored })
    }

    /// The attribute with this name in any letter case.
    pub(crate) fn attribute(self, name: &str) -> Option<Attribute<'a>> {
        self.attributes().find(|attribute| {
            attribute.stored.name.range().len() == name.len()
                && attribute.name().eq_ignore_ascii_case(name)
        })
    }

    /// What the attribute with this name says.
    pub(crate) fn get(self, name: &str) -> Option<Cow<'a, str>> {
        self.attribute(name).map(Attribute::value)
    }

    pub(crate) fn has(self, name: &str) -> bool {
        self.attribute(name).is_some()
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Node<'a>> {
        let within = move |index: usize| {
            (index < self.stored().after as usize).then_some(Node { tree: self.tree, index })
        };
        std::iter::successors(within(self.index + 1), move |node| {
            within(node.stored().after as usize)
        })
    }

    /// Itself, and all that it holds at any depth.
    pub(crate) fn subtree(self) -> impl Iterator<Item = Node<'a>> {
        (self.index..self.stored().after as usize).map(move |index| Node { tree: self.tree, index })
    }

    /// The first text between its tags, other than space.
    pub(crate) fn text(self) -> Option<(&'a str, Place)> {
        let span = self.stored().text;
        (span.start < span.end).then(|| (self.tree.text(span), self.tree.place(span)))
    }

    /// Each text between its tags, with what its references stand for.
    pub(crate) fn texts(self) -> impl Iterator<Item = (Cow<'a, str>, Place)> {
        let later = self.tree.later_texts.get(&self.index).into_iter().flatten().copied();
        let spans =
            std::iter::once(self.stored().text).chain(later).filter(|span| span.start < span.end);
        spans.map(move |span| (text::unescaped(self.tree.text(span)), self.tree.place(span)))
    }
}

/// One attribute of a [`Node`].
#[derive(Clone, Copy)]
pub(crate) struct Attribute<'a> {
    tree: &'a Tree,
    stored: &'a StoredAttribute,
}

impl<'a> Attribute<'a> {
    pub(crate) fn name(self) -> &'a str {
        self.tree.text(self.stored.name)
    }

    pub(crate) fn value(self) -> Cow<'a, str> {
        text::unescaped(self.tree.text(self.stored.value))
    }

    pub(crate) fn name_place(self) -> Place {
        self.tree.place(self.stored.name)
    }

    pub(crate) fn value_place(self) -> Place {
        self.tree.place(self.stored.value)
    }
}
