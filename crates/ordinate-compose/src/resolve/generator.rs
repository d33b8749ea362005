//! Resolving a generator and its rules.

use ordinate_report::{Error, Result, quoted};

use super::rules::{check_bounds, list};
use super::scale::tuning;
use super::scope::{Site, bare, unknown};
use super::surroundings::Surroundings;
use super::tree::{Generator, Origin, Streams};
use crate::build::{Generate, Written};
use crate::value::Defaults;

/// The most rules that one generator may have.
const MAX_RULES: usize = 1000;

/// A `<generate>`, and whether it is endless; `None` if what it is `like` cannot be found.
pub(super) fn generate<'p>(
    own: &'p Generate,
    outer: Defaults,
    around: &mut Surroundings<'_, 'p>,
) -> Option<(Generator, bool)> {
    let streams = match &own.name {
        Some(name) => Streams::Named(bare(&name.value).to_owned()),
        None => around.numbered("generate"),
    };
    let streams = own.seed.map_or(streams, Streams::Seeded);
    let survey = around.survey;
    let (merged, fallback) =
        survey.findings.keep(survey.generators.inherited(own, around.owner))?;
    let site = Site { scope: around.owner.scope, fallback };
    let defaults = around.defaults(&merged.common, outer);
    let generator = generator(merged, Origin::Generate, (site, streams), defaults, around);
    let error = || {
        Error::new("the generator has no end")
            .help("give it a `length` or a `count`, or give the score a `length`")
            .at(&own.common.place)
    };
    let has_end = generator.written.length.is_some() || generator.count.is_some();
    Some((generator, !has_end && around.is_endless(error)))
}

/// The generator that `written` describes in full.
pub(super) fn generator(
    mut written: Generate,
    origin: Origin,
    (site, streams): (Site, Streams),
    defaults: Defaults,
    around: &mut Surroundings<'_, '_>,
) -> Generator {
    let findings = around.survey.findings;
    let tuning = findings.keep(tuning(written.scale.as_ref(), &around.survey.scopes, site));
    let count = written.count.as_ref().and_then(|it| around.times(&it.value, &it.place, "count"));
    around.check_settings(&written.settings);
    if let Some(extra) = written.rules.get(MAX_RULES) {
        let error = Error::limit(format!("the generator has more than {MAX_RULES} rules"));
        findings.report(error.help("split it into several generators").at(&extra.place));
        written.rules.truncate(MAX_RULES);
    }
    let (mut rules, mut voices) = (Vec::new(), Vec::new());
    for rule in &written.rules {
        findings.keep(check_bounds(rule));
        let mut about = 0;
        for voice in rule.with.iter().filter_map(|with| findings.keep(listen(with, around))) {
            about = voices.iter().position(|known| *known == voice).unwrap_or(voices.len());
            voices.extend((about == voices.len()).then_some(voice));
        }
        rules.push((findings.keep(list(rule)).unwrap_or_default(), about));
    }
    Generator { written, origin, site, streams, defaults, tuning, count, rules, voices }
}

/// Notes that the present voice reads `with`, and returns that one's name and position.
fn listen(with: &Written<String>, around: &mut Surroundings<'_, '_>) -> Result<(String, usize)> {
    let (survey, name) = (around.survey, bare(&with.value));
    let voice = with.judge("with", |with| match survey.scopes.voices.get(name) {
        _ if around.owner.phrase.is_some() => {
            Err(Error::new(format!("a rule in a phrase cannot read the voice {}", quoted(with)))
                .help("a phrase is made once, before any voice: move the generator into a voice"))
        }
        Some(&voice) => Ok(voice),
        None => {
            let others = survey.voices.iter().filter(|(_, scope)| *scope != around.owner.scope);
            Err(unknown("voice", with, others.map(|(voice, _)| &*voice.name)))
        }
    })?;
    around.reads.push((voice, with.place.attribute("with")));
    Ok((name.to_owned(), voice))
}
