//! The parameters of a step, declared once for the builders, the reader of specs and the schema.

use ordinate_chance::Read;

/// Hands the table of parameters to the macro `$use`.
///
/// A row gives the variant, the builder's method, the name in a spec, the kind of value, any
/// default, and what it means. A step draws them in this order where none reads another.
macro_rules! with_parameters {
    ($use:ident) => {
        $use! {
            of_generators {
                Density density "density" Number [] "How many steps there are in a whole note. A `duration` of 1 is then one average step."
                Duration duration "duration" Time ["1/4"] "The time to the next step. A group in brackets is a cell: its durations are played in order."
                Strike strike "strike" Number ["1"] "The chance that the step sounds."
                Sustain sustain "sustain" Time [] "The written length, where it differs from `duration`, so that notes may overlap."
                Chord chord "chord" Number ["1"] "How many different pitches the step draws."
                Snap snap "snap" Text ["nearest"] "Where a pitch goes in the `scale`: `nearest`; `down` or `up`, which leave a scale tone alone; `below` or `above`, which always move."
                Voicing voicing "voicing" Text [] "Makes each step the harmony's whole chord: `close`, `open`, `drop2`, `shell` or `rootless`."
                Transpose transpose "transpose" Number [] "Moves the pitches that it takes `from` other music by semitones."
                Degrees degrees "degrees" Number [] "Moves the pitches that it takes `from` other music by steps of the `scale`."
                Pitch pitch "pitch" Pitches ["C4"] "The step's pitch, or the nearest one of the `scale`. A group is a chord, and `rest` is silence."
                Degree degree "degree" Pitches [] "Steps of the `scale` from its root, in place of `pitch`."
                Velocity velocity "velocity" Velocity [] "How hard a note is struck: 1 to 127, or `pppp` to `ffff`. By default, the voice's dynamics."
            }
            of_all_notes {
                Gate gate "gate" Number ["1"] "The share of the written length that sounds."
                Glide glide "glide" Number [] "How many semitones the note slides before it ends."
                GlideTo glide_to "glide-to" Pitches [] "The pitch that the note slides to. For a chord, give one pitch, or one for each note."
                Articulation articulation "articulation" Articulation ["none"] "Such as `staccato` or `accent`."
                Slur slur "slur" Flag ["false"] "Whether a note is joined to the next. On `notes`, `within` joins all but the last."
                Marks marks "marks" Text ["none"] "Signs such as `fermata`, `trill` or `accent`. A source gives several as a group."
                Grace grace "grace" Text [] "Pitches played just before the note, which take no written time."
                Staff staff "staff" Text [] "`upper` or `lower`, where the instrument has two staves."
                Shift shift "shift" Number ["0"] "Milliseconds late, or early if below 0, in performance only."
                Text text "text" Text [] "Words above the first note, such as `sul pont.`, and above each note where they change."
                Lyrics lyrics "lyrics" Text [] "A syllable for each note in turn: `A- ve Ma- ri- _ a`, where `_` holds the one before."
            }
        }
    };
}
pub(crate) use with_parameters;

/// What the text of a parameter must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueKind {
    /// A length, or a cell of them.
    Time,
    /// Any number.
    Number,
    /// A number, or a group of them.
    Pitches,
    /// A number or a dynamic.
    Velocity,
    /// An articulation's name.
    Articulation,
    /// True or false.
    Flag,
    /// Words.
    Text,
}

macro_rules! declare {
    ($($group:ident { $($variant:ident $method:ident $name:literal $kind:ident [$($default:literal)?] $help:literal)* })*) => {
        /// Something that a generator draws at each step.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Parameter {
            $($(#[doc = $help] $variant,)*)*
        }

        impl Parameter {
            /// All of them.
            pub const ALL: &[Self] = &[$($(Self::$variant,)*)*];

            /// Its name in a spec, which is also its stream's name.
            #[inline]
            pub const fn name(self) -> &'static str {
                match self { $($(Self::$variant => $name,)*)* }
            }

            /// The kind of its values, its default if it has one, and what it means.
            pub fn description(self) -> (ValueKind, Option<&'static str>, &'static str) {
                match self {
                    $($(Self::$variant => (ValueKind::$kind, None$(.or(Some($default)))?, $help),)*)*
                }
            }

            /// Whether written notes take it too.
            #[inline]
            pub fn is_of_all_notes(self) -> bool {
                match self { $($(Self::$variant => const { matches!(stringify!($group).as_bytes(), b"of_all_notes") },)*)* }
            }
        }
    };
}
with_parameters!(declare);

impl Parameter {
    /// How other parameters read it.
    pub(crate) fn read(self) -> Option<Read> {
        Read::PARAMETERS.into_iter().find(|read| read.name() == self.name())
    }

    /// The parameter that says the same in another way, so that only one of the two can be given.
    pub(crate) fn rival(self) -> Option<Self> {
        let pairs = [
            (Self::Pitch, Self::Degree),
            (Self::Glide, Self::GlideTo),
            (Self::Transpose, Self::Degrees),
        ];
        pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]).find(|it| it.0 == self).map(|it| it.1)
    }
}
