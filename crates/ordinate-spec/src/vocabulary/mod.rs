//! The one description of each element, which serves the reader, the schema and the suggestions.

mod form;
mod music;
mod rules;
mod sources;
mod structure;

use std::collections::BTreeMap;
use std::sync::LazyLock;

pub use sources::{SourceHelp, sources};

/// The version of the format that this release reads and writes.
pub(crate) const VERSION: u64 = 1;

/// What an attribute's text must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    Flag,
    /// A flag, or a source of them.
    Switch,
    Keyword(&'static [&'static str]),
    Version,
    Seed,
    Whole,
    /// A whole number, `forever` or `@name`.
    Count,
    /// An exact number that counts no bars.
    Fraction,
    Position,
    Length,
    /// A length, a cell of them, or `@name`.
    Step,
    /// A decimal, a ratio, a pitch, a dynamic or `@name`.
    Number,
    Pitch,
    /// A number, or a group of them.
    Chord,
    Velocity,
    List,
    Meter,
    Curve,
    Articulation,
    Clef,
    Controller,
    Instrument,
}

/// What happens where an attribute is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    Required,
    Optional,
    Default(&'static str),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Attribute {
    pub(crate) name: &'static str,
    pub(crate) kind: Kind,
    pub(crate) need: Need,
    pub(crate) help: &'static str,
}

const fn required(name: &'static str, kind: Kind, help: &'static str) -> Attribute {
    Attribute { name, kind, need: Need::Required, help }
}

const fn optional(name: &'static str, kind: Kind, help: &'static str) -> Attribute {
    Attribute { name, kind, need: Need::Optional, help }
}

const fn usually(
    name: &'static str,
    kind: Kind,
    value: &'static str,
    help: &'static str,
) -> Attribute {
    Attribute { name, kind, need: Need::Default(value), help }
}

/// The elements that may stand in one another's places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// One that its parents ask for by name.
    Structure,
    Definition,
    Music,
    Parameter,
    Rule,
    Driver,
    /// A transform or a selector.
    Source,
}

/// What an element may hold.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Child {
    Named(&'static str),
    Any(Role),
}

/// An [`Element`] as the tables give it, with attributes in groups that others share.
struct Description {
    name: &'static str,
    role: Role,
    help: &'static str,
    attributes: &'static [&'static [Attribute]],
    holds: &'static [Child],
}

#[derive(Debug)]
pub(crate) struct Element {
    pub(crate) name: &'static str,
    pub(crate) role: Role,
    pub(crate) help: &'static str,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) holds: Vec<Child>,
}

impl Element {
    /// The attribute with this name in any letter case.
    pub(crate) fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name.eq_ignore_ascii_case(name))
    }

    /// Whether text may stand between its tags.
    pub(crate) fn holds_text(&self) -> bool {
        self.name == "notes"
    }

    pub(crate) fn may_hold(&self, other: &Element) -> bool {
        self.holds.iter().any(|child| match *child {
            Child::Named(name) => name == other.name,
            Child::Any(role) => role == other.role,
        })
    }

    /// The elements that it may hold.
    pub(crate) fn children(&self) -> impl Iterator<Item = &'static Element> {
        elements().iter().filter(|other| self.may_hold(other))
    }

    /// The elements that may hold it.
    pub(crate) fn parents(&self) -> impl Iterator<Item = &'static Element> {
        elements().iter().filter(|other| other.may_hold(self))
    }
}

/// Every element.
pub(crate) fn elements() -> &'static [Element] {
    static ALL: LazyLock<Vec<Element>> = LazyLock::new(|| {
        let tables = [
            structure::ELEMENTS,
            form::ELEMENTS,
            music::ELEMENTS,
            rules::ELEMENTS,
            sources::OF_PIECES,
        ];
        let described = tables.into_iter().flatten().map(|element| Element {
            name: element.name,
            role: element.role,
            help: element.help,
            attributes: element
                .attributes
                .concat()
                .into_iter()
                .chain(music::parameters_of(element.name))
                .collect(),
            holds: element.holds.to_vec(),
        });
        described.chain(music::parameters()).chain(sources::elements()).collect()
    });
    &ALL
}

/// The element with this name in any letter case.
pub(crate) fn element(name: &str) -> Option<&'static Element> {
    static BY_NAME: LazyLock<BTreeMap<&str, &Element>> =
        LazyLock::new(|| elements().iter().map(|element| (element.name, element)).collect());
    BY_NAME.get(name).or_else(|| BY_NAME.get(name.to_ascii_lowercase().as_str())).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_unique_and_each_element_has_a_place() {
        for described in elements() {
            let name = described.name;
            assert!(std::ptr::eq(element(name).unwrap(), described), "{name} is described twice");
            assert_eq!(described.parents().next().is_none(), name == "score", "{name}");
            for attribute in &described.attributes {
                assert!(std::ptr::eq(described.attribute(attribute.name).unwrap(), attribute));
            }
        }
    }
}
