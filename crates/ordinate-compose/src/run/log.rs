//! What a voice or a phrase has to report of its run.

use std::collections::HashMap;

use ordinate_report::{Error, Place, Warning, counted};
use ordinate_time::Ratio;

use super::hints::Hints;
use crate::findings::Findings;
use crate::search::Breaches;

/// All but the notes.
#[derive(Debug, Default)]
pub(crate) struct Log {
    pub(crate) findings: Findings,
    /// The earliest error, and its time on the voice's clock.
    pub(crate) first_fault: Option<(Ratio, Error)>,
    pub(crate) breaches: Breaches,
    pub(crate) hints: Hints,
    /// How many syllables of each `lyrics` have yet to find a note.
    pub(super) unsung: HashMap<Place, usize>,
}

impl Log {
    /// Warns of what shows only at the end.
    pub(crate) fn close(&mut self) {
        let mut unsung: Vec<_> = self.unsung.drain().filter(|(_, left)| *left > 0).collect();
        unsung.sort_by_cached_key(|(place, _)| (place.line(), place.column()));
        unsung.iter().for_each(|(place, left)| self.findings.warn(Self::unsung(*left).at(place)));
    }

    /// Adds its warnings and broken preferences to `findings`, each as `tell` puts it.
    pub(crate) fn report_to(&self, findings: &Findings, tell: impl Fn(Warning) -> Warning) {
        self.breaches.remarks().for_each(|remark| findings.remark(tell(remark)));
        findings.add(&self.findings, tell);
    }

    /// The warning for more syllables than notes.
    pub(crate) fn unsung(left: usize) -> Warning {
        Warning::new(format!(
            "the lyrics have {} more than there are notes",
            counted(left, "syllable")
        ))
        .help("rests and grace notes take none, and a chord takes one")
    }
}
