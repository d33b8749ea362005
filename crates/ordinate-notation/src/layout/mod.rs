//! How each bar looks: heads, stems, beams and accidentals, and the names of the staves.

mod heads;
mod measure;
mod ornaments;
mod roster;
mod sheet;
mod stance;

pub(crate) use heads::Head;
pub(crate) use measure::{Chord, Measure};
pub(crate) use roster::{StaffName, brackets, staff_height};
pub(crate) use sheet::{Sheet, each_sheet};
