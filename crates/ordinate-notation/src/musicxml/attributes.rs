//! Divisions, keys, meters and clefs.

use ordinate_score::{Clef, Transposition};

use super::xml::Xml;
use crate::layout::Sheet;
use crate::page::PartPage;
use crate::rhythm::{gcd, lcm};
use crate::timing::Spot;

/// The most divisions of a quarter that MusicXML advises, for the sake of MIDI.
const MAX_DIVISIONS: i64 = 16_383;

/// The divisions of a quarter in each bar: one number for as many bars as can share it.
pub(super) fn divisions(Sheet { part, marks, .. }: &Sheet) -> Vec<i64> {
    let mut directions = marks.directions.iter().peekable();
    let mut rows = part.rows.list.iter().peekable();
    let mut divisions = Vec::with_capacity(part.units.len());
    let (mut shared, mut first) = (1, 0);
    for (bar, &unit) in part.units.iter().enumerate() {
        let signature = part.bars.signature(bar);
        let quarter = unit * signature.units_per_whole / 4;
        let length = i64::from(signature.grid.end() - signature.grid.start()) * unit;
        let mut step = gcd(quarter, length);
        while let Some(row) = rows.next_if(|row| row.bar == bar) {
            let symbols = &part.rows.rhythm.symbols[row.symbols.clone()];
            step = symbols.iter().fold(step, |step, symbol| gcd(symbol.ticks, step));
        }
        while let Some(direction) = directions.next_if(|direction| direction.bar() == bar) {
            if direction.spot.tick() % unit == 0 {
                step = gcd(direction.spot.tick(), step);
            }
        }
        let wider = lcm(shared, quarter / step);
        if wider > MAX_DIVISIONS {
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

/// The key, the clefs and the transposition that a reader of the file has in force.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Attributes {
    fifths: Option<i8>,
    clefs: [Option<Clef>; 2],
    transposition: Transposition,
}

impl Attributes {
    fn at(part: &PartPage, spot: Spot) -> Self {
        let clef =
            |staff: u8| (staff < part.staff_count()).then(|| part.register(staff, spot).clef);
        let transposition = part.setup(spot).transposition;
        Self { fifths: Some(part.key(spot).fifths), clefs: [clef(0), clef(1)], transposition }
    }

    /// Writes what is new at the start of `bar`, if anything is.
    pub(super) fn open_bar(
        &mut self,
        xml: &mut Xml,
        part: &PartPage,
        bar: usize,
        divisions: &[i64],
    ) {
        let (opening, before) = (bar == 0, bar.saturating_sub(1));
        let (meter, spot) = (&part.bars.signature(bar).meter, Spot::new(bar, 0));
        let new_divisions = opening || divisions[bar] != divisions[before];
        let new_meter = opening || *meter != part.bars.signature(before).meter;
        let now = Self::at(part, spot);
        if !new_divisions && !new_meter && now == *self {
            return;
        }
        xml.raw(" <attributes>");
        if new_divisions {
            xml.raw("<divisions>").int(divisions[bar]).raw("</divisions>");
        }
        if !(opening && part.setup(spot).unpitched) {
            self.write_key(xml, part, spot);
        }
        if new_meter {
            xml.raw("<time><beats>");
            for (index, &group) in meter.groups().iter().enumerate() {
                xml.raw_if(index > 0, "+").int(group);
            }
            xml.raw("</beats><beat-type>").int(meter.unit()).raw("</beat-type></time>");
        }
        xml.raw_if(opening && part.staff_count() == 2, "<staves>2</staves>");
        self.close(xml, now);
    }

    /// Writes a change of instrument that has come by `spot`, inside a bar. Programs transpose in
    /// the order of the file, so a voice that is not the `leading` one may need that stated again.
    pub(super) fn follow(&mut self, xml: &mut Xml, part: &PartPage, spot: Spot, leading: bool) {
        let now = Self::at(part, spot);
        let now = if leading { now } else { Self { transposition: now.transposition, ..*self } };
        if now != *self {
            xml.raw(" <attributes>");
            if leading {
                self.write_key(xml, part, spot);
            }
            self.close(xml, now);
        }
    }

    fn write_key(&self, xml: &mut Xml, part: &PartPage, spot: Spot) {
        let key = part.key(spot);
        if self.fifths != Some(key.fifths) {
            xml.raw("<key><fifths>").int(key.fifths).raw("</fifths>");
            if let Some(mode) = key.mode {
                xml.element("mode", mode);
            }
            xml.raw("</key>");
        }
    }

    /// Writes the clefs and the transposition of `now` that are new, and takes them on.
    fn close(&mut self, xml: &mut Xml, now: Self) {
        for (number, (clef, before)) in (1..).zip(now.clefs.into_iter().zip(self.clefs)) {
            if let Some(clef) = clef.filter(|_| clef != before) {
                write_clef(xml, clef, now.clefs[1].and(Some(number)));
            }
        }
        let interval = now.transposition;
        if interval != self.transposition {
            xml.raw("<transpose><diatonic>").int(interval.diatonic()).raw("</diatonic><chromatic>");
            xml.int(interval.chromatic()).raw("</chromatic>");
            if interval.octave() != 0 {
                xml.raw("<octave-change>").int(interval.octave()).raw("</octave-change>");
            }
            xml.raw("</transpose>");
        }
        xml.raw("</attributes>\n");
        *self = now;
    }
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
