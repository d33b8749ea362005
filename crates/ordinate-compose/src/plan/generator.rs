//! Starting the sources of a generator.

use std::cell::Cell;

use ordinate_chance::{Read, Source, Step};
use ordinate_report::{Error, Warning};
use ordinate_score::MF;
use ordinate_time::{Ratio, Value, r};

use super::host::{Purpose, start};
use super::order::order;
use super::rules::rules;
use super::setting::Setting;
use crate::build::{Rests, Written};
use crate::resolve::ScopeId;
use crate::resolve::tree::{self, Origin};
use crate::run::{Density, Generator, Rhythm, Ruled, Stage, Stepper};
use crate::source::{SourceKind, SourceState};
use crate::time::Length;
use crate::value::{Parameter, PitchReader, check_listed, words};

/// The cursor of `resolved`. After a mistake, which is reported, it may be `None`.
pub(super) fn generator(resolved: &tree::Generator, outer: Setting<'_>) -> Option<Generator> {
    let setting =
        Setting { site: resolved.site, path: resolved.streams.under(outer.path), ..outer };
    let (written, findings) = (&resolved.written, setting.findings());
    let (settings, place) = (&written.settings, &written.common.place);
    let tuning = resolved.tuning.clone().unwrap_or_default();
    let pitch_reader = PitchReader { tuning, by_degree: settings.has(Parameter::Degree) };
    let unit = setting.span(written.unit.as_ref(), "unit");
    let grid = setting.span(written.grid.as_ref(), "grid");
    setting.traits.grid.update(|coarsest| coarsest.max(grid.unwrap_or_default()));
    let whole_score =
        setting.planner.length.filter(|_| setting.in_phrase && resolved.count.is_none());
    let length = setting.length(written.length.as_ref());
    let length = length.or(whole_score.map(|it| Length { time: it.into(), place: place.clone() }));

    let mut sources = sources(resolved, &pitch_reader, setting);
    let rules = (!written.rules.is_empty()).then(|| {
        for (parameter, source) in
            sources.iter().filter(|it| it.0 < Parameter::Pitch && it.1.reads_the_pitch())
        {
            findings.report(source.blame(Ruled::too_early(&format!("`{}`", parameter.name()))));
        }
        Ruled(rules(resolved, setting))
    });
    let waits = written.rests == Some(Rests::Skip);
    let order = findings.keep(order(&sources, waits))?;
    let given = sources.iter().filter(|(parameter, _)| settings.has(*parameter));
    let contours = given.flat_map(|(_, source)| source.contours.clone()).collect();
    let reads: Vec<_> = sources.iter().map(|(_, source)| source.reads).collect();
    let mut take = |parameter| {
        let index = sources.iter().position(|(given, _)| *given == parameter)?;
        Some(sources.remove(index).1)
    };
    let density = take(Parameter::Density).map(|it| Density::new(it, &setting.planner.limits));
    let rhythm = Rhythm::new(take(Parameter::Duration)?, unit, grid, density);
    let stages = order.into_iter().filter_map(|parameter| match parameter {
        Parameter::Duration => Some(Stage::Rhythm),
        _ => Some(Stage::Draw(parameter, take(parameter)?)),
    });
    let reads = |read| reads.iter().any(|reads| reads.has(read));
    let strikes = setting.path.name("struck").stream();
    Some(Generator {
        stepper: Stepper::new(
            (rhythm, stages.collect()),
            reads,
            pitch_reader,
            waits,
            strikes,
            &resolved.defaults,
        ),
        restarts: resolved.origin == Origin::Notes,
        rules,
        length,
        count: resolved.count,
        has_own_velocity: settings.has(Parameter::Velocity),
        contours,
        place: place.clone(),
        state: Default::default(),
    })
}

/// The source of each parameter that has no mistake.
fn sources(
    resolved: &tree::Generator,
    reader: &PitchReader,
    setting: Setting<'_>,
) -> Vec<(Parameter, SourceState)> {
    let lacks_scale = resolved.tuning.as_ref().is_some_and(|tuning| tuning.scale().is_none());
    let start = |(parameter, written, written_in): (
        Parameter,
        Written<Source>,
        Option<ScopeId>,
    )| {
        let names_a_drum = Cell::new(false);
        let check = |value: &Value| {
            names_a_drum
                .update(|did| did || parameter == Parameter::Pitch && words::names_a_drum(value));
            check_listed(parameter, value, reader, setting.clock.meters())
        };
        let purpose = Purpose {
            parameter: Some(parameter),
            scale: reader.tuning.scale(),
            written_in,
            lists_times: matches!(parameter, Parameter::Duration | Parameter::Sustain),
            ..Purpose::new(if written_in.is_some() { "value" } else { parameter.name() }, &check)
        };
        let source = start(&written, setting.path.name(parameter.name()), purpose, setting);
        let place = source.as_ref().map_or(&written.place, |source| &source.place);
        let reads_degree = source.as_ref().is_some_and(|it| it.reads.has(Read::Degree));
        if lacks_scale && (parameter == Parameter::Degree || reads_degree) {
            let error = Error::new("degrees need a scale")
                .help("give the generator a `scale`, such as `D dorian`");
            setting.findings().report(error.at(place));
        }
        if names_a_drum.get() {
            setting.name_a_drum(place, resolved.defaults.instrument);
        }
        let strike = source
            .as_ref()
            .filter(|it| parameter == Parameter::Strike && it.kind == SourceKind::Constant);
        if strike.is_some_and(|it| it.clone().number(&Step::default()).ok() == Some(0.0)) {
            let is_text = written.value.value().is_some_and(|value| value.text().is_some());
            let help = match is_text {
                true => {
                    "it is the chance that a step sounds, from 0 to 1; for silence, write a rest"
                }
                false => {
                    "half of the steps is `0.5` or `r(1, 2)`; Rust divides a bare `1/2` down to 0"
                }
            };
            setting
                .findings()
                .warn(Warning::new("`strike` is 0, so no step sounds").help(help).at(place));
        }
        Some((parameter, source?))
    };
    parameters(resolved, setting).into_iter().filter_map(start).collect()
}

/// What the generator gives, and the defaults for what it does not; with the scope of a `<dynamics>`.
fn parameters(
    resolved: &tree::Generator,
    setting: Setting<'_>,
) -> Vec<(Parameter, Written<Source>, Option<ScopeId>)> {
    let (written, settings) = (&resolved.written, &resolved.written.settings);
    let constant = |parameter, value: Value| {
        (
            parameter,
            Written { value: Source::new(value), place: written.common.place.clone() },
            None,
        )
    };
    let mut parameters: Vec<_> =
        settings.iter().map(|(parameter, it)| (parameter, it.clone(), None)).collect();
    if !settings.has(Parameter::Duration) {
        let counts = settings.has(Parameter::Density) || written.unit.is_some();
        parameters
            .push(constant(Parameter::Duration, if counts { Ratio::ONE } else { r(1, 4) }.into()));
    }
    if !settings.has(Parameter::Pitch) && !settings.has(Parameter::Degree) {
        parameters.push(constant(Parameter::Pitch, 60.into()));
    }
    if !settings.has(Parameter::Velocity)
        && resolved.origin == Origin::Generate
        && !setting.in_phrase
    {
        parameters.push(match setting.scopes().dynamics(setting.site.scope) {
            Some((scope, dynamics)) => (Parameter::Velocity, dynamics.clone(), Some(scope)),
            None => constant(Parameter::Velocity, MF.velocity().into()),
        });
    }
    parameters
}
