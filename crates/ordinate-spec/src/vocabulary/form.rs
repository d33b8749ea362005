//! Harmonies, sections and the form.

use super::Child::{Any, Named};
use super::Kind::*;
use super::structure::{CHORDS, NAME, STAFF};
use super::{Description, Role, optional, required, usually};

pub(super) const ELEMENTS: &[Description] = &[
    Description {
        name: "harmony",
        role: Role::Definition,
        help: "A chord for each moment, which any voice can follow: `chords`, a source or `<musicxml>`.",
        attributes: &[&[
            NAME,
            optional("chords", Text, "A chart, such as `Dm7 G7 | Cmaj7 | %`."),
            optional(
                "every",
                Step,
                "How long each chord lasts. For a source, the default is one bar.",
            ),
            optional(
                "key",
                Text,
                "The key of its Roman numerals. By default, the current `<key>`.",
            ),
            optional("length", Length, "How long new chords are drawn from its source."),
            optional("end", Text, "Its last chords, such as `V I`."),
            usually("loop", Flag, "false", "Whether it repeats. If not, the last chord holds."),
        ]],
        holds: &[Any(Role::Driver), Any(Role::Source), Named("musicxml")],
    },
    Description {
        name: "section",
        role: Role::Structure,
        help: "Named music for the whole ensemble, which the `<form>` plays.",
        attributes: &[&[
            NAME,
            optional(
                "length",
                Length,
                "How long it lasts. Its generators stop there, and longer notes are cut.",
            ),
        ]],
        holds: &[
            Named("part"),
            Named("tempo"),
            Named("meter"),
            Named("key"),
            Any(Role::Definition),
            Named("dynamics"),
        ],
    },
    Description {
        name: "part",
        role: Role::Structure,
        help: "What one voice plays in a section.",
        attributes: &[&[required("voice", Text, "The voice's name."), CHORDS], STAFF],
        holds: &[Any(Role::Music), Any(Role::Definition), Named("dynamics"), Named("rules")],
    },
    Description {
        name: "form",
        role: Role::Structure,
        help: "Plays sections in turn, from time 0.",
        attributes: &[],
        holds: &[Named("play"), Named("repeat"), Named("rest")],
    },
    Description {
        name: "include",
        role: Role::Structure,
        help: "Another spec's definitions, sections, voices and choirs, as if written here.",
        attributes: &[&[required("file", Text, "The file, relative to this one.")]],
        holds: &[],
    },
];
