//! Music, and the parameters of a generator.

use ordinate_compose::{Parameter, ValueKind};

use super::Child::{Any, Named};
use super::Kind::*;
use super::structure::{SEED, SEGMENTS, SOURCE_OR_SEGMENTS, STAFF};
use super::{Attribute, Description, Need, Role, optional, required, usually};

const PLACED: &[Attribute] = &[
    optional("at", Position, "Where it starts. By default, where the music before it ended."),
    optional("instrument", Instrument, "An instrument for these notes only."),
];
const DURATION: Attribute = usually("duration", Step, "1/4", "Its length in whole notes.");

const TIMING: &[Attribute] = &[
    optional("unit", Length, "Multiplies each duration."),
    usually(
        "grid",
        Length,
        "1/1920",
        "Computed onsets are rounded to a multiple of this. If you give it, all onsets are.",
    ),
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
                    "1 to 127, or `pppp` to `ffff`. By default, the voice's `<dynamics>`.",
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
        help: "A line typed as text, such as `C4:1/4 D E:1/2 |`, or written as lists.",
        attributes: &[
            &[
                optional("pitches", List, "Pitches, chords in brackets, and `rest`s."),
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
        help: "Plays a phrase, with changes in the order of these attributes. In the `<form>`, plays a section.",
        attributes: &[
            &[
                optional("phrase", Text, "The phrase's `@name`."),
                optional("section", Text, "The section's `@name`."),
                optional("bar", Number, "Plays only this bar of the phrase, counted from 1."),
                optional(
                    "rotate",
                    Step,
                    "Moves each note this much earlier. Notes from the start go to the end.",
                ),
                usually("reverse", Switch, "false", "Whether it plays backward."),
                optional("invert", Number, "The pitch to invert it around, or `none`."),
                optional("transpose", Number, "Semitones up, or down if negative."),
                optional("degrees", Number, "Steps of `scale` up, or down if negative."),
                optional(
                    "scale",
                    Text,
                    "The scale of `degrees` and `into`: `D dorian`, or `@name`.",
                ),
                usually("stretch", Step, "1", "Multiplies its times."),
                optional(
                    "into",
                    Text,
                    "Moves each note to the same degree of this scale or harmony.",
                ),
                usually("repeat", Count, "1", "How many times it plays, or `forever`."),
                optional("length", Step, "Loops it, and cuts it to this length."),
                optional("end", Position, "Where it must finish, in place of `at`."),
                optional(
                    "lyrics",
                    Text,
                    "A syllable for each note in turn, through all its repeats.",
                ),
                optional("dynamics", Velocity, "Takes the place of the section's dynamics."),
                usually(
                    "vary",
                    Flag,
                    "false",
                    "Whether the section gets new random notes this time.",
                ),
                optional(
                    "without",
                    Text,
                    "Voices to leave out of the section, separated by commas.",
                ),
                optional("marker", Text, "The section's rehearsal mark. By default, its name."),
            ],
            PLACED,
            STAFF,
        ],
        holds: &[],
    },
    Description {
        name: "repeat",
        role: Role::Music,
        help: "Plays its music several times. Generators in it give new notes each time.",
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
        help: "Starts all the music in it at the same time, and lasts until the longest ends.",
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
                optional("grid", Fraction, "Rounds its times to a multiple of this."),
            ],
            PLACED,
            STAFF,
        ],
        holds: &[],
    },
    Description {
        name: "musicxml",
        role: Role::Music,
        help: "The notes of a MusicXML file; in a `<harmony>`, its chords.",
        attributes: &[
            &[
                required("file", Text, "The file, relative to the spec."),
                optional("part", Text, "One of its parts, by name or by number from 1."),
            ],
            PLACED,
            STAFF,
        ],
        holds: &[],
    },
    Description {
        name: "generate",
        role: Role::Music,
        help: "Makes notes one step at a time, until `length`, `count` or the score's `length` is reached.",
        attributes: &[
            &[
                optional(
                    "name",
                    Text,
                    "A name, so that other generators can be `like` it. Its random stream depends on the name.",
                ),
                optional(
                    "like",
                    Text,
                    "The `@name` of a generator. This one copies each setting that it does not give itself.",
                ),
                optional("length", Step, "The time to fill; the last step is cut to fit."),
                optional("count", Count, "How many steps to make."),
                optional(
                    "scale",
                    Text,
                    "Such as `D dorian` or `@name`; `none` leaves pitches unrounded.",
                ),
                usually(
                    "anchor",
                    Pitch,
                    "C4",
                    "With a harmony, degree 0 lies in the octave from here up.",
                ),
                optional(
                    "from",
                    Text,
                    "A phrase's `@name` or a voice's name. Its notes are the steps.",
                ),
                optional(
                    "delay",
                    Length,
                    "With `from`, how much later than the other voice it plays.",
                ),
                usually(
                    "rests",
                    Keyword(&["draw", "skip"]),
                    "draw",
                    "With `skip`, a step that `strike` makes silent uses up no values of the other parameters.",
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
