//! From a piece to its score: every voice is run to its end.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use ordinate_report::{Limits, Place, Result};
use ordinate_score::Score;
use rayon::prelude::*;

use crate::build::Piece;
use crate::findings::Findings;
use crate::finish::{VoiceRun, on_score_clock};
use crate::plan::{Plan, Planner, plan};
use crate::resolve::{Holder, bare, resolve};
use crate::trace::Trace;

impl Piece {
    /// Finds the mistakes that show without drawing the voices' notes.
    ///
    /// # Errors
    /// All of them, each with its place.
    pub fn check(&self) -> Result<()> {
        self.plan(false, Arc::default()).map(drop)
    }

    /// Draws the notes. What was done not quite as asked is in the score's [`warnings`](Score::warnings).
    ///
    /// # Errors
    /// All the mistakes that [`check`](Self::check) finds; or else the first fault of each
    /// generator or play, with its voice and bar.
    pub fn render(&self) -> Result<Score> {
        // A piece that was made from a rendered score has that score's seed, which has moved already.
        let is_own =
            self.model.as_ref().is_none_or(|it| it.is_imported() || it.seed() != self.seed);
        match is_own.then(|| crate::previewed_seed::instead_of(self.seed)).flatten() {
            Some(seed) => self.clone().seed(seed).render_unless(&Arc::default()),
            None => self.render_unless(&Arc::default()),
        }
    }

    /// Renders it so that each note's `origin` counts from 1 among the places that are returned.
    #[doc(hidden)]
    pub fn render_traced(&self) -> Result<(Score, Vec<Place>)> {
        let trace = Arc::<Trace>::default();
        let traced = Self { trace: Some(Arc::clone(&trace)), ..self.clone() };
        Ok((traced.render_unless(&Arc::default())?, trace.take()))
    }

    /// As [`render`](Self::render), but it soon fails once `is_abandoned` is set.
    #[doc(hidden)]
    pub fn render_unless(&self, is_abandoned: &Arc<AtomicBool>) -> Result<Score> {
        let Plan { planner, mut score, mut voices } = self.plan(false, Arc::clone(is_abandoned))?;
        let findings = &planner.findings;
        run_by_rounds(&mut voices, &planner);
        let parts: Vec<_> =
            voices.par_iter_mut().map(|it| it.part().map_err(|error| it.blame(error))).collect();
        let parts: Vec<_> = parts.into_iter().filter_map(|part| findings.keep(part)).collect();
        findings.verdict()?;
        let longest = parts.iter().map(|(_, end)| *end).max();
        score = score.with_length(planner.length.or(longest).unwrap_or_default())?;
        for (mut voice, (mut part, _)) in voices.into_iter().zip(parts) {
            voice.add_controls(&mut part, &score)?;
            voice.report_to(findings);
            score.add_part(part)?;
        }
        for (name, voices) in &planner.resolved.choirs {
            score.add_choir(name, voices.clone())?;
        }
        add_named_contours(&mut score, &planner);
        score.check_ornaments()?;
        findings.warnings().into_iter().for_each(|warning| score.add_warning(warning));
        Ok(score.with_broken_preferences(findings.remarks()))
    }

    /// The stages before the voices run. Only if it `streams` may the piece have no end.
    pub(crate) fn plan(&self, streams: bool, is_abandoned: Arc<AtomicBool>) -> Result<Plan> {
        let _span = tracing::info_span!("check").entered();
        let (findings, limits) = (Findings::default(), Limits::new(self.max_notes, is_abandoned));
        self.warnings.iter().for_each(|warning| findings.warn(warning.clone()));
        let resolved = resolve(self, streams, &findings, &limits);
        plan(self, resolved, streams, findings, limits)
    }
}

/// Makes each voice after those that it reads, and in parallel where it can. Each has streams of
/// its own, so the result is the same on any number of threads.
fn run_by_rounds(voices: &mut [VoiceRun], planner: &Planner) {
    let _span = tracing::info_span!("generate").entered();
    let rounds = planner.resolved.voices.iter().map(|voice| voice.round);
    let mut waiting: Vec<_> = rounds.zip(voices).zip(&planner.feeds).collect();
    waiting.sort_by_key(|((round, _), _)| *round);
    for round in waiting.chunk_by_mut(|a, b| a.0.0 == b.0.0) {
        round.par_iter_mut().for_each(|((_, voice), feed)| voice.make_whole(feed));
    }
}

/// Puts the contours that the piece names in `score`, on its clock.
fn add_named_contours(score: &mut Score, planner: &Planner) {
    for (scope, frame) in planner.resolved.scopes.all.iter().zip(&planner.frames) {
        let holder = match &scope.holder {
            Holder::Score => "",
            Holder::Choir(name) => name,
            Holder::Voice(index) => planner.resolved.voices[*index].part.name(),
        };
        for (name, source) in &scope.defined {
            let Some(written) = source.contour().filter(|contour| !contour.is_local()) else {
                continue;
            };
            let contour =
                planner.counted(written, frame.clock.meters()).and_then(|(counted, _)| match frame
                    .clock
                    .shift()
                {
                    Some(at) => counted.contour.shifted(at),
                    None => on_score_clock(
                        &counted.contour,
                        &frame.clock,
                        score.length(),
                        &planner.limits,
                    ),
                });
            // A lane is only a picture: one that cannot be drawn is no reason to refuse the piece.
            if let Ok(contour) = contour {
                let name = bare(&name.value);
                score.add_contour(
                    if holder.is_empty() { name.into() } else { format!("{holder}: {name}") },
                    contour,
                );
            }
        }
    }
}
