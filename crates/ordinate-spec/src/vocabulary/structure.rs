//! The score, its voices, and what they define.

use super::Child::{Any, Named};
use super::Kind::*;
use super::{Attribute, Child, Description, Role, optional, required, usually};

const AT: Attribute = usually("at", Position, "0", "Where it starts.");
pub(super) const STAFF: &[Attribute] = &[optional(
    "staff",
    Keyword(&["upper", "lower"]),
    "The staff of its notes, where the instrument has two.",
)];
pub(super) const CHORDS: Attribute =
    optional("chords", Text, "The `@name` of a harmony whose symbols are printed above it.");
pub(super) const NAME: Attribute = required("name", Text, "The name that `@name` refers to.");

/// What the element that holds segments says of them.
pub(super) const SEGMENTS: &[Attribute] = &[
    usually(
        "time",
        Keyword(&["global", "local"]),
        "global",
        "With `local`, the segments count from the start of the generator that reads them.",
    ),
    LOOP,
];
const LOOP: Attribute = usually("loop", Flag, "false", "Whether the segments repeat.");

/// Stands for the score's seed in one part.
pub(super) const SEED: Attribute = optional(
    "seed",
    Seed,
    "Its own seed, so that its notes stay the same when the score's seed changes.",
);

/// What gives a value at each step.
pub(super) const SOURCE_OR_SEGMENTS: &[Child] =
    &[Any(Role::Driver), Any(Role::Source), Named("segment")];

pub(super) const ELEMENTS: &[Description] = &[
    Description {
        name: "score",
        role: Role::Structure,
        help: "A whole piece.",
        attributes: &[&[
            usually("version", Version, "1", "The version of the format."),
            optional("title", Text, "The piece's title."),
            optional("composer", Text, "The composer's name."),
            usually("seed", Seed, "1", "Decides every random choice."),
            optional(
                "length",
                Length,
                "The length of the piece. Longer music is cut, and shorter music is followed by silence.",
            ),
        ]],
        holds: &[
            Named("voice"),
            Named("choir"),
            Named("tempo"),
            Named("meter"),
            Named("key"),
            Named("marker"),
            Named("section"),
            Named("form"),
            Named("include"),
            Any(Role::Definition),
            Named("dynamics"),
            Named("control"),
        ],
    },
    Description {
        name: "tempo",
        role: Role::Structure,
        help: "The tempo of the score, or of a voice that keeps its own clock: `bpm`, or segments.",
        attributes: &[
            &[
                optional("bpm", Number, "Beats a minute."),
                usually("beat", Length, "1/4", "The length of the beat."),
                optional("text", Text, "Its name on the page, such as `Allegro`."),
            ],
            SEGMENTS,
        ],
        holds: &[Named("segment")],
    },
    Description {
        name: "meter",
        role: Role::Structure,
        help: "A time signature, or a source that draws one for each bar.",
        attributes: &[&[
            optional("signature", Meter, "Such as `3/4` or `3+2+2/8`."),
            AT,
            optional("pickup", Length, "The length of an upbeat, on the first meter only."),
        ]],
        holds: &[Any(Role::Driver), Any(Role::Source)],
    },
    Description {
        name: "key",
        role: Role::Structure,
        help: "A key signature.",
        attributes: &[&[required("name", Text, "Such as `F minor` or `D dorian`."), AT]],
        holds: &[],
    },
    Description {
        name: "marker",
        role: Role::Structure,
        help: "A rehearsal mark.",
        attributes: &[&[required("text", Text, "What it says."), AT]],
        holds: &[],
    },
    Description {
        name: "choir",
        role: Role::Structure,
        help: "A group of voices that share definitions, dynamics, controls and rules.",
        attributes: &[&[optional("name", Text, "The group's name.")]],
        holds: &[
            Named("voice"),
            Named("choir"),
            Any(Role::Definition),
            Named("dynamics"),
            Named("control"),
            Named("rules"),
        ],
    },
    Description {
        name: "voice",
        role: Role::Structure,
        help: "One player's music.",
        attributes: &[
            &[
                optional(
                    "name",
                    Text,
                    "A name that no other voice has. By default, the instrument's name.",
                ),
                usually("instrument", Instrument, "piano", "A name, or a program from 1 to 128."),
                optional("channel", Whole, "A MIDI channel from 1 to 16."),
                optional("clef", Clef, "A clef in place of the instrument's."),
                usually("at", Position, "0", "Where the voice starts in the score."),
                optional(
                    "swing",
                    Fraction,
                    "The first note's share of each pair: `2/3` is triplet swing.",
                ),
                usually("swing-unit", Length, "1/8", "The note value that swings."),
                SEED,
                optional(
                    "keep",
                    Seed,
                    "Keeps the notes that the voice had when the score had this seed.",
                ),
                CHORDS,
                usually(
                    "mute",
                    Flag,
                    "false",
                    "Leaves the voice out of every output. Other voices can still read it.",
                ),
            ],
            STAFF,
        ],
        holds: &[
            Any(Role::Music),
            Any(Role::Definition),
            Named("dynamics"),
            Named("control"),
            Named("tempo"),
            Named("meter"),
            Named("rules"),
        ],
    },
    Description {
        name: "dynamics",
        role: Role::Structure,
        help: "The velocity of notes that have none of their own: `value`, segments or a source.",
        attributes: &[
            &[optional("value", Velocity, "1 to 127, `pppp` to `ffff`, or `@name`.")],
            SEGMENTS,
        ],
        holds: SOURCE_OR_SEGMENTS,
    },
    Description {
        name: "control",
        role: Role::Structure,
        help: "A MIDI controller: `value`, segments or a source.",
        attributes: &[
            &[
                optional("name", Controller, "Such as `expression`, `pan` or `sustain`."),
                optional("number", Whole, "Its number from 0 to 119, in place of `name`."),
                optional("value", Number, "0 to 127, or `@name`."),
            ],
            SEGMENTS,
        ],
        holds: SOURCE_OR_SEGMENTS,
    },
    Description {
        name: "contour",
        role: Role::Definition,
        help: "A named value that moves over time.",
        attributes: &[&[NAME], SEGMENTS],
        holds: &[Named("segment")],
    },
    Description {
        name: "segment",
        role: Role::Structure,
        help: "One piece of a contour, from one value to another.",
        attributes: &[&[
            optional(
                "from",
                Position,
                "Where it starts. By default, the previous segment's `to`, or 0.",
            ),
            required("to", Position, "Where it ends."),
            optional(
                "origin",
                Number,
                "Its first value. By default, the previous segment's `goal`.",
            ),
            optional("goal", Number, "The value that it reaches. By default, its `origin`."),
            optional(
                "curve",
                Curve,
                "How the value moves. The default is `linear`, or `exponential` in a tempo.",
            ),
        ]],
        holds: &[],
    },
    Description {
        name: "source",
        role: Role::Definition,
        help: "A named source. Each use of it has its own random stream.",
        attributes: &[
            &[NAME, optional("value", Chord, "A constant, in place of a source.")],
            SEGMENTS,
        ],
        holds: SOURCE_OR_SEGMENTS,
    },
    Description {
        name: "scale",
        role: Role::Definition,
        help: "A named scale, given in one of six ways.",
        attributes: &[&[
            NAME,
            usually("root", Pitch, "C4", "The pitch of degree 0."),
            optional("steps", List, "Semitones from each degree to the next: `2 2 1 2 2 2 1`."),
            optional("ratios", List, "Frequency ratios above the root; the last is the period."),
            optional("cents", List, "Cents above the root; the last is the period."),
            optional("edo", Whole, "A number of equal divisions of the octave."),
            optional("sieve", Text, "A sieve of semitones above the root: `3@0 or 4@1`."),
            optional("file", Text, "A Scala `.scl` file, relative to the spec."),
            optional("keymap", Text, "A Scala `.kbm` file for it, in place of `root`."),
        ]],
        holds: &[],
    },
    Description {
        name: "phrase",
        role: Role::Definition,
        help: "Named music, generated once, for `<play>`.",
        attributes: &[&[NAME, SEED]],
        holds: &[Any(Role::Music)],
    },
];
