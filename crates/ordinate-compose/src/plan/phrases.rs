//! Drawing each phrase once.

use std::cell::{Cell, OnceCell, RefCell};
use std::sync::Arc;

use ordinate_chance::Path;
use ordinate_report::{Error, Result, quoted};
use ordinate_time::Ratio;

use super::music::nodes;
use super::planner::Planner;
use super::setting::{Setting, Shared, Traits};
use crate::resolve::{MAX_DEPTH, ROOT, too_deep};
use crate::run::{Context, Goal, Phrase, Sequence};
use crate::search::Effort;

/// The phrases of a piece, as far as they have been drawn.
#[derive(Debug)]
pub(super) struct Phrases<'a> {
    planner: &'a Planner,
    /// `None` for one that has failed.
    made: Vec<OnceCell<Option<Arc<Phrase>>>>,
    /// Those being made, each within the one before.
    making: RefCell<Vec<usize>>,
    /// The reserves that they all share.
    effort: Cell<Effort>,
}

impl Shared for Phrases<'_> {
    fn phrase(&self, id: usize, depth: usize) -> Result<Arc<Phrase>> {
        if self.made[id].get().is_none() {
            self.refuse_circle(id)?;
            self.making.borrow_mut().push(id);
            let made = self.planner.findings.keep(self.make(id, depth));
            self.making.borrow_mut().pop();
            self.made[id].get_or_init(|| made.map(Arc::new));
        }
        self.made[id].get().cloned().flatten().ok_or_else(Error::already_reported)
    }
}

impl<'a> Phrases<'a> {
    pub(super) fn new(planner: &'a Planner) -> Self {
        let made = vec![OnceCell::new(); planner.resolved.phrases.len()];
        Self { planner, made, making: RefCell::default(), effort: Cell::default() }
    }

    fn refuse_circle(&self, id: usize) -> Result<()> {
        let making = self.making.borrow();
        let Some(first) = making.iter().position(|&making| making == id) else { return Ok(()) };
        let name = |&id: &usize| quoted(format!("@{}", self.planner.resolved.phrases[id].name));
        let circle: Vec<_> = making[first..].iter().chain([&id]).map(name).collect();
        Err(Error::new(format!(
            "these phrases need one another in a circle: {}",
            circle.join(" → ")
        ))
        .help("a phrase cannot play itself, or learn from itself"))
    }

    fn make(&self, id: usize, depth: usize) -> Result<Phrase> {
        let (planner, traits) = (self.planner, Traits::default());
        let (phrase, clock) = (&planner.resolved.phrases[id], &planner.frames[ROOT].clock);
        let _span = tracing::info_span!("phrase", name = phrase.name).entered();
        let setting = Setting::of(phrase.scope, planner, self, &traits);
        let path =
            phrase.seed.map_or(setting.path.name("phrase").name(phrase.name.trim()), Path::new);
        let setting = Setting { clock, path, depth, in_phrase: true, ..setting };
        let nodes = planner.findings.faultless(|| Some(nodes(&phrase.music, setting)));
        let nodes = nodes.filter(|_| !phrase.has_mistakes).ok_or_else(Error::already_reported)?;

        let goal = Goal::Phrase(planner.length);
        let mut cx = Context::new(Arc::clone(clock), &planner.limits, goal, self.effort.get());
        Sequence::new(nodes).advance(Ratio::ZERO, Ratio::ZERO, &mut cx);
        self.effort.set(cx.effort);
        let (subject, paid) = (format!("in phrase {}", quoted(&phrase.name)), cx.pay());
        cx.log
            .findings
            .verdict()
            .and(paid)
            .map_err(|error| error.about(&subject).at(&phrase.place))?;
        cx.log.close();
        cx.log.report_to(&planner.findings, |warning| warning.about(&subject));
        let depth = 1 + cx.plays.iter().map(|playing| playing.phrase.depth).max().unwrap_or(0);
        if depth > MAX_DEPTH {
            return Err(too_deep().at(&phrase.place));
        }
        let (notes, drum_name) = (cx.take_made(), traits.drum_name.into_inner());
        Ok(Phrase { notes, plays: cx.plays, steps: cx.steps, length: cx.end, depth, drum_name })
    }
}
