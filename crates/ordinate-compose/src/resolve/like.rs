//! `like`: what a generator takes from another.

use std::collections::BTreeMap;

use ordinate_report::{Error, Result, quoted};

use super::scope::{ScopeId, bare, unknown};
use crate::build::Generate;
use crate::value::Parameter;

/// The longest chain of generators that are each `like` the next.
const MAX_CHAIN: usize = 100;

/// The voice or the phrase that an element belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Owner {
    pub(super) scope: ScopeId,
    pub(super) phrase: Option<usize>,
}

/// The generators that have a name.
#[derive(Debug, Default)]
pub(super) struct Generators<'p>(BTreeMap<&'p str, BTreeMap<Owner, &'p Generate>>);

impl<'p> Generators<'p> {
    /// Adds one, and says whether its owner had no other of that name.
    pub(super) fn add(&mut self, name: &'p str, owner: Owner, generate: &'p Generate) -> bool {
        self.0.entry(bare(name)).or_default().insert(owner, generate).is_none()
    }

    /// `generate` with all that it takes through `like`, and the scope that it took it from.
    pub(super) fn inherited(
        &self,
        generate: &'p Generate,
        mut owner: Owner,
    ) -> Result<(Generate, Option<ScopeId>)> {
        let mut merged = generate.clone();
        let mut chain = vec![generate];
        let mut fallback = None;
        while let Some(like) = &chain[chain.len() - 1].like {
            let (model, model_owner) = like.judge("like", |name| self.named(bare(name), owner))?;
            if let Some(first) = chain.iter().position(|&link| std::ptr::eq(link, model)) {
                let names =
                    chain[first..].iter().chain([&model]).filter_map(|link| link.name.as_ref());
                let circle: Vec<String> =
                    names.map(|name| quoted(format!("@{}", name.value))).collect();
                let error = Error::new(format!(
                    "these generators are like one another in a circle: {}",
                    circle.join(" → ")
                ));
                return Err(like.blame("like", error.help("remove `like` from one of them")));
            } else if chain.len() > MAX_CHAIN {
                let error =
                    Error::new(format!("more than {MAX_CHAIN} generators are each like the next"));
                return Err(like.blame("like", error.help("make them like the first")));
            }
            take_missing(&mut merged, model);
            (owner, fallback) = (model_owner, Some(model_owner.scope));
            chain.push(model);
        }
        Ok((merged, fallback))
    }

    /// The generator called `name` in the same voice or phrase, or else the only one in the piece.
    fn named(&self, name: &str, owner: Owner) -> Result<(&'p Generate, Owner)> {
        let named =
            self.0.get(name).ok_or_else(|| unknown("generator", name, self.0.keys().copied()))?;
        match (named.get(&owner), named.first_key_value()) {
            (Some(own), _) => Ok((own, owner)),
            (None, Some((&other, only))) if named.len() == 1 => Ok((only, other)),
            _ => Err(Error::new(format!(
                "{} generators in other voices are named {}",
                named.len(),
                quoted(name)
            ))
            .help("give the one that is meant a name of its own")),
        }
    }
}

fn take_missing(own: &mut Generate, model: &Generate) {
    fn fill<T: Clone>(own: &mut Option<T>, model: &Option<T>) {
        if own.is_none() {
            own.clone_from(model);
        }
    }
    if !own.settings.has(Parameter::Duration) {
        fill(&mut own.unit, &model.unit);
        fill(&mut own.grid, &model.grid);
    }
    fill(&mut own.from, &model.from);
    fill(&mut own.delay, &model.delay);
    fill(&mut own.anchor, &model.anchor);
    fill(&mut own.length, &model.length);
    fill(&mut own.count, &model.count);
    fill(&mut own.scale, &model.scale);
    fill(&mut own.rests, &model.rests);
    fill(&mut own.common.instrument, &model.common.instrument);
    if own.rules.is_empty() {
        own.rules.clone_from(&model.rules);
    }
    let given = own.settings.clone();
    for (parameter, source) in model.settings.iter() {
        if given.get(parameter).or(parameter.rival().and_then(|rival| given.get(rival))).is_none() {
            own.settings.set(parameter, source.clone());
        }
    }
}
