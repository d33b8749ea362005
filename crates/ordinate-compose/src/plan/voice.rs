//! From a resolved voice to one that is ready to run.

use std::sync::Arc;

use ordinate_chance::Step;
use ordinate_report::{Error, Result, quoted};
use ordinate_score::Swing;
use ordinate_time::{Ratio, Tempo, Value, r};

use super::host::{Purpose, start};
use super::meters;
use super::music::nodes;
use super::setting::Setting;
use super::timeline::{Reach, tempo};
use super::written_time::Counter;
use crate::bars::Bars;
use crate::build::{ControlBuilder, VoiceSetup, Written};
use crate::finish::{Control, ControlValue, Finisher, VoiceRun, check_control};
use crate::resolve::ScopeId;
use crate::resolve::tree::Voice;
use crate::run::{Context, Goal, Sequence};
use crate::search::Effort;
use crate::source::{SourceKind, SourceState};
use crate::time::Clock;
use crate::value::{Parameter, Velocity, words};

/// The clock of `voice`, unless it is the score's. It has the `known` bars, if there are such, and
/// a tempo of its own only if that of the score is given.
pub(super) fn clock(
    voice: &Voice,
    known: Option<&Arc<Bars>>,
    score_tempo: Option<&Arc<Tempo>>,
    setting: Setting<'_>,
) -> Option<Arc<Clock>> {
    let (VoiceSetup { at, meters, .. }, score, planner) =
        (&voice.setup, setting.clock, setting.planner);
    let at = setting.position(at.as_ref(), "at").unwrap_or_default();
    let clock = || {
        let bars = match (known, &**score.bars()) {
            (Some(bars), _) => Arc::clone(bars),
            _ if !meters.is_empty() => meters::bars(meters, setting.in_scope(voice.scope)),
            (_, bars) => {
                planner.copy(if let (Bars::Fixed(meters), false) = (bars, at.is_zero()) {
                    meters.changes().len()
                } else {
                    0
                })?;
                score.bars().starting_at(at)?
            }
        };
        let Some((written, score_tempo)) = voice.setup.tempo.as_ref().zip(score_tempo) else {
            return Ok(score.of_voice(at, bars, None));
        };
        // Once the limit is passed, no further tempo is worked out.
        planner.copy(0).map_err(|error| error.at(&written.place))?;
        // Its loop is unrolled on its own clock, which may run well ahead of the score's.
        let reach = setting.frame.length.map(|length| Reach::Seconds(score_tempo.seconds(length)));
        let own = tempo(
            written,
            setting.scopes(),
            voice.scope.into(),
            reach,
            Counter { bars: &bars, findings: setting.findings() },
        );
        let segments =
            own.as_ref().map_or(0, |own| own.contour().len() + score_tempo.contour().len());
        planner.copy(segments).map_err(|error| error.at(&written.place))?;
        Ok(score.of_voice(at, bars, own.zip(Some(score_tempo))))
    };
    let is_plain = at.is_zero() && meters.is_empty() && voice.setup.tempo.is_none();
    if is_plain {
        None
    } else {
        setting
            .findings()
            .keep(clock().map_err(|error: Error| error.at(&voice.place)))
            .map(Arc::new)
    }
}

/// Starts all the sources of `voice`, in its own `setting`. Its mistakes are reported.
pub(super) fn voice(voice: &Voice, goal: Goal, effort: Effort, setting: Setting<'_>) -> VoiceRun {
    let stops_at = setting.frame.form_end.filter(|_| voice.ends_with_form);
    let length = setting.frame.length.or(stops_at);
    let (clock, swing, dynamics) = (setting.clock, swing(&voice.setup, setting), dynamics(setting));
    let music = Sequence::new(nodes(&voice.music, setting));
    if let Some(place) = setting.traits.drum_name.get() {
        setting.name_a_drum(place, Some(voice.part.instrument()));
    }
    let mut cx = Context::new(Arc::clone(clock), &setting.planner.limits, goal, effort);
    let horizon = length.map(|length| clock.own_time(length).map_err(|it| it.at(&voice.place)));
    cx.horizon = horizon.and_then(|horizon| setting.findings().keep(horizon));
    cx.slack = cx.slack.max(setting.traits.grid.get());
    let keeps_bars = clock.shift().is_some() && voice.setup.meters.is_empty();
    let finisher = Finisher {
        part: voice.part.clone().with_swing(swing.filter(|_| keeps_bars)),
        dynamics: dynamics.map(|source| (source, 0)),
        swing: swing.filter(|_| !keeps_bars),
        length,
        heard: None,
        is_mute: voice.setup.is_mute,
        has_warned: false,
    };
    let mut run =
        VoiceRun::new(music, cx, finisher, setting.frame.feed(voice.index), voice.place.clone());
    run.stops_at = stops_at;
    run.controls.extend(
        voice
            .controls
            .iter()
            .filter_map(|(number, scope, it)| control(it, *number, *scope, setting)),
    );
    run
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
    let (scope, written) = setting.dynamics()?;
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
            let clock =
                if contour.is_local() { setting.clock } else { setting.frame.clock_of(declarer) };
            setting.counted(contour, clock.bars()).and_then(|(counted, _)| {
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
