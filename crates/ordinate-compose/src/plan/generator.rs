//! Starting the sources of a generator.

use std::cell::Cell;
use std::sync::Arc;

use ordinate_chance::{Read, Source, Step};
use ordinate_report::{Error, Result, Warning};
use ordinate_score::marks::{Mark, Marks};
use ordinate_score::{Family, Key, MF, Scale};
use ordinate_time::{Ratio, Value, r};

use super::extent::{count, length};
use super::host::{Purpose, start};
use super::order::order;
use super::rules;
use super::setting::{Owner, Setting};
use crate::build::{Rests, Written};
use crate::listen::Listener;
use crate::resolve::ScopeId;
use crate::resolve::tree::{self, From, Origin, ScaleOrHarmony};
use crate::run::{Density, Derived, Generator, Phrase, Rhythm, Ruled, Stage, Stepper};
use crate::source::{SourceKind, SourceState};
use crate::value::{Parameter, PitchReader, Tuning, check_listed, words};

/// The cursor of `resolved`. After a mistake, which is reported, it may be `None`.
pub(super) fn generator(resolved: &tree::Generator, outer: Setting<'_>) -> Option<Generator> {
    let setting =
        Setting { site: resolved.site, path: resolved.streams.under(outer.path), ..outer };
    let (written, findings) = (&resolved.written, setting.findings());
    let (settings, place) = (&written.settings, &written.common.place);
    let harmony = resolved.harmony.map(|(id, aspect)| {
        setting.scales(&ScaleOrHarmony::Harmony(id, aspect), resolved.anchor, false)
    });
    let harmony = harmony.and_then(|scales| findings.keep(scales));
    // Listed values are checked, and degrees are learned, in the scale of the first chord.
    let first = harmony
        .clone()
        .and_then(|mut scales| Some(Tuning::Scale(scales.at(Ratio::ZERO).ok()??.clone())));
    let tuning = first.or(resolved.tuning.clone()).unwrap_or_default();
    let pitch_reader = PitchReader {
        tuning,
        by_degree: settings.has(Parameter::Degree),
        ..PitchReader::default()
    };
    let unit = setting.span(written.unit.as_ref(), "unit");
    let grid = setting.span(written.grid.as_ref(), "grid");
    setting.traits.grid.update(|coarsest| coarsest.max(grid.unwrap_or_default()));
    let whole_score = setting.frame.length.filter(|_| {
        matches!(setting.owner, Owner::Phrase)
            && resolved.count.is_endless()
            && resolved.from.is_none()
    });
    let whole_score =
        whole_score.map(|it| Written { value: Source::new(it), place: place.clone() });
    let length = length(written.length.as_ref().or(whole_score.as_ref()), "length", setting);
    let derived =
        resolved.from.as_ref().and_then(|from| findings.keep(derived(from, resolved, setting)));

    let mut sources = sources(resolved, &pitch_reader, setting);
    let has_pitch = settings.has(Parameter::Pitch) || settings.has(Parameter::Degree);
    let draws_pitch = has_pitch || resolved.from.is_none() && !settings.has(Parameter::Voicing);
    let is_in_choir = matches!(setting.owner, Owner::Voice { group: [_, ..], .. })
        && resolved.origin == Origin::Generate
        && draws_pitch;
    let rules = (is_in_choir || !resolved.rules.is_empty()).then(|| {
        for (parameter, source) in
            sources.iter().filter(|it| it.0 < Parameter::Pitch && it.1.reads_the_pitch())
        {
            findings.report(source.blame(Ruled::too_early(&format!("`{}`", parameter.name()))));
        }
        Ruled(rules::of_generator(&resolved.rules, setting))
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
        Parameter::Duration if derived.as_ref().is_some_and(|it| it.keeps_rhythm) => {
            Some(Stage::InheritRhythm)
        }
        Parameter::Duration => Some(Stage::Rhythm),
        Parameter::Pitch if !draws_pitch => {
            Some(if derived.is_some() { Stage::InheritPitches } else { Stage::Lead })
        }
        _ => Some(Stage::Draw(parameter, take(parameter)?)),
    });
    let (reads, strikes) =
        (|read| reads.iter().any(|reads| reads.has(read)), setting.path.name("struck").stream());
    let mut stepper = Stepper::new(
        (rhythm, stages.collect()),
        reads,
        pitch_reader,
        waits,
        strikes,
        &resolved.defaults,
    );
    (stepper.harmony, stepper.derived, stepper.anchor) =
        (harmony.map(|it| (it, false).into()), derived.map(Box::new), resolved.anchor);
    let searched = &setting.traits.searched;
    Some(Generator {
        stepper,
        restarts: resolved.origin == Origin::Notes,
        rules,
        in_choir: is_in_choir
            .then(|| (searched.replace(searched.get() + 1), resolved.defaults.line)),
        length,
        count: count(&resolved.count, "count", setting),
        ends_with: resolved.ends_with.and_then(|id| setting.harmony(id).ok()),
        has_own_velocity: settings.has(Parameter::Velocity),
        contours,
        place: place.clone(),
        state: Default::default(),
    })
}

/// The notes that `resolved` takes its steps `from`.
fn derived(from: &From, resolved: &tree::Generator, setting: Setting<'_>) -> Result<Derived> {
    let (written, settings) = (&resolved.written, &resolved.written.settings);
    let place = written
        .from
        .as_ref()
        .map_or(written.common.place.clone(), |from| from.place.attribute("from"));
    let delay = setting.position(written.delay.as_ref(), "delay").unwrap_or_default();
    let has = |parameters: &[Parameter]| parameters.iter().any(|&it| settings.has(it));
    let keeps_pitches = !has(&[Parameter::Pitch, Parameter::Degree, Parameter::Voicing]);
    let of_phrase = |phrase: Arc<Phrase>| {
        phrase
            .drum_name
            .iter()
            .filter(|_| keeps_pitches)
            .for_each(|it| setting.name_a_drum(it, resolved.defaults.instrument));
        phrase.in_order(&setting.planner.limits).map(|notes| Derived::of_phrase(phrase, notes))
    };
    let derived = match from {
        From::Typed(phrase) => of_phrase(Arc::clone(phrase)),
        From::Phrase(id) => setting
            .shared
            .phrase(*id, Setting { depth: setting.depth + 1, ..setting })
            .and_then(of_phrase),
        From::Voice(voice) => setting.listen(*voice, delay, &place).map(|feed| {
            if written.length.is_none() && resolved.count.is_endless() {
                setting.traits.ends_with.borrow_mut().push(*voice);
            }
            Derived::of_voice(Listener::new(feed), Arc::clone(setting.clock))
        }),
    };
    let mut derived = derived.map_err(|error| error.at(&place))?;
    (derived.delay, derived.keeps_pitches, derived.defaults) =
        (delay, keeps_pitches, resolved.defaults);
    derived.snaps =
        !has(&[Parameter::Degrees]) || has(&[Parameter::Snap]) || resolved.harmony.is_some();
    if let (From::Voice(other), Owner::Voice { index, .. }) = (from, setting.owner) {
        let [own, other] = [index, *other].map(|it| &setting.planner.resolved.voices[it]);
        let instrument = resolved.defaults.instrument.unwrap_or(own.part.instrument());
        let sings = instrument.family() == Family::Voice || instrument == other.part.instrument();
        // A mute voice has no player, so its words are meant for those who read it.
        (derived.drops_text, derived.drops_lyrics) =
            (!other.setup.is_mute, !other.setup.is_mute && !sings);
    }
    derived.keeps_rhythm = !has(&[Parameter::Duration, Parameter::Density]);
    derived.given = Parameter::ALL
        .iter()
        .copied()
        .filter(|&it| it > Parameter::Degree && settings.has(it))
        .collect();
    Ok(derived)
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
        let (names_a_drum, has_ornament) = (Cell::new(false), Cell::new(false));
        let check = |value: &Value| {
            names_a_drum
                .update(|did| did || parameter == Parameter::Pitch && words::names_a_drum(value));
            has_ornament.update(|had| had || parameter == Parameter::Marks && is_ornament(value));
            check_listed(parameter, value, reader, setting.clock.bars())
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
        if has_ornament.get() && resolved.harmony.is_none() {
            let doubt =
                reader.tuning.scale().and_then(|it| doubt_neighbours(it, &setting.frame.keys));
            doubt.into_iter().for_each(|warning| setting.findings().warn(warning.at(place)));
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

/// Whether `marks` hold an ornament that has neighbours.
fn is_ornament(marks: &Value) -> bool {
    Marks::from_value(marks)
        .is_ok_and(|it| it.without([Mark::Trill, Mark::Mordent, Mark::Turn]) != it)
}

/// The warning for ornaments in a `scale` of seven notes that is none of the `keys`.
fn doubt_neighbours(scale: &Scale, keys: &[(Ratio, Key)]) -> Option<Warning> {
    let stranger = |key: Key| {
        let notes = key.scale();
        let mut notes = (0..7).filter_map(|degree| notes.pitch_of(degree).ok());
        notes.find(|note| {
            (scale.nearest(note.semitones()).semitones() - note.semitones()).abs() > 0.5
        })
    };
    if scale.size() != 7 || keys.iter().any(|&(_, key)| stranger(key).is_none()) {
        return None;
    }
    let key = keys.first().map(|&(_, key)| key).unwrap_or_default();
    let note = stranger(key)?.spelling()?;
    let message = format!(
        "ornaments take their notes from the key, {key}, and its {note} is not in the generator's scale"
    );
    Some(
        Warning::new(message)
            .help("name the scale as the key, as in `<key name=\"D phrygian-dominant\"/>`"),
    )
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
        && resolved.from.is_none()
        && !matches!(setting.owner, Owner::Phrase)
    {
        parameters.push(match setting.dynamics() {
            Some((scope, dynamics)) => (Parameter::Velocity, dynamics.clone(), Some(scope)),
            None => constant(Parameter::Velocity, MF.velocity().into()),
        });
    }
    parameters
}
