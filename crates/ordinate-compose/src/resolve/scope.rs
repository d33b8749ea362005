//! The names that the score, each choir and each voice define.

use std::collections::{BTreeMap, HashMap};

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
}

/// The score, a choir or a voice, as a holder of names.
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
}

/// Every name of a piece.
#[derive(Debug, Default)]
pub(crate) struct Scopes {
    /// Each comes after the one that holds it.
    pub(crate) all: Vec<Scope>,
    /// The position of each voice in the score.
    pub(crate) voices: HashMap<String, usize>,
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
    /// `scope` and those that hold it, the nearest first.
    pub(crate) fn outward(
        &self,
        scope: ScopeId,
    ) -> impl Iterator<Item = (ScopeId, &Scope)> + Clone {
        std::iter::successors(Some(scope), |&id| self.all[id].parent).map(|id| (id, &self.all[id]))
    }

    /// The nearest `kind` of thing called `name`, and the scope that defines it.
    pub(crate) fn find<'s, T>(
        &'s self,
        site: Site,
        kind: &str,
        name: &str,
        names: fn(&'s Scope) -> &'s BTreeMap<String, T>,
    ) -> Result<(ScopeId, &'s T), Error> {
        let name = bare(name);
        let visible = self
            .outward(site.scope)
            .chain(site.fallback.into_iter().flat_map(|scope| self.outward(scope)));
        if let Some(found) =
            visible.clone().find_map(|(id, scope)| Some((id, names(scope).get(name)?)))
        {
            return Ok(found);
        }
        let help = if self.all.iter().take(2000).any(|scope| names(scope).contains_key(name)) {
            Some("it is defined in another voice or choir: move it out to the score".to_owned())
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
    fn kind_of(&self, name: &str) -> Option<&'static str> {
        let kinds = [
            ("contour or source", self.sources.contains_key(name)),
            ("scale", self.scales.contains_key(name)),
            ("phrase", self.phrases.contains_key(name)),
        ];
        kinds.into_iter().find_map(|(kind, is_defined)| is_defined.then_some(kind))
    }
}
