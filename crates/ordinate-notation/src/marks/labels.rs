//! The marks that belong to one player: swing, instruments, drums, cents, ottavas and the pedal.

use std::collections::BTreeMap;

use ordinate_score::Instrument;
use ordinate_time::Ratio;

use super::{Mark, Sign};
use crate::page::{Page, PartPage};
use crate::pitch::{Tone, drums};
use crate::timing::Spot;

/// MIDI's controller for the sustaining pedal, and the value from which it is down.
const SUSTAIN: u8 = 64;
const PEDAL_DOWN: f64 = 64.0;

pub(super) fn add(page: &Page, part: &PartPage, marks: &mut Vec<Mark>) {
    let opening = part.extents.first().map_or(part.spot(page, Ratio::ZERO), |extent| extent.start);
    let mut add = |sign| marks.push(Mark { spot: opening, staff: 0, sign });
    if let Some(swing) = part.part.swing().filter(|swing| swing.ratio().denom() != 2) {
        add(Sign::Swing(swing));
    }
    if part.transposition != part.part.instrument().transposition() {
        add(Sign::Label("at sounding pitch".into()));
    }
    instruments(part, marks);
    cents(part, marks);
    ottavas(page, part, marks);
    pedal(page, part, marks);
}

/// Names each change of instrument, and each uncommon drum where it first sounds.
fn instruments(part: &PartPage, marks: &mut Vec<Mark>) {
    let (mut playing, mut named_drums) = (part.part.instrument(), 0_u128);
    let mut named_at: Option<Spot> = None;
    for ((note, extent), tone) in part.part.notes().iter().zip(&part.extents).zip(&part.tones) {
        let mut add =
            |text| marks.push(Mark { spot: extent.start, staff: 0, sign: Sign::Label(text) });
        let instrument = part.part.instrument_of(note);
        if instrument != playing && named_at != Some(extent.start) {
            add(change_of(playing, instrument).into());
            (playing, named_at) = (instrument, Some(extent.start));
        }
        if let Some(key) = tone.drum.filter(|&key| named_drums >> key & 1 == 0) {
            named_drums |= 1 << key;
            if !drums::is_customary(key) {
                add(drums::name(key));
            }
        }
    }
}

/// What a player is told, where General MIDI has a way of playing as an instrument of its own.
fn change_of(from: Instrument, to: Instrument) -> &'static str {
    use ordinate_score::Family::{Bowed, Brass};
    match (from.name(), to.name()) {
        (_, "pizzicato strings") if from.family() == Bowed => "pizz.",
        (_, "tremolo strings") if from.family() == Bowed => "trem.",
        ("pizzicato strings", _) if to.family() == Bowed => "arco",
        ("tremolo strings", _) if to.family() == Bowed => "ord.",
        (_, "muted trumpet") if from.family() == Brass => "con sord.",
        ("muted trumpet", "trumpet") => "senza sord.",
        (_, name) => name,
    }
}

/// Shows cents, from the top of each chord down. Like accidentals, they last a bar.
fn cents(part: &PartPage, marks: &mut Vec<Mark>) {
    if !part.part.has_microtones() {
        return;
    }
    // For each staff, step and accidental: the last bar that used it, and its cents there.
    let mut shown: BTreeMap<(u8, i8, i8), (usize, i8)> = BTreeMap::new();
    let indices: Vec<usize> = (0..part.tones.len()).collect();
    for struck in indices.chunk_by(|&a, &b| part.extents[a].start == part.extents[b].start) {
        for staff in 0..part.registers.len() as u8 {
            let on_staff = struck.iter().filter(|&&index| part.staves[index] == staff);
            let mut tones: Vec<Tone> = on_staff.map(|&index| part.tones[index]).collect();
            tones.sort_by(|a, b| b.cmp(a));
            let line = |tone: &Tone| match tones.len() {
                1 => format!("{:+}c", tone.cents),
                _ => format!("{} {:+}c", tone.letter(), tone.cents),
            };
            let bar = part.extents[struck[0]].start.bar();
            let is_new = |tone: &&Tone| {
                let last = shown.insert((staff, tone.step, tone.quarters), (bar, tone.cents));
                last.filter(|&(last, _)| last == bar).map_or(0, |(_, cents)| cents) != tone.cents
            };
            let lines: Vec<String> = tones.iter().filter(is_new).map(line).collect();
            if !lines.is_empty() {
                let spot = part.extents[struck[0]].start;
                marks.push(Mark {
                    spot,
                    staff,
                    sign: Sign::Tuning { text: lines.join("\n"), below: staff > 0 },
                });
            }
        }
    }
}

/// Draws each ottava from the first note that it covers to the end of the last.
fn ottavas(page: &Page, part: &PartPage, marks: &mut Vec<Mark>) {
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
                let start = if in_tuplet(start) { part.bar_start(page, first) } else { start };
                let end = if in_tuplet(end) { to } else { end };
                marks.push(Mark { spot: start, staff, sign: Sign::Ottava(ottava) });
                marks.push(Mark { spot: end, staff, sign: Sign::OttavaEnd(ottava) });
            }
            first += run.len();
        }
    }
}

/// Marks the sustaining pedal from the attack at which it is down to the one at which it is not.
fn pedal(page: &Page, part: &PartPage, marks: &mut Vec<Mark>) {
    let control = part.part.controls().iter().find(|control| control.number() == SUSTAIN);
    let (Some(control), Some(end)) = (control, part.extents.iter().map(|e| e.end).max()) else {
        return;
    };
    let contour = control.contour();
    let times = contour.segments().iter().flat_map(|segment| [segment.from(), segment.to()]);
    let staff = part.registers.len() as u8 - 1;
    // Players press just after a chord, so a change goes with the attack nearest to it.
    let attack_near = |time: Ratio| {
        let notes = part.part.notes();
        let after = notes.partition_point(|note| note.onset() < time);
        let distance = |&index: &usize| (notes[index].onset().to_f64() - time.to_f64()).abs();
        let near =
            (after.saturating_sub(1)..notes.len().min(after + 1)).filter(|i| distance(i) < 0.125);
        let nearest = near.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let past_end = time >= part.part.end();
        nearest.map_or(if past_end { end } else { part.spot(page, time) }, |index| {
            part.extents[index].start
        })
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
            marks.push(Mark { spot: start, staff, sign: Sign::Pedal });
            marks.push(Mark { spot: earliest, staff, sign: Sign::PedalEnd });
        }
    }
}
