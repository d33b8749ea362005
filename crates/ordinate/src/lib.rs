#![doc = include_str!("cookbook.md")]

mod analysis;
mod engraver;
mod format;
#[doc(hidden)]
pub mod handover;
mod imports;
mod input;
mod options;
mod output;
mod part_files;
pub mod prelude;
mod save;
pub mod smf;

pub use analysis::Analysis;
pub use builders::{Choir, Form, Generate, Harmony, Phrase, Section, Voice};
pub use dynamics::Dynamic;
pub use format::Format;
pub use imports::{data, midi, musicxml, scala};
pub use input::{Loader, load, load_score};
pub use options::SaveOptions;
pub use ordinate_chance::{
    Draws, Driver, FromNote, IntoSource, IntoSources, IntoValues, Sieve, Source, Step, Stream,
    Table, Transform, of_step, of_time, sources,
};
pub use ordinate_compose::{
    IntoMusic, Music, NoteStream, OrSource, Piece, Rests, StreamedNote, Voices, choir, control,
    draws, follow, forever, form, generate, harmony, hertz, key, marker, material, meter, note,
    notes, of_voices, phrase, piece, play, repeat, rest, scale, section, tempo, together, voice,
};
pub use ordinate_compose::{
    Line, Rule, above, below, complete, each_other, end, fresh, in_scale, intervals, leap, leaps,
    no_direct, no_parallels, ordered, range, resolve, rule, spacing, start,
};
pub use ordinate_formats::files::Files;
pub use ordinate_preview::wav::SoundFont;
pub use ordinate_report::{Error, ErrorKind, Place, Problem, Result, Warning};
pub use ordinate_score::{
    Articulation, Clef, Control, Distance, Family, Group, Instrument, IntoPitch, Key, Note, Part,
    Performed, PerformedTempo, Pitch, Progression, Scale, Score, Spelling, Swing, Transposition,
    drums, dynamics, marks, pitches, theory,
};
pub use ordinate_time::{
    Bar, Contour, Cursor, Curve, Interpolate, Meter, Meters, Ratio, Segment, Tempo, TempoSpan,
    Time, Value, bar, bars, contour, r, segment,
};
pub use save::Save;

/// The types that the functions of the prelude return. A script seldom needs to name them.
pub mod builders {
    pub use crate::imports::{Midi, MusicXml, Scala};
    pub use ordinate_chance::builders::*;
    pub use ordinate_compose::{
        Choir, ControlBuilder, Data, Follow, Form, Generate, Given, Harmony, Hertz, KeyBuilder,
        MarkerBuilder, Material, MeterBuilder, NoteBuilder, Notes, Phrase, PhraseName, Play,
        Repeat, ScaleBuilder, Section, TempoBuilder, Together, Voice,
    };
    pub use ordinate_compose::{LeapRule, MotionRule, OwnRule};
    pub use ordinate_time::{ContourBuilder, SegmentBuilder};
}

// For the command line, which is released with this crate.
#[doc(hidden)]
pub use {
    engraver::Engraver,
    input::Input,
    output::{Destination, Draft},
    part_files::{files_for, names_each_part},
};
