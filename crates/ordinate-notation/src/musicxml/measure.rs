//! A part, bar by bar.

use std::ops::Range;

use ordinate_report::Result;
use ordinate_score::Clef;

use super::heads::Heads;
use super::note::{Chord, NoteWriter};
use super::stance::{Stance, beamed_together, is_hidden, stances, stems_up};
use super::xml::Xml;
use super::{attributes, direction};
use crate::marks::Mark;
use crate::page::{Page, PartPage, Row, check_noteheads};
use crate::rhythm::{Beams, beam, gcd};
use crate::voices::USUAL_VOICES;

/// Turns the ticks of a bar into divisions.
#[derive(Clone, Copy)]
struct Scale {
    divisions: i64,
    ticks: i64,
}

impl Scale {
    fn apply(self, ticks: i64) -> i64 {
        ticks * self.divisions / self.ticks
    }
}

/// One staff of one bar.
struct Measure<'a> {
    bar: usize,
    staff: u8,
    /// Its number in the file, if the part has two.
    named_staff: Option<u8>,
    ticks: Range<i64>,
    scale: Scale,
    rows: &'a [Row],
    /// The marks that are yet to be written.
    marks: &'a [Mark],
}

pub(super) struct PartWriter<'a> {
    page: &'a Page<'a>,
    part: &'a PartPage<'a>,
    index: usize,
    heads: Heads,
    notes: NoteWriter<'a>,
    beams: Vec<Beams>,
}

impl<'a> PartWriter<'a> {
    /// A writer of the part at `index` in the score.
    pub(super) fn new(page: &'a Page, part: &'a PartPage, index: usize) -> Self {
        let (heads, notes) = (Heads::new(part), NoteWriter::new(part, index));
        Self { page, part, index, heads, notes, beams: Vec::new() }
    }

    /// Writes the part, and adds its noteheads to the count.
    pub(super) fn write(mut self, xml: &mut Xml, noteheads: &mut usize) -> Result<()> {
        let Self { page, part, .. } = self;
        let divisions = attributes::divisions(page, part);
        let (mut rows, mut marks) = (&part.rows.list[..], &part.marks[..]);
        xml.raw("<part id=\"P").int(self.index as i64 + 1).raw("\">\n");
        for (bar, &unit) in part.units.iter().enumerate() {
            let number = page.bars.list[bar].number;
            xml.raw("<measure number=\"")
                .int(number)
                .raw_if(number == 0, "\" implicit=\"yes")
                .raw("\">\n");
            attributes::write(xml, page, part, bar, &divisions);
            let signature = page.bars.signature(bar);
            let quarter = unit * signature.units_per_whole / 4;
            let common = gcd(quarter, divisions[bar]);
            for staff in 0..part.registers.len() as u8 {
                let measure = Measure {
                    bar,
                    staff,
                    named_staff: (part.registers.len() > 1).then_some(staff),
                    ticks: i64::from(signature.grid.start()) * unit
                        ..i64::from(signature.grid.end()) * unit,
                    scale: Scale { divisions: divisions[bar] / common, ticks: quarter / common },
                    rows: take(&mut rows, |row| {
                        (row.bar, part.voices[row.voice].staff) == (bar, staff)
                    }),
                    marks: take(&mut marks, |mark| (mark.bar(), mark.staff) == (bar, staff)),
                };
                let closes_bar = rows.first().is_none_or(|row| row.bar > bar);
                self.heads.fill(page, part, bar, measure.rows, closes_bar);
                *noteheads += self.heads.list.len();
                check_noteheads(*noteheads)?;
                self.write_staff(xml, measure)?;
            }
            if bar + 1 == part.units.len() {
                xml.raw(
                    " <barline location=\"right\"><bar-style>light-heavy</bar-style></barline>\n",
                );
            }
            xml.raw("</measure>\n").drain()?;
        }
        xml.raw("</part>\n");
        Ok(())
    }

    fn write_staff(&mut self, xml: &mut Xml, mut measure: Measure) -> Result<()> {
        let length = measure.scale.apply(measure.ticks.end - measure.ticks.start);
        let mut is_first = measure.staff == 0;
        let mut back_up = |xml: &mut Xml| {
            if !std::mem::take(&mut is_first) {
                xml.raw(" <backup><duration>").int(length).raw("</duration></backup>\n");
            }
        };
        if measure.rows.first().is_none_or(|row| self.part.voices[row.voice].rank > 0) {
            back_up(xml);
            let Range { start, end } = measure.ticks;
            if measure.rows.is_empty() {
                measure.write_marks(xml, start..end);
            }
            xml.raw(" <note").raw_if(!measure.rows.is_empty(), " print-object=\"no\"");
            xml.raw("><rest measure=\"yes\"/><duration>").int(length).raw("</duration>");
            self.notes.write_resting_sound(xml);
            xml.raw("<voice>").int(voice_number(measure.staff, 0)).raw("</voice>");
            if let Some(staff) = measure.named_staff {
                xml.raw("<staff>").int(staff + 1).raw("</staff>");
            }
            xml.raw("</note>\n");
            if measure.rows.is_empty() {
                measure.write_marks(xml, end..end + 1);
            }
        }
        let register = self.part.registers[usize::from(measure.staff)][measure.bar];
        let alone =
            Stance { up: (register.clef == Clef::Percussion).then_some(true), rest_step: None };
        let stances = self.stances(measure.rows, register.middle());
        let mut first_chord = 0;
        for (place, row) in measure.rows.iter().enumerate() {
            back_up(xml);
            let stance = stances.get(place).copied().unwrap_or(alone);
            self.write_row(xml, &mut measure, (place, stance), first_chord)?;
            first_chord += row.symbols.len();
        }
        Ok(())
    }

    /// The stance of each of `rows`, or nothing if there is only one.
    fn stances(&self, rows: &[Row], middle: i32) -> Vec<Stance> {
        if rows.len() < 2 {
            return Vec::new();
        }
        let mut chords = &self.heads.chords[..];
        let voice = |row: &Row| {
            let own = chords.split_off(..row.symbols.len()).unwrap_or_default();
            let heads = &self.heads.list[own[0].start..own[own.len() - 1].end];
            (self.part.voices[row.voice].rank, heads)
        };
        stances(&rows.iter().map(voice).collect::<Vec<_>>(), middle)
    }

    /// Writes the row at `place` among those of the measure. The first takes all the marks.
    fn write_row(
        &mut self,
        xml: &mut Xml,
        measure: &mut Measure,
        (place, stance): (usize, Stance),
        first_chord: usize,
    ) -> Result<()> {
        let (row, rhythm) = (&measure.rows[place], &self.part.rows.rhythm);
        let (grid, unit) = (&self.page.bars.signature(row.bar).grid, self.part.units[row.bar]);
        let symbols = &rhythm.symbols[row.symbols.clone()];
        let chords = &self.heads.chords[first_chord..][..symbols.len()];
        beam(rhythm, row.symbols.clone(), grid, unit, &mut self.beams);
        let middle = self.part.registers[usize::from(measure.staff)][row.bar].middle();
        let (mut stem_up, mut beamed_until) = (true, 0);
        for (index, symbol) in symbols.iter().enumerate() {
            measure.write_marks(xml, symbol.tick..symbol.tick + symbol.ticks);
            if index >= beamed_until {
                beamed_until = index + beamed_together(&symbols[index..], &self.beams[index..]);
                let heads = &self.heads.list[chords[index].start..chords[beamed_until - 1].end];
                stem_up = stance.up.unwrap_or_else(|| stems_up(heads, middle));
            }
            let among = (place, measure.rows.len());
            let chord = Chord {
                index: row.symbols.start + index,
                heads: &self.heads.list[chords[index].clone()],
                duration: measure.scale.apply(symbol.ticks),
                voice: voice_number(measure.staff, self.part.voices[row.voice].rank),
                staff: measure.named_staff,
                beams: &self.beams,
                first_of_row: row.symbols.start,
                stem_up,
                in_counterpoint: measure.rows.len() > 1,
                rest_step: stance.rest_step,
                hidden: !symbol.sounds && is_hidden(&symbols[index..], among, grid, unit),
            };
            self.notes.write(xml, &chord);
            xml.drain()?;
        }
        measure.write_marks(xml, measure.ticks.end..measure.ticks.end + 1);
        Ok(())
    }
}

impl Measure<'_> {
    /// Writes the marks that fall within `ticks`, whose start is the present place.
    fn write_marks(&mut self, xml: &mut Xml, ticks: Range<i64>) {
        let (bar, end) = (self.bar, self.ticks.end);
        let tick = |mark: &Mark| if mark.spot.bar() > bar { end } else { mark.spot.tick() };
        for mark in take(&mut self.marks, |mark| tick(mark) < ticks.end) {
            direction::write(
                xml,
                &mark.sign,
                self.scale.apply(tick(mark) - ticks.start),
                self.named_staff,
            );
        }
    }
}

/// MusicXML's number for a voice: 1 to 4 on the upper staff, 5 to 8 on the lower, and so on.
fn voice_number(staff: u8, rank: usize) -> i64 {
    let block = 2 * (rank / USUAL_VOICES) + usize::from(staff);
    (block * USUAL_VOICES + rank % USUAL_VOICES + 1) as i64
}

/// Removes and returns the leading items that are `wanted`.
fn take<'a, T>(items: &mut &'a [T], wanted: impl Fn(&T) -> bool) -> &'a [T] {
    let count = items.iter().take_while(|item| wanted(item)).count();
    items.split_off(..count).unwrap_or_default()
}
