//! What a builder was given, and where.

use ordinate_report::{Error, Place, Result};
use ordinate_score::marks::Staff;
use ordinate_score::{Clef, Instrument, Key};
use ordinate_time::Meter;

/// Something that a builder was given, with the call or the start tag that gave it.
#[derive(Clone, Debug)]
pub(crate) struct Written<T> {
    pub(crate) value: T,
    pub(crate) place: Place,
}

impl<T> Written<T> {
    /// `value`, as given to a builder that is being written at `builder`.
    #[track_caller]
    pub(crate) fn new(value: T, builder: &Place) -> Self {
        Self { value, place: builder.or_caller() }
    }

    /// What `judge` makes of the value, with any error placed at `attribute`.
    pub(crate) fn judge<U>(
        &self,
        attribute: &str,
        judge: impl FnOnce(&T) -> Result<U>,
    ) -> Result<U> {
        judge(&self.value).map_err(|error| self.blame(attribute, error))
    }

    /// `error`, placed at `attribute`.
    pub(crate) fn blame(&self, attribute: &str, error: Error) -> Error {
        error.at(&self.place.attribute(attribute))
    }
}

impl<T: Clone> Written<Given<T>> {
    /// The value, or the mistake in its text, placed at `attribute`.
    pub(crate) fn get(&self, attribute: &str) -> Result<T> {
        self.judge(attribute, |given| given.0.clone())
    }
}

/// A `T`, or text that names one: `"tenor sax"`, `"6/8"`, `"F minor"`.
///
/// A mistake in the text is reported when the piece is rendered.
#[derive(Clone, Debug)]
pub struct Given<T>(pub(crate) Result<T>);

macro_rules! given {
    ($($kind:ty),*) => {$(
        impl From<$kind> for Given<$kind> {
            fn from(value: $kind) -> Self {
                Self(Ok(value))
            }
        }

        impl From<&str> for Given<$kind> {
            fn from(text: &str) -> Self {
                Self(text.trim().parse())
            }
        }

        impl From<String> for Given<$kind> {
            fn from(text: String) -> Self {
                text.as_str().into()
            }
        }
    )*};
}
given!(Instrument, Clef, Key, Meter, Staff);

/// Adds `written_at` to a builder whose place is at the given field.
macro_rules! written_at {
    ($($field:ident).+) => {
        /// Says in which start tag of a spec it, and all that it is given from now on, was written.
        #[doc(hidden)]
        #[must_use]
        pub fn written_at(mut self, place: ordinate_report::Place) -> Self {
            self.$($field).+ = place;
            self
        }
    };
}
pub(crate) use written_at;
