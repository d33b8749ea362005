//! Starting the sources of a generator's rules.

use std::sync::Arc;

use ordinate_chance::{Domain, Path, Source};
use ordinate_report::Error;
use ordinate_time::{Ratio, Value};

use super::host::{Purpose, start};
use super::setting::Setting;
use crate::build::{Rule, Written};
use crate::resolve::tree;
use crate::search::{Clause, Number, Rules};
use crate::value::words;

/// The rules of `generator`. Their mistakes are reported.
pub(super) fn rules(generator: &tree::Generator, setting: Setting<'_>) -> Rules {
    let path = setting.path.name("rules");
    let clause = |(index, (rule, (list, voice))): (u64, (&Rule, &(Vec<i64>, usize)))| {
        let own = |source: &Option<Source>| {
            Some(Written { value: source.clone()?, place: rule.place.clone() })
        };
        let mut written =
            [own(&rule.numbers[0]), own(&rule.numbers[1]), rule.weight.clone()].into_iter();
        let numbers = rule
            .test
            .numbers()
            .map(|kind| number(&written.next()??, kind, path.index(index), setting));
        let (from, to) = reach(rule, setting);
        let (test, list, place) = (rule.test.clone(), list.clone(), rule.place.clone());
        Clause { test, numbers, list, voice: *voice, from, to, place }
    };
    let clauses = (0..).zip(generator.written.rules.iter().zip(&generator.rules)).map(clause);
    let feed = |(name, voice): &(String, usize)| {
        (name.clone(), Arc::clone(&setting.planner.feeds[*voice]))
    };
    Rules::new(clauses.collect(), generator.voices.iter().map(feed).collect(), path.name("order"))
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
            Error::new(format!("the rule applies from {start} to {to}, which is no time at all"));
        setting.findings().report(written.blame("to", error.help("put `to` later than `from`")));
    }
    (from, to)
}
