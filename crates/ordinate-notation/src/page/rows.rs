//! The rhythm of each voice in each bar where it sounds.

use std::ops::Range;

use super::shared::Page;
use crate::rhythm::{Cut, NoteValue, Rhythm, Search, Tuplet};
use crate::timing::{Extent, Spot};
use crate::voices::Voice;

/// One voice of one bar.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) bar: usize,
    pub(crate) voice: usize,
    /// Its range of the rhythm's symbols.
    pub(crate) symbols: Range<usize>,
}

/// The rows of a part, by bar and then by voice.
#[derive(Debug, Default)]
pub(crate) struct Rows {
    pub(crate) list: Vec<Row>,
    pub(crate) rhythm: Rhythm,
    /// The bars that have a voice that cannot be written exactly.
    pub(super) failed: Vec<usize>,
}

impl Rows {
    pub(super) fn new(
        page: &Page,
        search: &mut Search,
        units: &[i64],
        extents: &[Extent],
        voices: &[Voice],
    ) -> Self {
        let mut rows = Self::default();
        rows.rhythm.symbols.reserve(extents.len() * 3 / 2);
        let mut cuts = Vec::new();
        for (index, voice) in voices.iter().enumerate() {
            let mut changes = changes(voice, extents).into_iter().peekable();
            let (mut bar, mut sounds) = (0, false);
            while let Some(&(next, _)) = changes.peek() {
                bar = if sounds { bar + 1 } else { next.bar() };
                let Some(&unit) = units.get(bar) else { break };
                cuts.clear();
                let start = i64::from(page.bars.signature(bar).grid.start()) * unit;
                if next != Spot::new(bar, start) {
                    cuts.push(Cut { tick: start, sounds });
                }
                while let Some((spot, now)) = changes.next_if(|(spot, _)| spot.bar() == bar) {
                    sounds = now;
                    cuts.push(Cut { tick: spot.tick(), sounds });
                }
                if cuts.iter().any(|cut| cut.sounds) {
                    rows.add(page, search, (bar, index), unit, &cuts);
                }
            }
        }
        // A pickup shows its length even where it is silent.
        let sounds_in_pickup =
            |index| rows.list.iter().any(|row| (row.bar, row.voice) == (0, index));
        let silent = |&index: &usize| voices[index].rank == 0 && !sounds_in_pickup(index);
        if page.bars.list[0].number == 0 {
            let tick = i64::from(page.bars.signature(0).grid.start()) * units[0];
            for index in (0..voices.len()).filter(silent).collect::<Vec<_>>() {
                rows.add(page, search, (0, index), units[0], &[Cut { tick, sounds: false }]);
            }
        }
        rows.list.sort_by_key(|row| (row.bar, row.voice));
        rows
    }

    fn add(
        &mut self,
        page: &Page,
        search: &mut Search,
        (bar, voice): (usize, usize),
        unit: i64,
        cuts: &[Cut],
    ) {
        let signature = page.bars.signature(bar);
        let grid = (page.bars.list[bar].signature, &signature.grid);
        let first = self.rhythm.symbols.len();
        if !self.rhythm.add(search, grid, page.budget / signature.tuplet.actual, unit, cuts) {
            return self.failed.push(bar);
        }
        if let Some(pulse) = NoteValue::of(signature.grid.pulse())
            && signature.tuplet != Tuplet::NONE
        {
            self.rhythm.enclose(first, signature.tuplet, pulse);
        }
        self.list.push(Row { bar, voice, symbols: first..self.rhythm.symbols.len() });
    }
}

/// Each spot at which a note of `voice` starts or ends, and whether any sounds from there on.
fn changes(voice: &Voice, extents: &[Extent]) -> Vec<(Spot, bool)> {
    let extent = |&index: &u32| extents[index as usize];
    let mut changes: Vec<(Spot, bool)> = Vec::with_capacity(2 * voice.notes.len());
    changes.extend(voice.notes.iter().map(extent).flat_map(|e| [(e.start, true), (e.end, false)]));
    changes.sort();
    let mut sounding = 0_usize;
    for (_, starts) in &mut changes {
        sounding = if *starts { sounding + 1 } else { sounding - 1 };
        *starts = sounding > 0;
    }
    changes.dedup_by(|later, kept| {
        let same = later.0 == kept.0;
        if same {
            *kept = *later;
        }
        same
    });
    changes
}
