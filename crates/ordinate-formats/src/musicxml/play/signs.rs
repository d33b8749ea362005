//! Signs that belong to the notes under them, and the pedal.

use ordinate_report::Result;
use ordinate_score::Control;
use ordinate_score::marks::{Marks, clipped};
use ordinate_time::{Ratio, r};

use super::route::{Route, steps};
use crate::musicxml::losses::Losses;
use crate::musicxml::written::{Head, Sign, TimedSign, WrittenPart};

const SUSTAIN: u8 = 64;
/// How long the pedal is up when it is changed.
const PEDAL_LIFT: Ratio = r(1, 128);

/// Puts slurs, words, stresses and ways of playing on the heads. Words and stresses go to the
/// next notes that are struck in their bar.
pub(super) fn apply(part: &mut WrittenPart, losses: &mut Losses) -> Result<()> {
    let mut signs = part.signs.iter().peekable();
    let (mut open_slurs, mut technique) = ([0_i32; 256], None);
    let mut waiting: Vec<&TimedSign> = Vec::new();
    let is_waiting = |it: &&TimedSign| matches!(it.sign, Sign::Words(_) | Sign::Stress(_));
    let mut unplaced = 0;
    for heads in part.heads.chunk_by_mut(|a, b| a.note.onset() == b.note.onset()) {
        let (onset, bar) = (heads[0].note.onset(), heads[0].bar);
        while let Some(timed) = signs.next_if(|it| it.at <= onset) {
            match timed.sign {
                Sign::Slur { line, starts } => open_slurs[line] += if starts { 1 } else { -1 },
                Sign::Technique(sound) => technique = sound,
                _ => waiting.extend(Some(timed).filter(is_waiting)),
            }
        }
        for Head { note, letter, .. } in &mut *heads {
            let sound = note.instrument().or(technique.filter(|_| *letter != ' '));
            *note = note.with_slur(open_slurs[note.line()] > 0).with_instrument(sound);
        }
        if !waiting.is_empty() && heads.iter().any(|head| !head.stops_tie) {
            let count = waiting.len();
            waiting.retain(|it| it.bar == bar || it.at == onset);
            unplaced += count - waiting.len();
            place(&waiting, heads)?;
            waiting.clear();
        }
    }
    unplaced += waiting.len() + signs.filter(is_waiting).count();
    losses.leave_out(unplaced, "direction", " with no note to stand on");
    Ok(())
}

/// Stresses go to all the `heads`, and words to the first on their staff.
fn place(signs: &[&TimedSign], heads: &mut [Head]) -> Result<()> {
    let stress = |it: &&TimedSign| if let Sign::Stress(mark) = it.sign { Some(mark) } else { None };
    let stresses: Marks = signs.iter().filter_map(stress).collect();
    let mut struck: Vec<&mut Head> = heads.iter_mut().filter(|head| !head.stops_tie).collect();
    struck
        .iter_mut()
        .for_each(|head| head.note = head.note.with_marks(head.note.marks() | stresses));
    let bearers =
        [0, 1].map(|staff| struck.iter().position(|head| head.staff == staff).unwrap_or(0));
    for bearer in bearers {
        let own = signs.iter().filter(|it| bearers[usize::from(it.staff)] == bearer);
        let mut words: Vec<&str> = own
            .filter_map(
                |it| if let Sign::Words(words) = &it.sign { Some(&words[..]) } else { None },
            )
            .collect();
        words.dedup();
        struck[bearer].note = struck[bearer].note.with_text(clipped(&words.join(" ")))?;
    }
    Ok(())
}

/// The sustaining pedal, if the part has one. Pressed while it is down, it is lifted just before.
pub(super) fn pedal(part: &WrittenPart, route: &Route) -> Result<Option<Control>> {
    let mut written = part.signs(|sign| match sign {
        Sign::PedalDown => Some(true),
        Sign::PedalUp => Some(false),
        _ => None,
    });
    if written.is_empty() {
        return Ok(None);
    }
    written.sort();
    let mut changes: Vec<(Ratio, f64)> = Vec::new();
    for (at, is_down) in
        route.in_force(&written, Some(false))?.into_iter().chain([(route.length, false)])
    {
        let lift = at
            .checked_sub(PEDAL_LIFT)
            .filter(|&lift| is_down && changes.last().is_some_and(|it| it.0 < lift));
        changes.extend(lift.map(|lift| (lift, 0.0)));
        changes.push((at, if is_down { 127.0 } else { 0.0 }));
    }
    Control::new(SUSTAIN, steps(changes)?).map(Some)
}
