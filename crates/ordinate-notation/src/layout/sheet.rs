//! Parts with their marks, worked out side by side and handed to a writer in order.

use std::ops::Range;
use std::sync::OnceLock;

use ordinate_report::{Error, Result, Warning};

use crate::marks::{Marks, Sign};
use crate::page::{Page, PartPage};
use crate::setup::TREMOLO;
use crate::timing::Spot;

/// How many parts are worked out side by side, and so held in memory at once.
const PARTS_AT_ONCE: usize = 32;
/// The fewest notes that are worth starting threads for.
const MIN_NOTES_FOR_THREADS: usize = 1000;

/// All that is written for one part.
pub(crate) struct Sheet<'a> {
    /// Its place among the parts of the file.
    pub(crate) index: usize,
    pub(crate) part: PartPage<'a>,
    pub(crate) marks: Marks,
    /// Whether no note has a sign or a slur, which saves looking for them.
    pub(crate) is_bare: bool,
    /// In a player's part, the runs of bars that are each written as one rest.
    long_rests: Vec<Range<usize>>,
}

impl<'a> Sheet<'a> {
    /// Works out the part at `index` of `page`. The `top` one has the marks of the whole score.
    pub(crate) fn new(page: &'a Page, index: usize, top: bool) -> Result<Self> {
        let part = PartPage::new(page, &page.parts()[index], &page.names[index])?;
        let marks = Marks::new(&part, top);
        let is_bare = part.part.is_plain()
            && !part.part.is_marked()
            && !part.part.has_other_instruments()
            && part.part.instrument().program() != TREMOLO
            && marks.accents.is_empty()
            && marks.pauses.is_empty();
        let long_rests =
            if page.options.part.is_some() { long_rests(&part, &marks) } else { Vec::new() };
        Ok(Self { index, part, marks, is_bare, long_rests })
    }

    /// How many bars are written as one rest from `bar` on, if such a rest starts there.
    pub(crate) fn long_rest(&self, bar: usize) -> Option<usize> {
        let found = self.long_rests.binary_search_by_key(&bar, |bars| bars.start).ok();
        found.map(|index| self.long_rests[index].len())
    }
}

/// The runs of two or more silent bars in which nothing happens that a player must see.
fn long_rests(part: &PartPage, marks: &Marks) -> Vec<Range<usize>> {
    let (bars, count) = (part.bars, part.bars.list.len());
    let (mut silent, mut opens) = (vec![true; count], vec![false; count]);
    part.rows.list.iter().for_each(|row| silent[row.bar] = false);
    marks.pauses.iter().for_each(|spot| silent[spot.bar()] = false);
    part.setups.iter().for_each(|setup| opens[setup.start.bar()] = true);
    for direction in marks.directions.iter().filter(|it| !matches!(it.sign, Sign::TempoStep(_))) {
        let bar = direction.bar();
        opens[bar] = true;
        silent[bar] &= direction.spot == Spot::new(bar, 0);
    }
    let joins = |&before: &usize, &bar: &usize| {
        let same_meter = bars.list[before].signature == bars.list[bar].signature;
        silent[before] && silent[bar] && same_meter && !opens[bar] && !bars.changes_key(bar)
    };
    let all: Vec<usize> = (0..count).collect();
    all.chunk_by(joins).filter(|run| run.len() > 1).map(|run| run[0]..run[0] + run.len()).collect()
}

/// Calls `write` with the sheet that `make` gives for each part in turn, and gathers their warnings.
pub(crate) fn each_sheet<'a>(
    page: &Page,
    make: impl Fn(usize) -> Result<Sheet<'a>> + Sync,
    warnings: &mut Vec<Warning>,
    mut write: impl FnMut(&Sheet) -> Result<()>,
) -> Result<()> {
    let count = page.parts().len();
    for first in (0..count).step_by(PARTS_AT_ONCE) {
        let batch = first..count.min(first + PARTS_AT_ONCE);
        let sheets: Vec<OnceLock<Result<Sheet>>> = batch.clone().map(|_| OnceLock::new()).collect();
        let worked_out = |index: usize| sheets[index - first].get_or_init(|| make(index));
        let mut write_each = || {
            batch.clone().try_for_each(|index| {
                let sheet = worked_out(index).as_ref().map_err(Error::clone)?;
                warnings.extend_from_slice(&sheet.part.warnings);
                write(sheet)
            })
        };
        if batch.len() > 1 && page.score.note_count() >= MIN_NOTES_FOR_THREADS {
            // Other threads work ahead while this one writes.
            rayon::in_place_scope_fifo(|scope| {
                for index in batch.clone().skip(1) {
                    scope.spawn_fifo(move |_| _ = worked_out(index));
                }
                write_each()
            })?;
        } else {
            write_each()?;
        }
    }
    Ok(())
}
