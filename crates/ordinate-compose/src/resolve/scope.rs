//! The names that the score, each choir and each voice define.

use std::collections::BTreeMap;

use ordinate_chance::Source;
use ordinate_report::{Error, Place, did_you_mean, listed, quoted};
use ordinate_score::Scale;
use ordinate_time::Value;

use crate::build::Written;

/// The position of a scope in [`Scopes`].
pub(crate) type ScopeId = usize;

/// The score's own scope.
pub(crate) const ROOT: ScopeId = 0;

/// What a scope belongs to.
#[derive(Clone, Debug, Default)]
pub(crate) enum Holder {
    #[default]
    Score,
    Choir(String),
    /// The voice with this position in the score.
    Voice(usize),
    /// The section with this position among all.
    Section(usize),
    /// The parts that a voice has in a section, by the position of the voice and the scope of the section.
    Part(ScopeId),
}

/// The score, a choir, a voice, a section or a part, as a holder of names.
#[derive(Debug, Default)]
pub(crate) struct Scope {
    pub(crate) parent: Option<ScopeId>,
    pub(crate) holder: Holder,
    /// Each contour and source with its name, in the order that they were written.
    pub(crate) defined: Vec<(Written<String>, Source)>,
    pub(crate) dynamics: Option<Written<Source>>,
    pub(crate) sources: BTreeMap<String, Source>,
    /// `None` for a scale with a mistake in it.
    pub(crate) scales: BTreeMap<String, Option<Scale>>,
    /// Positions in the list of all phrases.
    pub(crate) phrases: BTreeMap<String, usize>,
    /// Positions in the list of all harmonies.
    pub(crate) harmonies: BTreeMap<String, usize>,
    /// Positions in the list of all sections, which only the score has.
    pub(crate) sections: BTreeMap<String, usize>,
}

/// Every name of a piece.
#[derive(Debug, Default)]
pub(crate) struct Scopes {
    /// Each comes after the one that holds it.
    pub(crate) all: Vec<Scope>,
    /// The position of each voice in the score.
    pub(crate) voices: BTreeMap<String, usize>,
}

/// Where a name is looked up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub(crate) scope: ScopeId,
    /// For what `like` brought, the scope that it was written in.
    pub(crate) fallback: Option<ScopeId>,
}

impl From<ScopeId> for Site {
    fn from(scope: ScopeId) -> Self {
        Self { scope, fallback: None }
    }
}

/// A name without the `@` or the space that may stand round it.
pub(crate) fn bare(name: &str) -> &str {
    let name = name.trim();
    name.strip_prefix('@').unwrap_or(name).trim()
}

/// The error for a second definition of `name`.
pub(crate) fn defined_twice(kind: &str, name: &str, place: &Place) -> Error {
    Error::new(format!("another {kind} here is named {}", quoted(name)))
        .help("give each a name of its own")
        .at(&place.attribute("name"))
}

/// The error for a `name` that is none of `known`.
pub(crate) fn unknown<'a>(
    kind: &str,
    name: &str,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Error {
    // Enough for any real piece, and it keeps a file with many mistakes and many names quick.
    let known = known.take(200);
    let help = did_you_mean(name, known.clone()).unwrap_or_else(|| match listed(known, "and") {
        names if names.is_empty() => format!("define a {kind} with that name"),
        names => format!("those that can be named here are {names}"),
    });
    Error::new(format!("no {kind} is named {}", quoted(name))).help(help)
}

impl Scopes {
    /// `scope` and those that hold it, the nearest first. A part sees its section before its voice.
    pub(crate) fn outward(
        &self,
        scope: ScopeId,
    ) -> impl Iterator<Item = (ScopeId, &Scope)> + Clone {
        let section = self.section_of(scope).filter(|&section| section != scope);
        let outer = std::iter::successors(self.all[scope].parent, |&id| self.all[id].parent);
        [scope].into_iter().chain(section).chain(outer).map(|id| (id, &self.all[id]))
    }

    /// The scope of the section that `scope` is, or is a part of.
    pub(crate) fn section_of(&self, scope: ScopeId) -> Option<ScopeId> {
        match self.all[scope].holder {
            Holder::Section(_) => Some(scope),
            Holder::Part(section) => Some(section),
            Holder::Score | Holder::Choir(_) | Holder::Voice(_) => None,
        }
    }

    /// The position of the voice called `name`.
    pub(crate) fn voice(&self, name: &str) -> Result<usize, Error> {
        let found = self.voices.get(bare(name)).copied();
        found.ok_or_else(|| unknown("voice", name, self.voices.keys().map(String::as_str)))
    }

    /// The nearest definition called `name` among `names`, if there is one.
    pub(crate) fn get<'s, T>(
        &'s self,
        site: Site,
        name: &str,
        names: fn(&'s Scope) -> &'s BTreeMap<String, T>,
    ) -> Option<(ScopeId, &'s T)> {
        self.visible(site).find_map(|(id, scope)| Some((id, names(scope).get(bare(name))?)))
    }

    pub(crate) fn visible(&self, site: Site) -> impl Iterator<Item = (ScopeId, &Scope)> + Clone {
        self.outward(site.scope)
            .chain(site.fallback.into_iter().flat_map(|scope| self.outward(scope)))
    }

    /// The nearest `kind` of thing called `name`, and the scope that defines it.
    pub(crate) fn find<'s, T>(
        &'s self,
        site: Site,
        kind: &str,
        name: &str,
        names: fn(&'s Scope) -> &'s BTreeMap<String, T>,
    ) -> Result<(ScopeId, &'s T), Error> {
        if let Some(found) = self.get(site, name, names) {
            return Ok(found);
        }
        let (name, visible) = (bare(name), self.visible(site));
        let help = if self.all.iter().take(2000).any(|scope| names(scope).contains_key(name)) {
            Some(
                "it is defined in another voice, choir or section: move it out to the score"
                    .to_owned(),
            )
        } else if self.voices.contains_key(name) {
            Some(format!(
                "{} is a voice: take its notes with `from=\"{name}\"` on the generator, or one of their values with `<follow voice=\"{name}\"/>`",
                quoted(name)
            ))
        } else {
            visible
                .clone()
                .find_map(|(_, scope)| scope.kind_of(name))
                .map(|other| format!("{} is a {other}, and a {kind} is wanted here", quoted(name)))
        };
        Err(match help {
            Some(help) => {
                Error::new(format!("no {kind} is named {} here", quoted(name))).help(help)
            }
            None => unknown(
                kind,
                name,
                visible.flat_map(|(_, scope)| names(scope).keys().map(String::as_str)),
            ),
        })
    }

    /// The nearest contour or source called `name`.
    pub(crate) fn source(&self, site: Site, name: &str) -> Result<(ScopeId, &Source), Error> {
        self.find(site, "contour or source", name, |scope| &scope.sources)
    }

    /// The nearest `<dynamics>`, and the scope that holds it.
    pub(crate) fn dynamics(&self, scope: ScopeId) -> Option<(ScopeId, &Written<Source>)> {
        self.outward(scope).find_map(|(id, scope)| Some((id, scope.dynamics.as_ref()?)))
    }

    /// The error for a `value` that is the name of a contour or a source without its `@`.
    pub(crate) fn lacks_its_mark(&self, site: Site, value: &Value) -> Option<Error> {
        let name = value.text()?;
        self.outward(site.scope).any(|(_, scope)| scope.sources.contains_key(name)).then(|| {
            Error::new(format!("{} is a name, and needs its `@`", quoted(name)))
                .help(format!("write {}", quoted(format!("@{name}"))))
        })
    }

    /// What `source` is once its `@name`s are followed, and the scope that defines that.
    /// It stops at a name that is unknown, or that leads round in a circle.
    pub(crate) fn follow<'s>(
        &'s self,
        mut site: Site,
        mut source: &'s Source,
    ) -> (ScopeId, &'s Source) {
        for _ in 0..64 {
            let name = source.value().and_then(|value| value.reference());
            let Some((scope, named)) = name.and_then(|name| self.source(site, name).ok()) else {
                break;
            };
            (site, source) = (scope.into(), named);
        }
        (site.scope, source)
    }
}

impl Scope {
    pub(crate) fn kind_of(&self, name: &str) -> Option<&'static str> {
        let kinds = [
            ("contour or source", self.sources.contains_key(name)),
            ("scale", self.scales.contains_key(name)),
            ("phrase", self.phrases.contains_key(name)),
            ("harmony", self.harmonies.contains_key(name)),
            ("section", self.sections.contains_key(name)),
        ];
        kinds.into_iter().find_map(|(kind, is_defined)| is_defined.then_some(kind))
    }
}
