//! An element, checked against its description.

use std::borrow::Cow;

use ordinate_report::{Error, Place, listed};

use super::{Reader, suggest};
use crate::vocabulary::{self, Element, Need};
use crate::xml::{Attribute, Node};

/// An element whose names have been checked.
pub(super) struct Tag<'a> {
    pub(super) node: Node<'a>,
    pub(super) element: &'static Element,
    /// Misspelled attributes, under the names that they are read as.
    guessed: Vec<(&'static str, Attribute<'a>)>,
}

impl<'a> Tag<'a> {
    pub(super) fn attribute(&self, name: &str) -> Option<Attribute<'a>> {
        debug_assert!(self.element.attribute(name).is_some(), "{name} is not described");
        let guess = || self.guessed.iter().find(|(meant, _)| *meant == name).map(|found| found.1);
        self.node.attribute(name).or_else(guess)
    }

    /// The names of its attributes, as they are read.
    pub(super) fn names(&self) -> impl Iterator<Item = &'a str> {
        self.node
            .attributes()
            .map(Attribute::name)
            .chain(self.guessed.iter().map(|(meant, _)| *meant))
    }

    pub(super) fn text(&self, name: &str) -> Option<Cow<'a, str>> {
        self.attribute(name).map(Attribute::value)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.attribute(name).is_some()
    }

    /// The whole start tag.
    pub(super) fn place(&self) -> Place {
        self.node.place()
    }

    /// The value of attribute `name`, or else the start tag.
    pub(super) fn place_of(&self, name: &str) -> Place {
        self.attribute(name).map_or_else(|| self.place(), Attribute::value_place)
    }
}

impl<'a> Reader<'a> {
    /// Checks a child of `parent`. One that cannot stand there is noted, and is not to be read,
    /// unless it is a plain misspelling of one that can.
    pub(super) fn child(&mut self, parent: &Tag<'a>, node: Node<'a>) -> Option<Tag<'a>> {
        if self.mistakes.is_full() {
            return None;
        }
        let known = vocabulary::element(node.name());
        let element = known.filter(|known| parent.element.may_hold(known)).or_else(|| {
            let (error, guess) = suggest::wrong_child(parent.element, node);
            self.mistakes.note(parent.node, error.at(&node.name_place()));
            guess
        });
        if element.is_none() {
            self.mistakes.skip(node);
        }
        Some(self.open(node, element?))
    }

    /// Checks the attributes and the text of `node`, which is read as `element`.
    pub(super) fn open(&mut self, node: Node<'a>, element: &'static Element) -> Tag<'a> {
        let tag = self.open_leniently(node, element);
        self.require(&tag, |wanted| wanted.need == Need::Required);
        tag
    }

    /// Notes it, with `help`, if an element that may stand only once `is_given` already.
    pub(super) fn first_of_its_kind(
        &mut self,
        tag: &Tag<'a>,
        is_given: &mut bool,
        help: &str,
    ) -> Option<()> {
        if !std::mem::replace(is_given, true) {
            return Some(());
        }
        let error = Error::new(format!("there is already a `<{}>` here", tag.element.name));
        self.mistakes.note(tag.node, error.help(help).at(&tag.node.name_place()));
        None
    }

    /// Notes it if `tag` lacks any of the attributes that are `needed` here.
    pub(super) fn require(
        &mut self,
        tag: &Tag<'a>,
        needed: impl Fn(&vocabulary::Attribute) -> bool,
    ) {
        let Tag { node, element, .. } = *tag;
        let missing: Vec<_> =
            element.attributes.iter().filter(|it| needed(it) && !tag.has(it.name)).collect();
        // Text in the element was most likely meant for the attribute, and its error says so.
        if let Some(first) = missing.first().filter(|_| node.text().is_none()) {
            let names = listed(missing.iter().map(|wanted| wanted.name), "and");
            let error = Error::new(format!("`<{}>` needs {names}", element.name));
            self.mistakes.note(node, error.help(suggest::add_attribute(first)));
        }
    }

    /// As [`open`](Self::open), but with no attribute required.
    pub(super) fn open_leniently(&mut self, node: Node<'a>, element: &'static Element) -> Tag<'a> {
        let mut tag = Tag { node, element, guessed: Vec::new() };
        for attribute in node.attributes() {
            if element.attribute(attribute.name()).is_none() && !belongs_to_xml(attribute) {
                let (error, guess) = suggest::wrong_attribute(element, node, attribute);
                self.mistakes.note(node, error.at(&attribute.name_place()));
                tag.guessed.extend(guess.map(|meant| (meant, attribute)));
            }
        }
        if let Some((text, place)) = node.text().filter(|_| !element.holds_text()) {
            self.mistakes.note(node, suggest::stray_text(element, node, text).at(&place));
        }
        if element.holds.is_empty() {
            // Each is refused, and nothing else would look at them.
            node.children().for_each(|child| drop(self.child(&tag, child)));
        }
        tag
    }
}

/// Whether it speaks to XML tools, as `xml:lang` and `xsi:noNamespaceSchemaLocation` do.
pub(super) fn belongs_to_xml(attribute: Attribute<'_>) -> bool {
    let name = attribute.name().to_ascii_lowercase();
    match name.split_once(':') {
        Some((prefix, local)) => {
            ["xml", "xmlns", "xsi"].contains(&prefix) || local.ends_with("schemalocation")
        }
        None => name == "xmlns" && attribute.value().is_empty(),
    }
}
