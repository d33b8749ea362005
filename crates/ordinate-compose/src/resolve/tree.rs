//! A piece whose names are all known: what resolving gives, and planning reads.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use ordinate_chance::Path;
use ordinate_report::{Error, Place};
use ordinate_score::{Part, Pitch, Scale};
use ordinate_time::{Ratio, Time};

use super::scope::{ScopeId, Scopes, Site};
use crate::build::{self, ControlBuilder, Written};
use crate::run::Material;
use crate::value::{Defaults, Tuning, WrittenStep};

/// How deep elements and phrases may lie within one another.
pub(crate) const MAX_DEPTH: usize = 100;

/// The error for music that lies too deep.
pub(crate) fn too_deep() -> Error {
    Error::limit(format!("elements and phrases lie more than {MAX_DEPTH} deep within one another"))
        .help("nest fewer")
}

#[derive(Debug)]
pub(crate) struct Resolved {
    pub(crate) scopes: Scopes,
    pub(crate) phrases: Vec<Phrase>,
    pub(crate) voices: Vec<Voice>,
    /// Each choir's name and voices; one that holds another comes before it.
    pub(crate) choirs: Vec<(String, Range<usize>)>,
    /// The files that the piece and its material were read from.
    pub(crate) files: Vec<PathBuf>,
    /// Whether some note may have a fermata, which holds up all voices.
    pub(crate) may_pause: bool,
}

#[derive(Debug)]
pub(crate) struct Voice {
    pub(crate) setup: build::VoiceSetup,
    pub(crate) scope: ScopeId,
    /// Its part, with no swing and no notes.
    pub(crate) part: Part,
    pub(crate) music: Vec<Element>,
    /// The nearest control of each number, and the scope that holds it.
    pub(crate) controls: Vec<(u8, ScopeId, ControlBuilder)>,
    /// It reads only voices of earlier rounds.
    pub(crate) round: usize,
    pub(crate) is_read: bool,
    pub(crate) place: Place,
}

#[derive(Debug)]
pub(crate) struct Phrase {
    pub(crate) name: String,
    pub(crate) seed: Option<u64>,
    pub(crate) scope: ScopeId,
    pub(crate) music: Vec<Element>,
    pub(crate) has_mistakes: bool,
    pub(crate) place: Place,
}

/// One element of music, or several plain notes in a row.
#[derive(Debug)]
pub(crate) struct Element {
    pub(crate) kind: Kind,
    pub(crate) at: Option<Box<Written<Time>>>,
    pub(crate) is_endless: bool,
    /// Whether some generator in it has rules.
    pub(crate) searches: bool,
    pub(crate) place: Place,
}

#[derive(Debug)]
pub(crate) enum Kind {
    Steps(Arc<Vec<WrittenStep>>),
    Generate(Box<Generator>),
    Play(Box<Play>),
    /// So many times, or for ever.
    Repeat(Option<u64>, Vec<Element>),
    Together(Vec<Element>),
    Material(Material),
}

/// A generator, or written notes that some source or list must be drawn from for.
#[derive(Debug)]
pub(crate) struct Generator {
    /// With all that it takes through `like`.
    pub(crate) written: build::Generate,
    pub(crate) origin: Origin,
    pub(crate) site: Site,
    pub(crate) streams: Streams,
    pub(crate) defaults: Defaults,
    /// `None` if its scale has a mistake.
    pub(crate) tuning: Option<Tuning>,
    pub(crate) count: Option<u64>,
    /// For each rule, its pitches or distances, and which of `voices` it is about.
    pub(crate) rules: Vec<(Vec<i64>, usize)>,
    /// The name and the position of each voice that its rules read.
    pub(crate) voices: Vec<(String, usize)>,
}

/// The element that a generator stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Generate,
    /// Its notes wait for the voice's dynamics.
    Note,
    /// Likewise, and its lists start again in a repeat.
    Notes,
}

#[derive(Debug)]
pub(crate) struct Play {
    pub(crate) written: build::Play,
    /// Its position among all phrases, unless there is none of its name.
    pub(crate) phrase: Option<usize>,
    pub(crate) site: Site,
    pub(crate) streams: Streams,
    pub(crate) defaults: Defaults,
    pub(crate) scale: Option<Scale>,
    pub(crate) axis: Option<Pitch>,
    pub(crate) stretch: Ratio,
    /// `None` for ever, or until its length is filled.
    pub(crate) times: Option<u64>,
}

/// Where an element's streams lie among those of its voice or phrase.
#[derive(Debug)]
pub(crate) enum Streams {
    Seeded(u64),
    Named(String),
    /// A kind of element, and how many unnamed ones of that kind came before it.
    Numbered(&'static str, u64),
}

impl Streams {
    pub(crate) fn under(&self, owner: Path) -> Path {
        match self {
            Self::Seeded(seed) => Path::new(*seed),
            Self::Named(name) => owner.name("generate").name(name),
            Self::Numbered(kind, number) => owner.name(kind).index(*number),
        }
    }
}
