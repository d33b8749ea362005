//! The names that the score, each choir and each voice define.

use std::collections::BTreeMap;
use std::sync::Arc;

use ordinate_chance::{Path, Source};
use ordinate_report::{Error, Place, did_you_mean, listed, quoted};
use ordinate_score::Scale;
use ordinate_time::Value;

use super::clock::Clock;
use crate::build::Definitions;

/// The position of a scope in [`Scopes`].
pub(crate) type ScopeId = usize;

/// The score's own scope.
pub(crate) const ROOT: ScopeId = 0;

/// What a scope belongs to, and its name.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Holder<'p> {
    Score,
    Choir(&'p str),
    Voice(&'p str),
}

/// The score, a choir or a voice, as a holder of names.
#[derive(Debug)]
pub(crate) struct Scope<'p> {
    pub(crate) parent: Option<ScopeId>,
    pub(crate) holder: Holder<'p>,
    pub(crate) definitions: &'p Definitions,
    pub(crate) clock: Arc<Clock>,
    pub(crate) path: Path,
    pub(crate) sources: BTreeMap<&'p str, &'p Source>,
    /// `None` for a scale with a mistake in it.
    pub(crate) scales: BTreeMap<&'p str, Option<Scale>>,
    /// Positions in the list of all phrases.
    pub(crate) phrases: BTreeMap<&'p str, usize>,
}

/// Every scope of a piece, each after the one that holds it.
#[derive(Debug, Default)]
pub(crate) struct Scopes<'p>(pub(crate) Vec<Scope<'p>>);

/// Where a name is looked up, and the clock that times there are on.
#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub(crate) scope: ScopeId,
    /// For what `like` brought, the scope that it was written in.
    pub(crate) fallback: Option<ScopeId>,
    pub(crate) clock: Arc<Clock>,
    pub(crate) in_phrase: bool,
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

impl<'p> Scopes<'p> {
    /// The site of the things that `scope` itself holds.
    pub(crate) fn site(&self, scope: ScopeId) -> Site {
        Site { scope, fallback: None, clock: Arc::clone(&self.0[scope].clock), in_phrase: false }
    }

    /// `scope` and those that hold it, the nearest first.
    pub(crate) fn outward(
        &self,
        scope: ScopeId,
    ) -> impl Iterator<Item = (ScopeId, &Scope<'p>)> + Clone {
        std::iter::successors(Some(scope), |&id| self.0[id].parent).map(|id| (id, &self.0[id]))
    }

    /// The nearest `kind` of thing called `name`, and the scope that defines it.
    pub(crate) fn find<'s, T>(
        &'s self,
        site: &Site,
        kind: &str,
        name: &str,
        names: fn(&'s Scope<'p>) -> &'s BTreeMap<&'p str, T>,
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
        let help = if self.0.iter().take(2000).any(|scope| names(scope).contains_key(name)) {
            Some("it is defined in another voice or choir: move it out to the score".to_owned())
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
            None => {
                unknown(kind, name, visible.flat_map(|(_, scope)| names(scope).keys().copied()))
            }
        })
    }

    /// The nearest contour or source called `name`.
    pub(crate) fn source(&self, site: &Site, name: &str) -> Result<(ScopeId, &'p Source), Error> {
        self.find(site, "contour or source", name, |scope| &scope.sources)
            .map(|(id, source)| (id, *source))
    }

    /// The error for a `value` that is the name of a contour or a source without its `@`.
    pub(crate) fn lacks_its_mark(&self, site: &Site, value: &Value) -> Option<Error> {
        let name = value.text()?;
        self.outward(site.scope).any(|(_, scope)| scope.sources.contains_key(name)).then(|| {
            Error::new(format!("{} is a name, and needs its `@`", quoted(name)))
                .help(format!("write {}", quoted(format!("@{name}"))))
        })
    }

    /// What `source` is once its `@name`s are followed, and the scope that defines that.
    /// It stops at a name that is unknown, or that leads round in a circle.
    pub(crate) fn follow<'s>(&self, site: &Site, mut source: &'s Source) -> (ScopeId, &'s Source)
    where
        'p: 's,
    {
        let mut site = site.clone();
        for _ in 0..64 {
            let name = source.value().and_then(|value| value.reference());
            let Some((scope, named)) = name.and_then(|name| self.source(&site, name).ok()) else {
                break;
            };
            (site.scope, site.fallback, source) = (scope, None, named);
        }
        (site.scope, source)
    }
}

impl Scope<'_> {
    fn kind_of(&self, name: &str) -> Option<&'static str> {
        let kinds = [
            ("contour or source", self.sources.contains_key(name)),
            ("scale", self.scales.contains_key(name)),
            ("phrase", self.phrases.contains_key(name)),
        ];
        kinds.into_iter().find_map(|(kind, is_defined)| is_defined.then_some(kind))
    }
}
