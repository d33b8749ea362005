//! Starting the sources of rules.

use std::collections::HashMap;
use std::ops::Range;

use ordinate_chance::{Domain, Path, Source};
use ordinate_report::{Error, Result};
use ordinate_score::pitches::C4;
use ordinate_time::{Ratio, Time, Value};

use super::host::{Purpose, start};
use super::setting::{Owner, Setting};
use crate::build::{Rule, Written};
use crate::resolve::tree::{self, Voice};
use crate::resolve::{Holder, ScopeId};
use crate::search::{Clause, Number, On, Partners, Rules, Test};
use crate::value::words;

/// The rules of a generator. Their mistakes are reported.
pub(super) fn of_generator(rules: &[tree::Rule], setting: Setting<'_>) -> Rules {
    let path = setting.path.name("rules");
    started((0..).zip(rules).map(|(index, rule)| (rule, path.index(index), None)), path, setting)
}

/// For each scope that has rules, the voices of `group` that they bind.
pub(super) fn bound(group: &[Voice], setting: Setting<'_>) -> HashMap<ScopeId, Range<usize>> {
    let mut bound = HashMap::new();
    for (position, voice) in group.iter().enumerate() {
        setting
            .scopes()
            .outward(voice.scope)
            .for_each(|(id, _)| bound.entry(id).or_insert(position..position).end = position + 1);
    }
    bound
}

/// The rules that the voice of `setting` has of its own, and from its choirs.
pub(super) fn of_voice(bound: &HashMap<ScopeId, Range<usize>>, setting: Setting<'_>) -> Rules {
    let path = setting.path.name("rules");
    let rules =
        (0..).zip(setting.scopes().outward(setting.site.scope)).flat_map(|(depth, (id, scope))| {
            let choir = move |index| {
                matches!(scope.holder, Holder::Choir(_))
                    .then(|| Partners::Choir(bound[&id].clone(), (id, index)))
            };
            setting.planner.resolved.rules[id]
                .iter()
                .enumerate()
                .map(move |(index, it)| (it, path.index(depth).index(index as u64), choir(index)))
        });
    started(rules, path, setting)
}

/// Starts rules, each on its own random streams, and perhaps with the choir that it stands in.
fn started<'a>(
    rules: impl Iterator<Item = (&'a tree::Rule, Path, Option<Partners>)>,
    path: Path,
    outer: Setting<'_>,
) -> Rules {
    let (mut clauses, mut voices, findings) =
        (Vec::new(), Vec::<(String, _)>::new(), outer.findings());
    let (own, group) = if let Owner::Voice { index, group, .. } = outer.owner {
        (index, group)
    } else {
        (usize::MAX, &[][..])
    };
    for (resolved, path, choir) in rules {
        let (rule, setting) = (&resolved.written, Setting { site: resolved.site, ..outer });
        if choir.is_some() && resolved.with.iter().any(|(voice, _)| *voice == own) {
            continue;
        }
        let is_of_pairs = matches!(
            rule.test,
            Test::NoParallels
                | Test::NoDirect
                | Test::Ordered
                | Test::Spacing
                | Test::Complete
                | Test::Resolve
        );
        let (mut voice, mut partners) =
            (0, choir.filter(|_| is_of_pairs && rule.with.is_empty()).unwrap_or(Partners::None));
        for (other, place) in &resolved.with {
            let name = setting.planner.resolved.voices[*other].part.name().trim();
            if let Some(position) = group
                .iter()
                .position(|it| it.index == *other && *other != own)
                .filter(|_| !matches!(rule.test, Test::Own(..)))
            {
                partners = Partners::One(position);
            } else if let Some(feed) = findings.keep(setting.listen(*other, Ratio::ZERO, place)) {
                voice = voices.iter().position(|(known, _)| known == name).unwrap_or(voices.len());
                voices.extend((voice == voices.len()).then(|| (name.to_owned(), feed)));
            }
        }
        let given = |source: &Option<Source>| {
            Some(Written { value: source.clone()?, place: rule.place.clone() })
        };
        let mut written =
            [given(&rule.numbers[0]), given(&rule.numbers[1]), rule.weight.clone()].into_iter();
        let numbers =
            rule.test.numbers().map(|kind| number(&written.next()??, kind, path, setting));
        let scale = resolved
            .scale
            .as_ref()
            .and_then(|scale| findings.keep(setting.scales(scale, C4, false)));
        let on =
            rule.on.as_ref().and_then(|written| findings.keep(on(written, resolved.on, setting)));
        let ((from, to), test, list, place) =
            (reach(rule, setting), rule.test.clone(), resolved.list.clone(), rule.place.clone());
        clauses.push(Clause { test, numbers, list, voice, partners, scale, on, from, to, place });
    }
    Rules::new(clauses, voices, path.name("order"))
}

fn on(written: &Written<Source>, harmony: Option<usize>, setting: Setting<'_>) -> Result<On> {
    match (harmony, written.value.value()) {
        (Some(id), _) => setting.harmony(id).map(On::Chord),
        (None, Some(name)) if name.reference().is_some() => {
            let found = written.judge("on", |_| {
                setting
                    .scopes()
                    .find(setting.site, "harmony", &name.to_string(), |it| &it.harmonies)
            });
            setting.harmony(*found?.1).map(On::Chord)
        }
        (None, Some(time)) => {
            let time = Time::from(time.clone());
            setting
                .counter()
                .span(&time, &written.place, "on")
                .map(|_| On::Beat(time))
                .ok_or_else(Error::already_reported)
        }
        (None, None) => Err(written.blame(
            "on",
            Error::new("`on` cannot be drawn").help("give a time such as `1/2`, or a harmony"),
        )),
    }
}

fn number(
    written: &Written<Source>,
    (name, domain): (&'static str, Domain),
    path: Path,
    setting: Setting<'_>,
) -> Option<Number> {
    let check = |value: &Value| domain.check(name, words::number(value)?).map(drop);
    let source = start(written, path.name(name), Purpose::new(name, &check), setting)?;
    if source.reads_the_pitch() {
        let error = Error::new(format!("a rule's `{name}` cannot read the pitch"));
        setting
            .findings()
            .report(source.blame(error.help("it is read before the pitches are searched for")));
    }
    Some(Number { source, name, domain })
}

/// Its `from` and its `to`.
fn reach(rule: &Rule, setting: Setting<'_>) -> (Option<Ratio>, Option<Ratio>) {
    let (from, to) =
        (setting.position(rule.from.as_ref(), "from"), setting.position(rule.to.as_ref(), "to"));
    let start = from.unwrap_or_default();
    if let Some((to, written)) = to.filter(|&to| to <= start).zip(rule.to.as_ref()) {
        let error =
            Error::new(format!("the rule applies from {start} to {to}, so it never applies"));
        setting.findings().report(written.blame("to", error.help("put `to` later than `from`")));
    }
    (from, to)
}
