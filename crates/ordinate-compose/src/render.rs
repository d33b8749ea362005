//! From a piece to its score: every voice is run to its end.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use ordinate_report::{Limits, Place, Result};
use ordinate_score::Score;
use ordinate_time::Ratio;

use crate::assemble::assemble;
use crate::build::Piece;
use crate::findings::Findings;
use crate::finish::run_whole;
use crate::plan::{Plan, plan};
use crate::resolve::resolve;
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
        let mut plan = self.plan(false, Arc::clone(is_abandoned))?;
        let span = tracing::info_span!("generate").entered();
        // Sections are drawn before any voice starts, since that takes the limits for itself.
        plan.signs
            .form
            .iter()
            .try_for_each(|form| form.through(Ratio::MAX).map(drop).map_err(|(_, error)| error))?;
        let parts = run_whole(&mut plan.voices, false)?;
        drop(span);
        assemble(plan, parts)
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
