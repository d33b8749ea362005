//! What the elements of a piece share while it is planned, and what those of one score or section do.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use ordinate_chance::{Path, Source};
use ordinate_report::{Limit, Limits, Result};
use ordinate_time::Ratio;

use crate::build::Written;
use crate::findings::Findings;
use crate::harmony::{Harmony, Keys};
use crate::listen::Feed;
use crate::resolve::{Holder, ROOT, Resolved, ScopeId};
use crate::run::Phrase;
use crate::search::Effort;
use crate::time::{Clock, CountedContour};

/// Things that are made once, by their positions; `None` for one that has failed.
pub(super) type Made<K, T> = RefCell<BTreeMap<K, Option<Arc<T>>>>;

/// A resolved piece with its seed.
#[derive(Debug)]
pub(super) struct Planner {
    pub(super) resolved: Arc<Resolved>,
    pub(super) findings: Findings,
    pub(super) limits: Limits,
    /// The root of the random streams of each scope.
    pub(super) paths: Arc<[Path]>,
    /// The phrases that lie in no section.
    pub(super) phrases: Made<usize, Phrase>,
    /// By the address of each written contour: whether it names bars, and what it comes to if it names none.
    pub(super) counts_bars: RefCell<HashMap<usize, bool>>,
    pub(super) contours: Made<(usize, usize), CountedContour>,
    /// The phrases and harmonies being made, each within the one before: the kind, the position and the name.
    pub(super) making: RefCell<Vec<(&'static str, usize, String)>>,
    /// The named sources that lie on a circle which has been reported.
    pub(super) in_circles: RefCell<BTreeSet<(ScopeId, String)>>,
}

/// The clocks of the score, or of one play of a section, and what has been drawn on them.
#[derive(Debug)]
pub(super) struct Frame {
    pub(super) clock: Arc<Clock>,
    pub(super) keys: Keys,
    pub(super) length: Option<Ratio>,
    /// Where the form ends, if some voice ends with it.
    pub(super) form_end: Option<Ratio>,
    /// What a play gives its section in place of the section's dynamics.
    pub(super) dynamics: Option<Written<Source>>,
    /// By the scope of each voice that has one of its own.
    pub(super) voice_clocks: HashMap<ScopeId, Arc<Clock>>,
    /// For a varied play of a section: its number, from 1, and its clock as the score sees it.
    pub(super) varied: Option<(u64, Arc<Clock>)>,
    /// By the position of each voice in the score.
    pub(super) feeds: RefCell<HashMap<usize, Arc<Feed>>>,
    pub(super) phrases: Made<usize, Phrase>,
    pub(super) harmonies: Made<usize, Harmony>,
    /// Contours that name bars, by their addresses and that of the bars.
    pub(super) contours: Made<(usize, usize), CountedContour>,
    /// The reserves that all its phrases share.
    pub(super) effort: Cell<Effort>,
}

impl Frame {
    pub(super) fn new(clock: Arc<Clock>, keys: Keys, length: Option<Ratio>) -> Self {
        let (voice_clocks, varied, feeds, phrases, harmonies, contours, effort) =
            Default::default();
        Self {
            clock,
            keys,
            length,
            form_end: None,
            dynamics: None,
            voice_clocks,
            varied,
            feeds,
            phrases,
            harmonies,
            contours,
            effort,
        }
    }

    pub(super) fn feed(&self, voice: usize) -> Arc<Feed> {
        Arc::clone(self.feeds.borrow_mut().entry(voice).or_default())
    }

    pub(super) fn clock_of(&self, scope: ScopeId) -> &Arc<Clock> {
        self.voice_clocks.get(&scope).unwrap_or(&self.clock)
    }
}

impl Planner {
    pub(super) fn new(resolved: Resolved, seed: u64, findings: Findings, limits: Limits) -> Self {
        let mut paths = Vec::<Path>::new();
        for scope in &resolved.scopes.all {
            let outer = scope.parent.map_or(Path::new(seed), |parent| paths[parent]);
            let in_section = |outer: Path, scope: ScopeId| match resolved.scopes.all[scope].holder {
                Holder::Section(id) => outer.name("section").name(&resolved.sections[id].name),
                _ => outer,
            };
            paths.push(match &scope.holder {
                Holder::Score => outer,
                Holder::Choir(name) => outer.name("choir").name(name.trim()),
                Holder::Voice(index) => {
                    let voice = &resolved.voices[*index];
                    let score =
                        voice.setup.keep.as_ref().map_or(paths[ROOT], |keep| Path::new(keep.value));
                    voice.setup.seed.map_or(score.name("voice").name(voice.part.name()), Path::new)
                }
                Holder::Section(_) => in_section(outer, paths.len()),
                Holder::Part(section) => in_section(outer, *section),
            });
        }
        let (phrases, counts_bars, contours, making, in_circles) = Default::default();
        Self {
            resolved: Arc::new(resolved),
            findings,
            limits,
            paths: paths.into(),
            phrases,
            counts_bars,
            contours,
            making,
            in_circles,
        }
    }

    /// Another for the same piece, with the phrases so far and with no findings.
    pub(super) fn twin(&self) -> Self {
        let (resolved, limits, paths) =
            (Arc::clone(&self.resolved), self.limits.clone(), Arc::clone(&self.paths));
        let (phrases, counts_bars, contours) =
            (self.phrases.clone(), self.counts_bars.clone(), self.contours.clone());
        let (findings, making, in_circles) = Default::default();
        Self {
            resolved,
            findings,
            limits,
            paths,
            phrases,
            counts_bars,
            contours,
            making,
            in_circles,
        }
    }

    /// Counts `segments` that are about to be copied.
    pub(super) fn copy(&self, segments: usize) -> Result<()> {
        self.limits.spend(Limit::Segments, segments as u64)
    }
}
