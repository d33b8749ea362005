//! What every element of music has.

use std::any::Any;
use std::sync::Arc;

use ordinate_report::Place;
use ordinate_score::Instrument;
use ordinate_score::marks::Staff;
use ordinate_time::Time;

use super::written::{Given, Written};

/// The start, the instrument and the staff of an element, and where it was written.
#[derive(Clone, Debug)]
pub(crate) struct Common {
    pub(crate) at: Option<Box<Written<Time>>>,
    pub(crate) instrument: Option<Box<Written<Given<Instrument>>>>,
    pub(crate) staff: Option<Box<Written<Given<Staff>>>>,
    pub(crate) place: Place,
}

impl Common {
    #[track_caller]
    pub(crate) fn new() -> Self {
        Self { at: None, instrument: None, staff: None, place: Place::caller() }
    }
}

/// A phrase, a harmony or a section that a script passed in place of its name. It counts as defined
/// on the piece. Its type is erased, since music and definitions hold one another.
pub(crate) type Brought = Arc<dyn Any + Send + Sync>;

/// Adds `at`, `instrument` and `written_at` to a builder with the field `common`. One whose notes
/// have no parameters asks for `staff` too.
macro_rules! common_methods {
    (and staff) => {
        /// Puts its notes on the `"upper"` or the `"lower"` staff, where the instrument has two.
        #[must_use]
        #[track_caller]
        pub fn staff(
            mut self,
            staff: impl Into<super::written::Given<ordinate_score::marks::Staff>>,
        ) -> Self {
            self.common.staff = Some(Box::new(Written::new(staff.into(), &self.common.place)));
            self
        }

        common_methods!();
    };
    () => {
        /// Starts it at this position in the voice, which can be earlier. By default it follows the element before.
        #[must_use]
        #[track_caller]
        pub fn at(mut self, at: impl Into<ordinate_time::Time>) -> Self {
            self.common.at = Some(Box::new(Written::new(at.into(), &self.common.place)));
            self
        }

        /// Sets an instrument for these notes only.
        #[must_use]
        #[track_caller]
        pub fn instrument(
            mut self,
            instrument: impl Into<super::written::Given<ordinate_score::Instrument>>,
        ) -> Self {
            self.common.instrument =
                Some(Box::new(Written::new(instrument.into(), &self.common.place)));
            self
        }

        super::written::written_at!(common.place);
    };
}
pub(crate) use common_methods;
