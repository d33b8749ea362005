//! Which staff of a grand staff each note goes on.
//!
//! The notes that start together are divided between the hands at one place. The search keeps the
//! few cheapest ways to have done that so far, so that a choice can wait for what follows.

mod costs;
mod one_staff;

use ordinate_score::Note;
use ordinate_score::marks::Staff;

use crate::timing::Extent;
use costs::{Chord, Hand, Key, MIDDLE_C, after, division_cost, playing_cost};
use one_staff::one_staff;

/// How many ways are kept, and how much more than the cheapest one may cost.
const WIDTH: usize = 6;
const MARGIN: f32 = 12.0;
/// The most notes at one onset that are tried at every division.
const MAX_DIVIDED: usize = 16;

/// One way to have divided the notes so far.
#[derive(Clone, Copy)]
struct Way {
    /// The right hand, then the left.
    hands: [Hand; 2],
    cost: f32,
    /// The way that it came from, and how many notes it then gave to the left hand.
    choice: (u8, u32),
}

/// Sets the staff of each note at `indices`: 0 for the upper, 1 for the lower.
/// Only an instrument that `has_hands` shares one wide line between them.
pub(crate) fn split(
    indices: &[u32],
    notes: &[Note],
    extents: &[Extent],
    has_hands: bool,
    staves: &mut [u8],
) {
    if let Some(staff) = one_staff(indices, notes, extents, has_hands) {
        return indices.iter().for_each(|&index| staves[index as usize] = staff);
    }
    let start = |key: &Key| extents[key.index as usize].start;
    let mut keys = keys(indices, notes, extents);
    let heights = line_heights(&keys);
    let mut ways = vec![Way { hands: [69.0, 51.0].map(Hand::at), cost: 0.0, choice: (0, 0) }];
    let (mut next, mut choices): (Vec<Way>, Vec<[(u8, u32); WIDTH]>) = Default::default();
    for struck in keys.chunk_by_mut(|a, b| start(a) == start(b)) {
        let side = |key: &Key| key.staff.map_or(0, |staff| 1 - 2 * staff as i32);
        let height = |key: &Key| heights[key.line.trailing_zeros() as usize];
        let by_lines = struck.iter().all(|key| key.line != 0);
        struck
            .sort_by_key(|key| (side(key), if by_lines { height(key) } else { 0 }, key.key as u8));
        let now = (start(&struck[0]), notes[struck[0].index as usize].onset().to_f64() as f32);
        let usual = struck.partition_point(|key| key.staff.map_or(key.key < MIDDLE_C, |s| s == 1));
        next.clear();
        // The usual division comes first, since it rules out most others.
        let count = if struck.len() > MAX_DIVIDED { 0 } else { struck.len() + 1 };
        for left in std::iter::once(usual).chain((0..count).filter(|&left| left != usual)) {
            let chords = [Chord::new(&struck[left..], 0), Chord::new(&struck[..left], 1)];
            let own = chords.iter().flatten().map(|chord| chord.cost).sum::<f32>();
            let fixed = division_cost(struck, left) + own;
            for (from, way) in ways.iter().enumerate() {
                let bound = bound(&next);
                if way.cost + fixed >= bound {
                    break;
                }
                let cost = way.cost + fixed + playing_cost(&way.hands, &chords, now);
                if cost < bound {
                    let hands = after(way.hands, &chords, now.1);
                    keep(&mut next, Way { hands, cost, choice: (from as u8, left as u32) });
                }
            }
        }
        let least = next[0].cost;
        next.iter_mut().for_each(|way| way.cost -= least);
        next.truncate(next.partition_point(|way| way.cost < MARGIN));
        choices.push(std::array::from_fn(|way| next.get(way).map_or((0, 0), |way| way.choice)));
        std::mem::swap(&mut ways, &mut next);
    }
    let mut way = 0;
    for (struck, choices) in
        keys.chunk_by(|a, b| start(a) == start(b)).rev().zip(choices.iter().rev())
    {
        let (from, left) = choices[way];
        for (place, key) in (0..).zip(struck) {
            staves[key.index as usize] = u8::from(place < left);
        }
        way = from.into();
    }
}

fn keys(indices: &[u32], notes: &[Note], extents: &[Extent]) -> Vec<Key> {
    let line = |&index: &u32| notes[index as usize].line();
    let several = indices.iter().any(|index| line(index) != line(&indices[0]));
    let key = |&index: &u32| {
        let note = &notes[index as usize];
        Key {
            index,
            key: note.pitch().key() as f32,
            end: extents[index as usize].end,
            length: note.duration().to_f64() as f32,
            line: u64::from(several && note.line() != 0) << (note.line() % 64),
            staff: note.staff().map(|staff| usize::from(staff == Staff::Lower)),
            slurred: note.is_slurred() || note.glide_micro() != 0,
        }
    };
    indices.iter().map(key).collect()
}

/// The mean key of each line, by its bit.
fn line_heights(keys: &[Key]) -> [i32; 65] {
    let mut sums = [(0.0, 0.0_f64); 65];
    for key in keys {
        let (sum, count) = &mut sums[key.line.trailing_zeros() as usize];
        (*sum, *count) = (*sum + f64::from(key.key), *count + 1.0);
    }
    sums.map(|(sum, count)| (sum / count.max(1.0)) as i32)
}

/// The cost from which a way has no place among the cheapest `ways`.
fn bound(ways: &[Way]) -> f32 {
    let near = ways.first().map_or(f32::INFINITY, |way| way.cost + MARGIN);
    ways.get(WIDTH - 1).map_or(near, |last| near.min(last.cost))
}

/// Puts `way` among the cheapest `ways`, unless one that leaves the hands as it does is cheaper.
fn keep(ways: &mut Vec<Way>, way: Way) {
    let state = |way: &Way| way.hands.each_ref().map(Hand::state);
    if let Some(twin) = ways.iter().position(|other| state(other) == state(&way)) {
        if ways[twin].cost <= way.cost {
            return;
        }
        ways.remove(twin);
    }
    ways.truncate(WIDTH - 1);
    ways.insert(ways.partition_point(|other| other.cost <= way.cost), way);
}
