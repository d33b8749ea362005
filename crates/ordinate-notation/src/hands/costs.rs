//! What it costs two hands to play what they are given.

use crate::timing::Spot;

pub(super) const MIDDLE_C: f32 = 60.0;
/// The lowest key that reads well on the upper staff, and the highest on the lower.
pub(super) const OWN_KEYS: [i32; 2] = [55, 65];
/// The semitones that a hand spans with ease, and at most.
pub(super) const OCTAVE: f32 = 12.0;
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
pub(super) struct Key {
    pub(super) index: u32,
    pub(super) key: f32,
    pub(super) end: Spot,
    pub(super) length: f32,
    /// A bit for its line, or 0 if that is unknown.
    pub(super) line: u64,
    pub(super) staff: Option<usize>,
    pub(super) slurred: bool,
}

/// What a hand last did.
#[derive(Clone, Copy)]
pub(super) struct Hand {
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

impl Hand {
    /// One that has yet to play, and waits over the key `centre`.
    pub(super) fn at(centre: f32) -> Self {
        Self {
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
        }
    }

    /// What tells two ways apart.
    pub(super) fn state(&self) -> ((f32, f32), f32, u64) {
        (self.chord, self.onset, self.lines)
    }

    /// From 1 down to 0: a hand that has had time to move is free of where it was.
    fn haste(&self, time: f32) -> f32 {
        1.0 / (1.0 + 2.0 * (time - self.onset - self.length).max(0.0))
    }
}

/// The notes that one hand strikes together.
pub(super) struct Chord {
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
    pub(super) cost: f32,
}

impl Chord {
    pub(super) fn new(keys: &[Key], staff: usize) -> Option<Self> {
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
                + span_cost(high - low, staff)
                + LEDGER[staff] * past.max(0.0)
                + UNEVEN[staff] * flag(keys.iter().any(|key| key.end != end))
                + THICK_CHORD[staff] * (count - 3.0).max(0.0)
                + DISOBEYED * disobeyed.count() as f32,
        })
    }
}

fn span_cost(span: f32, staff: usize) -> f32 {
    STRETCH[staff] * (span - OCTAVE).clamp(0.0, 8.0) + OUT_OF_REACH[staff] * flag(span > TENTH)
}

fn flag(condition: bool) -> f32 {
    f32::from(u8::from(condition))
}

/// The cost of parting `struck` after its first `left` notes.
pub(super) fn division_cost(struck: &[Key], left: usize) -> f32 {
    let (Some(below), Some(above)) = (struck[..left].last(), struck.get(left)) else { return 0.0 };
    if below.line != above.line {
        return 0.0;
    }
    let gap = above.key - below.key;
    let is_bass_octave = struck.len() == 2 && gap == OCTAVE && above.key <= OWN_KEYS[1] as f32;
    let shared = NARROW_GAP * (8.0 - gap).max(0.0) + SHARED_OCTAVE * flag(is_bass_octave);
    shared * flag(below.end == above.end) + BROKEN_LINE / 2.0 * flag(below.line != 0)
}

/// What it costs `hands` to strike `chords` at a spot and a time, beyond the chords' own costs.
pub(super) fn playing_cost(
    hands: &[Hand; 2],
    chords: &[Option<Chord>; 2],
    (now, time): (Spot, f32),
) -> f32 {
    let mut cost = 0.0;
    for (staff, chord) in chords.iter().enumerate() {
        let (hand, other) = (&hands[staff], &hands[1 - staff]);
        let Some(chord) = chord else {
            let stops = hand.busy_until == now && hand.count > 0.0;
            cost += flag(stops) * (REST[staff] + BROKEN_SLUR * flag(hand.slurred));
            continue;
        };
        let holds = hand.busy_until > now;
        let (low, high) = chord.keys;
        if holds {
            let span = high.max(hand.held.1) - low.min(hand.held.0);
            cost += HOLDING[staff] + span_cost(span, staff) - span_cost(high - low, staff);
        }
        let haste = hand.haste(time);
        let leap = (high - hand.chord.0).max(hand.chord.1 - low);
        let alone = chords[1 - staff].is_none();
        let crossing = if staff == 0 { other.chord.1 - low } else { high - other.chord.0 };
        let other_is_near = alone && other.count > 0.0 && time - other.onset <= 0.5;
        let new_chords = chord.count > 1.0 && chord.count != hand.count;
        cost += haste * MOVE[staff] * (chord.mean - hand.centre).abs()
            + haste * LEAP[staff] * (leap - OCTAVE).max(0.0)
            + REST[staff] * flag(hand.busy_until < now)
            + haste * NEW_LENGTH * flag(chord.length != hand.length)
            + haste * NEW_COUNT * (chord.count - hand.count).abs()
            + CROSSING * flag(other_is_near) * (crossing + 1.0).clamp(0.0, 6.0)
            + UNSHARED * flag(alone && other.busy_until <= now && (holds || new_chords))
            + HANDED_OVER * flag(other_is_near && other.chord == chord.keys)
            + TAKEN_KEY * (chord.bits & other.keys).count_ones() as f32
            + haste * NEW_SHAPE * flag(!hand.shapes.contains(&chord.shape))
            + BROKEN_LINE * (chord.lines & other.lines).count_ones() as f32;
    }
    cost
}

/// The `hands` after they strike `chords` at `time`.
pub(super) fn after(mut hands: [Hand; 2], chords: &[Option<Chord>; 2], time: f32) -> [Hand; 2] {
    for (staff, chord) in chords.iter().enumerate() {
        let (hand, Some(chord)) = (&hands[staff], chord) else { continue };
        let longer = chord.end >= hand.busy_until;
        hands[staff] = Hand {
            chord: chord.keys,
            held: if longer { chord.longest } else { hand.held },
            centre: chord.mean + 0.5 * hand.haste(time) * (hand.centre - chord.mean),
            busy_until: hand.busy_until.max(chord.end),
            onset: time,
            length: chord.length,
            count: chord.count,
            slurred: chord.slurred,
            lines: hand.lines | chord.lines,
            keys: hand.keys | chord.bits,
            shapes: [chord.shape, hand.shapes[0]],
        };
        hands[1 - staff].lines &= !chord.lines;
        hands[1 - staff].keys &= !chord.bits;
    }
    hands
}
