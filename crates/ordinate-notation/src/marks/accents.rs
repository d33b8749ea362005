//! Loud notes among even soft ones, which are accents and no change of level.

use super::attacks::Attack;

/// How much louder than the notes around it an accent is.
const MIN_ACCENT: f32 = 20.0;
/// How far the soft notes may differ among themselves.
const MAX_SPREAD: f32 = 20.0;
/// The attacks on each side that an accent is judged among.
const NEARBY: usize = 5;

/// The index of each accented attack, with the velocity of the soft ones around it.
pub(super) fn accents(attacks: &[Attack]) -> Vec<(usize, f32)> {
    let accent = |index: usize| {
        let Attack { velocity, typed: None, .. } = attacks[index] else { return None };
        let is_soft = |attack: &Attack| attack.velocity <= velocity - MIN_ACCENT;
        let around = |reach: usize| {
            (
                &attacks[index.saturating_sub(reach)..index],
                &attacks[index + 1..attacks.len().min(index + 1 + reach)],
            )
        };
        // Up to two loud notes stand in a row, and one alone at either end is a level of its own.
        let (before, after) = around(2);
        let loud_before = before.iter().rev().take_while(|it| !is_soft(it)).count();
        if loud_before + after.iter().take_while(|it| !is_soft(it)).count() > 1 {
            return None;
        }
        let (before, after) = around(NEARBY);
        let (mut softest, mut loudest, mut soft, mut loud) = (f32::MAX, 0.0_f32, 0, velocity);
        for attack in before.iter().chain(after) {
            if is_soft(attack) {
                (softest, loudest) = (softest.min(attack.velocity), loudest.max(attack.velocity));
                soft += 1;
            } else {
                loud = loud.min(attack.velocity);
            }
        }
        let stands_out = loudest - softest <= MAX_SPREAD && loud - loudest >= MIN_ACCENT;
        let others = before.len() + after.len();
        let is_enclosed = before.iter().any(is_soft) && after.iter().any(is_soft) || soft < others;
        (stands_out && is_enclosed && soft >= 2 && 2 * soft >= others)
            .then_some((index, (softest + loudest) / 2.0))
    };
    (0..attacks.len()).filter_map(accent).collect()
}
