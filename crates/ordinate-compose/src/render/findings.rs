//! The errors and warnings of one run, gathered so that all are reported at once.

use ordinate_report::{Error, Place, Result, Warning, quoted};
use ordinate_time::{ContourBuilder, Meters, Ratio, Time, Value};

use super::words::doubtful_decimal;

/// The most warnings that a score carries from rendering.
const MOST_WARNINGS: usize = 100;
/// The errors after which no more are looked for.
const MOST_ERRORS: usize = 1000;

/// What has been found wrong or doubtful so far.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    errors: Vec<Error>,
    error_count: usize,
    warnings: Vec<Warning>,
    warnings_left_out: usize,
    /// The preferences that were broken.
    pub(crate) remarks: Vec<Warning>,
}

impl Findings {
    /// The value of `result`; its error is kept for later.
    pub(crate) fn keep<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.report(error)).ok()
    }

    pub(crate) fn report(&mut self, error: Error) {
        self.error_count += 1;
        if self.errors.is_empty() || !(error.problems().is_empty() || self.is_full()) {
            self.errors.push(error);
        }
    }

    /// Whether there are so many errors that the rest of the piece need not be checked.
    pub(crate) fn is_full(&self) -> bool {
        self.errors.len() >= MOST_ERRORS
    }

    /// How many errors there have been, to tell whether some work added any.
    pub(crate) fn error_count(&self) -> usize {
        self.error_count
    }

    /// All the errors kept, as one.
    pub(crate) fn verdict(&mut self) -> Result<()> {
        Error::gather(std::mem::take(&mut self.errors))
    }

    pub(crate) fn warn(&mut self, warnings: impl IntoIterator<Item = Warning>) {
        for warning in warnings {
            match self.warnings.contains(&warning) {
                true => {}
                false if self.warnings.len() < MOST_WARNINGS => self.warnings.push(warning),
                false => self.warnings_left_out += 1,
            }
        }
    }

    pub(crate) fn into_warnings(self) -> impl Iterator<Item = Warning> {
        let more = self.warnings_left_out;
        self.warnings
            .into_iter()
            .chain((more > 0).then(|| Warning::new(format!("{more} more warnings are left out"))))
    }

    /// Warns if `time`, in `attribute` of `place`, is a decimal that was probably meant as a fraction.
    pub(crate) fn doubt(&mut self, time: &Value, place: &Place, attribute: &str) {
        self.warn(doubtful_decimal(time, || place.attribute(attribute)));
    }

    /// Likewise for the times of a contour's segments.
    pub(crate) fn doubt_times(&mut self, contour: &ContourBuilder) {
        contour
            .times()
            .for_each(|(time, place, attribute)| self.doubt(time.value(), place, attribute));
    }

    /// A written time that is not negative.
    pub(crate) fn position(
        &mut self,
        time: &Time,
        meters: &Meters,
        place: &Place,
        attribute: &str,
    ) -> Result<Ratio> {
        self.doubt(time.value(), place, attribute);
        let position = time.position(meters).and_then(|position| match position.is_negative() {
            true => Err(Error::new(format!(
                "`{attribute}` is {}, which lies before time 0",
                quoted(time)
            ))
            .help("give a time of 0 or more; for an upbeat, give the first meter a `pickup`")),
            false => Ok(position),
        });
        position.map_err(|error| error.at(&place.attribute(attribute)))
    }

    /// A written time that is above 0.
    pub(crate) fn span(
        &mut self,
        time: &Time,
        meters: &Meters,
        place: &Place,
        attribute: &str,
    ) -> Result<Ratio> {
        self.doubt(time.value(), place, attribute);
        let span = time.position(meters).and_then(|span| positive(span, time.value(), attribute));
        span.map_err(|error| error.at(&place.attribute(attribute)))
    }
}

/// `length`, if it is above 0. It was written as `time`, in `attribute`.
pub(crate) fn positive(length: Ratio, time: &Value, attribute: &str) -> Result<Ratio> {
    if length.is_positive() {
        return Ok(length);
    }
    Err(Error::new(format!("`{attribute}` is {}, but must come to more than 0", quoted(time)))
        .help(match time.text() {
            Some(_) => "time is in whole notes: a quarter note is `1/4`",
            None => "a quarter note is `r(1, 4)`; Rust divides a bare `1/4` down to 0",
        }))
}
