//! The long lines of a staff: ottavas and the pedal.

use ordinate_time::Ratio;

use super::sign::{Direction, Sign};
use crate::page::PartPage;
use crate::timing::Spot;

/// MIDI's controller for the sustaining pedal, and the value from which it is down.
const SUSTAIN: u8 = 64;
const PEDAL_DOWN: f64 = 64.0;

pub(super) fn add(part: &PartPage, directions: &mut Vec<Direction>) {
    ottavas(part, directions);
    pedal(part, directions);
}

/// Draws each ottava from the first note that it covers to the end of the last.
fn ottavas(part: &PartPage, directions: &mut Vec<Direction>) {
    for (staff, registers) in (0..).zip(&part.registers) {
        let extents = part.extents.iter().zip(&part.staves);
        let mut extents =
            extents.filter(|&(_, &on)| on == staff).map(|(extent, _)| extent).peekable();
        let (mut first, mut sounding_until) = (0, Spot::default());
        for run in registers.chunk_by(|a, b| a.ottava == b.ottava) {
            let (from, to) = (Spot::new(first, 0), Spot::new(first + run.len(), 0));
            let start =
                extents.peek().filter(|_| sounding_until <= from).map_or(from, |next| next.start);
            while let Some(extent) = extents.next_if(|extent| extent.start < to) {
                sounding_until = sounding_until.max(extent.end);
            }
            let ottava = run[0].ottava;
            if ottava != 0 {
                // Programs round the times inside tuplets, so an end there moves out to the barline.
                let in_tuplet =
                    |spot: Spot| spot.tick() > 0 && spot.tick() % part.units[spot.bar()] != 0;
                let end = sounding_until.min(to);
                let start = if in_tuplet(start) { part.bar_start(first) } else { start };
                let end = if in_tuplet(end) { to } else { end };
                directions.push(Direction { spot: start, staff, sign: Sign::Ottava(ottava) });
                directions.push(Direction { spot: end, staff, sign: Sign::OttavaEnd(ottava) });
            }
            first += run.len();
        }
    }
}

/// Marks the sustaining pedal from the attack at which it is down to the one at which it is not.
fn pedal(part: &PartPage, directions: &mut Vec<Direction>) {
    let control = part.part.controls().iter().find(|control| control.number() == SUSTAIN);
    let (Some(control), Some(end)) = (control, part.extents.iter().map(|e| e.end).max()) else {
        return;
    };
    let contour = control.contour();
    let times = contour.segments().iter().flat_map(|segment| [segment.from(), segment.to()]);
    let staff = part.registers.len() as u8 - 1;
    // Players press just after a chord, so a change goes with the attack nearest to it.
    let attack_near = |time: Ratio| {
        let notes = part.notes;
        let after = notes.partition_point(|note| note.onset() < time);
        let distance = |&index: &usize| (notes[index].onset().to_f64() - time.to_f64()).abs();
        let near =
            (after.saturating_sub(1)..notes.len().min(after + 1)).filter(|i| distance(i) < 0.125);
        let nearest = near.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let past_end = time.to_f64() + 0.125 > part.part.end().to_f64();
        nearest
            .map_or(if past_end { end } else { part.spot(time) }, |index| part.extents[index].start)
    };
    let mut pressed: Option<Spot> = None;
    let is_down = |time| contour.value_at(time).is_some_and(|value| value >= PEDAL_DOWN);
    let changes =
        std::iter::once(Ratio::ZERO).chain(times).map(|time| (attack_near(time), is_down(time)));
    let mut earliest = Spot::default();
    for (spot, down) in changes.chain([(end, false)]) {
        earliest = earliest.max(spot).min(end);
        if down {
            pressed.get_or_insert(earliest);
        } else if let Some(start) = pressed.take().filter(|&start| start < earliest) {
            directions.push(Direction { spot: start, staff, sign: Sign::Pedal });
            directions.push(Direction { spot: earliest, staff, sign: Sign::PedalEnd });
        }
    }
}
