//! MusicXML 4.0, partwise: the `.musicxml` file.

mod attributes;
mod direction;
mod header;
mod notations;
mod note;
mod part;
mod sounds;
mod xml;

use std::io::Write;

use ordinate_report::{Result, Warning};
use ordinate_score::Score;

use crate::layout::{Sheet, each_sheet};
use crate::options::Options;
use crate::page::Page;
use xml::Xml;

/// Writes `score` as MusicXML, with one part for each of its voices.
///
/// Rhythms are exact, unless a bar needs a note shorter than a 128th or nested tuplets whose
/// product passes `max_tuplet`. Such a bar is quantised, and a warning says by how much.
///
/// ```
/// # use ordinate_score::{Note, Part, Score, pitches::C4};
/// # use ordinate_time::r;
/// let triplet = (0..3).map(|k| Note::new(r(k, 6), r(1, 6), C4)).collect::<Result<_, _>>()?;
/// let score = Score::new("Three").with_part(Part::new("Piano").with_notes(triplet)?)?;
/// let mut file = Vec::new();
/// let warnings = ordinate_notation::musicxml::write(&score, 15, &mut file)?;
/// assert!(warnings.is_empty());
/// assert!(String::from_utf8_lossy(&file).contains("<actual-notes>3</actual-notes>"));
/// # Ok::<(), ordinate_report::Error>(())
/// ```
///
/// # Errors
/// If `max_tuplet` is 0, a meter cannot be written, the piece passes a limit on bars or
/// noteheads, or `out` fails.
pub fn write(score: &Score, max_tuplet: u32, out: &mut dyn Write) -> Result<Vec<Warning>> {
    write_with(score, &Options { max_tuplet, ..Options::default() }, out)
}

/// As [`write()`], with every choice.
///
/// # Errors
/// As that function.
pub fn write_with(score: &Score, options: &Options, out: &mut dyn Write) -> Result<Vec<Warning>> {
    let (mut warnings, mut noteheads) = (Vec::new(), 0);
    let page = Page::new(score, options, &mut warnings)?;
    let mut xml = Xml::new(out);
    header::write(&mut xml, &page)?;
    let sheet = |index| Sheet::new(&page, index, index == 0);
    each_sheet(&page, sheet, &mut warnings, |sheet| part::write(&mut xml, sheet, &mut noteheads))?;
    xml.raw("</score-partwise>\n");
    warnings.extend(xml.finish()?);
    Ok(warnings)
}
