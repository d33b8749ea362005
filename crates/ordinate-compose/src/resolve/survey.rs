//! The first pass over a piece, which finds its scopes and every name.

use std::collections::BTreeSet;
use std::ops::Range;

use ordinate_report::{Error, Limits, quoted};

use super::like::{Generators, Owner};
use super::scale;
use super::scope::{Holder, ROOT, Scope, ScopeId, Scopes, bare, defined_twice};
use super::tree::{MAX_DEPTH, too_deep};
use crate::build::{Definitions, Element, Member, Music, Phrase, Piece, Voice};
use crate::findings::Findings;
use crate::trace::Trace;

/// All that a piece names.
#[derive(Debug)]
pub(super) struct Survey<'p> {
    pub(super) findings: &'p Findings,
    pub(super) trace: Option<&'p Trace>,
    limits: &'p Limits,
    pub(super) scopes: Scopes,
    /// What each scope was given.
    pub(super) definitions: Vec<&'p Definitions>,
    pub(super) generators: Generators<'p>,
    pub(super) phrases: Vec<(&'p Phrase, ScopeId)>,
    pub(super) voices: Vec<(&'p Voice, ScopeId)>,
    pub(super) choirs: Vec<(String, Range<usize>)>,
    voice_names: BTreeSet<&'p str>,
}

impl<'p> Survey<'p> {
    pub(super) fn of(piece: &'p Piece, findings: &'p Findings, limits: &'p Limits) -> Self {
        let (scopes, definitions, generators, phrases, voices, choirs, voice_names) =
            Default::default();
        let mut survey = Self {
            findings,
            trace: piece.trace.as_deref(),
            limits,
            scopes,
            definitions,
            generators,
            phrases,
            voices,
            choirs,
            voice_names,
        };
        survey.open_scope(None, Holder::Score, &piece.definitions);
        survey.open_members(&piece.members, ROOT, 0);
        survey
    }

    fn open_members(&mut self, members: &'p [Member], parent: ScopeId, depth: usize) {
        for member in members {
            let first = self.voices.len();
            match member {
                Member::Voice(voice) => {
                    if !self.voice_names.insert(&voice.name) {
                        self.findings.report(defined_twice("voice", &voice.name, &voice.place));
                    }
                    self.scopes.voices.insert(bare(&voice.name).to_owned(), first);
                    let scope =
                        self.open_scope(Some(parent), Holder::Voice(first), &voice.definitions);
                    self.find_names(&voice.music, Owner { scope, phrase: None }, 0);
                    self.voices.push((voice, scope));
                }
                Member::Choir(choir) if depth >= MAX_DEPTH => {
                    self.findings.report(too_deep().at(&choir.place));
                }
                Member::Choir(choir) => {
                    let holder = Holder::Choir(choir.name.clone());
                    let scope = self.open_scope(Some(parent), holder, &choir.definitions);
                    let index = self.choirs.len();
                    self.choirs.push((choir.name.clone(), first..first));
                    self.open_members(&choir.members, scope, depth + 1);
                    self.choirs[index].1.end = self.voices.len();
                }
            }
        }
    }

    fn open_scope(
        &mut self,
        parent: Option<ScopeId>,
        holder: Holder,
        definitions: &'p Definitions,
    ) -> ScopeId {
        let (defined, dynamics) =
            (definitions.sources.clone(), definitions.dynamics.first().cloned());
        let mut scope = Scope { parent, holder, defined, dynamics, ..Scope::default() };
        for (name, source) in &definitions.sources {
            if scope.sources.insert(bare(&name.value).to_owned(), source.clone()).is_some() {
                self.findings.report(defined_twice("contour or source", &name.value, &name.place));
            }
        }
        scope.defined.retain(|(name, _)| {
            let is_usable = !bare(&name.value).is_empty() && !name.value.contains([',', '[', ']']);
            if !is_usable {
                let error = Error::new(format!("{} cannot be used as a name", quoted(&name.value)));
                self.findings
                    .report(name.blame("name", error.help("use letters, digits and hyphens")));
            }
            is_usable
        });
        for (name, scale) in &definitions.scales {
            let scale = self.findings.keep(scale::build(scale, self.limits));
            if scope.scales.insert(bare(&name.value).to_owned(), scale).is_some() {
                self.findings.report(defined_twice("scale", &name.value, &name.place));
            }
        }
        if let Some(second) = definitions.dynamics.get(1) {
            let error = Error::new("the dynamics are given twice here")
                .help("put all of their segments in one `dynamics`");
            self.findings.report(error.at(&second.place));
        }
        let id = self.scopes.all.len();
        self.scopes.all.push(scope);
        self.definitions.push(definitions);
        definitions.phrases.iter().for_each(|phrase| self.define_phrase(phrase, id, 0));
        id
    }

    fn define_phrase(&mut self, phrase: &'p Phrase, scope: ScopeId, depth: usize) {
        let (name, id) = (bare(&phrase.name), self.phrases.len());
        let known = *self.scopes.all[scope].phrases.entry(name.to_owned()).or_insert(id);
        if known == id {
            self.phrases.push((phrase, scope));
            self.find_names(&phrase.music, Owner { scope, phrase: Some(id) }, depth + 1);
        } else if !self.phrases[known].0.is(phrase) {
            self.findings.report(defined_twice("phrase", name, &phrase.place));
        }
    }

    /// Notes the named generators in `music`, and defines the phrases that its plays bring along.
    fn find_names(&mut self, music: &'p [Music], owner: Owner, depth: usize) {
        for element in music.iter().filter(|_| depth <= MAX_DEPTH) {
            match &element.0 {
                Element::Generate(generate) if let Some(name) = &generate.name => {
                    if !self.generators.add(&name.value, owner, generate) {
                        self.findings.report(defined_twice("generator", &name.value, &name.place));
                    }
                }
                Element::Play(play) if let Some(phrase) = play.phrase.brought::<Phrase>() => {
                    let defines =
                        |(_, scope): &(_, &Scope)| scope.phrases.contains_key(bare(&phrase.name));
                    let holder = self.scopes.outward(owner.scope).find(defines);
                    self.define_phrase(phrase, holder.map_or(ROOT, |(id, _)| id), depth);
                }
                _ => self.find_names(element.held(), owner, depth + 1),
            }
        }
    }
}
