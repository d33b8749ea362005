//! Planning a whole piece.

use std::sync::Arc;

use ordinate_chance::{Path, Source};
use ordinate_report::{Limits, Result};
use ordinate_score::Score;

use super::host::{Purpose, start};
use super::phrases::Phrases;
use super::planner::{Frame, Planner};
use super::setting::{Setting, Shared, Traits};
use super::timeline::{self, Reach};
use super::voice;
use super::written_time::Counter;
use crate::build::{Piece, Written};
use crate::findings::Findings;
use crate::finish::VoiceRun;
use crate::resolve::{Holder, ROOT, Resolved, bare};
use crate::search::Effort;
use crate::time::Clock;

/// A piece with no mistake that shows before its voices run.
#[derive(Debug)]
pub(crate) struct Plan {
    pub(crate) planner: Planner,
    /// All of the score but its parts.
    pub(crate) score: Score,
    pub(crate) voices: Vec<VoiceRun>,
}

/// Plans `piece`, which has been `resolved` with these `findings`. It fails with the mistakes of both stages.
pub(crate) fn plan(
    piece: &Piece,
    resolved: Resolved,
    streams: bool,
    findings: Findings,
    limits: Limits,
) -> Result<Plan> {
    let mut planner = Planner::new(resolved, findings, limits);
    let score = lay_clocks(piece, &mut planner)?;
    let phrases = Phrases::new(&planner);
    check_definitions(&planner, &phrases);
    let resolved = &planner.resolved.voices;
    let searching = resolved.iter().filter(|voice| voice.music.iter().any(|it| it.searches));
    let effort = Effort::shared_by(searching.count() as u64);
    let voices =
        resolved.iter().map(|it| voice::voice(it, streams, effort, &planner, &phrases)).collect();
    planner.findings.verdict()?;
    Ok(Plan { planner, score, voices })
}

/// Gives each scope its frame, and returns the score with no parts.
fn lay_clocks(piece: &Piece, planner: &mut Planner) -> Result<Score> {
    let meters = timeline::meters(&piece.meters, &planner.findings);
    let counter = Counter { meters: &meters, findings: &planner.findings };
    planner.length =
        piece.length.as_ref().and_then(|it| counter.span(&it.value, &it.place, "length"));
    let (scopes, reach) = (&planner.resolved.scopes, planner.length.map(Reach::Time));
    let tempo = piece
        .tempo
        .as_ref()
        .and_then(|it| timeline::tempo(it, scopes, ROOT.into(), reach, counter));
    let tempo = Arc::new(tempo.unwrap_or_default());
    let mut score = piece
        .model
        .as_deref()
        .map_or_else(|| Score::new(""), Score::emptied)
        .with_title(&piece.title)
        .with_seed(piece.seed)
        .with_tempo((*tempo).clone())
        .with_meters(meters.clone())
        .with_inputs(planner.resolved.files.clone())
        .with_length(planner.length.unwrap_or_default())?
        .with_stated_length(planner.length.is_some());
    if let Some(composer) = &piece.composer {
        score = score.with_composer(composer);
    }
    timeline::add_signs(piece, &mut score, counter);
    let clock = Arc::new(Clock::of_score(meters));
    for scope in &planner.resolved.scopes.all {
        let outer =
            scope.parent.map_or(Path::new(piece.seed), |parent| planner.frames[parent].path);
        let on_score_clock = |path| Frame { clock: Arc::clone(&clock), path };
        let frame = match &scope.holder {
            Holder::Score => on_score_clock(outer),
            Holder::Choir(name) => on_score_clock(outer.name("choir").name(name.trim())),
            Holder::Voice(index) => {
                voice::frame(&planner.resolved.voices[*index], piece.seed, &tempo, planner)
            }
        };
        planner.frames.push(frame);
    }
    Ok(score)
}

/// Starts each named source once and makes each phrase, so that the unused are checked too.
fn check_definitions(planner: &Planner, shared: &dyn Shared) {
    let traits = Traits::default();
    for (id, scope) in planner.resolved.scopes.all.iter().enumerate() {
        for (name, source) in &scope.defined {
            if source.value().is_none_or(|value| value.reference().is_some()) {
                let value = Source::new(format!("@{}", bare(&name.value)));
                let (written, setting) = (
                    Written { value, place: name.place.clone() },
                    Setting::of(id, planner, shared, &traits),
                );
                start(&written, Path::new(0), Purpose::new("value", &|_| Ok(())), setting);
            }
        }
    }
    for phrase in 0..planner.resolved.phrases.len() {
        planner.findings.keep(shared.phrase(phrase, 0));
    }
}
