//! Checking a generator, and starting its sources.

use ordinate_chance::{Domain, Path, Read, Source};
use ordinate_report::{Error, Result};
use ordinate_time::{Meters, Ratio, Time, Value, r};

use super::amount::Amount;
use super::density::Density;
use super::manner::Manner;
use super::order::order;
use super::pitch::{Pitcher, chord_size};
use super::rhythm::Rhythm;
use super::search::{Ruled, rhythm_reading_pitches};
use super::{Event, Generator, Stage};
use crate::build::{Generate, Parameter, Rests, Written};
use crate::render::compiler::{Compiler, Owner, Setting};
use crate::render::findings::positive;
use crate::render::host::{Drawn, Form, Purpose};
use crate::render::scales::Tuning;
use crate::render::scope::{ScopeId, Site};
use crate::render::words;

impl<'p> Compiler<'p> {
    /// Starts a `<generate>`. It is `None` if there is a mistake in it, which has been reported.
    pub(crate) fn generator(
        &mut self,
        generate: &'p Generate,
        owner: Owner,
        setting: &Setting,
        path: Path,
    ) -> Option<Generator> {
        let inherited = self.inherited(generate, owner);
        let (merged, fallback) = self.findings.keep(inherited)?;
        let setting =
            Setting { site: Site { fallback, ..setting.site.clone() }, ..setting.clone() };
        let mut generator =
            self.plan(&merged, &setting, generate.seed.map_or(path, Path::new), true);
        if merged.length.is_none() && merged.count.is_none() {
            let length = self
                .length
                .filter(|_| setting.site.in_phrase)
                .map(|length| Written { value: length.into(), place: merged.common.place.clone() });
            if self.piece.length.is_none() {
                let error = Error::new("the generator has no end")
                    .help("give it a `length` or a `count`, or give the score a `length`");
                self.findings.report(error.at(&generate.common.place));
            }
            generator = generator.map(|generator| Generator { length, ..generator });
        }
        generator
    }

    /// Starts the sources of `generate`. Unless it `takes_dynamics`, its notes wait for the voice's.
    pub(crate) fn plan(
        &mut self,
        generate: &Generate,
        setting: &Setting,
        path: Path,
        takes_dynamics: bool,
    ) -> Option<Generator> {
        let errors_before = self.findings.error_count();
        let site = &setting.site;
        let meters = site.clock.meters();
        let instrument = self.instrument(&generate.common, setting.instrument);
        let tuning = Tuning::of(generate.scale.as_ref(), &self.scopes, site);
        let tuning = self.findings.keep(tuning);
        let pitcher = Pitcher {
            by_degree: generate.settings.get(Parameter::Degree).is_some(),
            tuning: tuning.clone().unwrap_or(Tuning::Semitones),
        };
        let unit = self.span(generate.unit.as_ref(), meters, "unit");
        let grid = self.span(generate.grid.as_ref(), meters, "grid");
        self.span(generate.length.as_ref(), meters, "length");

        let lacks_scale = tuning.as_ref().is_some_and(|tuning| tuning.scale().is_none());
        let no_scale = || {
            Error::new("degrees need a scale")
                .help("give the generator a `scale`, such as `D dorian`")
        };
        let mut sources = Vec::new();
        for (parameter, written, written_in) in self.parameters(generate, site, takes_dynamics) {
            let check = |value: &Value| check_listed(parameter, value, &pitcher, meters);
            let purpose = Purpose {
                parameter: Some(parameter),
                scale: pitcher.tuning.scale(),
                written_in,
                lists_times: matches!(parameter, Parameter::Duration | Parameter::Sustain),
                ..Purpose::new(
                    if written_in.is_some() { "value" } else { parameter.name() },
                    &check,
                )
            };
            let started = self.start(&written, site, path.name(parameter.name()), purpose);
            let source = self.findings.keep(started);
            let reads_degree = source.as_ref().is_some_and(|it| it.reads.has(Read::Degree));
            if lacks_scale && (parameter == Parameter::Degree || reads_degree) {
                // A chain that learns degrees cannot even start without a scale.
                let place = source.as_ref().map_or(&written.place, |source| &source.place);
                self.findings.report(no_scale().at(place));
            }
            sources.extend(source.map(|source| (parameter, source)));
        }
        self.check_rivals(&generate.settings);
        let ruled = (!generate.rules.is_empty()).then(|| {
            self.findings.keep(Error::gather(rhythm_reading_pitches(&sources)));
            Ruled::new(self.rules(&generate.rules, site, path.name("rules")))
        });
        let waits = generate.rests == Some(Rests::Skip);
        let order = self.findings.keep(order(&sources, waits))?;
        if self.findings.error_count() > errors_before {
            return None;
        }

        let is_given = |parameter| generate.settings.get(parameter).is_some();
        let contours = sources
            .iter()
            .filter(|(parameter, _)| is_given(*parameter))
            .flat_map(|(_, source)| source.contours.clone())
            .collect();
        // A closure says only that it reads the time, and may read anything.
        let may_read_degree = |source: &Drawn| {
            source.reads.has(Read::Degree)
                || source.form == Form::Other
                    && source.reads.has(Read::Time)
                    && source.contours.is_empty()
        };
        let shows_pitch = sources.iter().any(|(_, source)| {
            source.reads.has(Read::Pitch)
                || source.form == Form::Other && source.reads.has(Read::Time)
                || may_read_degree(source)
        });
        let finds_degree = sources.iter().any(|(_, source)| may_read_degree(source));
        let mut take = |parameter| {
            sources
                .iter()
                .position(|(given, _)| *given == parameter)
                .map(|index| sources.remove(index).1)
        };
        let (durations, density) = (take(Parameter::Duration)?, take(Parameter::Density));
        let stages = order.into_iter().filter_map(|parameter| match parameter {
            Parameter::Duration => Some(Stage::Rhythm),
            _ => Some(Stage::Draw(parameter, take(parameter)?)),
        });
        Some(Generator {
            stages: stages.collect(),
            contours,
            listed_pitches: None,
            tabulates_at: super::SHORT_RUN,
            shows_pitch,
            finds_degree,
            rhythm_is_alone: !durations.reads_a_parameter()
                && !density.as_ref().is_some_and(Drawn::reads_a_parameter),
            has_own_velocity: is_given(Parameter::Velocity),
            rhythm: Rhythm::new(durations, unit, grid, density),
            pitcher,
            ruled,
            waits,
            strikes: path.name("struck").stream(),
            length: generate.length.clone(),
            count: generate.count,
            event: Event::new(instrument),
            place: generate.common.place.clone(),
            has_warned: Default::default(),
        })
    }

    /// What `generate` gives, and the defaults for what it does not; with the scope of a `<dynamics>`.
    fn parameters(
        &self,
        generate: &Generate,
        site: &Site,
        takes_dynamics: bool,
    ) -> Vec<(Parameter, Written<Source>, Option<ScopeId>)> {
        let settings = &generate.settings;
        let lacks = |parameter| settings.get(parameter).is_none();
        let constant = |value: Value| Written {
            value: Source::new(value),
            place: generate.common.place.clone(),
        };
        let mut parameters: Vec<_> =
            settings.iter().map(|(parameter, source)| (parameter, source.clone(), None)).collect();
        if lacks(Parameter::Duration) {
            let counts = !lacks(Parameter::Density) || generate.unit.is_some();
            parameters.push((
                Parameter::Duration,
                constant(if counts { Ratio::ONE } else { r(1, 4) }.into()),
                None,
            ));
        }
        if lacks(Parameter::Pitch) && lacks(Parameter::Degree) {
            parameters.push((Parameter::Pitch, constant(60.into()), None));
        }
        if lacks(Parameter::Velocity) && takes_dynamics && !site.in_phrase {
            parameters.push(match self.dynamics(site.scope) {
                Some((scope, dynamics)) => (Parameter::Velocity, dynamics.clone(), Some(scope)),
                None => (Parameter::Velocity, constant(ordinate_score::MF.into()), None),
            });
        }
        parameters
    }

    /// A time that must be above 0, if it is given and right.
    pub(crate) fn span(
        &mut self,
        time: Option<&Written<Time>>,
        meters: &Meters,
        attribute: &str,
    ) -> Option<Ratio> {
        let span =
            time.map(|time| self.findings.span(&time.value, meters, &time.place, attribute))?;
        self.findings.keep(span)
    }

    pub(crate) fn check_rivals(&mut self, settings: &crate::build::Settings) {
        for (parameter, source) in settings.iter() {
            if let Some(rival) = parameter
                .rival()
                .filter(|&rival| rival < parameter && settings.get(rival).is_some())
            {
                let error = Error::new(format!(
                    "`{}` and `{}` are both given",
                    rival.name(),
                    parameter.name()
                ))
                .help("they say the same thing in two ways: keep one");
                self.findings.report(source.blame(parameter.name(), error));
            }
        }
    }
}

/// Checks one value that is written out for `parameter`.
fn check_listed(
    parameter: Parameter,
    value: &Value,
    pitcher: &Pitcher,
    meters: &Meters,
) -> Result<()> {
    match parameter {
        Parameter::Duration => value
            .flat()
            .iter()
            .try_for_each(|member| Amount::check_listed(member, meters, "duration")),
        Parameter::Sustain => Amount::check_listed(value, meters, "sustain"),
        Parameter::Density => Density::check_listed(value),
        Parameter::Strike => Domain::UNIT.check("strike", words::number(value)?).map(drop),
        Parameter::Chord => chord_size(value).map(drop),
        Parameter::Degree if pitcher.tuning.scale().is_none() => Ok(()),
        Parameter::Pitch | Parameter::Degree => pitcher.check_listed(value),
        _ => Manner::new(None).set(parameter, value, pitcher),
    }
}

/// The end of an element that starts at `start` and is given `length`.
pub(crate) fn end_of(length: &Written<Time>, meters: &Meters, start: Ratio) -> Result<Ratio> {
    length.judge("length", |time| {
        let length = positive(time.length(meters, start)?, time.value(), "length")?;
        start.checked_add(length).ok_or_else(crate::render::clock::too_fine)
    })
}
