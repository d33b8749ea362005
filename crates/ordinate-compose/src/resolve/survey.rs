//! The first pass over a piece, which finds its scopes and every name.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use ordinate_chance::Source;
use ordinate_report::{Error, Limits, quoted};

use super::like::{Generators, Owner};
use super::scale;
use super::scope::{Holder, ROOT, Scope, ScopeId, Scopes, bare, defined_twice};
use super::tree::{MAX_DEPTH, too_deep};
use crate::build::{
    Brought, Definitions, Element, Harmony, Member, Music, Phrase, Piece, Rule, ScaleBuilder,
    Section, Voice, Written,
};
use crate::findings::Findings;
use crate::trace::Trace;

/// All that a piece names.
#[derive(Debug)]
pub(super) struct Survey<'p> {
    pub(super) findings: &'p Findings,
    pub(super) trace: Option<&'p Trace>,
    pub(super) limits: &'p Limits,
    pub(super) scopes: Scopes,
    /// What each scope was given.
    pub(super) definitions: Vec<Vec<&'p Definitions>>,
    pub(super) generators: Generators<'p>,
    pub(super) phrases: Vec<(&'p Phrase, ScopeId)>,
    pub(super) harmonies: Vec<(&'p Harmony, ScopeId)>,
    pub(super) sections: Vec<SectionScopes<'p>>,
    pub(super) voices: Vec<(&'p Voice, ScopeId)>,
    pub(super) choirs: Vec<(String, Range<usize>)>,
    voice_names: BTreeSet<&'p str>,
}

/// A section and its scope; and by the position of each voice, the scope of its parts and those parts.
pub(super) type SectionScopes<'p> =
    (&'p Section, ScopeId, BTreeMap<usize, (ScopeId, Vec<&'p Voice>)>);

impl<'p> Survey<'p> {
    pub(super) fn of(piece: &'p Piece, findings: &'p Findings, limits: &'p Limits) -> Self {
        let (scopes, definitions, generators, phrases, voices, choirs, voice_names) =
            Default::default();
        let (harmonies, sections) = Default::default();
        let mut survey = Self {
            findings,
            limits,
            harmonies,
            sections,
            trace: piece.trace.as_deref(),
            scopes,
            definitions,
            generators,
            phrases,
            voices,
            choirs,
            voice_names,
        };
        survey.open_scope(None, Holder::Score, vec![&piece.definitions]);
        survey.open_members(&piece.members, ROOT, 0);
        piece.sections.iter().for_each(|section| survey.define_section(section));
        piece.form.iter().for_each(|form| {
            survey.find_names(&form.music, Owner { scope: ROOT, phrase: None }, 0)
        });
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
                    let scope = self.open_scope(
                        Some(parent),
                        Holder::Voice(first),
                        vec![&voice.definitions],
                    );
                    self.open_voice(voice, scope);
                    self.voices.push((voice, scope));
                }
                Member::Choir(choir) if depth >= MAX_DEPTH => {
                    self.findings.report(too_deep().at(&choir.place));
                }
                Member::Choir(choir) => {
                    let holder = Holder::Choir(choir.name.clone());
                    let scope = self.open_scope(Some(parent), holder, vec![&choir.definitions]);
                    let index = self.choirs.len();
                    self.choirs.push((choir.name.clone(), first..first));
                    self.open_members(&choir.members, scope, depth + 1);
                    self.choirs[index].1.end = self.voices.len();
                }
            }
        }
    }

    fn open_voice(&mut self, voice: &'p Voice, scope: ScopeId) {
        self.bring_scale(voice.chords.as_ref(), scope);
        self.find_names(&voice.music, Owner { scope, phrase: None }, 0);
    }

    fn define_section(&mut self, section: &'p Section) {
        let (name, id) = (bare(&section.name), self.sections.len());
        let known = *self.scopes.all[ROOT].sections.entry(name.to_owned()).or_insert(id);
        if known != id {
            if !Arc::ptr_eq(&self.sections[known].0.parts, &section.parts) {
                self.findings.report(defined_twice("section", name, &section.place));
            }
            return;
        }
        let scope = self.open_scope(Some(ROOT), Holder::Section(id), vec![&section.definitions]);
        self.sections.push((section, scope, BTreeMap::new()));
        let mut by_voice = BTreeMap::<usize, Vec<&Voice>>::new();
        for part in section.parts.iter() {
            let voice = self
                .scopes
                .voice(&part.name)
                .map_err(|error| error.at(&part.place.attribute("voice")));
            self.findings
                .keep(voice)
                .into_iter()
                .for_each(|voice| by_voice.entry(voice).or_default().push(part));
        }
        for (voice, parts) in by_voice {
            let definitions = parts.iter().map(|part| &part.definitions).collect();
            let own = self.open_scope(Some(self.voices[voice].1), Holder::Part(scope), definitions);
            parts.iter().for_each(|part| self.open_voice(part, own));
            self.sections[id].2.insert(voice, (own, parts));
        }
    }

    fn open_scope(
        &mut self,
        parent: Option<ScopeId>,
        holder: Holder,
        definitions: Vec<&'p Definitions>,
    ) -> ScopeId {
        let all = || definitions.iter().copied();
        let mut dynamics = all().flat_map(|it| &it.dynamics);
        let defined = all().flat_map(|it| it.sources.clone()).collect();
        let mut scope = Scope {
            parent,
            holder,
            defined,
            dynamics: dynamics.next().cloned(),
            ..Scope::default()
        };
        for (name, source) in &scope.defined {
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
        for (name, scale) in all().flat_map(|it| &it.scales) {
            let scale = self.findings.keep(scale::build(scale, self.limits));
            if scope.scales.insert(bare(&name.value).to_owned(), scale).is_some() {
                self.findings.report(defined_twice("scale", &name.value, &name.place));
            }
        }
        if let Some(second) = dynamics.next() {
            let error = Error::new("the dynamics are given twice here")
                .help("put all of their segments in one `dynamics`");
            self.findings.report(error.at(&second.place));
        }
        let id = self.scopes.all.len();
        self.scopes.all.push(scope);
        self.definitions.push(definitions.clone());
        all().flat_map(|it| &it.harmonies).for_each(|harmony| self.define_harmony(harmony, id));
        all().flat_map(|it| &it.phrases).for_each(|phrase| self.define_phrase(phrase, id, 0));
        all().flat_map(|it| &it.rules).for_each(|rule| self.bring_with_rule(rule, id));
        id
    }

    fn define_harmony(&mut self, harmony: &'p Harmony, scope: ScopeId) {
        let (name, id) = (bare(&harmony.0.name), self.harmonies.len());
        let known = *self.scopes.all[scope].harmonies.entry(name.to_owned()).or_insert(id);
        if known == id && !self.scopes.all[scope].scales.contains_key(name) {
            self.harmonies.push((harmony, scope));
        } else if known == id {
            self.scopes.all[scope].harmonies.remove(name);
            self.findings.report(defined_twice("scale or harmony", name, &harmony.0.place));
        } else if !Arc::ptr_eq(&self.harmonies[known].0.0, &harmony.0) {
            self.findings.report(defined_twice("harmony", name, &harmony.0.place));
        }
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

    /// Notes the named generators in `music`, and defines what its elements bring along.
    fn find_names(&mut self, music: &'p [Music], owner: Owner, depth: usize) {
        let scope = owner.scope;
        for element in music.iter().filter(|_| depth <= MAX_DEPTH) {
            match &element.0 {
                Element::Generate(generate) => {
                    if let Some(name) = &generate.name
                        && !self.generators.add(&name.value, owner, generate)
                    {
                        self.findings.report(defined_twice("generator", &name.value, &name.place));
                    }
                    self.bring(
                        generate.from.as_ref().and_then(|it| it.value.brought.as_ref()),
                        scope,
                        depth,
                    );
                    self.bring_scale(generate.scale.as_ref(), scope);
                    generate
                        .settings
                        .iter()
                        .for_each(|(_, source)| self.bring_source(Some(source), scope));
                    generate.rules.iter().for_each(|rule| self.bring_with_rule(rule, scope));
                }
                Element::Play(play) => {
                    self.bring(
                        play.music.as_ref().ok().and_then(|it| it.brought.as_ref()),
                        scope,
                        depth,
                    );
                    self.bring_scale(play.into.as_ref(), scope);
                }
                _ => self.find_names(element.held(), owner, depth + 1),
            }
        }
    }

    /// Defines what was passed in `scope` in place of a name: on the piece, unless a nearer scope has that name.
    /// A harmony that is first met in a section belongs to that section.
    fn bring(&mut self, brought: Option<&'p Brought>, scope: ScopeId, depth: usize) {
        let Some(brought) = brought else { return };
        if let Some(phrase) = brought.downcast_ref::<Phrase>() {
            let holder = self.scopes.get(scope.into(), &phrase.name, |it| &it.phrases);
            self.define_phrase(phrase, holder.map_or(ROOT, |(id, _)| id), depth);
        } else if let Some(section) =
            brought.downcast_ref().filter(|_| scope == ROOT && depth < MAX_DEPTH)
        {
            self.define_section(section);
        } else {
            self.bring_harmony(brought.downcast_ref(), scope);
        }
    }

    fn bring_harmony(&mut self, harmony: Option<&'p Harmony>, scope: ScopeId) {
        let Some(harmony) = harmony else { return };
        let holder = self.scopes.get(scope.into(), &harmony.0.name, |it| &it.harmonies);
        let home = holder.map(|(id, _)| id).or(self.scopes.section_of(scope));
        self.define_harmony(harmony, home.unwrap_or(ROOT));
    }

    fn bring_scale(&mut self, scale: Option<&'p Written<ScaleBuilder>>, scope: ScopeId) {
        self.bring(scale.and_then(|scale| scale.value.brought.as_ref()), scope, 0);
    }

    fn bring_source(&mut self, source: Option<&'p Written<Source>>, scope: ScopeId) {
        self.bring_harmony(source.and_then(|source| source.value.recipe()), scope);
    }

    fn bring_with_rule(&mut self, rule: &'p Rule, scope: ScopeId) {
        self.bring(rule.scale.as_ref().and_then(|scale| scale.brought.as_ref()), scope, 0);
        self.bring_source(rule.on.as_ref(), scope);
    }
}
