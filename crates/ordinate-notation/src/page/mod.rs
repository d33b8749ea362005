//! A score worked out for the page: all that is decided before any of it is written.

mod part;
mod rows;

use ordinate_report::{Error, Result, Warning};
use ordinate_score::{Key, Part, Score};
use ordinate_time::Ratio;

use crate::bars::Bars;
use crate::limits::{LARGEST_TUPLET, MOST_NOTEHEADS, MOST_PART_BARS};
use crate::pitch::keys_by_bar;
pub(crate) use part::PartPage;
pub(crate) use rows::Row;

/// What all the parts share.
pub(crate) struct Page<'a> {
    pub(crate) score: &'a Score,
    pub(crate) bars: Bars,
    /// The sounding key of each bar.
    pub(crate) keys: Vec<Option<Key>>,
    /// The largest product of nested tuplets.
    pub(crate) budget: i32,
}

impl<'a> Page<'a> {
    pub(crate) fn new(
        score: &'a Score,
        max_tuplet: u32,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        if max_tuplet == 0 {
            return Err(Error::new("the largest tuplet cannot be 0")
                .help("give 1 for no tuplets, 3 for triplets, or 15 for all that players know"));
        }
        let budget = max_tuplet.min(LARGEST_TUPLET) as i32;
        let bars = Bars::new(score.meters(), score.length(), budget, warnings)?;
        let (count, parts) = (bars.list.len(), score.parts().len());
        if count.saturating_mul(parts) > MOST_PART_BARS {
            return Err(Error::new(format!(
                "{parts} voices of {count} bars are more than the {MOST_PART_BARS} bars that notation holds"
            ))
            .help("shorten the piece, or use fewer voices"));
        }
        let page = Self { score, keys: keys_by_bar(score, &bars), bars, budget };
        check_noteheads(score.parts().iter().map(|part| page.fewest_noteheads(part)).sum())?;
        Ok(page)
    }

    /// A bound from below, which refuses a piece of very long notes before any work is done.
    fn fewest_noteheads(&self, part: &Part) -> usize {
        let lengths = self.bars.signatures.iter().map(|signature| signature.meter.length());
        let shortest = lengths.fold(Ratio::ONE, Ratio::min);
        let long = part.notes().iter().filter(|note| note.duration() > shortest);
        let ties = long.map(|note| {
            let barlines = self.bars.holding(note.end()) - self.bars.holding(note.onset());
            barlines.max(note.duration().floor() as usize / 3).saturating_sub(1)
        });
        part.notes().len() + ties.sum::<usize>()
    }
}

/// Refuses a file of `count` noteheads if that is too many.
pub(crate) fn check_noteheads(count: usize) -> Result<()> {
    if count <= MOST_NOTEHEADS {
        return Ok(());
    }
    Err(Error::new(format!("the notes and their ties need more than {MOST_NOTEHEADS} noteheads"))
        .help("use fewer notes, or shorter ones"))
}
