//! The dynamic level of each attack: what was typed, or else what best fits the velocities.

use ordinate_score::dynamics::ALL_MARKS;

use super::attacks::Attack;

/// The cost of a mark among steady velocities, in squared steps of velocity.
const MARK: f32 = 50.0;
/// How many times the variance of the velocities nearby adds to that cost.
const NOISE_WEIGHT: f32 = 12.0;
/// The attacks on each side that count as nearby.
const NEARBY: usize = 8;
/// The leaps nearby that are taken as meant, and not as noise.
const MEANT_LEAPS: usize = 3;
/// The softest and loudest levels that velocities are read as, unless they were typed.
const USUAL: std::ops::Range<usize> = 1..ALL_MARKS.len() - 1;

pub(super) fn nearest_level(velocity: f64) -> usize {
    let passed = |pair: &&[(&str, u8)]| 2.0 * velocity >= f64::from(pair[0].1 + pair[1].1);
    USUAL.start + ALL_MARKS[USUAL].windows(2).filter(passed).count()
}

/// The level of each attack. Between typed ones it is the path that best fits the velocities,
/// where each change has a cost that grows with the noise nearby.
pub(super) fn levels(attacks: &[Attack]) -> Vec<usize> {
    let mut levels = Vec::with_capacity(attacks.len());
    for run in attacks.chunk_by(|a, b| a.typed.is_some() == b.typed.is_some()) {
        levels.extend(run.iter().map_while(|attack| attack.typed.map(usize::from)));
        if run[0].typed.is_none() {
            levels.extend(smoothed(run));
        }
    }
    levels
}

fn smoothed(attacks: &[Attack]) -> Vec<usize> {
    let leaps: Vec<f32> = attacks.windows(2).map(|two| two[1].velocity - two[0].velocity).collect();
    let mut totals = [0.0_f32; USUAL.end - USUAL.start];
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
            let error = attack.velocity - f32::from(ALL_MARKS[USUAL.start + level].1);
            changes |= u8::from(*total - least > change) << level;
            *total = (*total - least).min(change) + error * error;
        }
        choices.push((best as u8, changes));
    }
    let mut level = cheapest(&totals);
    let back = |&(best, changes): &(u8, u8)| {
        let before = if changes >> level & 1 == 1 { best.into() } else { level };
        USUAL.start + std::mem::replace(&mut level, before)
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
