//! The first pass over a piece: its scopes, their clocks, and every name.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use ordinate_chance::{Path, Source};
use ordinate_report::{Error, quoted};
use ordinate_time::{Meters, Ratio, Tempo};

use super::clock::Clock;
use super::compiler::{Compiler, Owner, PhraseEntry};
use super::elements::{DEEPEST_MUSIC, too_deep};
use super::host::Purpose;
use super::scales;
use super::scope::{Holder, ROOT, Scope, ScopeId, bare, defined_twice};
use super::timeline::{self, Reach};
use crate::build::{Definitions, Element, Member, Music, Phrase, Voice, Written};

/// The voices and choirs of a piece, in the order of the score.
#[derive(Debug, Default)]
pub(crate) struct Cast<'p> {
    pub(crate) voices: Vec<(&'p Voice, ScopeId)>,
    /// Each choir's name and voices; one that holds another comes before it.
    pub(crate) choirs: Vec<(&'p str, Range<usize>)>,
    names: BTreeSet<&'p str>,
}

impl<'p> Compiler<'p> {
    /// Makes the score's scope, whose clock has these `meters`.
    pub(crate) fn open_score(&mut self, meters: Meters) {
        let piece = self.piece;
        self.open_scope(
            None,
            Holder::Score,
            &piece.definitions,
            Arc::new(Clock::of_score(meters)),
            Path::new(piece.seed),
        );
    }

    /// Makes the scopes of `members`, which `parent` holds.
    pub(crate) fn open_members(
        &mut self,
        members: &'p [Member],
        parent: ScopeId,
        tempo: &Arc<Tempo>,
        cast: &mut Cast<'p>,
    ) {
        for member in members {
            match member {
                Member::Voice(voice) => self.open_voice(voice, parent, tempo, cast),
                Member::Choir(choir) if self.depth >= DEEPEST_MUSIC => {
                    self.findings.report(too_deep().at(&choir.place))
                }
                Member::Choir(choir) => {
                    let (clock, path) = (
                        Arc::clone(&self.scopes.0[ROOT].clock),
                        self.scopes.0[parent].path.name("choir").name(choir.name.trim()),
                    );
                    let scope = self.open_scope(
                        Some(parent),
                        Holder::Choir(&choir.name),
                        &choir.definitions,
                        clock,
                        path,
                    );
                    let (index, first) = (cast.choirs.len(), cast.voices.len());
                    cast.choirs.push((&choir.name, first..first));
                    self.depth += 1;
                    self.open_members(&choir.members, scope, tempo, cast);
                    self.depth -= 1;
                    cast.choirs[index].1.end = cast.voices.len();
                }
            }
        }
    }

    fn open_voice(
        &mut self,
        voice: &'p Voice,
        parent: ScopeId,
        score_tempo: &Arc<Tempo>,
        cast: &mut Cast<'p>,
    ) {
        if !cast.names.insert(&voice.name) {
            self.findings.report(defined_twice("voice", &voice.name, &voice.place));
        }
        let score_clock = Arc::clone(&self.scopes.0[ROOT].clock);
        let at = voice
            .at
            .as_ref()
            .map(|at| self.findings.position(&at.value, score_clock.meters(), &at.place, "at"));
        let at = at.and_then(|at| self.findings.keep(at)).unwrap_or_default();
        let meters = if at.is_zero() { 0 } else { score_clock.meters().changes().len() };
        let copied = self.copies.add(meters).map_err(|error| error.at(&voice.place));
        let is_within_limit = self.findings.keep(copied).is_some();
        let at = if is_within_limit { at } else { Ratio::ZERO };
        let clock = |tempo| {
            score_clock
                .of_voice(at, tempo, score_tempo)
                .map(Arc::new)
                .map_err(|error| error.at(&voice.place))
        };
        let shifted = self.findings.keep(clock(None)).unwrap_or_else(|| Arc::clone(&score_clock));
        if let Some(keep) = voice.keep.as_ref().filter(|_| voice.seed.is_some()) {
            let error = Error::new("`seed` and `keep` are both given")
                .help("each holds the voice still: take one off");
            self.findings.report(keep.blame("keep", error));
        }
        let score_seed = voice.keep.as_ref().map_or(self.piece.seed, |keep| keep.value);
        let path =
            voice.seed.map_or(Path::new(score_seed).name("voice").name(&voice.name), Path::new);
        let scope = self.open_scope(
            Some(parent),
            Holder::Voice(&voice.name),
            &voice.definitions,
            shifted,
            path,
        );
        if let Some(written) = voice.tempo.as_ref().filter(|_| is_within_limit) {
            // Its loop is unrolled on its own clock, which may run well ahead of the score's.
            let reach = self.length.map(|length| Reach::Seconds(score_tempo.seconds(length)));
            let tempo = timeline::tempo(
                written,
                &self.scopes,
                &self.scopes.site(scope),
                reach,
                &mut self.findings,
            );
            let own_clock = tempo.and_then(|tempo| {
                let segments = tempo.contour().len() + score_tempo.contour().len();
                self.copies.add(segments).map_err(|error| error.at(&written.place))?;
                clock(Some(tempo))
            });
            if let Some(clock) = self.findings.keep(own_clock) {
                self.scopes.0[scope].clock = clock;
            }
        }
        self.find_names(&voice.music, Owner { scope, phrase: None }, 0);
        cast.voices.push((voice, scope));
    }

    fn open_scope(
        &mut self,
        parent: Option<ScopeId>,
        holder: Holder<'p>,
        definitions: &'p Definitions,
        clock: Arc<Clock>,
        path: Path,
    ) -> ScopeId {
        let id = self.scopes.0.len();
        let mut scope = Scope {
            parent,
            holder,
            definitions,
            clock,
            path,
            sources: BTreeMap::new(),
            scales: BTreeMap::new(),
            phrases: BTreeMap::new(),
        };
        for (name, source) in &definitions.sources {
            if scope.sources.insert(bare(&name.value), source).is_some() {
                self.findings.report(defined_twice("contour or source", &name.value, &name.place));
            }
        }
        for (name, scale) in &definitions.scales {
            if scope
                .scales
                .insert(
                    bare(&name.value),
                    self.findings.keep(scales::build(scale, &self.allowance)),
                )
                .is_some()
            {
                self.findings.report(defined_twice("scale", &name.value, &name.place));
            }
        }
        if let Some(second) = definitions.dynamics.get(1) {
            let error = Error::new("the dynamics are given twice here")
                .help("put all of their segments in one `dynamics`");
            self.findings.report(error.at(&second.place));
        }
        self.scopes.0.push(scope);
        definitions.phrases.iter().for_each(|phrase| self.define_phrase(phrase, id, 0));
        id
    }

    fn define_phrase(&mut self, phrase: &'p Phrase, scope: ScopeId, depth: usize) {
        let name = bare(&phrase.name);
        if let Some(&known) = self.scopes.0[scope].phrases.get(name) {
            if !self.phrases[known].phrase.is(phrase) {
                self.findings.report(defined_twice("phrase", name, &phrase.place));
            }
            return;
        }
        let id = self.phrases.len();
        self.scopes.0[scope].phrases.insert(name, id);
        self.phrases.push(PhraseEntry { phrase, scope, made: None });
        self.find_names(&phrase.music, Owner { scope, phrase: Some(id) }, depth + 1);
    }

    /// Notes the named generators in `music`, and defines the phrases that its plays bring along.
    fn find_names(&mut self, music: &'p [Music], owner: Owner, depth: usize) {
        for element in music.iter().filter(|_| depth <= DEEPEST_MUSIC) {
            match &element.0 {
                Element::Generate(generate) if let Some(name) = &generate.name => {
                    if self
                        .generators
                        .entry(bare(&name.value))
                        .or_default()
                        .insert(owner, generate)
                        .is_some()
                    {
                        self.findings.report(defined_twice("generator", &name.value, &name.place));
                    }
                }
                Element::Play(play) if let Some(phrase) = &play.phrase.brought => {
                    let name = bare(&phrase.name);
                    let holder = self
                        .scopes
                        .outward(owner.scope)
                        .find(|(_, scope)| scope.phrases.contains_key(name));
                    self.define_phrase(phrase, holder.map_or(ROOT, |(id, _)| id), depth);
                }
                _ => self.find_names(element.held(), owner, depth + 1),
            }
        }
    }

    /// Starts each named source once and makes each phrase, so that the unused are checked too.
    pub(crate) fn check_definitions(&mut self) {
        for scope in 0..self.scopes.0.len() {
            let site = self.scopes.site(scope);
            for (name, source) in &self.scopes.0[scope].definitions.sources {
                let by_name = Written {
                    value: Source::new(format!("@{}", bare(&name.value))),
                    place: name.place.clone(),
                };
                if bare(&name.value).is_empty() || bare(&name.value).contains([',', '[', ']']) {
                    let error =
                        Error::new(format!("{} cannot be used as a name", quoted(&name.value)))
                            .help("use letters, digits and hyphens");
                    self.findings.report(name.blame("name", error));
                } else if source.value().is_none_or(|value| value.reference().is_some()) {
                    let started = self.start(
                        &by_name,
                        &site,
                        Path::new(0),
                        Purpose::new("value", &|_| Ok(())),
                    );
                    self.findings.keep(started);
                }
            }
        }
        for phrase in 0..self.phrases.len() {
            let made = self.made_phrase(phrase);
            self.findings.keep(made);
        }
    }
}
