//! Divisions, keys, meters and clefs.

use ordinate_score::Clef;

use super::xml::Xml;
use crate::page::{Page, PartPage};
use crate::rhythm::{gcd, lcm};

/// The most divisions of a quarter that MusicXML advises, for the sake of MIDI.
const MOST_DIVISIONS: i64 = 16_383;

/// The divisions of a quarter in each bar: one number for as many bars as can share it.
pub(super) fn divisions(page: &Page, part: &PartPage) -> Vec<i64> {
    let mut rows = part.rows.list.iter().peekable();
    let mut divisions = Vec::with_capacity(part.units.len());
    let (mut shared, mut first) = (1, 0);
    for (bar, &unit) in part.units.iter().enumerate() {
        let signature = page.bars.signature(bar);
        let quarter = unit * signature.units_per_whole / 4;
        let length = i64::from(signature.grid.end() - signature.grid.start()) * unit;
        let mut step = gcd(quarter, length);
        while let Some(row) = rows.next_if(|row| row.bar == bar) {
            let symbols = &part.rows.rhythm.symbols[row.symbols.clone()];
            step = symbols.iter().fold(step, |step, symbol| gcd(symbol.ticks, step));
        }
        let wider = lcm(shared, quarter / step);
        if wider > MOST_DIVISIONS {
            divisions[first..].fill(shared);
            (shared, first) = (quarter / step, bar);
        } else {
            shared = wider;
        }
        divisions.push(0);
    }
    divisions[first..].fill(shared);
    divisions
}

/// Writes what is new in `bar`, if anything is.
pub(super) fn write(xml: &mut Xml, page: &Page, part: &PartPage, bar: usize, divisions: &[i64]) {
    let (opening, before) = (bar == 0, bar.saturating_sub(1));
    let meter = &page.bars.signature(bar).meter;
    let new_divisions = opening || divisions[bar] != divisions[before];
    let new_key = opening || part.key(page, bar).fifths != part.key(page, before).fifths;
    let new_meter = opening || *meter != page.bars.signature(before).meter;
    let clef = |staff: usize, bar: usize| part.registers[staff][bar].clef;
    let staves = part.registers.len();
    let new_clefs = (0..staves).filter(|&staff| opening || clef(staff, bar) != clef(staff, before));
    if !(new_divisions || new_key || new_meter || new_clefs.clone().next().is_some()) {
        return;
    }
    xml.raw(" <attributes>");
    if new_divisions {
        xml.raw("<divisions>").int(divisions[bar]).raw("</divisions>");
    }
    if new_key {
        let key = part.key(page, bar);
        xml.raw("<key><fifths>").int(key.fifths).raw("</fifths>");
        if let Some(mode) = key.mode {
            xml.element("mode", mode);
        }
        xml.raw("</key>");
    }
    if new_meter {
        xml.raw("<time><beats>");
        for (index, &group) in meter.groups().iter().enumerate() {
            xml.raw_if(index > 0, "+").int(group);
        }
        xml.raw("</beats><beat-type>").int(meter.unit()).raw("</beat-type></time>");
    }
    xml.raw_if(opening && staves == 2, "<staves>2</staves>");
    for staff in new_clefs {
        write_clef(xml, clef(staff, bar), (staves > 1).then_some(staff as i64 + 1));
    }
    let interval = part.transposition;
    if opening && interval.semitones() != 0 {
        xml.raw("<transpose><diatonic>").int(interval.diatonic()).raw("</diatonic><chromatic>");
        xml.int(interval.chromatic()).raw("</chromatic>");
        if interval.octave() != 0 {
            xml.raw("<octave-change>").int(interval.octave()).raw("</octave-change>");
        }
        xml.raw("</transpose>");
    }
    xml.raw("</attributes>\n");
}

fn write_clef(xml: &mut Xml, clef: Clef, number: Option<i64>) {
    xml.raw("<clef");
    if let Some(number) = number {
        xml.raw(" number=\"").int(number).raw("\"");
    }
    xml.raw(">").element("sign", clef.sign());
    if clef != Clef::Percussion {
        xml.raw("<line>").int(clef.line()).raw("</line>");
    }
    if clef.octave_change() != 0 {
        xml.raw("<clef-octave-change>").int(clef.octave_change()).raw("</clef-octave-change>");
    }
    xml.raw("</clef>");
}
