//! LilyPond: the `.ly` file, fit to edit by hand.
//!
//! Each voice of each staff is a variable with a bar to a line, at written pitch in absolute
//! octaves. The staves are put together at the end.

mod chord;
mod direction;
mod frame;
mod instruments;
mod part;
mod source;
mod staves;
mod voice;

use std::io::Write;

use ordinate_report::{Result, Warning};
use ordinate_score::Score;

use crate::layout::{Sheet, each_sheet};
use crate::options::Options;
use crate::page::Page;
use frame::Frame;
use source::Source;

/// Writes `score` for LilyPond 2.24 or later, as [`musicxml::write`](crate::musicxml::write) sets
/// it. But each staff is barred in its own meter, and on its own clock if that keeps a steady
/// ratio to the score's.
///
/// ```
/// # use ordinate_score::{Note, Part, Score, pitches::C4};
/// # use ordinate_time::r;
/// let triplet = (0..3).map(|k| Note::new(r(k, 6), r(1, 6), C4)).collect::<Result<_, _>>()?;
/// let score = Score::new("Three").with_part(Part::new("Piano").with_notes(triplet)?)?;
/// let mut file = Vec::new();
/// ordinate_notation::lilypond::write(&score, &Default::default(), &mut file)?;
/// assert!(String::from_utf8_lossy(&file).contains(r"\tuplet 3/2 { c'4\mf c'4 c'4 } r2"));
/// # Ok::<(), ordinate_report::Error>(())
/// ```
///
/// # Errors
/// As that function.
pub fn write(score: &Score, options: &Options, out: &mut dyn Write) -> Result<Vec<Warning>> {
    let (mut warnings, mut noteheads) = (Vec::new(), 0);
    let page = Page::new(score, options, &mut warnings)?;
    let frame = Frame::new(&page, &mut warnings)?;
    let mut source = Source::default();
    staves::write_opening(&mut source, &page);
    let sheet = |index: usize| match frame.own_page(index) {
        Some(own) => Sheet::new(own, 0, index == 0 || frame.has_own_clocks()),
        None => Sheet::new(&page, index, index == 0 || frame.has_own_clocks()),
    };
    let mut written = Vec::new();
    each_sheet(&page, sheet, &mut warnings, |sheet| {
        written.push(part::write(&mut source, sheet, (&frame, written.len()), &mut noteheads)?);
        Ok(source.drain(out)?)
    })?;
    staves::write_score(&mut source, &page, &frame, &written);
    source.drain(out)?;
    warnings.extend(source.warning());
    Ok(warnings)
}
