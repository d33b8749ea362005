//! The noteheads of one staff of one bar, with their ties and accidentals.

use std::ops::Range;

use crate::page::{Page, PartPage, Row};
use crate::pitch::{Accidentals, Tone};
use crate::timing::Spot;

/// A notehead.
#[derive(Clone, Copy, Debug)]
pub(super) struct Head {
    pub(super) note: usize,
    pub(super) tone: Tone,
    tick: i64,
    pub(super) tied_back: bool,
    pub(super) tied_on: bool,
    /// Whether it is the small note that shows where the glide of `note` ends.
    pub(super) is_goal: bool,
    /// Where its glide ends, if words say so and no small note does.
    pub(super) named_goal: Option<Tone>,
    pub(super) shows_accidental: bool,
}

/// How far through its notes a voice has been written.
#[derive(Clone, Default)]
struct Progress {
    next: usize,
    sounding: Vec<usize>,
}

/// Follows the voices of a part from bar to bar.
pub(super) struct Heads {
    progress: Vec<Progress>,
    /// Symbol by symbol: its chord from the bottom up, then the goals of the glides that end there.
    pub(super) list: Vec<Head>,
    /// For each symbol of the rows in turn, its range of the list.
    pub(super) chords: Vec<Range<usize>>,
    by_time: Vec<usize>,
}

impl Heads {
    pub(super) fn new(part: &PartPage) -> Self {
        let progress = vec![Progress::default(); part.voices.len()];
        Self { progress, list: Vec::new(), chords: Vec::new(), by_time: Vec::new() }
    }

    /// Moves on to `rows`, which are all those of one staff of `bar`. If they are the part's last
    /// in that bar, they close it.
    pub(super) fn fill(
        &mut self,
        page: &Page,
        part: &PartPage,
        bar: usize,
        rows: &[Row],
        closes_bar: bool,
    ) {
        self.list.clear();
        self.chords.clear();
        let barline = i64::from(page.bars.signature(bar).grid.end()) * part.units[bar];
        for (place, row) in rows.iter().enumerate() {
            let Progress { next, sounding } = &mut self.progress[row.voice];
            let notes = &part.voices[row.voice].notes;
            let symbols = &part.rows.rhythm.symbols[row.symbols.clone()];
            for (index, symbol) in symbols.iter().enumerate() {
                let (tick, end_tick) = (symbol.tick, symbol.tick + symbol.ticks);
                let start = Spot::new(bar, tick);
                let end = if end_tick == barline {
                    Spot::new(bar + 1, 0)
                } else {
                    Spot::new(bar, end_tick)
                };
                while let Some(&note) =
                    notes.get(*next).filter(|&&n| part.extents[n as usize].start <= start)
                {
                    sounding.push(note as usize);
                    *next += 1;
                }
                sounding.sort_by_key(|&note| part.tones[note]);
                let head = |&note: &usize| Head {
                    note,
                    tone: part.tones[note],
                    tick,
                    tied_back: part.extents[note].start < start,
                    tied_on: part.extents[note].end > end,
                    is_goal: false,
                    named_goal: None,
                    shows_accidental: false,
                };
                let first = self.list.len();
                self.list.extend(sounding.iter().map(head));
                if part.part.has_glides() {
                    // Programs hang a small note on the next chord of the file, so it can stand
                    // only just before one, or after the last of the bar.
                    let later = &symbols[index + 1..];
                    let drawn = later.first().is_some_and(|next| next.sounds)
                        || closes_bar && place + 1 == rows.len() && !later.iter().any(|s| s.sounds);
                    for own in first..self.list.len() {
                        let head = self.list[own];
                        match goal(page, part, bar, head) {
                            Some(tone) if drawn => {
                                let tick = end_tick;
                                self.list.push(Head {
                                    tone,
                                    tick,
                                    tied_back: false,
                                    is_goal: true,
                                    ..head
                                });
                            }
                            named => self.list[own].named_goal = named,
                        }
                    }
                }
                self.chords.push(first..self.list.len());
                sounding.retain(|&note| part.extents[note].end > end);
            }
        }
        self.choose_accidentals(part.key(page, bar).fifths, rows.len() > 1);
    }

    fn choose_accidentals(&mut self, fifths: i8, several_voices: bool) {
        let Self { list, by_time, .. } = self;
        by_time.clear();
        by_time.extend((0..list.len()).filter(|&index| list[index].tone.drum.is_none()));
        let place = |head: &Head| (head.tick, !head.is_goal, head.tone.step);
        if several_voices {
            by_time.sort_by_key(|&index| place(&list[index]));
        }
        let mut accidentals = Accidentals::new(fifths);
        let mut rest = &by_time[..];
        while let Some(&first) = rest.first() {
            let count =
                rest.iter().take_while(|&&i| place(&list[i]) == place(&list[first])).count();
            let (on_step, tone) = (rest.split_off(..count).unwrap_or_default(), list[first].tone);
            let clash = on_step.iter().any(|&index| list[index].tone.quarters != tone.quarters);
            for &index in on_step {
                let head = &mut list[index];
                if !head.tied_back {
                    head.shows_accidental = accidentals.strike(head.tone) || clash;
                } else if head.tick == 0 {
                    accidentals.carry(head.tone);
                }
            }
            if clash {
                accidentals.doubt(tone);
            }
        }
    }
}

/// Where the glide of `head` ends, if it ends with this head and not on the next note.
fn goal(page: &Page, part: &PartPage, bar: usize, head: Head) -> Option<Tone> {
    let note = &part.part.notes()[head.note];
    let glides = note.glide_micro() != 0 && head.tone.drum.is_none();
    let open_ended = glides && !head.tied_on && !part.links(head.note).glides_on;
    open_ended.then(|| part.glide_goal(page, note.release_pitch(), bar))
}
