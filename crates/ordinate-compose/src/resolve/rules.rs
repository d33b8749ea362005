//! Resolving rules, and the mistakes that show before their sources start.

use ordinate_chance::Source;
use ordinate_report::{Error, Result, quoted};
use ordinate_score::{IntoPitch, Pitch};
use ordinate_time::Value;

use super::scale::{harmony, harmony_in, scale_or_harmony};
use super::scope::Site;
use super::survey::Survey;
use super::tree::{self, ScaleOrHarmony};
use crate::build::Rule;
use crate::harmony::Aspect;
use crate::search::Test;
use crate::search::measure::{OCTAVE, micro};
use crate::value::{playable, words};

/// The most rules that one generator, voice or choir may have.
const MAX_RULES: usize = 1000;

/// The rules of a generator, a voice or, if they are `of_a_choir`, a choir.
pub(super) fn rules<'a>(
    mut written: impl Iterator<Item = &'a Rule>,
    site: Site,
    of_a_choir: bool,
    survey: &Survey<'_>,
) -> Vec<tree::Rule> {
    let (findings, scopes) = (survey.findings, &survey.scopes);
    let resolve = |rule: &Rule| {
        findings.keep(check_bounds(rule).and(check_place(rule, of_a_choir)));
        let scale = rule.scale.as_ref().map(|scale| match rule.test {
            Test::In => scale_or_harmony(scale, scopes, site),
            _ => harmony(scale, scopes, site).map(|id| ScaleOrHarmony::Harmony(id, Aspect::Tones)),
        });
        let scale = scale.and_then(|scale| {
            findings.keep(scale.map_err(|it| it.at(&rule.place.attribute("scale"))))
        });
        let on = rule.on.as_ref().and_then(|on| harmony_in(&on.value, scopes, site));
        let voices = rule.with.iter().map(|with| {
            with.judge("with", |name| Ok((scopes.voice(name)?, with.place.attribute("with"))))
        });
        let with = voices.filter_map(|voice| findings.keep(voice)).collect();
        tree::Rule {
            written: rule.clone(),
            site,
            list: findings.keep(list(rule)).unwrap_or_default(),
            scale,
            on,
            with,
        }
    };
    let rules = written.by_ref().take(MAX_RULES).map(resolve).collect();
    if let Some(extra) = written.next() {
        let error = Error::limit(format!("there are more than {MAX_RULES} rules here"));
        findings.report(error.help("split the music into several generators").at(&extra.place));
    }
    rules
}

/// Fails for a rule about several voices that does not say which.
fn check_place(rule: &Rule, is_of_a_choir: bool) -> Result<()> {
    let name = rule.test.name();
    let error = match rule.test {
        Test::Ordered | Test::Spacing | Test::Complete | Test::Resolve if !is_of_a_choir => {
            Error::new(format!("`{name}` is a rule for a choir"))
                .help("put the voices in a `<choir>`, and the rule in its `<rules>`")
        }
        Test::NoParallels | Test::NoDirect if rule.with.is_empty() && !is_of_a_choir => {
            Error::new(format!("`{name}` needs `with`"))
                .help("name the other voice; only in a choir's `<rules>` does it judge every pair")
        }
        Test::Intervals | Test::Above | Test::Below if rule.with.is_empty() => {
            Error::new(format!("`{name}` needs `with`")).help("name the other voice")
        }
        _ => return Ok(()),
    };
    Err(error.at(&rule.place))
}

/// Fails for a range or a leap that says nothing, and for a range that is upside down.
fn check_bounds(rule: &Rule) -> Result<()> {
    let constant = |source: &Source| words::number(source.value()?).ok();
    let error = match (&rule.test, &rule.numbers) {
        (Test::Range, [None, None]) => {
            Error::new("the range has no ends").help("give it a `min`, a `max` or both")
        }
        (Test::Range, [Some(min), Some(max)])
            if constant(min).zip(constant(max)).is_some_and(|(min, max)| min > max) =>
        {
            Error::new("the range's `min` lies above its `max`").help("swap them")
        }
        (Test::Leap, [None, _]) if rule.list.is_none() => Error::new("the leap has no limit")
            .help("give it a `max`, a list of distances to `allow`, or both"),
        _ => return Ok(()),
    };
    Err(error.at(&rule.place))
}

/// The pitches or distances that `rule` lists.
fn list(rule: &Rule) -> Result<Vec<i64>> {
    let Some(values) = &rule.list else { return Ok(Vec::new()) };
    let (attribute, read): (_, fn(&Value) -> Result<i64>) = match rule.test {
        Test::Start | Test::End => ("pitch", listed_pitch),
        Test::Leap => ("allow", distance),
        Test::Intervals => ("allow", |value| Ok(distance(value)? % OCTAVE)),
        _ => ("intervals", |value| Ok(distance(value)? % OCTAVE)),
    };
    let place = rule.place.attribute(attribute);
    let values = values.clone().map_err(|error| error.at(&place))?;
    if values.is_empty() {
        let error = Error::new(format!("`{attribute}` lists nothing"));
        return Err(error.help("list at least one value, or take the rule out").at(&place));
    }
    let read = |value| read(value).map_err(|error| error.at(&place.item(&value.to_string())));
    let mut list = values.iter().map(read).collect::<Result<Vec<i64>>>()?;
    list.sort_unstable();
    list.dedup();
    Ok(list)
}

fn listed_pitch(value: &Value) -> Result<i64> {
    if value.members().is_some() {
        return Err(Error::new(format!("{} is a chord, where a pitch is wanted", quoted(value)))
            .help("the rule judges a chord by its highest note: list that"));
    }
    let pitch: Pitch = value.into_pitch()?;
    playable(pitch).map(|()| pitch.micro().into())
}

fn distance(value: &Value) -> Result<i64> {
    match words::number(value)? {
        semitones @ 0.0..=128.0 => Ok(micro(semitones)),
        _ => Err(Error::new(format!("{} is not a distance from 0 to 128", quoted(value)))
            .help("count semitones without a sign: each stands for both up and down")),
    }
}
