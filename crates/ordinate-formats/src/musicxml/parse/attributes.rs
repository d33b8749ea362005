//! Divisions, keys, meters, clefs and transpositions.

use ordinate_report::Result;
use ordinate_score::{Clef, Key};
use ordinate_time::Meter;

use super::part::{Context, PartReader};
use super::pitch::{Transposition, plainest, spelling};
use crate::musicxml::written::Sign;
use crate::musicxml::xml::Element;

pub(super) fn read(attributes: Element, context: &mut Context) -> Result<()> {
    let Context { part, bars, losses } = context;
    for element in attributes.children() {
        let staff = element.get("number").and_then(|number| number.parse().ok());
        match element.name() {
            "divisions" => part.cursor.set_divisions(element)?,
            "staves" => {
                part.staff_count = part.staff_count.max(element.text().parse().unwrap_or(1))
            }
            "clef" => read_clef(element, staff.unwrap_or(1), part),
            "time" => {
                let meter = meter(element);
                let is_read = meter.is_some() || element.child("senza-misura").is_some();
                losses.leave_out((!is_read).into(), "time signature", " that is no meter");
                let agrees = bars.set_signature(part.bar, meter);
                losses.leave_out((!agrees).into(), "time signature", " of one staff alone");
            }
            "transpose" => {
                let transposition = Transposition::read(element)?;
                part.respelling = 0;
                part.transpositions.retain(|_, _| staff.is_some());
                part.transpositions.insert(staff.unwrap_or(0), transposition);
                part.is_transposing |= transposition.fifths != 0;
                element.all("double").for_each(|_| losses.leave_out_element("double"));
            }
            _ => {}
        }
    }
    // A key comes before the transposition that it is written under.
    for element in attributes.all("key").filter(|key| key.get("number").is_none_or(|it| it == "1"))
    {
        match key(element, part) {
            Some(key) => part.add(part.cursor.at, 1, key),
            None => losses.leave_out(1, "key signature", " of no usual key"),
        }
    }
    Ok(())
}

fn read_clef(clef: Element, staff: u8, part: &mut PartReader) {
    let sign = clef.text_of("sign").unwrap_or_default();
    let (line, octaves) = (clef.number_of("line"), clef.number_of("clef-octave-change"));
    let known = Clef::ALL.iter().find(|known| {
        let is_on_line = line.is_none_or(|line: u8| line == known.line()) || sign == "percussion";
        known.sign() == sign && is_on_line && known.octave_change() == octaves.unwrap_or(0)
    });
    part.clefs.insert(known.map_or("", |known| known.name()));
    for (staves, kind) in
        [(&mut part.percussion_staves, "percussion"), (&mut part.tablature_staves, "TAB")]
    {
        staves.remove(&staff);
        staves.extend((sign == kind).then_some(staff));
    }
}

/// Several fractions are added in their finest unit, so 3/8 + 2/4 is `3+4/8`.
fn meter(time: Element) -> Option<Meter> {
    let unit = |element: Element| element.text().parse::<u32>().ok().filter(|&unit| unit > 0);
    let units: Vec<u32> = time.all("beat-type").map(unit).collect::<Option<_>>()?;
    let finest =
        *units.iter().max().filter(|&&finest| units.iter().all(|unit| finest % unit == 0))?;
    let groups = time.all("beats").zip(units).flat_map(|(beats, unit)| {
        beats
            .text()
            .split('+')
            .map(move |it| it.trim().parse::<u32>().ok()?.checked_mul(finest / unit))
    });
    Meter::additive(groups.map(Option::unwrap_or_default), finest).ok()
}

/// A player may read the enharmonic of the key that sounds, as D♭ for C♯. Its notes then take the
/// simpler name with it.
fn key(key: Element, part: &mut PartReader) -> Option<Sign> {
    let written = i32::from(key.number_of::<i8>("fifths")?);
    part.respelling = 0;
    let sounding = written + part.transposition(1).fifths;
    let is_transposed = sounding != written;
    let is_remote = sounding.abs() > if is_transposed { 6 } else { 7 };
    let fifths = if is_remote { plainest(sounding) } else { sounding };
    part.respelling = if is_transposed { fifths - sounding } else { 0 };
    let major = Key::from_fifths(fifths as i8, false)?;
    let modal = key.text_of("mode").and_then(|mode| {
        let on_c: Key = format!("C {mode}").parse().ok()?;
        let tonic = spelling(fifths - i32::from(on_c.fifths()))?;
        format!("{tonic} {mode}").parse().ok()
    });
    Some(Sign::Key(modal.unwrap_or(major), modal.is_some()))
}
