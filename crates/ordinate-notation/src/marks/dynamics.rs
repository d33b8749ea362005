//! Dynamic marks from velocities, and hairpins where the velocities follow the part's contour.

use std::ops::Range;

use ordinate_score::Note;
use ordinate_score::dynamics::ALL_MARKS;
use ordinate_time::{Contour, Cursor, Curve, Ratio, Segment};

use super::accents::accents;
use super::attacks::{Attack, attacks};
use super::levels::{levels, nearest_level};
use super::sign::{Direction, Sign};
use crate::page::PartPage;
use crate::timing::Spot;

/// The bars of rest after which a player is told the dynamic again.
const LONG_REST: usize = 2;
/// One attack in this many must differ between the hands for each hand to have its own marks.
const HANDS_DIFFER: usize = 8;
/// The least change of velocity that earns a hairpin.
const MIN_SWELL: f64 = 8.0;
/// The most bars under a hairpin.
const MAX_HAIRPIN_BARS: usize = 4;
/// The most attacks that are compared with a swell of the contour.
const MAX_COMPARED: usize = 257;

/// A stretch of the contour that moves one way, and the attacks under it.
struct Swell {
    attacks: Range<usize>,
    to: Ratio,
    goal: f64,
    louder: bool,
}

/// Adds the dynamics of `part`, and returns the notes that are accented because they are loud.
pub(super) fn add(part: &PartPage, directions: &mut Vec<Direction>) -> Vec<usize> {
    let told = part.notes.iter().any(Note::has_typed_dynamic);
    let hands = (part.staff_count() == 2).then(|| [0, 1].map(|it| attacks(part, Some(it), told)));
    let streams = match hands.filter(|[upper, lower]| differ(upper, lower)) {
        Some(hands) => (0..).map(Some).zip(hands).collect(),
        None => vec![(None, attacks(part, None, told))],
    };
    let mut accented = Vec::new();
    for (staff, mut attacks) in streams {
        for (index, soft) in accents(&attacks) {
            let Attack { start, velocity, .. } = attacks[index];
            let first = part.extents.partition_point(|extent| extent.start < start);
            let struck = (first..part.notes.len()).take_while(|&i| part.extents[i].start == start);
            accented.extend(struck.filter(|&i| f32::from(part.notes[i].velocity()) == velocity));
            attacks[index].velocity = soft;
        }
        let mut add = |spot, sign| directions.push(Direction::new(spot, staff.unwrap_or(0), sign));
        mark(part, &attacks, &mut add);
    }
    accented.sort_unstable();
    accented
}

/// Whether the hands play together at different levels, as a tune does over its accompaniment.
fn differ(upper: &[Attack], lower: &[Attack]) -> bool {
    let (above, below) = (levels(upper), levels(lower));
    let apart = |(attack, level): (&Attack, &usize)| {
        let other = upper.partition_point(|other| other.start <= attack.start).checked_sub(1)?;
        let typed = attack.typed.and(upper[other].typed).is_some();
        let least = if typed { 1 } else { 2 };
        (upper[other].end > attack.start).then(|| level.abs_diff(above[other]) >= least)
    };
    let together: Vec<bool> = lower.iter().zip(&below).filter_map(apart).collect();
    HANDS_DIFFER * together.iter().filter(|&&apart| apart).count() > together.len()
}

/// How many whole bars of rest come before the attack at `index`.
fn rest_before(attacks: &[Attack], index: usize) -> usize {
    let silent_from = attacks[index - 1].end.bar_before() + 1;
    attacks[index].start.bar().saturating_sub(silent_from)
}

fn mark(part: &PartPage, attacks: &[Attack], add: &mut impl FnMut(Spot, Sign)) {
    let contour = part.part.dynamics();
    let mut levels = levels(attacks);
    // The attacks that must show their level, whether or not it is new.
    let mut restated = vec![false; attacks.len()];
    for swell in swells(contour, attacks) {
        let level =
            |index: usize| nearest_level(contour.value_at(attacks[index].time).unwrap_or(0.0));
        let Range { start, end } = swell.attacks;
        let bars = |from: usize, to: usize| attacks[to].start.bar() - attacks[from].start.bar();
        let mut stages = vec![start];
        if bars(start, end - 1) >= MAX_HAIRPIN_BARS {
            stages.extend(levels_passed(contour, attacks, &swell));
            stages.dedup();
        }
        // The goal stands at the next attack if that carries on from it, else at the last one.
        let goal = nearest_level(swell.goal);
        let carries_on = attacks.get(end).is_some_and(|next| {
            let near = (f64::from(next.velocity) - swell.goal).abs() < MIN_SWELL;
            (near || levels[end] == goal)
                && rest_before(attacks, end) == 0
                && (next.start <= attacks[end - 1].end || next.start <= part.spot(swell.to))
        });
        let last = if carries_on { end } else { end - 1 };
        stages.push(last);
        for pair in stages.windows(2) {
            let (from, to, louder) = (pair[0], pair[1], swell.louder);
            let stage_level = level(from);
            levels[from..to].fill(stage_level);
            // Ends that fall inside bars add one barline.
            if bars(from, to) > MAX_HAIRPIN_BARS + 1 {
                // The word follows the mark, and so is not stacked under it.
                let after = from + usize::from(bars(from, from + 1) <= 1);
                add(attacks[after].start, Sign::Swell { louder });
            } else {
                add(attacks[from].start, Sign::Hairpin { louder });
                add(attacks[to].start, Sign::HairpinEnd);
            }
        }
        (levels[last], restated[last]) = (goal, goal != levels[last - 1]);
        for (attack, level) in attacks[start..=last].iter().zip(&mut levels[start..]) {
            *level =
                attack.typed.filter(|_| breaks_out(contour, attack)).map_or(*level, usize::from);
        }
    }
    // The level that the player was last told, unless it must be told again.
    let mut shown = None;
    for (index, attack) in attacks.iter().enumerate() {
        if restated[index] || index > 0 && rest_before(attacks, index) >= LONG_REST {
            shown = None;
        }
        // A level that was not typed waits for a note with no `sfz` or `fp`.
        let waits = attack.is_stressed && attack.typed.is_none();
        if !waits && shown.replace(levels[index]) != Some(levels[index]) {
            let (name, velocity) = ALL_MARKS[levels[index]];
            add(attack.start, Sign::Dynamic(name, velocity));
        }
    }
}

/// Whether `attack` has a typed mark that is not the contour's.
fn breaks_out(contour: &Contour<f64>, attack: &Attack) -> bool {
    let is_far = |value: f64| (value - f64::from(attack.velocity)).abs() >= MIN_SWELL;
    attack.typed.is_some() && contour.value_at(attack.time).is_some_and(is_far)
}

/// The attacks at which a swell reaches each level between its first and its last.
fn levels_passed(contour: &Contour<f64>, attacks: &[Attack], swell: &Swell) -> Vec<usize> {
    let under = &attacks[swell.attacks.clone()];
    let value = |attack: &Attack| contour.value_at(attack.time).unwrap_or(0.0);
    let (first, last) = (nearest_level(value(&under[0])), nearest_level(swell.goal));
    let reaching = |level: usize| {
        let mark = f64::from(ALL_MARKS[level].1);
        under.partition_point(|attack| {
            if swell.louder { value(attack) < mark } else { value(attack) > mark }
        })
    };
    let passed = (first.min(last) + 1..first.max(last)).map(reaching);
    let mut passed: Vec<usize> = passed
        .filter(|&index| index + 1 < under.len())
        .map(|index| swell.attacks.start + index)
        .collect();
    passed.sort_unstable();
    passed
}

/// The swells of `contour` that the attacks under them do follow.
fn swells(contour: &Contour<f64>, attacks: &[Attack]) -> Vec<Swell> {
    let direction = |segment: &Segment<f64>| match segment.curve() {
        Curve::Step => std::cmp::Ordering::Equal,
        _ => segment.goal().total_cmp(segment.origin()),
    };
    let continues = |a: &Segment<f64>, b: &Segment<f64>| {
        a.to() == b.from() && direction(a) == direction(b) && (a.goal() - b.origin()).abs() < 1.0
    };
    let (mut cursor, mut swells) = (Cursor::default(), Vec::new());
    for run in contour.segments().chunk_by(continues).filter(|run| direction(&run[0]).is_ne()) {
        let last = &run[run.len() - 1];
        let index = |time: Ratio| attacks.partition_point(|attack| attack.time < time);
        let whole = index(run[0].from())..index(last.to());
        let mut wanted = |attack: &Attack| contour.read(&mut cursor, attack.time).unwrap_or(0.0);
        // A hairpin stops at a bar of rest.
        let entries = (whole.start + 1..whole.end).filter(|&it| rest_before(attacks, it) > 0);
        let mut start = whole.start;
        for end in entries.chain([whole.end]) {
            let under = std::mem::replace(&mut start, end)..end;
            let [first, .., final_attack] = &attacks[under.clone()] else { continue };
            let origin = wanted(first);
            let compared =
                attacks[under.clone()].iter().step_by(under.len().div_ceil(MAX_COMPARED));
            let (typed, plain): (Vec<&Attack>, Vec<&Attack>) =
                compared.partition(|it| breaks_out(contour, it));
            let error: f64 = plain.iter().map(|a| (f64::from(a.velocity) - wanted(a)).abs()).sum();
            // The notes may stop well before the contour does.
            let reached = wanted(final_attack);
            let near_goal = (reached - origin).abs() >= 0.5 * (last.goal() - origin).abs();
            let goal = if near_goal && end == whole.end { *last.goal() } else { reached };
            let change = (goal - origin).abs();
            let followed = plain.len() > 2 * typed.len()
                && error / plain.len() as f64 <= (change / 8.0).max(1.5);
            if change >= MIN_SWELL && followed {
                swells.push(Swell { attacks: under, to: last.to(), goal, louder: goal > origin });
            }
        }
    }
    swells
}
