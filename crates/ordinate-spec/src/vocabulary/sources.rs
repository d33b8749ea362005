//! The catalogue of sources, seen as elements.

use ordinate_chance::catalogue::{self, ENTRIES, Family, Parameter};

use super::{
    Attribute, Child, Description, Element, Kind, Need, Role, optional, required, usually,
};

/// The sources that know of voices, files and pitches, which the catalogue does not.
pub(super) const OF_PIECES: &[Description] = &[
    Description {
        name: "follow",
        role: Role::Source,
        help: "The note that another voice last began.",
        attributes: &[&[
            required("voice", Kind::Text, "That voice's name."),
            usually(
                "parameter",
                Kind::Keyword(&["pitch", "velocity", "duration", "sounding", "silent"]),
                "pitch",
                "What it reads. `sounding` and `silent` give 1 or 0.",
            ),
            optional("delay", Kind::Length, "Reads the voice as it was this much earlier."),
        ]],
        holds: &[],
    },
    Description {
        name: "data",
        role: Role::Source,
        help: "One column of a CSV file. After the last row it starts again.",
        attributes: &[&[
            required("file", Kind::Text, "The file, relative to the spec."),
            usually("column", Kind::Text, "1", "Its heading, or its number from 1."),
        ]],
        holds: &[],
    },
    Description {
        name: "hertz",
        role: Role::Source,
        help: "The pitches of the frequencies that a source gives.",
        attributes: &[],
        holds: &[Child::Any(Role::Driver), Child::Any(Role::Source)],
    },
];

/// One source, as `ordinate list sources` shows it.
#[derive(Clone, Copy, Debug)]
pub struct SourceHelp {
    element: &'static Element,
    family: &'static str,
}

impl SourceHelp {
    /// Its element's name.
    pub fn name(self) -> &'static str {
        self.element.name
    }

    /// Its family, such as `driver`.
    pub fn family(self) -> &'static str {
        self.family
    }

    /// What it does, in one line.
    pub fn help(self) -> &'static str {
        self.element.help.trim_end_matches('.')
    }

    /// Its attributes, with the optional ones and their defaults in brackets: `min max [start=0.5]`.
    pub fn attributes(self) -> String {
        let one = |attribute: &Attribute| match attribute.need {
            Need::Required => attribute.name.to_owned(),
            Need::Optional => format!("[{}]", attribute.name),
            Need::Default(value) => format!("[{}={value}]", attribute.name),
        };
        self.element.attributes.iter().map(one).collect::<Vec<_>>().join(" ")
    }
}

/// Every source, family by family.
pub fn sources() -> impl Iterator<Item = SourceHelp> + Clone {
    let listed = ENTRIES.iter().map(|entry| (entry.name, entry.family.name()));
    let all = listed.chain(OF_PIECES.iter().map(|source| (source.name, "reader")));
    all.filter_map(|(name, family)| Some(SourceHelp { element: super::element(name)?, family }))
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
