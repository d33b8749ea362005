//! What is known of one part while its bars are read.

use std::collections::{BTreeMap, BTreeSet};

use ordinate_report::Result;
use ordinate_score::marks::{Marks, Staff};
use ordinate_score::{Clef, Part, Pitch, Swing};
use ordinate_time::Ratio;

use super::bars::Bars;
use super::cents::Cents;
use super::cursor::Cursor;
use super::extent::Reach;
use super::pitch::Transposition;
use super::sounds::Sounds;
use super::spans::Spans;
use crate::musicxml::losses::Losses;
use crate::musicxml::written::{Bar, Head, Lyric, Sign, TimedSign, WrittenPart, exact};
use crate::musicxml::xml::Element;

/// The most voices that a note's line tells apart.
const MAX_VOICES: usize = 255;

/// All that an element of a bar can change.
pub(super) struct Context<'a> {
    pub(super) part: &'a mut PartReader,
    pub(super) bars: &'a mut Bars,
    pub(super) losses: &'a mut Losses,
}

impl Context<'_> {
    pub(super) fn close_bar(&mut self) {
        let part = &mut *self.part;
        part.close_chord();
        part.cents.apply(&mut part.heads[part.first_head_of_bar..]);
        self.bars.add_reach(part.bar, part.reach);
    }
}

pub(super) struct PartReader {
    name: String,
    pub(super) sounds: Sounds,
    pub(super) heads: Vec<Head>,
    pub(super) signs: Vec<TimedSign>,
    pub(super) lyrics: Vec<Lyric>,
    pub(super) swing: Option<Swing>,

    pub(super) bar: usize,
    pub(super) bars_read: usize,
    pub(super) cursor: Cursor,
    pub(super) reach: Reach,
    first_head_of_bar: usize,
    /// The chord that a `<chord/>` would join.
    pub(super) chord: Option<OpenChord>,
    /// The grace notes that wait for a note of each line.
    pub(super) graces: BTreeMap<usize, Vec<Pitch>>,
    pub(super) spans: Spans,
    pub(super) cents: Cents,

    voices: Vec<String>,
    pub(super) staff_count: u8,
    /// By the number of the staff, with 0 for all.
    pub(super) transpositions: BTreeMap<u8, Transposition>,
    /// The fifths, 0 or ±12, by which the key in force renames transposed notes.
    pub(super) respelling: i32,
    pub(super) is_transposing: bool,
    /// The names of the clefs that it uses.
    pub(super) clefs: BTreeSet<&'static str>,
    /// The staves that now have a percussion clef, and those that are tablature.
    pub(super) percussion_staves: BTreeSet<u8>,
    pub(super) tablature_staves: BTreeSet<u8>,
}

#[derive(Clone, Copy)]
pub(super) struct OpenChord {
    pub(super) onset: Ratio,
    pub(super) line: usize,
    pub(super) first_head: usize,
    /// The marks that stand on one of its notes for all.
    pub(super) marks: Marks,
}

impl PartReader {
    pub(super) fn new(name: String, sounds: Sounds) -> Self {
        Self {
            name,
            sounds,
            heads: Vec::new(),
            signs: Vec::new(),
            lyrics: Vec::new(),
            swing: None,
            bar: 0,
            bars_read: 0,
            cursor: Cursor::default(),
            reach: Reach::default(),
            first_head_of_bar: 0,
            chord: None,
            graces: BTreeMap::new(),
            spans: Spans::default(),
            cents: Cents::default(),
            voices: Vec::new(),
            staff_count: 1,
            transpositions: BTreeMap::new(),
            respelling: 0,
            is_transposing: false,
            clefs: BTreeSet::new(),
            percussion_staves: BTreeSet::new(),
            tablature_staves: BTreeSet::new(),
        }
    }

    pub(super) fn open_bar(&mut self, bar: usize) {
        (self.bar, self.bars_read, self.first_head_of_bar) = (bar, bar + 1, self.heads.len());
        self.reach = Reach::default();
        self.cursor.open_bar();
    }

    /// Gives each note of the last chord the marks of all.
    pub(super) fn close_chord(&mut self) {
        if let Some(chord) = self.chord.take().filter(|chord| !chord.marks.is_empty()) {
            for head in &mut self.heads[chord.first_head..] {
                head.note = head.note.with_marks(head.note.marks() | chord.marks);
            }
        }
    }

    /// Adds a sign of this bar, on the staff with this number.
    pub(super) fn add(&mut self, at: Ratio, staff: u8, sign: Sign) {
        self.signs.push(TimedSign { bar: self.bar, at, staff: (staff > 1).into(), sign });
    }

    /// The line of a `<voice>`: they count from 1 as they first appear.
    #[inline]
    pub(super) fn line_of(&mut self, voice: &str) -> usize {
        let known = self.voices.iter().position(|known| known == voice);
        if known.is_none() && self.voices.len() < MAX_VOICES {
            self.voices.push(voice.to_owned());
        }
        known.map_or(self.voices.len(), |index| index + 1)
    }

    #[inline]
    pub(super) fn transposition(&self, staff: u8) -> Transposition {
        let own = self.transpositions.get(&staff);
        let mut transposition =
            own.or_else(|| self.transpositions.get(&0)).copied().unwrap_or_default();
        transposition.fifths += self.respelling;
        transposition
    }

    /// Puts all on the clock of the whole score.
    pub(super) fn finish(mut self, bars: &[Bar], losses: &mut Losses) -> Result<WrittenPart> {
        losses.leave_out(self.graces.values().map(Vec::len).sum(), "grace note", " after a note");
        losses.leave_out(self.spans.open_slurs(), "slur", " with no end");
        // A part that only ever has a kit, or another sound than its first, is for that.
        let own = self.sounds.own().instrument;
        let first = self.heads.first().and_then(|head| head.note.instrument());
        let is_used = self.heads.iter().any(|head| head.note.instrument() == Some(own));
        let instrument = first.filter(|it| it.is_drums() || !is_used).unwrap_or(own);
        let has_lines = self.heads.windows(2).any(|it| it[0].note.line() != it[1].note.line());
        for Head { note, bar, staff, .. } in &mut self.heads {
            let onset = exact(bars[*bar].start.checked_add(note.onset()))?;
            exact(onset.checked_add(note.duration()))?;
            *note = (note.with_times_unchecked(onset, note.duration()))
                .with_instrument(note.instrument().filter(|&it| it != instrument))
                .with_staff((self.staff_count > 1).then_some(Staff::ALL[usize::from(*staff)]))
                .with_line(if has_lines { note.line() } else { 0 });
        }
        for TimedSign { bar, at, sign, .. } in &mut self.signs {
            *at = exact(bars[*bar].start.checked_add(bars[*bar].length.min(*at)))?;
            if let Sign::Slur { line, .. } = sign {
                *line = if has_lines { *line } else { 0 };
            }
        }
        self.heads.sort_by_key(|head| head.note.onset());
        self.signs.sort_by_key(|sign| sign.at);

        // Several clefs are left to the page, which changes between them itself.
        let only_clef =
            self.clefs.first().filter(|_| self.clefs.len() == 1 && self.staff_count == 1);
        let is_unusual = |&clef: &Clef| clef != instrument.clef() || instrument.is_grand_staff();
        let clef = only_clef.and_then(|name| name.parse().ok()).filter(is_unusual);
        let name = if self.name.is_empty() { instrument.name().to_owned() } else { self.name };
        let part =
            Part::new(name).with_instrument(instrument).with_clef(clef).with_swing(self.swing);
        let Self { heads, signs, lyrics, is_transposing, .. } = self;
        Ok(WrittenPart { part, heads, signs, lyrics, is_transposing })
    }
}

/// The number of the staff that an element of a bar names.
pub(super) fn staff_of(element: Element) -> u8 {
    element.number_of("staff").unwrap_or(1)
}
