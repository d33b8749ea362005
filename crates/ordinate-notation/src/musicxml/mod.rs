//! MusicXML 4.0, partwise: the `.musicxml` file.

mod attributes;
mod direction;
mod header;
mod heads;
mod measure;
mod note;
mod stance;
mod xml;

use std::io::Write;
use std::sync::OnceLock;

use ordinate_report::{Error, Result, Warning};
use ordinate_score::{Part, Score};

use crate::page::{Page, PartPage};
use measure::PartWriter;
use xml::Xml;

/// How many parts are worked out side by side, and so held in memory at once.
const PARTS_AT_ONCE: usize = 32;
/// The fewest notes that are worth starting threads for.
const FEWEST_FOR_THREADS: usize = 1000;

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
    let mut warnings = Vec::new();
    let page = Page::new(score, max_tuplet, &mut warnings)?;
    // MusicXML needs a part, so a score that has none gets a silent staff.
    let silent = [Part::new("").with_clef(ordinate_score::Clef::Treble)];
    let parts = if score.parts().is_empty() { &silent } else { score.parts() };
    let mut xml = Xml::new(out);
    header::write(&mut xml, score, parts)?;
    let mut noteheads = 0;
    for (batch, parts) in parts.chunks(PARTS_AT_ONCE).enumerate() {
        let first = batch * PARTS_AT_ONCE;
        let pages: Vec<OnceLock<Result<PartPage>>> =
            parts.iter().map(|_| OnceLock::new()).collect();
        let worked_out = |index: usize| {
            pages[index].get_or_init(|| PartPage::new(&page, &parts[index], first + index == 0))
        };
        let mut write_each = || {
            (0..parts.len()).try_for_each(|index| {
                let part = worked_out(index).as_ref().map_err(Error::clone)?;
                warnings.extend_from_slice(&part.warnings);
                PartWriter::new(&page, part, first + index).write(&mut xml, &mut noteheads)
            })
        };
        if parts.len() > 1 && score.note_count() >= FEWEST_FOR_THREADS {
            // Other threads work ahead while this one writes.
            rayon::in_place_scope_fifo(|scope| {
                for index in 1..parts.len() {
                    scope.spawn_fifo(move |_| _ = worked_out(index));
                }
                write_each()
            })?;
        } else {
            write_each()?;
        }
    }
    xml.raw("</score-partwise>\n");
    warnings.extend(xml.finish()?);
    Ok(warnings)
}
