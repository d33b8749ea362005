//! A part, bar by bar.

use ordinate_report::Result;

use super::attributes::{Attributes, divisions};
use super::direction::{self, write_staff};
use super::note::NoteWriter;
use super::sounds::Sound;
use super::xml::Xml;
use crate::layout::{Measure, Sheet};
use crate::marks::Direction;
use crate::page::check_noteheads;
use crate::rhythm::gcd;
use crate::timing::Spot;
use crate::voices::USUAL_VOICES;

struct PartWriter<'a> {
    sheet: &'a Sheet<'a>,
    notes: NoteWriter<'a>,
    attributes: Attributes,
    /// So many divisions of this bar last so many ticks.
    scale: (i64, i64),
}

/// Writes the part, and adds its noteheads to the count.
pub(super) fn write(xml: &mut Xml, sheet: &Sheet, noteheads: &mut usize) -> Result<()> {
    let (part, divisions) = (&sheet.part, divisions(sheet));
    let (notes, attributes) = (NoteWriter::new(sheet), Attributes::default());
    let mut writer = PartWriter { sheet, notes, attributes, scale: (1, 1) };
    let mut measure = Measure::new(sheet);
    xml.raw("<part id=\"P").int(sheet.index as i64 + 1).raw("\">\n");
    for (bar, &unit) in part.units.iter().enumerate() {
        let number = part.bars.list[bar].number;
        xml.raw("<measure number=\"").int(number);
        xml.raw_if(number == 0, "\" implicit=\"yes").raw("\">\n");
        writer.attributes.open_bar(xml, part, bar, &divisions);
        if bar == 0 {
            Sound::write_late_keys(xml, sheet);
        }
        if let Some(count) = sheet.long_rest(bar) {
            xml.raw(" <attributes><measure-style><multiple-rest>").int(count as i64);
            xml.raw("</multiple-rest></measure-style></attributes>\n");
        }
        let quarter = unit * part.bars.signature(bar).units_per_whole / 4;
        let common = gcd(quarter, divisions[bar]);
        writer.scale = (divisions[bar] / common, quarter / common);
        for staff in 0..part.staff_count() {
            *noteheads += measure.advance(bar, staff);
            check_noteheads(*noteheads)?;
            writer.write_staff(xml, &measure)?;
        }
        let is_last = bar + 1 == part.units.len();
        if is_last || part.bars.changes_key(bar + 1) {
            xml.raw(" <barline location=\"right\">");
            xml.element("bar-style", if is_last { "light-heavy" } else { "light-light" });
            xml.raw("</barline>\n");
        }
        xml.raw("</measure>\n").drain()?;
    }
    xml.raw("</part>\n");
    Ok(())
}

impl PartWriter<'_> {
    fn divisions(&self, ticks: i64) -> i64 {
        ticks * self.scale.0 / self.scale.1
    }

    fn write_staff(&mut self, xml: &mut Xml, measure: &Measure) -> Result<()> {
        let (part, ticks) = (&self.sheet.part, &measure.ticks);
        let length = self.divisions(ticks.end - ticks.start);
        let mut is_first = measure.staff == 0;
        let mut back_up = |xml: &mut Xml| {
            if !std::mem::take(&mut is_first) {
                write_move(xml, "backup", length);
            }
        };
        // The first voice that is printed takes all the directions.
        let mut directions = measure.directions;
        if measure.rows.first().is_none_or(|row| part.voices[row.voice].rank > 0) {
            back_up(xml);
            let mut own = if measure.rows.is_empty() { directions } else { &[] };
            self.write_directions(xml, measure, &mut own, ticks.start, ticks.end);
            xml.raw(" <note").raw_if(!measure.rows.is_empty(), " print-object=\"no\"");
            xml.raw("><rest measure=\"yes\"/><duration>").int(length).raw("</duration>");
            self.notes.write_resting_sound(xml);
            xml.raw("<voice>").int(voice_number(measure.staff, 0)).raw("</voice>");
            write_staff(xml, self.sheet, measure.staff);
            let pauses =
                measure.rows.is_empty() && self.sheet.pauses_within(measure.bar, ticks.clone());
            xml.raw_if(pauses, "<notations><fermata type=\"upright\"/></notations>");
            xml.raw("</note>\n");
            self.write_directions(xml, measure, &mut own, ticks.end, ticks.end + 1);
        }
        for (place, row) in measure.rows.iter().enumerate() {
            back_up(xml);
            let voice = voice_number(measure.staff, part.voices[row.voice].rank);
            for chord in measure.chords(place) {
                let (tick, length) = (chord.symbol.tick, chord.symbol.ticks);
                let leading = place == 0 && measure.staff == 0;
                if part.setups.len() > 1 && (leading || chord.symbol.sounds) {
                    self.attributes.follow(xml, part, Spot::new(measure.bar, tick), leading);
                }
                self.write_directions(xml, measure, &mut directions, tick, tick + length);
                self.notes.write(xml, measure, &chord, (voice, self.divisions(length)));
                xml.drain()?;
            }
            self.write_directions(xml, measure, &mut directions, ticks.end, ticks.end + 1);
        }
        Ok(())
    }

    /// Writes the directions from `now`, the present tick, up to `end`. Not every program heeds an
    /// `offset`, so it steps forward to one that falls inside a note, and back.
    #[inline]
    fn write_directions(
        &self,
        xml: &mut Xml,
        measure: &Measure,
        directions: &mut &[Direction],
        now: i64,
        end: i64,
    ) {
        let mut ahead = 0;
        for (tick, direction) in measure.due(directions, end) {
            let offset = self.divisions(tick - now);
            write_move(xml, "forward", offset - std::mem::replace(&mut ahead, offset));
            direction::write(xml, self.sheet, &direction.sign, measure.staff);
        }
        write_move(xml, "backup", ahead);
    }
}

#[inline]
fn write_move(xml: &mut Xml, name: &str, divisions: i64) {
    if divisions > 0 {
        xml.raw(" <").raw(name).raw("><duration>").int(divisions);
        xml.raw("</duration></").raw(name).raw(">\n");
    }
}

/// MusicXML's number for a voice: 1 to 4 on the upper staff, 5 to 8 on the lower, and so on.
fn voice_number(staff: u8, rank: usize) -> i64 {
    let block = 2 * (rank / USUAL_VOICES) + usize::from(staff);
    (block * USUAL_VOICES + rank % USUAL_VOICES + 1) as i64
}
