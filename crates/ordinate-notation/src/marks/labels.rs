//! The words that one player is told: swing, instruments, ways of playing, drums and cents.

use std::collections::BTreeMap;

use ordinate_score::marks::Mark;
use ordinate_score::{Family, Instrument};
use ordinate_time::Ratio;

use super::sign::{Direction, Sign};
use crate::page::PartPage;
use crate::pitch::{Tone, drums};
use crate::setup::{PIZZICATO, TREMOLO, in_hand, sound_of};
use crate::timing::Spot;

/// General MIDI's muted trumpet, from 0.
const MUTED: u8 = 59;

pub(super) fn add(part: &PartPage, directions: &mut Vec<Direction>) {
    let opening = part.extents.first().map_or(part.spot(Ratio::ZERO), |extent| extent.start);
    let mut add = |spot, sign| directions.push(Direction::new(spot, 0, sign));
    if let Some(swing) = part.part.swing().filter(|swing| swing.ratio().denom() != 2) {
        add(opening, Sign::Swing(swing));
    }
    if part.setups[0].mixed && !part.page.options.concert {
        add(opening, Sign::Label("at sounding pitch".into()));
    }
    if part.part.has_other_instruments() || part.part.instrument().is_drums() {
        instruments(part, &mut add);
    }
    if part.part.is_marked() {
        typed(part, directions);
    }
    let_ring(part, directions);
    cents(part, directions);
}

/// Adds the composer's words, and the dynamics that are marks of one note.
fn typed(part: &PartPage, directions: &mut Vec<Direction>) {
    for ((note, extent), &staff) in part.notes.iter().zip(&part.extents).zip(&part.staves) {
        let stress = [Mark::Fp, Mark::Sfz].into_iter().find(|&mark| note.marks().contains(mark));
        let words = note.text().map(|text| (staff, Sign::Label(text.into())));
        for (staff, sign) in
            words.into_iter().chain(stress.map(|mark| (0, Sign::Stress(mark.name()))))
        {
            let direction = Direction::new(extent.start, staff, sign);
            let mut together = directions.iter().rev().take_while(|it| it.spot == extent.start);
            if !together.any(|it| *it == direction) {
                directions.push(direction);
            }
        }
    }
}

/// Names each change of instrument or technique, and each uncommon drum where it first sounds.
fn instruments(part: &PartPage, add: &mut impl FnMut(Spot, Sign)) {
    let (mut held, mut playing) = (part.part.instrument(), part.part.instrument());
    let (mut named_drums, mut named_at, mut silent_from) = (0_u128, None, None);
    for (note, extent) in part.notes.iter().zip(&part.extents) {
        let (sound, start) = (sound_of(part.part, note), extent.start);
        if sound != playing && named_at.replace(start) != Some(start) {
            let taken = in_hand(part.part, held, note);
            if taken != held {
                if let Some(rest) = silent_from.filter(|&rest| rest < start) {
                    let alike = taken.abbreviation() == held.abbreviation();
                    let name = if alike { taken.title() } else { taken.abbreviation().into() };
                    add(rest, Sign::Label(format!("to {name}")));
                }
                add(start, Sign::Label(taken.title()));
                (held, playing) = (taken, taken);
            }
            if sound != playing {
                add(start, Sign::Technique { words: technique(held, playing, sound), sound });
            }
            playing = sound;
        }
        let key = note.pitch().key() as u8;
        if sound.is_drums() && named_drums >> key & 1 == 0 {
            named_drums |= 1 << key;
            if !drums::is_customary(key) {
                add(start, Sign::Label(drums::name(key)));
            }
        }
        silent_from = silent_from.max(Some(extent.end));
    }
}

/// What the player of `held` is told, where General MIDI has a way of playing as an instrument of
/// its own. A tremolo needs no words, since it has strokes.
fn technique(held: Instrument, from: Instrument, to: Instrument) -> Option<&'static str> {
    match (from.program(), to.program()) {
        (_, PIZZICATO) => Some("pizz."),
        (PIZZICATO, _) => Some("arco"),
        (TREMOLO, _) | (_, TREMOLO) => None,
        (_, MUTED) => Some("con sord."),
        (MUTED, _) => Some("senza sord."),
        _ if to == held && held.family() == Family::Plucked => Some("ord."),
        _ => Some(to.name()),
    }
}

/// Says where a passage starts whose notes ring on past their written lengths.
fn let_ring(part: &PartPage, directions: &mut Vec<Direction>) {
    let mut runs = part.ringing.clone();
    runs.sort_unstable();
    let mut last_bar = [None; 2];
    for (first, last) in runs {
        let (start, staff) = (part.extents[first as usize].start, part.staves[first as usize]);
        let before = last_bar[usize::from(staff)].replace(part.extents[last as usize].end.bar());
        if before.is_none_or(|bar| bar < start.bar()) {
            directions.push(Direction::new(start, staff, Sign::Label("l.v.".into())));
        }
    }
}

/// Shows cents, from the top of each chord down. Like accidentals, they last a bar.
fn cents(part: &PartPage, directions: &mut Vec<Direction>) {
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
                directions.push(Direction {
                    spot,
                    staff,
                    sign: Sign::Tuning { text: lines.join("\n"), below: staff > 0 },
                });
            }
        }
    }
}
