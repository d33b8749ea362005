//! Music, and the parameters of a generator.

use ordinate_compose::{Parameter, ValueKind};

use super::Child::{Any, Named};
use super::Kind::*;
use super::structure::{SEED, SEGMENTS, SOURCE_OR_SEGMENTS};
use super::{Attribute, Description, Need, Role, optional, required, usually};

const PLACED: &[Attribute] = &[
    optional("at", Position, "Where it starts; where the one before it ended unless given."),
    optional("instrument", Instrument, "The sound of its notes alone."),
];
const STAFF: &[Attribute] = &[optional(
    "staff",
    Keyword(&["upper", "lower"]),
    "The staff of its notes, where the instrument has two.",
)];
const DURATION: Attribute = usually("duration", Step, "1/4", "Its length in whole notes.");

const TIMING: &[Attribute] = &[
    optional("unit", Length, "Multiplies each duration."),
    usually("grid", Length, "1/1920", "What computed onsets snap to; if given, all do."),
];

pub(super) const ELEMENTS: &[Description] = &[
    Description {
        name: "note",
        role: Role::Music,
        help: "One note or chord.",
        attributes: &[
            &[
                required(
                    "pitch",
                    Chord,
                    "Such as `C4`, `60.5`, `kick`, or the chord `[C4 E4 G4]`.",
                ),
                DURATION,
                optional(
                    "velocity",
                    Velocity,
                    "1 to 127, or `pppp` to `ffff`; the `<dynamics>` unless given.",
                ),
            ],
            PLACED,
        ],
        holds: &[],
    },
    Description {
        name: "rest",
        role: Role::Music,
        help: "Silence.",
        attributes: &[&[DURATION], PLACED, STAFF],
        holds: &[],
    },
    Description {
        name: "notes",
        role: Role::Music,
        help: "A line written as lists: one step for each pitch.",
        attributes: &[
            &[
                required("pitches", List, "Pitches, chords in brackets, and `rest`s."),
                usually("durations", List, "1/4", "Their lengths; the list cycles."),
                optional("velocities", List, "Their velocities; the list cycles."),
            ],
            PLACED,
        ],
        holds: &[],
    },
    Description {
        name: "play",
        role: Role::Music,
        help: "A phrase, transformed in the order of these attributes.",
        attributes: &[
            &[
                required("phrase", Text, "The phrase's `@name`."),
                optional("rotate", Step, "Brings each note this much earlier, round the phrase."),
                usually("reverse", Flag, "false", "Whether it plays backward."),
                optional("invert", Pitch, "The pitch to mirror it about."),
                optional("transpose", Number, "Semitones up, or down if negative."),
                optional("degrees", Number, "Steps of `scale` up, or down if negative."),
                optional("scale", Text, "The scale of `degrees`: `D dorian`, or `@name`."),
                usually("stretch", Fraction, "1", "Multiplies its times."),
                usually("repeat", Count, "1", "How many times it plays, or `forever`."),
                optional("length", Length, "Loops it, and cuts it to this length."),
                optional("end", Position, "Where it must finish, in place of `at`."),
                optional(
                    "lyrics",
                    Text,
                    "A syllable for each note in turn, through all its repeats.",
                ),
            ],
            PLACED,
            STAFF,
        ],
        holds: &[],
    },
    Description {
        name: "repeat",
        role: Role::Music,
        help: "Its music several times over, with generators drawing on.",
        attributes: &[
            &[required("times", Count, "How many times it plays, or `forever`.")],
            PLACED,
            STAFF,
        ],
        holds: &[Any(Role::Music)],
    },
    Description {
        name: "together",
        role: Role::Music,
        help: "All of its music from one start, until the longest ends.",
        attributes: &[PLACED, STAFF],
        holds: &[Any(Role::Music)],
    },
    Description {
        name: "midi",
        role: Role::Music,
        help: "The notes of a MIDI file.",
        attributes: &[
            &[
                required("file", Text, "The file, relative to the spec."),
                optional("track", Whole, "One of the tracks that hold notes, counted from 1."),
                optional("grid", Fraction, "What its times snap to."),
            ],
            PLACED,
            STAFF,
        ],
        holds: &[],
    },
    Description {
        name: "generate",
        role: Role::Music,
        help: "Draws steps until `length`, `count` or the score's `length` is reached.",
        attributes: &[
            &[
                optional("name", Text, "Names its streams, and lets others be `like` it."),
                optional("like", Text, "The `@name` of a generator to take all else from."),
                optional("length", Length, "The time to fill; the last step is cut to fit."),
                optional("count", Count, "How many steps to make."),
                optional(
                    "scale",
                    Text,
                    "Such as `D dorian` or `@name`; `none` leaves pitches unrounded.",
                ),
                usually(
                    "rests",
                    Keyword(&["draw", "skip"]),
                    "draw",
                    "With `skip`, the parameters wait for the next note while `strike` rests.",
                ),
                SEED,
            ],
            TIMING,
            PLACED,
        ],
        holds: &[Any(Role::Parameter), Named("rules")],
    },
];

/// The parameters that the element called `name` takes as attributes.
pub(super) fn parameters_of(name: &str) -> impl Iterator<Item = Attribute> {
    let takes = move |it: &&Parameter| {
        name == "generate" || it.is_of_all_notes() && ["note", "notes"].contains(&name)
    };
    Parameter::ALL.iter().filter(takes).map(|parameter| {
        let (kind, default, help) = parameter.description();
        let kind = match kind {
            ValueKind::Time => Step,
            ValueKind::Number => Number,
            ValueKind::Pitches => Chord,
            ValueKind::Velocity => Velocity,
            ValueKind::Articulation => Articulation,
            ValueKind::Flag => Switch,
            ValueKind::Text => Text,
        };
        Attribute {
            name: parameter.name(),
            kind,
            need: default.map_or(Need::Optional, Need::Default),
            help,
        }
    })
}

/// The children of `<generate>` that stand for its attributes.
pub(super) fn parameters() -> impl Iterator<Item = super::Element> {
    parameters_of("generate").map(|parameter| {
        let value =
            optional("value", parameter.kind, "A constant or `@name`, in place of a source.");
        let timing = if parameter.name == "duration" { TIMING } else { &[] };
        super::Element {
            name: parameter.name,
            role: Role::Parameter,
            help: parameter.help,
            attributes: [&[value], timing, SEGMENTS].concat(),
            holds: SOURCE_OR_SEGMENTS.to_vec(),
        }
    })
}
