//! Drawing each phrase and each harmony once, and checking the definitions that nothing uses.

use std::sync::Arc;

use ordinate_chance::{Path, Source};
use ordinate_report::{Error, Result, quoted};
use ordinate_time::Ratio;

use super::frame::{Frame, Made, Planner};
use super::harmony::harmony;
use super::host::{Purpose, start};
use super::music::nodes;
use super::setting::{Owner, Setting, Shared, Traits};
use crate::build::Written;
use crate::harmony::Harmony;
use crate::resolve::{MAX_DEPTH, ROOT, ScopeId, bare, too_deep};
use crate::run::{Context, Goal, Phrase, Sequence};

struct Definitions;

/// The setting of what stands directly in the score, or in a section that lies within `outer`.
pub(super) fn setting<'a>(
    planner: &'a Planner,
    frame: &'a Frame,
    outer: Option<&'a Frame>,
    traits: &'a Traits,
) -> Setting<'a> {
    let (owner, site, clock, path) =
        (Owner::Definition, ROOT.into(), &frame.clock, planner.paths[ROOT]);
    Setting {
        planner,
        shared: &Definitions,
        traits,
        frame,
        outer,
        owner,
        site,
        clock,
        path,
        depth: 0,
    }
}

/// Starts each named source, and makes each phrase and harmony, of some `scopes`.
pub(super) fn check(scopes: impl Iterator<Item = ScopeId>, setting: Setting<'_>) {
    let (mut phrases, mut harmonies) = (Vec::new(), Vec::new());
    for id in scopes {
        let scope = &setting.scopes().all[id];
        setting.pay_if_redrawn(1 + scope.defined.len() + scope.phrases.len());
        for (name, _) in scope
            .defined
            .iter()
            .filter(|(_, it)| it.value().is_none_or(|it| it.reference().is_some()))
        {
            let written = Written {
                value: Source::new(format!("@{}", bare(&name.value))),
                place: name.place.clone(),
            };
            start(&written, Path::new(0), Purpose::new("value", &|_| Ok(())), setting.in_scope(id));
        }
        phrases.extend(scope.phrases.values().copied());
        harmonies.extend(scope.harmonies.values().copied());
    }
    phrases.sort_unstable();
    harmonies
        .into_iter()
        .for_each(|id| drop(setting.findings().keep(setting.shared.harmony(id, setting))));
    phrases
        .into_iter()
        .for_each(|id| drop(setting.findings().keep(setting.shared.phrase(id, setting))));
}

impl Shared for Definitions {
    fn phrase(&self, id: usize, outer: Setting<'_>) -> Result<Arc<Phrase>> {
        let (phrase, traits) = (&outer.planner.resolved.phrases[id], Traits::default());
        let setting = outer.in_scope(phrase.scope);
        let path =
            phrase.seed.map_or(setting.path.name("phrase").name(phrase.name.trim()), Path::new);
        let setting = Setting {
            traits: &traits,
            owner: Owner::Phrase,
            clock: &setting.frame.clock,
            path,
            ..setting
        };
        let is_in_section = setting.scopes().section_of(phrase.scope).is_some();
        let made = if is_in_section { &setting.frame.phrases } else { &setting.planner.phrases };
        once(made, ("phrase", id, &phrase.name), setting, || make_phrase(id, setting))
    }

    fn harmony(&self, id: usize, outer: Setting<'_>) -> Result<Arc<Harmony>> {
        let resolved = &outer.planner.resolved.harmonies[id];
        let (setting, name, place) =
            (outer.in_scope(resolved.scope), bare(&resolved.written.name), &resolved.written.place);
        let (path, depth) = (setting.path.name("harmony").name(name), setting.depth + 8);
        let setting = Setting { owner: Owner::Other("a harmony"), path, depth, ..setting };
        let make = || if depth > MAX_DEPTH { Err(too_deep()) } else { harmony(resolved, setting) };
        once(&setting.frame.harmonies, ("harmony", id, name), setting, || {
            make().map_err(|error| error.at(place))
        })
    }
}

/// The `kind` of thing with this position and name, which is kept among those `made`.
fn once<T>(
    made: &Made<usize, T>,
    (kind, id, name): (&'static str, usize, &str),
    setting: Setting<'_>,
    make: impl FnOnce() -> Result<T>,
) -> Result<Arc<T>> {
    if let Some(known) = made.borrow().get(&id) {
        return known.clone().ok_or_else(Error::already_reported);
    }
    let making = &setting.planner.making;
    if let Some(first) = making.borrow().iter().position(|it| (it.0, it.1) == (kind, id)) {
        let making = making.borrow();
        let circle: Vec<_> = making[first..]
            .iter()
            .map(|it| &*it.2)
            .chain([name])
            .map(|it| quoted(format!("@{it}")))
            .collect();
        let (kinds, help) = match kind {
            "phrase" => ("phrases", "a phrase cannot play itself, or learn from itself"),
            _ => {
                ("harmonies", "a harmony cannot learn from itself, or take its rhythm from itself")
            }
        };
        return Err(Error::new(format!(
            "these {kinds} need one another in a circle: {}",
            circle.join(" → ")
        ))
        .help(help));
    }
    making.borrow_mut().push((kind, id, name.to_owned()));
    let new = setting.findings().keep(make()).map(Arc::new);
    making.borrow_mut().pop();
    made.borrow_mut().insert(id, new.clone());
    new.ok_or_else(Error::already_reported)
}

fn make_phrase(id: usize, setting: Setting<'_>) -> Result<Phrase> {
    let Setting { planner, frame, clock, .. } = setting;
    let phrase = &planner.resolved.phrases[id];
    let _span = tracing::info_span!("phrase", name = phrase.name).entered();
    let nodes = planner.findings.faultless(|| Some(nodes(&phrase.music, setting)));
    let nodes = nodes.filter(|_| !phrase.has_mistakes).ok_or_else(Error::already_reported)?;

    let mut cx = Context::new(
        Arc::clone(clock),
        &planner.limits,
        Goal::Phrase(frame.length),
        frame.effort.get(),
    );
    Sequence::new(nodes).advance(Ratio::ZERO, Ratio::ZERO, &mut cx);
    frame.effort.set(cx.effort);
    let (subject, paid) = (format!("in phrase {}", quoted(&phrase.name)), cx.pay());
    cx.log.findings.verdict().and(paid).map_err(|error| error.about(&subject).at(&phrase.place))?;
    cx.log.close();
    cx.log.report_to(&planner.findings, |warning| warning.about(&subject));
    let depth = 1 + cx.plays.iter().map(|playing| playing.phrase.depth).max().unwrap_or(0);
    if depth > MAX_DEPTH {
        return Err(too_deep().at(&phrase.place));
    }
    cx.barlines.sort_by_key(|barline| barline.time);
    let (notes, drum_name, bars) =
        (cx.take_made(), setting.traits.drum_name.get().cloned(), Arc::clone(clock.bars()));
    let Context { plays, steps, end: length, barlines, .. } = cx;
    Ok(Phrase {
        notes,
        plays,
        steps,
        length,
        depth,
        drum_name,
        bars,
        barlines,
        in_order: Default::default(),
    })
}
