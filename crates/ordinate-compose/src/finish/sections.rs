//! The parts that a voice has in the sections of a form.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::sync::Arc;

use ordinate_report::{Error, Result};
use ordinate_score::{Note, Part, Score, contour_window};
use ordinate_time::{Ratio, Segment};

use crate::findings::Findings;
use crate::value::{cut, overflow};

/// One play of a section.
#[derive(Clone, Debug)]
pub(crate) struct Played {
    /// Where its time 0 lies. That is before its `start` if its upbeat sounds within the play before.
    pub(crate) origin: Ratio,
    /// The time in which its signs are in force.
    pub(crate) start: Ratio,
    pub(crate) end: Ratio,
    /// The section as it was drawn and transposed, from its own time 0.
    pub(crate) score: Arc<Score>,
    pub(crate) has_tempo: bool,
    /// Where the first of its own keys starts, if it has any.
    pub(crate) first_key: Option<Ratio>,
    pub(crate) without: Arc<BTreeSet<usize>>,
    pub(crate) marker: String,
}

/// A form, which plays its sections as far as it is asked to.
pub(crate) trait Sections: Debug + Send + Sync {
    /// Plays on until after `time`. It says how far its notes are settled, unless it has ended. An error has its time.
    fn through(&self, time: Ratio) -> Result<Option<Ratio>, (Ratio, Error)>;

    /// The plays so far that `voice` has a part in, and that it has not yet taken, each with that part's end.
    fn take(&self, voice: usize) -> Vec<(Arc<Played>, Ratio)>;

    /// The plays so far that end after `time`, and where the form has come to. It forgets the others.
    fn since(&self, time: Ratio) -> (Vec<Arc<Played>>, Ratio);

    /// Adds what was doubtful in drawing its sections to `findings`.
    fn report_to(&self, findings: &Findings);
}

/// How far a voice has taken its parts.
#[derive(Debug)]
pub(crate) struct Parts {
    pub(crate) form: Arc<dyn Sections>,
    pub(crate) voice: usize,
    /// The time before which it has them all; `None` once there are no more.
    pub(crate) until: Option<Ratio>,
    /// The shapes of their dynamics, on the score's clock.
    pub(crate) hairpins: Vec<Segment<f64>>,
}

impl Played {
    /// The notes of `part` on the score's clock, up to `end`.
    pub(super) fn notes(&self, part: &Part, end: Ratio) -> Result<Vec<Note>> {
        let placed = |note: &Note| {
            let onset = note.onset().checked_add(self.origin).ok_or_else(overflow)?;
            cut(note.with_times_unchecked(onset, note.duration()), end)
        };
        part.notes().iter().filter_map(|note| placed(note).transpose()).collect()
    }

    /// The hairpins of `part` on the score's clock.
    pub(super) fn hairpins(&self, part: &Part) -> Result<Vec<Segment<f64>>> {
        let own = |time: Ratio| time.checked_sub(self.origin).ok_or_else(overflow);
        let shape = contour_window(part.dynamics(), own(self.start)?, own(self.end)?)?
            .shifted(self.start)?;
        Ok(shape.segments().iter().filter(|it| it.origin() != it.goal()).copied().collect())
    }

    /// Some `signs` of its own, such as keys or chords, on the score's clock.
    pub(crate) fn placed<T: Clone>(&self, signs: &[(Ratio, T)]) -> Vec<(Ratio, T)> {
        let moved = |at: &Ratio| Some(at.checked_add(self.origin)?.max(self.start));
        let first =
            signs.partition_point(|(at, _)| moved(at) == Some(self.start)).saturating_sub(1);
        let signs = signs[first..].iter().filter_map(|(at, sign)| Some((moved(at)?, sign.clone())));
        signs.take_while(|(at, _)| *at < self.end).collect()
    }
}
