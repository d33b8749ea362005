//! What the piano roll, the plot and the page share: colours, axes, traces of contours, and markup.

mod axis;
mod bars;
mod canvas;
mod chords;
mod lane;
mod palette;
mod text;

pub(crate) use axis::{Axis, round_step};
pub(crate) use bars::{barlines, beats};
pub(crate) use canvas::{Area, Canvas, Short};
pub(crate) use chords::{ChordLane, MAX_CHORD_LANES, chord_lanes};
pub(crate) use lane::{Lane, MAX_LANES, lanes};
pub(crate) use palette::{COLOURS, colour, shade};
pub(crate) use text::{Escaped, clock, fitted, number, summary, width_of};
