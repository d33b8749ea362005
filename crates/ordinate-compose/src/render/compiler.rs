//! The state of checking a piece, and the making of its phrases.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::PathBuf;
use std::sync::Arc;

use ordinate_chance::{Allowance, Path, Source};
use ordinate_report::{Error, Place, Result, quoted};
use ordinate_score::Instrument;
use ordinate_time::Ratio;

use super::budget::{Budget, Copies};
use super::elements::{DEEPEST_MUSIC, Ordinals, too_deep};
use super::findings::Findings;
use super::passage::MadePhrase;
use super::player::Player;
use super::reader::Resolved;
use super::rules::Casting;
use super::scope::{ROOT, ScopeId, Scopes, Site};
use crate::build::{Generate, Phrase, Piece, Written};

/// How often a piece may use a contour or a source by its name; each use takes memory of its own.
const MOST_USES_OF_NAMES: u64 = 2_000_000;

/// The voice or the phrase that an element belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Owner {
    pub(crate) scope: ScopeId,
    pub(crate) phrase: Option<usize>,
}

/// What an element takes from its surroundings.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    pub(crate) site: Site,
    /// The root of the streams of its voice or phrase.
    pub(crate) path: Path,
    pub(crate) instrument: Option<Instrument>,
}

/// A phrase, and how far it has been made.
#[derive(Debug)]
pub(crate) struct PhraseEntry<'p> {
    pub(crate) phrase: &'p Phrase,
    pub(crate) scope: ScopeId,
    /// `Some(None)` once it has failed.
    pub(crate) made: Option<Option<Arc<MadePhrase>>>,
}

/// All that is known of a piece while it is checked.
#[derive(Debug)]
pub(crate) struct Compiler<'p> {
    pub(crate) piece: &'p Piece,
    pub(crate) length: Option<Ratio>,
    pub(crate) scopes: Scopes<'p>,
    pub(crate) phrases: Vec<PhraseEntry<'p>>,
    pub(crate) generators: BTreeMap<&'p str, BTreeMap<Owner, &'p Generate>>,
    pub(crate) findings: Findings,
    /// Resolved contours, by the addresses of the written one and of its meters; `None` for a mistake.
    pub(crate) contours: HashMap<(usize, usize), Option<Arc<Resolved>>>,
    /// Whether each written contour, by its address, names bars.
    pub(crate) counts_bars: HashMap<usize, bool>,
    /// What [`Player::readings`] holds, for all voices and phrases.
    pub(crate) readings: Vec<(Place, bool)>,
    pub(crate) casting: Casting,
    /// The files that the piece and its material were read from.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) depth: usize,
    /// The named sources that lie on a circle which has been reported.
    pub(crate) in_circles: BTreeSet<(ScopeId, String)>,
    pub(crate) allowance: Allowance,
    pub(crate) copies: Copies,
    uses_of_names: u64,
    /// The phrases being made, each within the one before.
    making: Vec<usize>,
    /// Phrases count apart from voices, since a voice counts each play in full.
    phrase_budget: Budget,
}

impl<'p> Compiler<'p> {
    pub(crate) fn new(piece: &'p Piece) -> Self {
        Self {
            piece,
            length: None,
            scopes: Scopes::default(),
            phrases: Vec::new(),
            generators: BTreeMap::new(),
            findings: Findings::default(),
            contours: HashMap::new(),
            counts_bars: HashMap::new(),
            readings: Vec::new(),
            casting: Casting::default(),
            files: piece.files.clone(),
            depth: 0,
            in_circles: BTreeSet::new(),
            allowance: Allowance::default(),
            copies: Copies::default(),
            uses_of_names: 0,
            making: Vec::new(),
            phrase_budget: Budget::new(piece.max_notes),
        }
    }

    /// Counts one more use of an `@name`.
    pub(crate) fn count_use_of_name(&mut self) -> Result<()> {
        self.uses_of_names += 1;
        match self.uses_of_names.checked_sub(MOST_USES_OF_NAMES + 1) {
            None => Ok(()),
            Some(0) => Err(Error::new(format!(
                "named contours and sources are used more than {MOST_USES_OF_NAMES} times"
            ))
            .help("a source that uses another several times multiplies its uses: nest fewer")),
            Some(_) => Err(Error::already_reported()),
        }
    }

    /// The nearest `<dynamics>`, and the scope that holds it.
    pub(crate) fn dynamics(&self, scope: ScopeId) -> Option<(ScopeId, &'p Written<Source>)> {
        self.scopes
            .outward(scope)
            .find_map(|(id, scope)| Some((id, scope.definitions.dynamics.first()?)))
    }

    /// The phrase that `name` stands for at `site`. Making it counts as going `depth` levels deeper.
    pub(crate) fn phrase(
        &mut self,
        site: &Site,
        name: &str,
        depth: usize,
    ) -> Result<Arc<MadePhrase>> {
        let (_, &id) = self.scopes.find(site, "phrase", name, |scope| &scope.phrases)?;
        self.depth += depth;
        let made = self.made_phrase(id);
        self.depth -= depth;
        made
    }

    /// Phrase `id`, which is generated the first time that it is asked for.
    pub(crate) fn made_phrase(&mut self, id: usize) -> Result<Arc<MadePhrase>> {
        if let Some(made) = &self.phrases[id].made {
            return made.clone().ok_or_else(Error::already_reported);
        } else if let Some(first) = self.making.iter().position(|&making| making == id) {
            let names = self.making[first..]
                .iter()
                .chain([&id])
                .map(|&id| quoted(format!("@{}", self.phrases[id].phrase.name)));
            let circle = names.collect::<Vec<_>>().join(" → ");
            return Err(Error::new(format!(
                "these phrases need one another in a circle: {circle}"
            ))
            .help("a phrase cannot play itself, or learn from itself"));
        }
        self.making.push(id);
        let made = self.make_phrase(id).map(Arc::new);
        self.making.pop();
        let made = self.findings.keep(made);
        self.phrases[id].made = Some(made.clone());
        made.ok_or_else(Error::already_reported)
    }

    fn make_phrase(&mut self, id: usize) -> Result<MadePhrase> {
        let PhraseEntry { phrase, scope, .. } = self.phrases[id];
        let _span = tracing::info_span!("phrase", name = phrase.name).entered();
        let clock = Arc::clone(&self.scopes.0[ROOT].clock);
        let setting = Setting {
            site: Site { scope, fallback: None, clock: Arc::clone(&clock), in_phrase: true },
            path: phrase.seed.map_or(
                self.scopes.0[scope].path.name("phrase").name(phrase.name.trim()),
                Path::new,
            ),
            instrument: None,
        };
        let errors_before = self.findings.error_count();
        let mut nodes = self.nodes(
            &phrase.music,
            Owner { scope, phrase: Some(id) },
            &setting,
            &mut Ordinals::default(),
        );
        if self.findings.error_count() > errors_before {
            return Err(Error::already_reported());
        }
        let subject = format!("in phrase {}", quoted(&phrase.name));
        let mut player = Player::of_phrase(&clock, &self.phrase_budget);
        player.searches.effort = self.casting.phrase_effort;
        let played = player.sequence(&mut nodes, Ratio::ZERO, Ratio::ZERO);
        self.casting.phrase_effort = player.searches.effort;
        played.map_err(|error| error.about(&subject))?;
        let Player { passage, warnings, readings, searches, .. } = player;
        let remarks = searches.into_remarks().into_iter();
        self.findings.remarks.extend(remarks.map(|remark| remark.about(&subject)));
        self.findings.warn(warnings.into_iter().map(|warning| warning.about(&subject)));
        self.readings.extend(readings);
        match 1 + passage.plays.iter().map(|playing| playing.phrase.depth).max().unwrap_or(0) {
            depth @ ..=DEEPEST_MUSIC => Ok(MadePhrase { passage, depth }),
            _ => Err(too_deep().at(&phrase.place)),
        }
    }
}
