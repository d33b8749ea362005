//! The music as the file has it, before its repeats are played out.

use std::ops::Range;

use ordinate_report::{Error, Place, Result, budget};
use ordinate_score::marks::Mark;
use ordinate_score::theory::Chord;
use ordinate_score::{Instrument, Key, Note, Part, Pitch, Score};
use ordinate_time::{Meter, Ratio};

/// The most bars, as written or as played.
const MAX_BARS: usize = budget!(1_000_000);
/// The same, counted once for each part.
const MAX_BARS_OF_PARTS: usize = budget!(5_000_000);

pub(super) struct Written {
    /// The title and the credits.
    pub(super) score: Score,
    pub(super) bars: Vec<Bar>,
    pub(super) parts: Vec<WrittenPart>,
    pub(super) groups: Vec<Group>,
}

/// The name of a bracket, and the places of the parts under it.
pub(super) type Group = (String, Range<usize>);

/// A bar of all the parts together. Times are in whole notes from the first bar, with no repeats.
#[derive(Default)]
pub(super) struct Bar {
    pub(super) start: Ratio,
    pub(super) end: Ratio,
    pub(super) length: Ratio,
    /// The time signature in force, if there is one.
    pub(super) meter: Option<Meter>,
    /// Whether it is not counted, as a pickup or the second half of a bar is not.
    pub(super) is_implicit: bool,
    /// Whether the bars are numbered afresh from here, or it has a meter after a final barline.
    pub(super) starts_movement: bool,
    pub(super) roads: Vec<Road>,
}

/// A sign that says which bar is played next.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Road {
    RepeatStart,
    RepeatEnd {
        times: Option<u32>,
        is_after_jump: bool,
        place: Place,
    },
    /// The passes that take it, with bit 0 for the first. None at all if the file does not say.
    EndingStart(u64),
    EndingStop,
    Segno(String),
    Coda(String),
    DaCapo,
    DalSegno(String),
    ToCoda(String),
    Fine,
    /// The start of a trio, before which its minuet ends.
    Trio,
}

pub(super) struct WrittenPart {
    /// All of it but its notes and what follows from its signs.
    pub(super) part: Part,
    /// In order of time, as `signs` are.
    pub(super) heads: Vec<Head>,
    pub(super) signs: Vec<TimedSign>,
    pub(super) lyrics: Vec<Lyric>,
    pub(super) is_transposing: bool,
}

impl WrittenPart {
    /// The signs that `pick` takes, with their times.
    pub(super) fn signs<'a, T>(&'a self, pick: impl Fn(&'a Sign) -> Option<T>) -> Vec<(Ratio, T)> {
        self.signs.iter().filter_map(|it| Some((it.at, pick(&it.sign)?))).collect()
    }
}

/// One notehead, which a tie may join to others.
pub(super) struct Head {
    /// While the file is parsed, its onset counts from the start of its bar.
    pub(super) note: Note,
    pub(super) bar: usize,
    /// Its pitch without any cents in words, by which ties are matched.
    pub(super) plain_pitch: Pitch,
    /// Its letter as written, or a space for a drum.
    pub(super) letter: char,
    /// 0 for the top staff, and 1 for any other.
    pub(super) staff: u8,
    /// Whether it is the first of its chord.
    pub(super) leads: bool,
    pub(super) starts_tie: bool,
    pub(super) stops_tie: bool,
    /// Whether the file gives its velocity, which dynamics then leave alone.
    pub(super) has_velocity: bool,
    /// Its places in [`WrittenPart::lyrics`].
    pub(super) lyrics: Range<usize>,
}

pub(super) struct Lyric {
    /// From 0, and below 64.
    pub(super) verse: u32,
    /// As a note holds it: `Ma-`, or `_`.
    pub(super) syllable: String,
    /// Whether the notes after it go on singing it.
    pub(super) is_held: bool,
}

pub(super) struct TimedSign {
    pub(super) bar: usize,
    /// While the file is parsed, it counts from the start of its bar.
    pub(super) at: Ratio,
    /// As a [`Head`]'s.
    pub(super) staff: u8,
    pub(super) sign: Sign,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Sign {
    /// A velocity, and whether a printed mark gives it.
    Level(u8, bool),
    /// A dynamic that is a mark of the notes under it.
    Stress(Mark),
    /// A hairpin, or `cresc.` or `dim.`, which has no end of its own.
    Swell {
        is_louder: bool,
        is_wedge: bool,
    },
    SwellEnd,
    /// The start or the end of a slur over the notes of a line.
    Slur {
        line: usize,
        starts: bool,
    },
    Words(String),
    /// The sound that takes the place of the part's own, as for a pizzicato.
    Technique(Option<Instrument>),
    PedalDown,
    PedalUp,
    Chord(Chord),
    /// A key at sounding pitch, and whether the file gives its mode.
    Key(Key, bool),
    /// Quarter notes a minute, and the beat that a printed mark counts.
    Tempo(f64, Option<Ratio>),
    TempoText(String),
    Rehearsal(String),
}

/// The result of a sum or a product of times.
#[inline]
pub(super) fn exact(time: Option<Ratio>) -> Result<Ratio> {
    time.ok_or_else(|| {
        Error::limit("a time overflows a ratio's 64-bit terms")
            .help("export the file again, with fewer different `<divisions>`")
    })
}

pub(super) fn check_bars(bars: usize, parts: usize) -> Result<()> {
    match () {
        () if bars > MAX_BARS => Err(too_many(MAX_BARS, "bars")),
        () if bars.saturating_mul(parts) > MAX_BARS_OF_PARTS => {
            Err(too_many(MAX_BARS_OF_PARTS, "bars of all parts together"))
        }
        () => Ok(()),
    }
}

pub(super) fn too_many(most: usize, things: &str) -> Error {
    Error::limit(format!("the music has more than the {most} {things} that can be read"))
        .help("play its repeats fewer times, or divide it into several files")
}
