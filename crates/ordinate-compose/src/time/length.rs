//! The `length` of an element.

use ordinate_report::{Place, Result};
use ordinate_time::{Meters, Ratio, Time};

use crate::value::{overflow, positive};

/// A length as it was written, which in bars depends on where it starts.
#[derive(Clone, Debug)]
pub(crate) struct Length {
    pub(crate) time: Time,
    pub(crate) place: Place,
}

impl Length {
    /// The end of an element that starts at `start`.
    pub(crate) fn end(&self, meters: &Meters, start: Ratio) -> Result<Ratio> {
        let length = self.time.length(meters, start);
        length
            .and_then(|length| positive(length, self.time.value(), "length"))
            .and_then(|length| start.checked_add(length).ok_or_else(overflow))
            .map_err(|error| error.at(&self.place.attribute("length")))
    }
}
