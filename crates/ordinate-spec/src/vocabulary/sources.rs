//! The catalogue of sources, seen as elements.

use ordinate_chance::catalogue::{self, ENTRIES, Entry, Family, Parameter};

use super::{Attribute, Child, Element, Kind, Need, Role};

/// One source of the catalogue, as `ordinate list sources` shows it.
#[derive(Clone, Copy, Debug)]
pub struct SourceHelp(&'static Entry);

impl SourceHelp {
    /// Its element's name.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// Its family, such as `driver`.
    pub fn family(self) -> &'static str {
        self.0.family.name()
    }

    /// What it does, in one line.
    pub fn help(self) -> &'static str {
        self.0.help
    }

    /// Its attributes, with the optional ones and their defaults in brackets: `min max [start=0.5]`.
    pub fn attributes(self) -> String {
        let one = |attribute: Attribute| match attribute.need {
            Need::Required => attribute.name.to_owned(),
            Need::Optional => format!("[{}]", attribute.name),
            Need::Default(value) => format!("[{}={value}]", attribute.name),
        };
        self.0.parameters.iter().map(attribute).map(one).collect::<Vec<_>>().join(" ")
    }
}

/// Every source, family by family.
pub fn sources() -> impl Iterator<Item = SourceHelp> + Clone {
    ENTRIES.iter().map(SourceHelp)
}

pub(super) fn elements() -> impl Iterator<Item = Element> {
    ENTRIES.iter().flat_map(|entry| {
        // Any source can drive, if its values lie from 0 to 1: a product of two drivers, say.
        let holds_sources = entry.holds.driver || entry.holds.sources.1 > 0;
        let holds = [
            holds_sources.then_some(Child::Any(Role::Driver)),
            holds_sources.then_some(Child::Any(Role::Source)),
            entry.holds.item.map(|item| Child::Named(item.name)),
        ];
        let source = Element {
            name: entry.name,
            role: if entry.family == Family::Driver { Role::Driver } else { Role::Source },
            help: entry.help,
            attributes: entry.parameters.iter().map(attribute).collect(),
            holds: holds.into_iter().flatten().collect(),
        };
        let item = entry.holds.item.map(|item| Element {
            name: item.name,
            role: Role::Structure,
            help: item.help,
            attributes: item.parameters.iter().map(attribute).collect(),
            holds: Vec::new(),
        });
        std::iter::once(source).chain(item)
    })
}

fn attribute(parameter: &Parameter) -> Attribute {
    let kind = match parameter.kind {
        catalogue::Kind::Number => Kind::Number,
        catalogue::Kind::Whole => Kind::Whole,
        catalogue::Kind::Value => Kind::Chord,
        catalogue::Kind::Values | catalogue::Kind::Weights | catalogue::Kind::Wholes => Kind::List,
        catalogue::Kind::Keyword(words) => Kind::Keyword(words),
        catalogue::Kind::Flag => Kind::Flag,
        catalogue::Kind::Text | catalogue::Kind::Phrase => Kind::Text,
    };
    let need = match parameter.need {
        catalogue::Need::Required => Need::Required,
        catalogue::Need::Optional => Need::Optional,
        catalogue::Need::Default(value) => Need::Default(value),
    };
    Attribute { name: parameter.name, kind, need, help: parameter.help }
}
