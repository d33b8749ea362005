//! Music, and the parameters of a generator.

use super::Child::{Any, Named};
use super::Kind::*;
use super::structure::{SEED, SEGMENTS, SOURCE_OR_SEGMENTS};
use super::{Attribute, Description, Role, optional, required, usually};

const AT: Attribute =
    optional("at", Position, "Where it starts; where the one before it ended unless given.");
const PLACED: &[Attribute] =
    &[AT, optional("instrument", Instrument, "The sound of its notes alone.")];

const DURATION: Attribute = usually("duration", Step, "1/4", "Its length in whole notes.");
const VELOCITY: Attribute =
    optional("velocity", Velocity, "1 to 127, or `ppp` to `fff`; the `<dynamics>` unless given.");
const GATE: Attribute = usually("gate", Number, "1", "The share of the length that sounds.");
const GLIDE: Attribute = optional("glide", Number, "The semitones travelled by the release.");
const GLIDE_TO: Attribute = optional("glide-to", Chord, "The pitch reached by the release.");
const ARTICULATION: Attribute =
    usually("articulation", Articulation, "none", "Such as `staccato` or `accent`.");
const SLUR: Attribute = usually(
    "slur",
    Switch,
    "false",
    "Whether a note is joined to the next; on `<notes>`, `within` joins all but the last.",
);
const MANNER: &[Attribute] = &[GATE, GLIDE, GLIDE_TO, ARTICULATION, SLUR];

/// The parameters of `<generate>`. Each is an attribute of it, or a child of the same name.
const PARAMETERS: &[Attribute] = &[
    usually("duration", Step, "1/4", "The time to the next step."),
    optional("density", Number, "Steps in a whole note; `duration` then counts mean steps."),
    usually("pitch", Chord, "C4", "The step's pitch, or the nearest one of the `scale`."),
    optional("degree", Chord, "Steps of the `scale` from its root, in place of `pitch`."),
    VELOCITY,
    GATE,
    GLIDE,
    GLIDE_TO,
    ARTICULATION,
    SLUR,
    optional("sustain", Step, "The written length, where it differs from `duration`."),
    usually("strike", Number, "1", "The chance that the step sounds."),
    usually("chord", Number, "1", "How many different pitches the step draws."),
];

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
                VELOCITY,
            ],
            MANNER,
            PLACED,
        ],
        holds: &[],
    },
    Description {
        name: "rest",
        role: Role::Music,
        help: "Silence.",
        attributes: &[&[DURATION], PLACED],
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
            MANNER,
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
                usually("repeat", Whole, "1", "How many times it plays."),
                optional("length", Length, "Loops it, and cuts it to this length."),
                optional("end", Position, "Where it must finish, in place of `at`."),
            ],
            PLACED,
        ],
        holds: &[],
    },
    Description {
        name: "repeat",
        role: Role::Music,
        help: "Its music several times over, with generators drawing on.",
        attributes: &[&[required("times", Whole, "How many times it plays.")], PLACED],
        holds: &[Any(Role::Music)],
    },
    Description {
        name: "together",
        role: Role::Music,
        help: "All of its music from one start, until the longest ends.",
        attributes: &[PLACED],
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
                optional("count", Whole, "How many steps to make."),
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
            PARAMETERS,
            TIMING,
            PLACED,
        ],
        holds: &[Any(Role::Parameter), Named("rules")],
    },
];

/// The children of `<generate>` that stand for its attributes.
pub(super) fn parameters() -> impl Iterator<Item = super::Element> {
    PARAMETERS.iter().map(|parameter| {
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
