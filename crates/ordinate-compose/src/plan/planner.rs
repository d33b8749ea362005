//! What all the elements of a piece share while it is planned.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use ordinate_chance::Path;
use ordinate_report::{Error, Limit, Limits, Result};
use ordinate_time::{ContourBuilder, Meters, Ratio};

use super::written_time::doubt_times;
use crate::findings::Findings;
use crate::resolve::{Resolved, ScopeId};
use crate::search::Feed;
use crate::time::{Clock, CountedContour};

/// The clock of a scope, and the root of its streams.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(crate) clock: Arc<Clock>,
    pub(crate) path: Path,
}

/// A resolved piece, with a frame for each of its scopes.
#[derive(Debug)]
pub(crate) struct Planner {
    pub(crate) resolved: Resolved,
    pub(crate) findings: Findings,
    pub(crate) limits: Limits,
    /// The score's.
    pub(crate) length: Option<Ratio>,
    pub(crate) frames: Vec<Frame>,
    /// The way to each voice's notes.
    pub(crate) feeds: Vec<Arc<Feed>>,
    /// By the address of each written contour: whether it names bars, and what it comes to in the
    /// meters at each address. That is `None` after a mistake.
    contours: RefCell<HashMap<usize, (bool, ByMeters)>>,
    /// The named sources that lie on a circle which has been reported.
    pub(super) in_circles: RefCell<BTreeSet<(ScopeId, String)>>,
}

type ByMeters = HashMap<usize, Option<Arc<CountedContour>>>;

impl Planner {
    pub(super) fn new(resolved: Resolved, findings: Findings, limits: Limits) -> Self {
        let feeds = resolved.voices.iter().map(|_| Arc::default()).collect();
        let (length, frames, contours, in_circles) = Default::default();
        Self { resolved, findings, limits, length, frames, feeds, contours, in_circles }
    }

    /// `written` with its bars counted in `meters`, and whether it names any. The work is done once.
    pub(crate) fn counted(
        &self,
        written: &Arc<ContourBuilder>,
        meters: &Meters,
    ) -> Result<(Arc<CountedContour>, bool)> {
        let mut contours = self.contours.borrow_mut();
        let (counts_bars, known) =
            contours.entry(Arc::as_ptr(written) as usize).or_insert_with(|| {
                doubt_times(written, &self.findings);
                (written.times().any(|(time, ..)| time.counts_bars()), HashMap::new())
            });
        let address = if *counts_bars { std::ptr::from_ref(meters) as usize } else { 0 };
        if let Some(counted) = known.get(&address) {
            return Ok((counted.clone().ok_or_else(Error::already_reported)?, *counts_bars));
        }
        let copied = if *counts_bars { written.times().count() / 2 } else { 0 };
        let counted =
            self.copy(copied).and_then(|()| CountedContour::new(written, meters)).map(Arc::new);
        known.insert(address, counted.clone().ok());
        Ok((counted?, *counts_bars))
    }

    /// Counts `segments` that are about to be copied.
    pub(super) fn copy(&self, segments: usize) -> Result<()> {
        self.limits.spend(Limit::Segments, segments as u64)
    }
}
