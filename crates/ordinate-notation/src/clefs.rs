//! The clef and the ottava of each bar of a staff: the cheapest path through the bars.

use std::ops::Range;

use ordinate_score::{Clef, Family, Instrument};

use crate::pitch::{MIDDLE_C, Tone};
use crate::timing::Extent;

const CLEF_CHANGE: u32 = 18;
const OTTAVA_CHANGE: u32 = 8;
/// Each note under a 15ma, beyond its cost under an 8va: more than five ledger lines cost.
const SECOND_OCTAVE: u32 = 45;
/// A change of clef under a tie, which then joins two different places.
const CLEF_UNDER_TIE: u32 = 40;
/// Programs strike a tied note again where an ottava starts or stops, so none does.
const OTTAVA_UNDER_TIE: u32 = u32::MAX / 2;
/// A bar of long notes counts as if it had this many.
const MIN_NOTES: u32 = 3;

/// How a bar of a staff is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Register {
    pub(crate) clef: Clef,
    /// The octaves that its notes sound above where they stand.
    pub(crate) ottava: i8,
}

impl Register {
    pub(crate) const fn of(clef: Clef) -> Self {
        Self { clef, ottava: 0 }
    }

    /// The step that stands on the middle line.
    pub(crate) fn middle(self) -> i32 {
        let (sign, line) = match self.clef.sign() {
            "F" => (MIDDLE_C - 4, self.clef.line()),
            "C" => (MIDDLE_C, self.clef.line()),
            "G" => (MIDDLE_C + 4, self.clef.line()),
            _ => (MIDDLE_C + 4, 2),
        };
        sign + 2 * (3 - i32::from(line)) + 7 * i32::from(self.clef.octave_change() + self.ottava)
    }
}

/// What it costs to read a note that stands `distance` steps from the middle line.
fn ledger_cost(distance: i32) -> u32 {
    let lines = (distance.unsigned_abs() / 2).saturating_sub(2);
    (lines + 1) * lines * lines.saturating_sub(1) / 3
}

/// The registers that a staff may take, its usual one first, each with its cost for a note.
pub(crate) fn choices(instrument: Instrument, home: Clef, fixed: bool) -> Vec<(Register, u32)> {
    let (lowest, highest) = instrument.range();
    let two_clefs =
        instrument.is_grand_staff() || lowest <= 40 && highest >= 84 && home == Clef::Treble;
    let family = instrument.family();
    let reads_tenor = home == Clef::Bass
        && matches!(family, Family::Bowed | Family::Reed | Family::Brass)
        && instrument.program() != 58;
    let other_cost = match home {
        _ if two_clefs => 1,
        Clef::Alto => 3,
        _ if reads_tenor || family == Family::Synth => 6,
        _ => 45,
    };
    // Those who play one line are used to ledger lines, and finger by them.
    let ottava_cost = if two_clefs || family == Family::Mallet { 9 } else { 44 };
    let mut clefs = vec![(home, 0)];
    if !fixed {
        let others = [Clef::Treble, Clef::Bass].into_iter().filter(|&clef| clef != home);
        clefs.extend(others.map(|clef| (clef, other_cost)));
        clefs.extend(reads_tenor.then_some((Clef::Tenor, 1)));
    }
    let mut choices = Vec::new();
    for (clef, cost) in clefs {
        let ottavas: &[i8] = match clef {
            _ if fixed => &[0, 1, -1, 2, -2],
            Clef::Treble => &[0, 1, 2],
            Clef::Bass => &[0, -1, -2],
            _ => &[0],
        };
        let priced = |&ottava: &i8| {
            (
                Register { clef, ottava },
                cost + [0, ottava_cost, ottava_cost + SECOND_OCTAVE]
                    [usize::from(ottava.unsigned_abs())],
            )
        };
        choices.extend(ottavas.iter().map(priced));
    }
    choices
}

/// The register of each of `bars` of a staff that holds the pitched `notes`.
pub(crate) fn registers(
    choices: &[(Register, u32)],
    bars: Range<usize>,
    notes: impl Iterator<Item = (Extent, Tone)> + Clone,
) -> Vec<Register> {
    let (home, count) = (choices[0].0, choices.len());
    let middles: Vec<i32> = choices.iter().map(|(register, _)| register.middle()).collect();
    if notes.clone().all(|(_, tone)| ledger_cost(i32::from(tone.step) - middles[0]) <= 2) {
        return vec![home; bars.len()];
    }
    let mut costs = vec![0_u32; bars.len() * count];
    let mut contents = vec![Contents::default(); bars.len()];
    for (extent, tone) in notes {
        let first = extent.start.bar() - bars.start;
        for bar in first..=extent.end.bar_before().min(bars.end - 1) - bars.start {
            contents[bar].tied_in |= bar > first;
            contents[bar].pitches += 1;
            for (choice, cost) in costs[bar * count..][..count].iter_mut().enumerate() {
                let reading = ledger_cost(i32::from(tone.step) - middles[choice]);
                *cost = cost.saturating_add(reading + choices[choice].1);
            }
        }
    }
    let used: Vec<usize> = (0..bars.len()).filter(|&bar| contents[bar].pitches > 0).collect();
    let mut path = used.iter().zip(cheapest(choices, &used, &costs, &contents)).peekable();
    let mut clef = path.peek().map_or(home.clef, |&(_, choice)| choices[choice].0.clef);
    let register = |bar: usize| {
        let chosen = path.next_if(|&(&used, _)| used == bar);
        let register = chosen.map_or(Register::of(clef), |(_, choice)| choices[choice].0);
        clef = register.clef;
        register
    };
    (0..bars.len()).map(register).collect()
}

#[derive(Clone, Copy, Default)]
struct Contents {
    pitches: u32,
    tied_in: bool,
}

/// The index of the choice for each of the `used` bars.
fn cheapest(
    choices: &[(Register, u32)],
    used: &[usize],
    costs: &[u32],
    contents: &[Contents],
) -> Vec<usize> {
    let count = choices.len();
    let change = |from: usize, to: usize, tied: bool| {
        let (a, b) = (choices[from].0, choices[to].0);
        let clef = CLEF_CHANGE + if tied { CLEF_UNDER_TIE } else { 0 };
        let ottava = if tied { OTTAVA_UNDER_TIE } else { OTTAVA_CHANGE };
        let cost = clef * u32::from(a.clef != b.clef) + ottava * u32::from(a.ottava != b.ottava);
        u64::from(cost)
    };
    let mut totals: Vec<u64> = (0..count).map(|to| change(0, to, false) * 2 / 3).collect();
    let (mut next, mut came_from) = (totals.clone(), Vec::with_capacity(used.len() * count));
    let least = |totals: &[u64]| (0..count).min_by_key(|&choice| totals[choice]).unwrap_or(0);
    for &bar in used {
        let weight = u64::from(MIN_NOTES.div_ceil(contents[bar].pitches));
        for (to, total) in next.iter_mut().enumerate() {
            let arrival =
                |from: usize| (totals[from] + change(from, to, contents[bar].tied_in), from);
            let (cost, from) = (0..count).map(arrival).min().unwrap_or_default();
            *total = cost + u64::from(costs[bar * count + to]) * weight;
            came_from.push(from as u8);
        }
        std::mem::swap(&mut totals, &mut next);
    }
    let mut choice = least(&totals);
    let back = |from: &[u8]| {
        let before = usize::from(from[choice]);
        std::mem::replace(&mut choice, before)
    };
    let mut path: Vec<usize> = came_from.chunks(count).rev().map(back).collect();
    path.reverse();
    path
}
