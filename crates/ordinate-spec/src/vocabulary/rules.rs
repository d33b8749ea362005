//! The rules that restrict pitches.

use super::Kind::*;
use super::{Attribute, Child, Description, Role, optional, required, usually};

const REACH: &[Attribute] = &[
    optional("from", Position, "Where it begins to apply."),
    optional("to", Position, "Where it stops applying."),
    optional(
        "on",
        Step,
        "Judges only notes on multiples of this time, or the first of each chord of a harmony.",
    ),
    optional("weight", Number, "Makes it a preference, at this cost for each note that breaks it."),
];
const WITH: Attribute = required("with", Text, "The other voice's name.");
const PAIR: Attribute = optional(
    "with",
    Text,
    "The other voice's name. In a choir, the default is every pair of voices.",
);
const HARMONY: Attribute = required("scale", Text, "The harmony's `@name`.");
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
        help: "Rules and preferences for the pitches of a generator, a voice or a choir.",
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
        &[&[PAIR, PERFECT], REACH],
    ),
    rule(
        "no-direct",
        "Two voices do not reach one of these intervals by moving the same way.",
        &[&[PAIR, PERFECT], REACH],
    ),
    rule(
        "in",
        "The pitch belongs to a scale, or to the chord of a harmony.",
        &[&[required("scale", Text, "Such as `D dorian`, or `@name`.")], REACH],
    ),
    rule("ordered", "No voices of the choir cross.", &[REACH]),
    rule(
        "spacing",
        "Neighbouring voices of the choir stay close, except for the lowest two.",
        &[&[required("max", Number, "The largest distance, in semitones.")], REACH],
    ),
    rule(
        "complete",
        "At each new chord, the choir has every chord tone, with the bass lowest. The fifth may be left out.",
        &[&[HARMONY], REACH],
    ),
    rule(
        "resolve",
        "In the choir, leading notes and sevenths are not doubled, and they resolve.",
        &[&[HARMONY], REACH],
    ),
];
