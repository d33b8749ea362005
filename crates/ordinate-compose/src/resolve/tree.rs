//! A piece whose names are all known: what resolving gives, and planning reads.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use ordinate_chance::{Path, Source};
use ordinate_report::{Error, Place};
use ordinate_score::theory::Chord;
use ordinate_score::{Key, Part, Pitch, Scale};
use ordinate_time::{Ratio, Time};

use super::scope::{ScopeId, Scopes, Site};
use crate::build::{self, ControlBuilder, Written};
use crate::harmony::{Aspect, Item};
use crate::run::{self, Material};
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
    /// The rules of each scope.
    pub(crate) rules: Vec<Vec<Rule>>,
    pub(crate) phrases: Vec<Phrase>,
    pub(crate) harmonies: Vec<Harmony>,
    pub(crate) voices: Vec<Voice>,
    pub(crate) sections: Vec<Section>,
    pub(crate) form: Option<Form>,
    /// Each choir's name and voices; one that holds another comes before it.
    pub(crate) choirs: Vec<(String, Range<usize>)>,
    /// The files that the piece and its material were read from.
    pub(crate) files: Vec<PathBuf>,
    /// Whether some note may have a fermata, which holds up all voices.
    pub(crate) may_pause: bool,
}

/// A voice, or all its parts in one section.
#[derive(Debug)]
pub(crate) struct Voice {
    /// The position of the voice in the score.
    pub(crate) index: usize,
    pub(crate) setup: build::VoiceSetup,
    pub(crate) scope: ScopeId,
    /// Its part, with no swing and no notes.
    pub(crate) part: Part,
    pub(crate) music: Vec<Element>,
    /// Whether that has no end but the form's.
    pub(crate) ends_with_form: bool,
    /// The nearest control of each number, and the scope that holds it.
    pub(crate) controls: Vec<(u8, ScopeId, ControlBuilder)>,
    /// The harmony whose symbols it prints.
    pub(crate) chords: Option<usize>,
    pub(crate) place: Place,
}

#[derive(Debug)]
pub(crate) struct Section {
    pub(crate) name: String,
    pub(crate) scope: ScopeId,
    pub(crate) length: Option<Written<Time>>,
    pub(crate) timeline: build::Timeline,
    /// In the order of the score.
    pub(crate) parts: Vec<Voice>,
    pub(crate) place: Place,
}

#[derive(Debug)]
pub(crate) struct Form {
    pub(crate) items: Vec<FormItem>,
    pub(crate) is_endless: bool,
}

/// One element of a form.
#[derive(Debug)]
pub(crate) enum FormItem {
    /// With the voices that it leaves out.
    Play(Box<Play>, Vec<usize>),
    Repeat(Count, Streams, Vec<FormItem>, Place),
    Rest(Written<Source>, Streams),
}

#[derive(Debug)]
pub(crate) struct Harmony {
    pub(crate) written: Arc<build::HarmonyParts>,
    pub(crate) scope: ScopeId,
    /// `None` after a mistake.
    pub(crate) chords: Option<HarmonyChords>,
    pub(crate) key: Option<Key>,
    pub(crate) end: Vec<Chord>,
}

#[derive(Debug)]
pub(crate) enum HarmonyChords {
    /// Items that start at bar 1, or else at this time.
    Listed(Arc<[Item]>, Option<Ratio>),
    Drawn(Written<Source>),
}

/// A scale that is fixed, or that a harmony gives.
#[derive(Clone, Debug)]
pub(crate) enum ScaleOrHarmony {
    Scale(Scale),
    Harmony(usize, Aspect),
}

/// A number of steps, passes or repeats.
#[derive(Clone, Debug)]
pub(crate) enum Count {
    /// `None` for no end.
    Fixed(Option<u64>),
    Drawn(Written<Source>),
}

impl Count {
    pub(crate) fn is_endless(&self) -> bool {
        matches!(self, Self::Fixed(None))
    }
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub(crate) written: build::Rule,
    pub(crate) site: Site,
    /// Its pitches or distances.
    pub(crate) list: Vec<i64>,
    pub(crate) scale: Option<ScaleOrHarmony>,
    /// The harmony that its `on` names.
    pub(crate) on: Option<usize>,
    /// The position of each voice that it reads, and where it says so.
    pub(crate) with: Vec<(usize, Place)>,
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
    Repeat(Count, Streams, Vec<Element>),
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
    /// The harmony that gives its scale, in place of the tuning's.
    pub(crate) harmony: Option<(usize, Aspect)>,
    pub(crate) anchor: Pitch,
    pub(crate) count: Count,
    /// The harmony that its steps last a chord of, and that it ends with.
    pub(crate) ends_with: Option<usize>,
    pub(crate) from: Option<From>,
    pub(crate) rules: Vec<Rule>,
}

/// The music that a generator takes its steps from.
#[derive(Debug)]
pub(crate) enum From {
    Phrase(usize),
    Voice(usize),
    Typed(Arc<run::Phrase>),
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
    /// The name of its phrase or section, or a source of names.
    pub(crate) music: Written<Source>,
    pub(crate) site: Site,
    pub(crate) streams: Streams,
    pub(crate) defaults: Defaults,
    pub(crate) scale: Option<Scale>,
    pub(crate) into: Option<ScaleOrHarmony>,
    /// With no end, it plays for ever or until its length is filled.
    pub(crate) times: Count,
}

/// Where an element's random streams lie among those of its voice or phrase.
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
