//! Planning a whole piece.

use std::collections::BTreeSet;
use std::sync::Arc;

use ordinate_report::{Error, Limits, Result, Warning};
use ordinate_score::Score;
use ordinate_time::{ContourBuilder, Ratio, Tempo};

use super::definitions::{self, setting};
use super::ensemble::ensemble;
use super::form::Form;
use super::frame::{Frame, Planner};
use super::section::Opened;
use super::setting::Traits;
use super::timeline::{self, Reach};
use super::{meters, voice};
use crate::build::Piece;
use crate::findings::Findings;
use crate::finish::{Parts, Sections, Signs, VoiceRun};
use crate::harmony::{Harmony, HarmonyReader};
use crate::resolve::{ROOT, Resolved, ScopeId, tree};
use crate::time::{Clock, CountedContour};

/// A piece with no mistake that shows before its voices run.
#[derive(Debug)]
pub(crate) struct Plan {
    planner: Planner,
    frame: Frame,
    /// The score's title, markers and the like.
    pub(crate) score: Score,
    pub(crate) signs: Signs,
    pub(crate) voices: Vec<VoiceRun>,
}

impl Plan {
    pub(crate) fn resolved(&self) -> &Resolved {
        &self.planner.resolved
    }

    pub(crate) fn findings(&self) -> &Findings {
        &self.planner.findings
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.planner.limits
    }

    /// The length that the score states.
    pub(crate) fn length(&self) -> Option<Ratio> {
        self.frame.length
    }

    /// The clock of a scope that lies in no section.
    pub(crate) fn clock(&self, scope: ScopeId) -> &Arc<Clock> {
        self.frame.clock_of(scope)
    }

    /// A contour that `scope` defines.
    pub(crate) fn contour(
        &self,
        written: &Arc<ContourBuilder>,
        scope: ScopeId,
    ) -> Result<Arc<CountedContour>> {
        Ok(setting(&self.planner, &self.frame, None, &Traits::default())
            .counted(written, self.clock(scope).bars())?
            .0)
    }

    /// A harmony that lies in no section, to be read on its own clock.
    pub(crate) fn harmony(&self, id: usize) -> Result<HarmonyReader> {
        setting(&self.planner, &self.frame, None, &Traits::default()).harmony(id)
    }

    /// The harmonies that the voices read, each with its clock.
    pub(crate) fn harmonies(&self) -> Vec<(Arc<Harmony>, Arc<Clock>)> {
        let clock = |id: usize| Arc::clone(self.clock(self.resolved().harmonies[id].scope));
        self.frame
            .harmonies
            .borrow()
            .iter()
            .filter_map(|(&id, harmony)| Some((harmony.clone()?, clock(id))))
            .collect()
    }
}

/// Plans `piece`, which has been `resolved` with these `findings`. It fails with the mistakes of both stages.
pub(crate) fn plan(
    piece: &Piece,
    resolved: Resolved,
    streams: bool,
    findings: Findings,
    limits: Limits,
) -> Result<Plan> {
    let (planner, traits) =
        (Planner::new(resolved, piece.seed, findings, limits), Traits::default());
    let (resolved, findings) = (&*planner.resolved, &planner.findings);
    let written = written_frame(piece, &planner);
    let (written_clock, written_bars) = (Arc::clone(&written.clock), written.voice_clocks.clone());
    let form = start_form(piece, written, &planner);

    let bars = form.as_ref().map_or_else(|| Arc::clone(written_clock.bars()), Form::bars);
    let keeps_bars = Arc::ptr_eq(&bars, written_clock.bars());
    let mut frame = timed_frame(piece, Clock::of_score(Arc::clone(&bars)), &planner);
    form.iter().for_each(|form| form.end_at(frame.length));
    let root = setting(&planner, &frame, None, &traits);
    let tempo = piece.timeline.tempo.as_ref();
    let tempo = tempo.and_then(|it| {
        timeline::tempo(it, root.scopes(), root.site, frame.length.map(Reach::Time), root.counter())
    });
    let sections = form.clone().map(|form| form as Arc<dyn Sections>);
    let (keys, past, known) = (
        Arc::clone(&frame.keys),
        Default::default(),
        (Ratio::ZERO, tempo.clone().unwrap_or_default()),
    );
    let signs = Signs { bars, tempo, keys, form: sections, past, known };
    let score_tempo = findings
        .keep(whole_tempo(&signs, resolved, frame.length))
        .map(Arc::new)
        .unwrap_or_default();
    let clock = |voice: &tree::Voice| {
        let known =
            written_bars.get(&voice.scope).filter(|_| keeps_bars || !voice.setup.meters.is_empty());
        Some((
            voice.scope,
            voice::clock(voice, known.map(|clock| clock.bars()), Some(&score_tempo), root)?,
        ))
    };
    frame.voice_clocks = resolved.voices.iter().filter_map(clock).collect();
    if let Some(form) = form.as_ref().filter(|_| resolved.voices.iter().any(|it| it.ends_with_form))
    {
        findings.keep(form.through(Ratio::MAX).map_err(|(_, error)| error));
        frame.form_end = Some(form.since(Ratio::ZERO).1);
    }

    let root = setting(&planner, &frame, None, &traits);
    let score = outline(piece, &frame, &planner)?;
    let with_parts: BTreeSet<usize> =
        resolved.sections.iter().flat_map(|it| &it.parts).map(|part| part.index).collect();
    let is_endless = |voice: &tree::Voice| {
        resolved.form.as_ref().is_some_and(|it| it.is_endless) && with_parts.contains(&voice.index)
    };
    let mut voices = ensemble(&resolved.voices, streams.then_some(&is_endless), root);
    for (&voice, form) in with_parts.iter().zip(form.iter().cycle()) {
        match &mut voices[voice] {
            run if run.finisher.is_mute && run.finisher.heard.is_none() => form.leave_out(voice),
            run => {
                run.parts = Some(Parts {
                    form: Arc::clone(form) as _,
                    voice,
                    until: Some(Ratio::ZERO),
                    hairpins: Vec::new(),
                })
            }
        }
    }
    findings.verdict()?;
    Ok(Plan { planner, frame, score, signs, voices })
}

/// A frame with this clock, and with the piece's length and keys counted on it.
fn timed_frame(piece: &Piece, clock: Clock, planner: &Planner) -> Frame {
    let (frame, traits) =
        (Frame::new(Arc::new(clock), Default::default(), None), Traits::default());
    let root = setting(planner, &frame, None, &traits);
    let (length, keys) = (
        root.span(piece.length.as_ref(), "length"),
        timeline::keys(&piece.timeline.keys, root.counter()),
    );
    Frame { length, keys, ..frame }
}

/// The score as it is written, without its form. Its phrases are drawn, and its definitions checked.
fn written_frame(piece: &Piece, planner: &Planner) -> Frame {
    let (plain, traits) = (
        Frame::new(Clock::of_score(Arc::default()).into(), Default::default(), None),
        Traits::default(),
    );
    let bars = meters::bars(&piece.timeline.meters, setting(planner, &plain, None, &traits));
    let (mut frame, resolved) =
        (timed_frame(piece, Clock::of_score(bars), planner), &planner.resolved);
    let clock = |voice: &tree::Voice| {
        Some((
            voice.scope,
            voice::clock(voice, None, None, setting(planner, &frame, None, &traits))?,
        ))
    };
    frame.voice_clocks = resolved.voices.iter().filter_map(clock).collect();
    let scopes =
        (ROOT..resolved.scopes.all.len()).filter(|&id| resolved.scopes.section_of(id).is_none());
    definitions::check(scopes, setting(planner, &frame, None, &traits));
    frame
}

/// Checks each section, and starts the form if there is one and all is well so far.
fn start_form(piece: &Piece, written: Frame, planner: &Planner) -> Option<Arc<Form>> {
    let (resolved, findings) = (&planner.resolved, &planner.findings);
    let mut upbeats = Vec::new();
    for id in (0..resolved.sections.len()).take_while(|_| !findings.is_full()) {
        upbeats.extend(findings.keep(planner.limits.lend(|| {
            let section = Opened::new(id, None, planner, &written);
            section.plan(&written);
            section.upbeat()
        })));
    }
    if let (Some(section), None) = (resolved.sections.first(), &piece.form) {
        let warning = Warning::new("the piece has sections, but no form that plays them");
        findings.warn(
            warning
                .help(format!("add `<form><play section=\"@{}\"/></form>`", section.name))
                .at(&section.place),
        );
    }
    let (form, place) = (resolved.form.as_ref()?, &piece.form.as_ref()?.place);
    let start =
        Form::elements(&form.items, place, setting(planner, &written, None, &Traits::default()));
    findings
        .is_faultless()
        .then(|| findings.keep(start(planner.twin(), written, upbeats)))
        .flatten()
        .map(Arc::new)
}

/// The score's whole tempo, as far as a voice with a tempo of its own needs it.
fn whole_tempo(signs: &Signs, resolved: &Resolved, length: Option<Ratio>) -> Result<Tempo> {
    let own = resolved.voices.iter().find_map(|voice| voice.setup.tempo.as_ref());
    let (Some(own), Some(form), true) =
        (own, &signs.form, resolved.sections.iter().any(|it| it.timeline.tempo.is_some()))
    else {
        return Ok(signs.known.1.clone());
    };
    if resolved.form.as_ref().is_some_and(|form| form.is_endless) {
        let error = Error::new(
            "a voice cannot keep its own tempo against sections that change the score's without end",
        );
        return Err(error.help("give the score a `length`").at(&own.place));
    }
    form.through(Ratio::MAX).map_err(|(_, error)| error)?;
    let (played, end) = form.since(Ratio::ZERO);
    signs.tempo(&played, length.unwrap_or(signs.after_all(end)))
}

/// The score without its parts and its signs.
fn outline(piece: &Piece, frame: &Frame, planner: &Planner) -> Result<Score> {
    let score = piece.model.as_deref().map_or_else(|| Score::new(""), Score::emptied);
    let score = score.with_title(&piece.title).with_seed(piece.seed);
    let score = score
        .with_length(frame.length.unwrap_or_default())?
        .with_stated_length(frame.length.is_some());
    let (mut score, traits) =
        (piece.composer.iter().fold(score, Score::with_composer), Traits::default());
    let counter = setting(planner, frame, None, &traits).counter();
    let markers = piece
        .markers
        .iter()
        .filter_map(|it| Some((counter.position(&it.at, &it.place, "at")?, it)));
    let mut markers: Vec<_> = markers.collect();
    markers.sort_by_key(|(at, _)| *at);
    markers.into_iter().try_for_each(|(at, marker)| score.add_marker(at, &marker.text))?;
    piece
        .timeline
        .tempo
        .iter()
        .filter_map(|it| it.text.as_ref())
        .try_for_each(|text| score.add_tempo_text(0, text))?;
    Ok(score)
}
