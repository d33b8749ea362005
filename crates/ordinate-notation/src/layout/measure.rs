//! One staff of one bar, with every choice about its look made.

use std::ops::Range;

use ordinate_score::Clef;

use super::heads::{Head, Heads, Kind};
use super::sheet::Sheet;
use super::stance::{Stance, beamed_together, is_hidden, stances, stems_up};
use crate::marks::Direction;
use crate::page::{PartPage, Row};
use crate::rhythm::{Beams, Bracket, Symbol, beam};
use crate::timing::Spot;

/// A note, a chord or a rest. A rest has no heads.
#[derive(Clone, Copy)]
pub(crate) struct Chord<'a> {
    /// The index of its symbol in the part's rhythm.
    pub(crate) index: usize,
    pub(crate) symbol: &'a Symbol,
    pub(crate) graces: &'a [Head],
    /// From the bottom up.
    pub(crate) heads: &'a [Head],
    /// The small notes after it that show where its glides end.
    pub(crate) goals: &'a [Head],
    /// Its beams, and those of the rest of its row.
    pub(crate) beams: &'a [Beams],
    pub(crate) stem_up: bool,
    /// Where it stands if it is a rest, and whether it is then left unprinted.
    pub(crate) rest_step: Option<i32>,
    pub(crate) hidden: bool,
}

impl Chord<'_> {
    /// Whether its signs go above it on the side of the stem, as a drummer's accents do.
    pub(crate) fn has_signs_above(&self) -> bool {
        self.stem_up && self.heads.iter().any(|head| head.tone.drum.is_some())
    }

    /// Where its glides end, from the top down, if words say so.
    #[inline]
    pub(crate) fn named_goals(&self) -> Option<String> {
        let goals = self.heads.iter().rev().filter_map(|head| head.named_goal);
        goals.map(|goal| format!("to {goal}")).reduce(|above, below| above + "\n" + &below)
    }

    /// Whether a beam covers `bracket`, which starts here, and no more. It then stands for it.
    pub(crate) fn is_beamed_as(&self, bracket: &Bracket) -> bool {
        let beams = &self.beams[..=(bracket.last - bracket.first) as usize];
        let (first, last) = (beams[0], beams[beams.len() - 1]);
        (first.before, last.after) == (0, 0)
            && last.before > 0
            && beams[..beams.len() - 1].iter().all(|beams| beams.after > 0)
    }
}

/// Goes through a part staff by staff and bar by bar.
pub(crate) struct Measure<'a> {
    part: &'a PartPage<'a>,
    pub(crate) bar: usize,
    pub(crate) staff: u8,
    pub(crate) ticks: Range<i64>,
    /// Its voices that sound.
    pub(crate) rows: &'a [Row],
    pub(crate) directions: &'a [Direction],
    later_rows: &'a [Row],
    later_directions: &'a [Direction],
    heads: Heads,
    /// The stance of each row, or nothing if there is only one.
    stances: Vec<Stance>,
    /// For each symbol of the rows in turn.
    beams: Vec<Beams>,
    stems: Vec<bool>,
}

impl<'a> Measure<'a> {
    pub(crate) fn new(sheet: &'a Sheet) -> Self {
        Self {
            part: &sheet.part,
            bar: 0,
            staff: 0,
            ticks: 0..0,
            rows: &[],
            directions: &[],
            later_rows: &sheet.part.rows.list,
            later_directions: &sheet.marks.directions,
            heads: Heads::new(&sheet.part),
            stances: Vec::new(),
            beams: Vec::new(),
            stems: Vec::new(),
        }
    }

    /// Moves on to the next staff, or to the first of the next bar. Returns its count of noteheads.
    pub(crate) fn advance(&mut self, bar: usize, staff: u8) -> usize {
        let part = self.part;
        (self.bar, self.staff, self.ticks) = (bar, staff, part.ticks(bar));
        let is_here = |row: &Row| (row.bar, part.voices[row.voice].staff) == (bar, staff);
        self.rows = take(&mut self.later_rows, is_here);
        self.directions =
            take(&mut self.later_directions, |it| (it.bar(), it.staff) == (bar, staff));
        let closes_bar = self.later_rows.first().is_none_or(|row| row.bar > bar);
        self.heads.fill(part, (bar, staff), self.rows, closes_bar);
        self.find_stances();
        self.find_stems();
        self.heads.list.len()
    }

    fn find_stances(&mut self) {
        self.stances.clear();
        if self.rows.len() < 2 {
            return;
        }
        let mut chords = &self.heads.chords[..];
        let voice = |row: &Row| {
            let own = chords.split_off(..row.symbols.len()).unwrap_or_default();
            let heads = &self.heads.list[own[0].start..own[own.len() - 1].end];
            (self.part.voices[row.voice].rank, heads)
        };
        let middle = self.part.registers[usize::from(self.staff)][self.bar].middle();
        self.stances = stances(&self.rows.iter().map(voice).collect::<Vec<_>>(), middle);
    }

    fn find_stems(&mut self) {
        let (part, rhythm) = (self.part, &self.part.rows.rhythm);
        let (grid, unit) = (&part.bars.signature(self.bar).grid, part.units[self.bar]);
        self.beams.clear();
        self.stems.clear();
        for (place, row) in self.rows.iter().enumerate() {
            let (first, symbols) = (self.stems.len(), &rhythm.symbols[row.symbols.clone()]);
            beam(rhythm, row.symbols.clone(), grid, unit, &mut self.beams);
            while let Some(symbol) = symbols.get(self.stems.len() - first) {
                let index = self.stems.len();
                let end = index + beamed_together(&symbols[index - first..], &self.beams[index..]);
                let register = part.register(self.staff, Spot::new(self.bar, symbol.tick));
                let chords = &self.heads.chords;
                let up = match self.stances.get(place) {
                    Some(stance) => stance.up,
                    None if register.clef == Clef::Percussion => part.voices[row.voice].rank != 1,
                    None => stems_up(
                        &self.heads.list[chords[index].start..chords[end - 1].end],
                        register.middle(),
                    ),
                };
                self.stems.resize(end, up);
            }
        }
    }

    /// Whether its staff has several voices in this bar.
    pub(crate) fn in_counterpoint(&self) -> bool {
        self.rows.len() > 1
    }

    /// Where the row at `place` stands among the others, if there are any.
    pub(crate) fn stance(&self, place: usize) -> Option<Stance> {
        self.stances.get(place).copied()
    }

    /// The chords and rests of the row at `place`.
    pub(crate) fn chords(&self, place: usize) -> impl Iterator<Item = Chord<'_>> {
        let (part, row) = (self.part, &self.rows[place]);
        let first: usize = self.rows[..place].iter().map(|row| row.symbols.len()).sum();
        let symbols = &part.rows.rhythm.symbols[row.symbols.clone()];
        let rest_step = self.stances.get(place).and_then(|stance| stance.rest_step);
        let hidden = move |symbols| {
            let (grid, unit) = (&part.bars.signature(self.bar).grid, part.units[self.bar]);
            is_hidden(symbols, (place, self.rows.len()), grid, unit)
        };
        symbols.iter().enumerate().map(move |(index, symbol)| {
            let all = &self.heads.list[self.heads.chords[first + index].clone()];
            let mut goals = all;
            let graces = take(&mut goals, |head| head.kind == Kind::Grace);
            let heads = take(&mut goals, |head| head.kind == Kind::Note);
            Chord {
                index: row.symbols.start + index,
                symbol,
                graces,
                heads,
                goals,
                beams: &self.beams[first + index..],
                stem_up: self.stems[first + index],
                rest_step,
                hidden: !symbol.sounds && hidden(&symbols[index..]),
            }
        })
    }

    /// Removes from `directions` those that come before `tick`, and gives each with its own.
    pub(crate) fn due<'d>(
        &self,
        directions: &mut &'d [Direction],
        tick: i64,
    ) -> impl Iterator<Item = (i64, &'d Direction)> + Clone + use<'d> {
        let (bar, end) = (self.bar, self.ticks.end);
        let tick_of = move |it: &Direction| if it.spot.bar() > bar { end } else { it.spot.tick() };
        take(directions, |it| tick_of(it) < tick).iter().map(move |it| (tick_of(it), it))
    }
}

/// Removes and returns the leading items that are `wanted`.
fn take<'a, T>(items: &mut &'a [T], wanted: impl Fn(&T) -> bool) -> &'a [T] {
    let count = items.iter().take_while(|item| wanted(item)).count();
    items.split_off(..count).unwrap_or_default()
}
