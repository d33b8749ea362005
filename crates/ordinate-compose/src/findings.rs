//! The errors and warnings of one run, gathered so that all are reported at once.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use ordinate_report::{Error, Place, Result, Warning};
use ordinate_time::Value;

use crate::value::words::doubtful_decimal;

/// The most warnings that a score carries from rendering.
const MAX_WARNINGS: usize = 100;
/// The most broken preferences that it lists.
const MAX_REMARKS: usize = 10_000;
/// The errors after which no more are looked for.
const MAX_ERRORS: usize = 1000;

/// What has been found wrong or doubtful so far.
#[derive(Debug, Default)]
pub(crate) struct Findings(RefCell<Found>);

#[derive(Debug, Default)]
struct Found {
    errors: Vec<Error>,
    error_count: usize,
    warnings: Vec<Warning>,
    warnings_left_out: usize,
    /// The preferences that were broken.
    remarks: Vec<Warning>,
    /// The contours that generators read, and whether each had ended when its generator started.
    readings: Vec<(Place, bool)>,
    distinct_readings: usize,
    /// The files that sources have read.
    files: BTreeSet<PathBuf>,
}

impl Findings {
    /// The value of `result`; its error is kept for later.
    pub(crate) fn keep<T>(&self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.report(error)).ok()
    }

    pub(crate) fn report(&self, error: Error) {
        let is_wanted = !(error.is_already_reported() || self.is_full());
        let found = &mut *self.0.borrow_mut();
        found.error_count += 1;
        if is_wanted || found.errors.is_empty() {
            found.errors.push(error);
        }
    }

    /// Whether there are so many errors that the rest of the piece need not be checked.
    pub(crate) fn is_full(&self) -> bool {
        self.0.borrow().errors.len() >= MAX_ERRORS
    }

    pub(crate) fn is_faultless(&self) -> bool {
        self.0.borrow().error_count == 0
    }

    /// What `work` makes, unless it reports an error.
    pub(crate) fn faultless<T>(&self, work: impl FnOnce() -> Option<T>) -> Option<T> {
        let before = self.0.borrow().error_count;
        work().filter(|_| self.0.borrow().error_count == before)
    }

    /// All the errors kept, as one.
    pub(crate) fn verdict(&self) -> Result<()> {
        Error::gather(std::mem::take(&mut self.0.borrow_mut().errors))
    }

    pub(crate) fn warn(&self, warning: Warning) {
        let found = &mut *self.0.borrow_mut();
        match found.warnings.contains(&warning) {
            true => {}
            false if found.warnings.len() < MAX_WARNINGS => found.warnings.push(warning),
            false => found.warnings_left_out += 1,
        }
    }

    /// Warns if `time`, in `attribute` of `place`, is a decimal that was probably meant as a fraction.
    pub(crate) fn doubt(&self, time: &Value, place: &Place, attribute: &str) {
        if let Some(warning) = doubtful_decimal(time, || place.attribute(attribute)) {
            self.warn(warning);
        }
    }

    /// Notes a broken preference.
    pub(crate) fn remark(&self, remark: Warning) {
        let remarks = &mut self.0.borrow_mut().remarks;
        remarks.extend((remarks.len() < MAX_REMARKS).then_some(remark));
    }

    /// Notes that a generator reads the contour at `place`, and whether that `has_ended` at its start.
    pub(crate) fn read(&self, place: &Place, has_ended: bool) {
        self.0.borrow_mut().readings.push((place.clone(), has_ended));
    }

    /// Adds all that `other` has found but its errors, each warning as `tell` puts it.
    pub(crate) fn add(&self, other: &Self, tell: impl Fn(Warning) -> Warning) {
        let other = other.0.borrow();
        other.warnings.iter().for_each(|warning| self.warn(tell(warning.clone())));
        let found = &mut *self.0.borrow_mut();
        found.warnings_left_out += other.warnings_left_out;
        found.remarks.extend(
            other
                .remarks
                .iter()
                .cloned()
                .map(tell)
                .take(MAX_REMARKS.saturating_sub(found.remarks.len())),
        );
        found.files.extend(other.files.iter().cloned());
        found.readings.extend_from_slice(&other.readings);
        if found.readings.len() > 2 * found.distinct_readings.max(1000) {
            let mut seen = HashSet::new();
            found.readings.retain(|reading| seen.insert(reading.clone()));
            found.distinct_readings = seen.len();
        }
    }

    pub(crate) fn reading(&self, file: &Path) {
        self.0.borrow_mut().files.insert(file.to_owned());
    }

    pub(crate) fn files(&self) -> BTreeSet<PathBuf> {
        self.0.borrow().files.clone()
    }

    pub(crate) fn remarks(&self) -> Vec<Warning> {
        self.0.borrow().remarks.clone()
    }

    pub(crate) fn warnings(&self) -> Vec<Warning> {
        self.warn_of_unheard();
        let found = self.0.borrow();
        let more = found.warnings_left_out;
        let count = (more > 0).then(|| Warning::new(format!("{more} more warnings are left out")));
        found.warnings.iter().cloned().chain(count).collect()
    }

    /// Warns of each contour that had ended before every generator that reads it started.
    fn warn_of_unheard(&self) {
        let (readings, mut all_ended) =
            (std::mem::take(&mut self.0.borrow_mut().readings), HashMap::new());
        for (place, has_ended) in &readings {
            *all_ended.entry(place).or_insert(true) &= has_ended;
        }
        let warning = Warning::new(
            "these segments end before their generator starts, so only their last value is heard",
        )
        .help("add `time=\"local\"` (`local()` in a script) to count from the generator's start");
        let places = readings.iter().map(|(place, _)| place);
        let unheard = places.filter(|place| all_ended.remove(place) == Some(true));
        unheard.for_each(|place| self.warn(warning.clone().at(place)));
    }
}
