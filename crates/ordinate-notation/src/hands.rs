//! Which staff of a grand staff each note goes on.
//!
//! The notes that start together are divided between the hands at one place. The search keeps the
//! few cheapest ways to have done that so far, so that a choice can wait for what follows.

use ordinate_score::Note;
use ordinate_score::marks::Staff;

use crate::timing::{Extent, Spot};

/// How many ways are kept.
const WIDTH: usize = 8;
/// The most notes at one onset that are tried at every division.
const MAX_DIVIDED: usize = 16;
const MIDDLE_C: f32 = 60.0;
/// The lowest key that reads well on the upper staff, and the highest on the lower.
const OWN_KEYS: [i32; 2] = [55, 65];
/// The widest range, in semitones, of a line that keeps to one staff wherever it lies.
const MAX_LINE_RANGE: i32 = 26;
/// The widest chord, in semitones, that a section reads on one staff, and the share of its notes
/// that may be in a wide chord or a second voice there.
const MAX_SECTION_CHORD: i32 = 28;
const MAX_DIVIDED_SHARE: f32 = 0.1;
/// The semitones that a hand spans with ease, and at most.
const OCTAVE: f32 = 12.0;
const TENTH: f32 = 16.0;

// Costs, fitted to editors' scores. A pair has that of the right hand and then that of the left.
/// Each semitone by which a chord lies past middle C, on the other hand's side.
const ASTRAY: [f32; 2] = [0.8, 0.05];
/// Each semitone by which it reaches past its staff's own keys.
const LEDGER: [f32; 2] = [0.7, 0.15];
/// Each semitone of a span past the octave, and a span past a tenth.
const STRETCH: [f32; 2] = [6.0, 3.5];
const OUT_OF_REACH: [f32; 2] = [30.0, 30.0];
/// Each semitone that a hand moves, and of a leap past the octave.
const MOVE: [f32; 2] = [0.35, 0.35];
const LEAP: [f32; 2] = [1.9, 0.6];
/// Each semitone by which the hands cross.
const CROSSING: f32 = 3.0;
/// Each semitone by which the gap between the hands in one chord falls short of a sixth.
const NARROW_GAP: f32 = 0.5;
/// A bare octave in the bass that they share.
const SHARED_OCTAVE: f32 = 3.0;
/// Each note of a chord past the third.
const THICK_CHORD: [f32; 2] = [1.9, 2.0];
/// A second voice in a hand: a note struck while it holds another, or a chord of unequal lengths.
const HOLDING: [f32; 2] = [4.0, 3.5];
const UNEVEN: [f32; 2] = [6.0, 6.5];
/// A hand that stops or starts, and so needs a rest.
const REST: [f32; 2] = [5.0, 1.2];
/// A hand that changes its length of note, or its number of notes.
const NEW_LENGTH: f32 = 0.2;
const NEW_COUNT: f32 = 1.5;
/// A hand that takes up chords or a second voice while the other is idle.
const UNSHARED: f32 = 4.0;
/// A hand that repeats what the other has just played.
const HANDED_OVER: f32 = 1.6;
/// Each key that the other hand was the last to play.
const TAKEN_KEY: f32 = 0.5;
/// A chord that is spaced as neither of the hand's last two.
const NEW_SHAPE: f32 = 0.6;
const BROKEN_SLUR: f32 = 20.0;
/// A line of the composer's that changes hands.
const BROKEN_LINE: f32 = 60.0;
/// A note on another staff than the composer gave it.
const DISOBEYED: f32 = 1e4;

/// A note that is to be placed.
#[derive(Clone, Copy)]
struct Key {
    index: u32,
    key: f32,
    end: Spot,
    length: f32,
    /// A bit for its line, or 0 if that is unknown.
    line: u64,
    staff: Option<usize>,
    slurred: bool,
}

/// What a hand last did.
#[derive(Clone, Copy, PartialEq)]
struct Hand {
    /// The lowest and highest keys of its last chord, and of the notes that last longest.
    chord: (f32, f32),
    held: (f32, f32),
    /// The key that it has lately played around.
    centre: f32,
    busy_until: Spot,
    onset: f32,
    length: f32,
    count: f32,
    slurred: bool,
    lines: u64,
    /// A bit for each key that it played later than the other hand did.
    keys: u128,
    /// The shapes of its last two chords.
    shapes: [u32; 2],
}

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
    if let Some(staff) = one_hand(indices, notes, extents, has_hands) {
        return indices.iter().for_each(|&index| staves[index as usize] = staff);
    }
    let start = |key: &Key| extents[key.index as usize].start;
    let mut keys = keys(indices, notes, extents);
    let heights = line_heights(&keys);
    let hand = |centre| Hand {
        chord: (centre, centre),
        held: (centre, centre),
        centre,
        busy_until: Spot::default(),
        onset: f32::NEG_INFINITY,
        length: 0.0,
        count: 0.0,
        slurred: false,
        lines: 0,
        keys: 0,
        shapes: [0; 2],
    };
    let mut ways = vec![Way { hands: [hand(69.0), hand(51.0)], cost: 0.0, choice: (0, 0) }];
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
        for left in if struck.len() > MAX_DIVIDED { usual..=usual } else { 0..=struck.len() } {
            let chords = [Chord::new(&struck[left..], 0), Chord::new(&struck[..left], 1)];
            let division = division_cost(struck, left);
            for (from, way) in ways.iter().enumerate() {
                let (hands, cost) = play(way.hands, &chords, now);
                let cost = way.cost + division + cost;
                keep(&mut next, Way { hands, cost, choice: (from as u8, left as u32) });
            }
        }
        let least = next[0].cost;
        next.iter_mut().for_each(|way| way.cost -= least);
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

/// The staff that holds all the notes, if they are one line, or one hand's chords, in its range.
/// A section may divide now and then.
fn one_hand(indices: &[u32], notes: &[Note], extents: &[Extent], has_hands: bool) -> Option<u8> {
    let (mut lowest, mut highest, mut bass) = (i32::MAX, i32::MIN, 0);
    let (widest, mut spare) = match has_hands {
        true => (OCTAVE as i32, 0),
        false => (MAX_SECTION_CHORD, (MAX_DIVIDED_SHARE * indices.len() as f32) as usize),
    };
    let mut last = Extent { start: Spot::default(), end: Spot::default() };
    for &index in indices {
        let (note, extent) = (&notes[index as usize], extents[index as usize]);
        let key = note.pitch().key();
        bass = if extent.start < last.end { bass } else { key };
        let overlaps = extent != last && extent.start < last.end;
        let span = (key - bass).abs();
        if span > widest || note.staff().is_some() {
            return None;
        }
        spare = spare.checked_sub(usize::from(overlaps || span > OCTAVE as i32))?;
        (lowest, highest, last) = (lowest.min(key), highest.max(key), extent);
    }
    let fits = [lowest >= OWN_KEYS[0], highest <= OWN_KEYS[1]];
    let low = lowest.saturating_add(highest) < 2 * MIDDLE_C as i32;
    let narrow = !has_hands || highest.saturating_sub(lowest) <= MAX_LINE_RANGE;
    let fitting = [low, !low].into_iter().find(|&lower| fits[usize::from(lower)]);
    fitting.or(narrow.then_some(low)).map(u8::from)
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

/// Puts `way` among the cheapest `ways`, unless one that leaves the hands as it does is cheaper.
fn keep(ways: &mut Vec<Way>, way: Way) {
    if ways.len() == WIDTH && way.cost >= ways[WIDTH - 1].cost {
        return;
    }
    let state = |way: &Way| way.hands.map(|hand| (hand.chord, hand.onset, hand.lines));
    if let Some(twin) = ways.iter().position(|other| state(other) == state(&way)) {
        if ways[twin].cost <= way.cost {
            return;
        }
        ways.remove(twin);
    }
    ways.truncate(WIDTH - 1);
    ways.insert(ways.partition_point(|other| other.cost <= way.cost), way);
}

/// The notes that one hand strikes together.
struct Chord {
    keys: (f32, f32),
    /// A bit for each key, and for each interval above the lowest.
    bits: u128,
    shape: u32,
    /// The range of those that end last, and that end.
    longest: (f32, f32),
    end: Spot,
    mean: f32,
    length: f32,
    count: f32,
    slurred: bool,
    lines: u64,
    /// What it costs whatever came before.
    cost: f32,
}

impl Chord {
    fn new(keys: &[Key], staff: usize) -> Option<Self> {
        let end = keys.iter().map(|key| key.end).max()?;
        let range = |(low, high): (f32, f32), key: &Key| (low.min(key.key), high.max(key.key));
        let none = (f32::MAX, f32::MIN);
        let count = keys.len() as f32;
        let mean = keys.iter().map(|key| key.key).sum::<f32>() / count;
        let astray = if staff == 0 { MIDDLE_C - mean } else { mean - MIDDLE_C };
        let disobeyed = keys.iter().filter(|key| key.staff.is_some_and(|own| own != staff));
        let (low, high) = keys.iter().fold(none, range);
        let past = if staff == 0 { OWN_KEYS[0] as f32 - low } else { high - OWN_KEYS[1] as f32 };
        let bits = keys.iter().fold(0_u128, |bits, key| bits | 1 << (key.key as u8 & 127));
        Some(Self {
            keys: (low, high),
            bits,
            shape: (bits >> bits.trailing_zeros()) as u32,
            longest: keys.iter().filter(|key| key.end == end).fold(none, range),
            end,
            mean,
            length: keys.iter().map(|key| key.length).fold(f32::MAX, f32::min),
            count,
            slurred: keys.iter().any(|key| key.slurred),
            lines: keys.iter().fold(0, |lines, key| lines | key.line),
            cost: ASTRAY[staff] * astray.max(0.0)
                + LEDGER[staff] * past.max(0.0)
                + UNEVEN[staff] * flag(keys.iter().any(|key| key.end != end))
                + THICK_CHORD[staff] * (count - 3.0).max(0.0)
                + DISOBEYED * disobeyed.count() as f32,
        })
    }
}

fn flag(condition: bool) -> f32 {
    f32::from(u8::from(condition))
}

/// The cost of parting `struck` after its first `left` notes.
fn division_cost(struck: &[Key], left: usize) -> f32 {
    let (Some(below), Some(above)) = (struck[..left].last(), struck.get(left)) else { return 0.0 };
    if below.line != above.line {
        return 0.0;
    }
    let gap = above.key - below.key;
    let is_bass_octave = struck.len() == 2 && gap == OCTAVE && above.key <= OWN_KEYS[1] as f32;
    let shared = NARROW_GAP * (8.0 - gap).max(0.0) + SHARED_OCTAVE * flag(is_bass_octave);
    shared * flag(below.end == above.end) + BROKEN_LINE / 2.0 * flag(below.line != 0)
}

/// The hands after they strike `chords` at a spot and a time, and the cost of that.
fn play(
    before: [Hand; 2],
    chords: &[Option<Chord>; 2],
    (now, time): (Spot, f32),
) -> ([Hand; 2], f32) {
    let (mut hands, mut cost) = (before, 0.0);
    for (staff, chord) in chords.iter().enumerate() {
        let (hand, other) = (&before[staff], &before[1 - staff]);
        let Some(chord) = chord else {
            let stops = hand.busy_until == now && hand.count > 0.0;
            cost += flag(stops) * (REST[staff] + BROKEN_SLUR * flag(hand.slurred));
            continue;
        };
        let holds = hand.busy_until > now;
        let (low, high) = chord.keys;
        let held = if holds { hand.held } else { chord.keys };
        let span = high.max(held.1) - low.min(held.0);
        // A hand that has had time to move is free of where it was.
        let haste = 1.0 / (1.0 + 2.0 * (time - hand.onset - hand.length).max(0.0));
        let leap = (high - hand.chord.0).max(hand.chord.1 - low);
        let alone = chords[1 - staff].is_none();
        let crossing = if staff == 0 { other.chord.1 - low } else { high - other.chord.0 };
        let other_is_near = alone && other.count > 0.0 && time - other.onset <= 0.5;
        let new_chords = chord.count > 1.0 && chord.count != hand.count;
        cost += chord.cost
            + STRETCH[staff] * (span - OCTAVE).clamp(0.0, 8.0)
            + OUT_OF_REACH[staff] * flag(span > TENTH)
            + haste * MOVE[staff] * (chord.mean - hand.centre).abs()
            + haste * LEAP[staff] * (leap - OCTAVE).max(0.0)
            + HOLDING[staff] * flag(holds)
            + REST[staff] * flag(hand.busy_until < now)
            + haste * NEW_LENGTH * flag(chord.length != hand.length)
            + haste * NEW_COUNT * (chord.count - hand.count).abs()
            + CROSSING * flag(other_is_near) * (crossing + 1.0).clamp(0.0, 6.0)
            + UNSHARED * flag(alone && other.busy_until <= now && (holds || new_chords))
            + HANDED_OVER * flag(other_is_near && other.chord == chord.keys)
            + TAKEN_KEY * (chord.bits & other.keys).count_ones() as f32
            + haste * NEW_SHAPE * flag(!hand.shapes.contains(&chord.shape))
            + BROKEN_LINE * (chord.lines & other.lines).count_ones() as f32;
        let longer = chord.end >= hand.busy_until;
        hands[staff] = Hand {
            chord: chord.keys,
            held: if longer { chord.longest } else { hand.held },
            centre: chord.mean + 0.5 * haste * (hand.centre - chord.mean),
            busy_until: hand.busy_until.max(chord.end),
            onset: time,
            length: chord.length,
            count: chord.count,
            slurred: chord.slurred,
            lines: hands[staff].lines | chord.lines,
            keys: hands[staff].keys | chord.bits,
            shapes: [chord.shape, hand.shapes[0]],
        };
        hands[1 - staff].lines &= !chord.lines;
        hands[1 - staff].keys &= !chord.bits;
    }
    (hands, cost)
}
