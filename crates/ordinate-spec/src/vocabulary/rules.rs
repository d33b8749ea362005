//! The rules that restrict a generator's pitches.

use super::Kind::*;
use super::{Attribute, Child, Description, Role, optional, required, usually};

const REACH: &[Attribute] = &[
    optional("from", Position, "Where it begins to apply."),
    optional("to", Position, "Where it stops applying."),
    optional("weight", Number, "Makes it a preference, at this cost for each note that breaks it."),
];
const WITH: Attribute = required("with", Text, "The other voice's name.");
const PERFECT: Attribute =
    usually("intervals", List, "0 7", "The intervals, in semitones modulo 12.");
const ONE_OF: Attribute = required("pitch", List, "The pitches allowed.");

const fn rule(
    name: &'static str,
    help: &'static str,
    attributes: &'static [&'static [Attribute]],
) -> Description {
    Description { name, role: Role::Rule, help, attributes, holds: &[] }
}

pub(super) const ELEMENTS: &[Description] = &[
    Description {
        name: "rules",
        role: Role::Structure,
        help: "Rules that the generator's pitches must meet, or should.",
        attributes: &[],
        holds: &[Child::Any(Role::Rule)],
    },
    rule(
        "range",
        "The pitch is in range.",
        &[
            &[
                optional("min", Number, "The lowest pitch."),
                optional("max", Number, "The highest pitch."),
            ],
            REACH,
        ],
    ),
    rule(
        "leap",
        "The distance from the pitch before is small, or listed.",
        &[
            &[
                optional("max", Number, "The largest distance, in semitones."),
                optional("allow", List, "Distances that are allowed besides."),
            ],
            REACH,
        ],
    ),
    rule(
        "fresh",
        "The pitch differs from those just before it.",
        &[&[usually("last", Number, "1", "How many pitches it must differ from.")], REACH],
    ),
    rule("start", "The first note is one of the listed pitches.", &[&[ONE_OF], REACH]),
    rule("end", "The last note is one of the listed pitches.", &[&[ONE_OF], REACH]),
    rule(
        "intervals",
        "The distance from each sounding note of another voice is listed.",
        &[
            &[WITH, required("allow", List, "The distances allowed, in semitones modulo 12.")],
            REACH,
        ],
    ),
    rule("above", "The pitch does not go below another voice.", &[&[WITH], REACH]),
    rule("below", "The pitch does not go above another voice.", &[&[WITH], REACH]),
    rule(
        "no-parallels",
        "Two voices do not both move from one of these intervals to the same one.",
        &[&[WITH, PERFECT], REACH],
    ),
    rule(
        "no-direct",
        "Two voices do not reach one of these intervals by moving the same way.",
        &[&[WITH, PERFECT], REACH],
    ),
];
