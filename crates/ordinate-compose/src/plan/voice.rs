//! From a resolved voice to one that is ready to run.

use std::sync::Arc;

use ordinate_chance::{Path, Step};
use ordinate_report::{Error, Result, quoted};
use ordinate_score::Swing;
use ordinate_time::{Ratio, Tempo, Value, r};

use super::host::{Purpose, start};
use super::music::nodes;
use super::planner::{Frame, Planner};
use super::setting::{Setting, Shared, Traits};
use super::timeline::{Reach, tempo};
use super::written_time::Counter;
use crate::build::{ControlBuilder, VoiceSetup, Written};
use crate::finish::{Control, ControlValue, Finisher, VoiceRun, check_control};
use crate::resolve::tree::Voice;
use crate::resolve::{ROOT, ScopeId};
use crate::run::{Context, Goal, Sequence};
use crate::search::Effort;
use crate::source::{SourceKind, SourceState};
use crate::value::{Parameter, Velocity, words};

/// The clock and the streams of `voice`, in a piece with this `seed`.
pub(super) fn frame(
    voice: &Voice,
    seed: u64,
    score_tempo: &Arc<Tempo>,
    planner: &Planner,
) -> Frame {
    let VoiceSetup { at, keep, .. } = &voice.setup;
    let seed = keep.as_ref().map_or(seed, |keep| keep.value);
    let path =
        voice.setup.seed.map_or(Path::new(seed).name("voice").name(voice.part.name()), Path::new);
    let (score, findings) = (&planner.frames[ROOT].clock, &planner.findings);
    let counter = Counter { meters: score.meters(), findings };
    let at =
        at.as_ref().and_then(|at| counter.position(&at.value, &at.place, "at")).unwrap_or_default();
    let clock = || {
        planner.copy(if at.is_zero() { 0 } else { score.meters().changes().len() })?;
        let shifted = score.of_voice(at, None, score_tempo)?;
        let Some(written) = &voice.setup.tempo else { return Ok(shifted) };
        // Its loop is unrolled on its own clock, which may run well ahead of the score's.
        let reach = planner.length.map(|length| Reach::Seconds(score_tempo.seconds(length)));
        let counter = Counter { meters: shifted.meters(), findings };
        let Some(own) =
            tempo(written, &planner.resolved.scopes, voice.scope.into(), reach, counter)
        else {
            return Ok(shifted);
        };
        let segments = own.contour().len() + score_tempo.contour().len();
        planner.copy(segments).map_err(|error| error.at(&written.place))?;
        score.of_voice(at, Some(own), score_tempo)
    };
    let clock = findings.keep(clock().map_err(|error| error.at(&voice.place)));
    Frame { clock: clock.map_or_else(|| Arc::clone(score), Arc::new), path }
}

/// Starts all the sources of `voice`. Its mistakes are reported.
pub(super) fn voice(
    voice: &Voice,
    streams: bool,
    effort: Effort,
    planner: &Planner,
    shared: &dyn Shared,
) -> VoiceRun {
    let (traits, is_endless) =
        (Traits::default(), voice.music.iter().any(|element| element.is_endless));
    let setting = Setting { is_endless, ..Setting::of(voice.scope, planner, shared, &traits) };
    let (clock, swing, dynamics) = (setting.clock, swing(&voice.setup, setting), dynamics(setting));
    let music = Sequence::new(nodes(&voice.music, setting));
    if let Some(place) = traits.drum_name.get() {
        setting.name_a_drum(place, Some(voice.part.instrument()));
    }
    let goal = if streams { Goal::Stream { is_endless } } else { Goal::Score };
    let mut cx = Context::new(Arc::clone(clock), &planner.limits, goal, effort);
    let horizon =
        planner.length.map(|length| clock.own_time(length).map_err(|it| it.at(&voice.place)));
    cx.horizon = horizon.and_then(|horizon| planner.findings.keep(horizon));
    cx.slack = cx.slack.max(traits.grid.get());
    let keeps_bars = clock.shift().is_some();
    let finisher = Finisher {
        part: voice
            .part
            .clone()
            .with_swing(swing.filter(|_| keeps_bars))
            .with_tempo(clock.tempo_from_start().or_else(|| voice.part.tempo().cloned())),
        dynamics: dynamics.map(|source| (source, 0)),
        swing: swing.filter(|_| !keeps_bars),
        length: planner.length,
        heard: voice.is_read.then(Vec::new),
        has_warned: false,
    };
    let controls = voice
        .controls
        .iter()
        .filter_map(|(number, scope, it)| control(it, *number, *scope, setting));
    VoiceRun::new(music, cx, finisher, controls.collect(), voice.place.clone())
}

fn swing(setup: &VoiceSetup, setting: Setting<'_>) -> Option<Swing> {
    let unit = setting.span(setup.swing_unit.as_ref(), "swing-unit").unwrap_or(r(1, 8));
    let exact = |share: &Value| -> Result<Ratio> {
        share.ratio().ok_or_else(|| {
            Error::new(format!("{} is not a swing", quoted(share)))
                .help("write the share of a pair that its first note takes, such as `2/3` or `0.6`")
        })
    };
    setting
        .findings()
        .keep(setup.swing.as_ref()?.judge("swing", |share| Swing::new(exact(share)?, unit)))
}

/// The velocity of written and played notes that give none.
fn dynamics(setting: Setting<'_>) -> Option<SourceState> {
    let (scope, written) = setting.scopes().dynamics(setting.site.scope)?;
    let check = |value: &Value| Velocity::listed(value).map(drop);
    let purpose = Purpose {
        parameter: Some(Parameter::Velocity),
        written_in: Some(scope),
        ..Purpose::new("value", &check)
    };
    let source = start(written, setting.path.name("dynamics"), purpose, setting)?;
    let segments = source.contour().map_or(0, |contour| contour.segments_for(setting.clock));
    setting.findings().keep(setting.planner.copy(segments).map_err(|error| source.blame(error)))?;
    Some(source)
}

/// The controller with this `number`, which was written in `scope`.
fn control(
    control: &ControlBuilder,
    number: u8,
    scope: ScopeId,
    setting: Setting<'_>,
) -> Option<Control> {
    let written = Written { value: control.value.clone(), place: control.place.clone() };
    let check = |value: &Value| check_control(words::number(value)?).map(drop);
    let purpose = Purpose { written_in: Some(scope), ..Purpose::new("value", &check) };
    let mut source =
        start(&written, setting.path.name("control").index(number.into()), purpose, setting)?;
    let (declarer, followed) = setting.scopes().follow(scope.into(), &control.value);
    let value = match followed.contour() {
        Some(contour) => {
            let clock = if contour.is_local() {
                setting.clock
            } else {
                &setting.planner.frames[declarer].clock
            };
            setting.planner.counted(contour, clock.meters()).and_then(|(counted, _)| {
                let mut ends =
                    counted.contour.segments().iter().flat_map(|it| [*it.origin(), *it.goal()]);
                ends.try_for_each(|value| check_control(value).map(drop))?;
                Ok(ControlValue::Contour(counted, Arc::clone(clock)))
            })
        }
        None if source.kind == SourceKind::Constant => {
            source.number(&Step::default()).map(ControlValue::Constant)
        }
        None => Ok(ControlValue::Drawn(source)),
    };
    let value = setting.findings().keep(value.map_err(|error| error.at(&written.place)))?;
    Some(Control { number, value, place: written.place })
}
