//! Times as they were written, with their bars counted.

use std::sync::Arc;

use ordinate_report::{Error, Place, Result, quoted};
use ordinate_time::{ContourBuilder, Ratio, Time};

use crate::bars::Bars;
use crate::findings::Findings;
use crate::value::positive;

/// Counts the bars of written times on one clock, and reports their mistakes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Counter<'a> {
    pub(super) bars: &'a Arc<Bars>,
    pub(super) findings: &'a Findings,
}

impl Counter<'_> {
    /// A time that is not negative, in `attribute` of `place`.
    pub(super) fn position(self, time: &Time, place: &Place, attribute: &str) -> Option<Ratio> {
        self.count(time, place, attribute, |position| {
            if !position.is_negative() {
                return Ok(position);
            }
            if attribute == "delay" {
                return Err(Error::new(format!("`delay` is {}, but cannot be below 0", quoted(time)))
                    .help("music cannot be read before it sounds; to come early, put the notes in a phrase, and play it earlier with `at` or `rotate`"));
            }
            Err(Error::new(format!("`{attribute}` is {}, which lies before time 0", quoted(time)))
                .help("give a time of 0 or more; for an upbeat, give the first meter a `pickup`"))
        })
    }

    /// A time that is above 0.
    pub(super) fn span(self, time: &Time, place: &Place, attribute: &str) -> Option<Ratio> {
        self.count(time, place, attribute, |span| positive(span, time.value(), attribute))
    }

    fn count(
        self,
        time: &Time,
        place: &Place,
        attribute: &str,
        check: impl FnOnce(Ratio) -> Result<Ratio>,
    ) -> Option<Ratio> {
        self.findings.doubt(time.value(), place, attribute);
        let counted = self.bars.position(time).and_then(check);
        self.findings.keep(counted.map_err(|error| error.at(&place.attribute(attribute))))
    }
}

/// Warns of the times of `contour` that were probably meant as fractions.
pub(super) fn doubt_times(contour: &ContourBuilder, findings: &Findings) {
    contour
        .times()
        .for_each(|(time, place, attribute)| findings.doubt(time.value(), place, attribute));
}
