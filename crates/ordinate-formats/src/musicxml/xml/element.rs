//! One element and all that it holds.

use std::borrow::Cow;
use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;

use ordinate_report::{Document, Error, Place, Result, quoted};

use super::entities::unescaped;

/// Elements in the order of their start tags.
pub(super) struct Tree<'a> {
    pub(super) document: &'a Arc<Document>,
    pub(super) nodes: Vec<Node<'a>>,
    pub(super) attributes: Vec<(&'a str, &'a str)>,
}

pub(super) struct Node<'a> {
    pub(super) name: &'a str,
    /// Where its start tag lies in the document.
    pub(super) tag: Range<usize>,
    pub(super) attributes: Range<usize>,
    /// What it says before any child.
    pub(super) text: Cow<'a, str>,
    /// The index after that of its last descendant.
    pub(super) after: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Element<'t> {
    pub(super) tree: &'t Tree<'t>,
    pub(super) index: usize,
}

impl<'t> Element<'t> {
    fn node(self) -> &'t Node<'t> {
        &self.tree.nodes[self.index]
    }

    pub(crate) fn name(self) -> &'t str {
        self.node().name
    }

    /// Its text, without the space around that.
    pub(crate) fn text(self) -> &'t str {
        self.node().text.trim_ascii()
    }

    /// Its text with all its space, which may part it from the next element's.
    pub(crate) fn raw_text(self) -> &'t str {
        &self.node().text
    }

    /// The value of an attribute that holds a keyword, a number or an id.
    pub(crate) fn get(self, name: &str) -> Option<&'t str> {
        let attributes = &self.tree.attributes[self.node().attributes.clone()];
        attributes.iter().find(|it| it.0 == name).map(|it| it.1.trim_ascii())
    }

    /// The value of an attribute that holds any text.
    pub(crate) fn words(self, name: &str) -> Option<String> {
        self.get(name).map(unescaped)
    }

    pub(crate) fn is_yes(self, attribute: &str) -> bool {
        self.get(attribute) == Some("yes")
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Self> + Clone {
        let within = move |index| (index < self.node().after).then_some(Self { index, ..self });
        std::iter::successors(within(self.index + 1), move |child| within(child.node().after))
    }

    pub(crate) fn all(self, name: &'static str) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.name() == name)
    }

    pub(crate) fn child(self, name: &'static str) -> Option<Self> {
        self.all(name).next()
    }

    /// The text of a child, unless that is missing or empty.
    pub(crate) fn text_of(self, child: &'static str) -> Option<&'t str> {
        self.child(child).map(Self::text).filter(|text| !text.is_empty())
    }

    /// The number in a child that can be done without.
    pub(crate) fn number_of<T: FromStr>(self, child: &'static str) -> Option<T> {
        self.text_of(child)?.parse().ok()
    }

    /// A child that must be there.
    pub(crate) fn required(self, name: &'static str) -> Result<Self> {
        self.child(name).ok_or_else(|| self.fault(format!("`<{}>` has no `<{name}>`", self.name())))
    }

    /// Its text as `read` takes it, which must be what `wanted` describes.
    pub(crate) fn value<T>(self, wanted: &str, read: impl FnOnce(&str) -> Option<T>) -> Result<T> {
        read(self.text()).ok_or_else(|| {
            self.fault(format!("`<{}>` must be {wanted}, not {}", self.name(), quoted(self.text())))
        })
    }

    pub(crate) fn place(self) -> Place {
        Place::new(self.tree.document, self.node().tag.clone())
    }

    pub(crate) fn fault(self, message: impl Into<String>) -> Error {
        damaged(message).at(&self.place())
    }
}

pub(super) fn damaged(message: impl Into<String>) -> Error {
    Error::new(message).help("the file is damaged; fix this line, or export it again")
}
