//! Dynamic marks from velocities, and hairpins where the velocities follow the part's contour.

use std::ops::Range;

use ordinate_score::dynamics::MARKS;
use ordinate_time::{Contour, Cursor, Curve, Ratio, Segment};

use super::{Mark, Sign};
use crate::page::{Page, PartPage};
use crate::timing::Spot;

/// The cost of a mark among steady velocities, in squared steps of velocity.
const MARK: f32 = 50.0;
/// How many times the variance of the velocities nearby adds to that cost.
const NOISE_WEIGHT: f32 = 12.0;
/// The attacks on each side that count as nearby.
const NEARBY: usize = 8;
/// The leaps nearby that are taken as meant, and not as noise.
const MEANT_LEAPS: usize = 3;
/// The least change of velocity that earns a hairpin.
const LEAST_SWELL: f64 = 8.0;
/// The most bars under a hairpin.
const LONGEST_HAIRPIN: usize = 4;
/// The most attacks that are compared with a swell of the contour.
const MOST_COMPARED: usize = 257;

/// The notes that start together, with the velocity of the loudest.
struct Attack {
    time: Ratio,
    start: Spot,
    end: Spot,
    velocity: f32,
}

/// A stretch of the contour that moves one way, and the attacks under it.
struct Swell {
    attacks: Range<usize>,
    to: Ratio,
    goal: f64,
    louder: bool,
}

pub(super) fn add(page: &Page, part: &PartPage, marks: &mut Vec<Mark>) {
    let attacks = attacks(part);
    let contour = part.part.dynamics();
    let swells = swells(contour, &attacks);
    let mut levels = levels(&attacks);
    let mut add = |spot, sign| marks.push(Mark { spot, staff: 0, sign });
    // The attacks that must show their level, whether or not it is new.
    let mut restated = vec![false; attacks.len() + 1];
    for swell in swells {
        let level =
            |index: usize| nearest_level(contour.value_at(attacks[index].time).unwrap_or(0.0));
        let Range { start, end } = swell.attacks;
        let bars = |from: usize, to: usize| attacks[to].start.bar() - attacks[from].start.bar();
        let mut stages = vec![start];
        if bars(start, end - 1) >= LONGEST_HAIRPIN {
            stages.extend(levels_passed(contour, &attacks, &swell));
            stages.dedup();
        }
        // The goal stands at the next attack if that carries on from it, else at the last one.
        let goal = nearest_level(swell.goal);
        let carries_on = attacks.get(end).is_some_and(|next| {
            let near = (f64::from(next.velocity) - swell.goal).abs() < LEAST_SWELL;
            (near || levels[end] == goal)
                && (next.start <= attacks[end - 1].end || next.start <= part.spot(page, swell.to))
        });
        let last = if carries_on { end } else { end - 1 };
        stages.push(last);
        for pair in stages.windows(2) {
            let (from, to, louder) = (pair[0], pair[1], swell.louder);
            let stage_level = level(from);
            levels[from..to].fill(stage_level);
            // Ends that fall inside bars add one barline.
            if bars(from, to) > LONGEST_HAIRPIN + 1 {
                // The word follows the mark, and so is not stacked under it.
                let after = from + usize::from(bars(from, from + 1) <= 1);
                add(attacks[after].start, Sign::Swell { louder });
            } else {
                add(attacks[from].start, Sign::Hairpin { louder });
                add(attacks[to].start, Sign::HairpinEnd);
            }
        }
        (levels[last], restated[last]) = (goal, goal != levels[last - 1]);
    }
    for (index, attack) in attacks.iter().enumerate() {
        if index == 0 || levels[index] != levels[index - 1] || restated[index] {
            add(attack.start, Sign::Dynamic(levels[index]));
        }
    }
}

/// The attacks at which a swell reaches each level between its first and its last.
fn levels_passed(contour: &Contour<f64>, attacks: &[Attack], swell: &Swell) -> Vec<usize> {
    let under = &attacks[swell.attacks.clone()];
    let value = |attack: &Attack| contour.value_at(attack.time).unwrap_or(0.0);
    let (first, last) = (nearest_level(value(&under[0])), nearest_level(swell.goal));
    let reaching = |level: usize| {
        let mark = f64::from(MARKS[level].1);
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

fn attacks(part: &PartPage) -> Vec<Attack> {
    let mut attacks: Vec<Attack> = Vec::with_capacity(part.extents.len());
    for (note, extent) in part.part.notes().iter().zip(&part.extents) {
        let (start, end, velocity) = (extent.start, extent.end, f32::from(note.velocity()));
        match attacks.last_mut() {
            Some(last) if last.start == start => {
                (last.end, last.velocity) = (last.end.max(end), last.velocity.max(velocity));
            }
            _ => attacks.push(Attack { time: note.onset(), start, end, velocity }),
        }
    }
    attacks
}

fn nearest_level(velocity: f64) -> usize {
    MARKS.windows(2).filter(|pair| 2.0 * velocity >= f64::from(pair[0].1 + pair[1].1)).count()
}

/// The level of each attack. It is the path that best fits the velocities, where each change has
/// a cost that grows with the noise nearby.
fn levels(attacks: &[Attack]) -> Vec<usize> {
    let leaps: Vec<f32> = attacks.windows(2).map(|two| two[1].velocity - two[0].velocity).collect();
    let mut totals = [0.0_f32; MARKS.len()];
    let cheapest = |totals: &[f32]| {
        (1..totals.len())
            .fold(0, |best, level| if totals[level] < totals[best] { level } else { best })
    };
    // For each attack, the best level before it, and a bit for each level that changes from that.
    let mut choices: Vec<(u8, u8)> = Vec::with_capacity(attacks.len());
    for (index, attack) in attacks.iter().enumerate() {
        let first = index.saturating_sub(NEARBY).min(leaps.len().saturating_sub(2 * NEARBY));
        let change =
            MARK + NOISE_WEIGHT * variance(&leaps[first..leaps.len().min(first + 2 * NEARBY)]);
        let best = cheapest(&totals);
        let (least, mut changes) = (totals[best], 0);
        for (level, total) in totals.iter_mut().enumerate() {
            let error = attack.velocity - f32::from(MARKS[level].1);
            changes |= u8::from(*total - least > change) << level;
            *total = (*total - least).min(change) + error * error;
        }
        choices.push((best as u8, changes));
    }
    let mut level = cheapest(&totals);
    let back = |&(best, changes): &(u8, u8)| {
        let before = if changes >> level & 1 == 1 { best.into() } else { level };
        std::mem::replace(&mut level, before)
    };
    let mut levels: Vec<usize> = choices.iter().rev().map(back).collect();
    levels.reverse();
    levels
}

/// The variance of the noise that makes `leaps`. A few leaps are changes of level, not noise.
fn variance(leaps: &[f32]) -> f32 {
    let large = leaps.iter().filter(|leap| leap.abs() > 3.0).count();
    if large <= MEANT_LEAPS || leaps.len() < NEARBY {
        return 0.0;
    }
    leaps.iter().map(|leap| leap * leap).sum::<f32>() / (2 * leaps.len()) as f32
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
    let mut cursor = Cursor::default();
    let swell = |run: &[Segment<f64>]| {
        let (first, last) = (run.first().filter(|first| direction(first).is_ne())?, run.last()?);
        let index = |time: Ratio| attacks.partition_point(|attack| attack.time < time);
        let under = index(first.from())..index(last.to());
        let final_attack = attacks[under.clone()].last().filter(|_| under.len() >= 2)?;
        let mut wanted = |attack: &Attack| contour.read(&mut cursor, attack.time).unwrap_or(0.0);
        let origin = wanted(&attacks[under.start]);
        let compared = attacks[under.clone()].iter().step_by(under.len().div_ceil(MOST_COMPARED));
        let count = compared.len() as f64;
        let error: f64 = compared.map(|a| (f64::from(a.velocity) - wanted(a)).abs()).sum();
        // The notes may stop well before the contour does.
        let reached = wanted(final_attack);
        let near_goal = (reached - origin).abs() >= 0.5 * (last.goal() - origin).abs();
        let goal = if near_goal { *last.goal() } else { reached };
        let change = (goal - origin).abs();
        let followed = error / count <= (change / 8.0).max(1.5);
        (change >= LEAST_SWELL && followed).then(|| Swell {
            attacks: under,
            to: last.to(),
            goal,
            louder: goal > origin,
        })
    };
    contour.segments().chunk_by(continues).filter_map(swell).collect()
}
