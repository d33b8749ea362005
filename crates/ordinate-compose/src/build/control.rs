//! `<control>`.

use ordinate_chance::{IntoSource, Source};
use ordinate_report::Place;

use super::written::written_at;

/// A MIDI controller and its value over time. [`control`] makes one.
#[derive(Clone, Debug)]
pub struct ControlBuilder {
    pub(crate) name: String,
    pub(crate) value: Source,
    pub(crate) place: Place,
}

/// Sets a controller, by name (`"expression"`, `"pan"`, `"sustain"`, …) or by number.
///
/// `value` is a constant or a contour from 0 to 127; `pan` is centred at 64.
#[track_caller]
pub fn control<K>(name: impl ToString, value: impl IntoSource<K>) -> ControlBuilder {
    ControlBuilder { name: name.to_string(), value: value.into_source(), place: Place::caller() }
}

impl ControlBuilder {
    written_at!(place);
}
