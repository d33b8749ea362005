//! Note-ons paired with their note-offs: on each key, the first on with the first off.

use std::cmp::Reverse;

use ordinate_score::Note;

use super::losses::{Loss, Losses};
use crate::midi::protocol::KEYS;

/// Ends a queue.
const NOBODY: u32 = u32::MAX;
/// The most presses that room is made for at once.
const MAX_GROWTH: usize = 1 << 20;

/// A key, from its note-on to its note-off.
pub(super) struct Press {
    pub(super) start: u64,
    pub(super) end: u64,
    /// The place of its note-on in the file.
    pub(super) order: u32,
    /// The next press that waits for a note-off of the same key.
    next: u32,
    pub(super) key: u8,
    pub(super) velocity: u8,
    /// Makes it as large as a note, so that a vector of presses becomes notes in the same memory.
    /// Fresh memory is the greatest cost of reading a large file.
    _room: [u64; size_of::<Note>() / 8 - 4],
}

const _: () = assert!(size_of::<Press>() == size_of::<Note>());

/// The presses of one key that wait for a note-off.
#[derive(Clone, Copy)]
struct Queue {
    first: u32,
    last: u32,
    /// The tick of the key's latest note-off.
    released: u64,
}

/// The keys of one channel during one track.
pub(super) struct Keyboard {
    presses: Vec<Press>,
    queues: [Queue; KEYS],
    /// The keys with a press that waits, a bit each.
    down: u128,
}

impl Keyboard {
    /// A keyboard with room for an `expected` number of presses.
    pub(super) fn new(expected: usize) -> Self {
        let queues = [Queue { first: NOBODY, last: NOBODY, released: 0 }; KEYS];
        Self { presses: Vec::with_capacity(expected.min(MAX_GROWTH)), queues, down: 0 }
    }

    #[inline(always)]
    pub(super) fn press(&mut self, tick: u64, order: u32, key: u8, velocity: u8) {
        let (queue, index) = (&mut self.queues[usize::from(key)], self.presses.len());
        match queue.first {
            NOBODY => queue.first = index as u32,
            _ => self.presses[queue.last as usize].next = index as u32,
        }
        queue.last = index as u32;
        self.down |= 1 << key;
        if index == self.presses.capacity() {
            self.presses.reserve_exact(index.clamp(4, MAX_GROWTH));
        }
        let (start, end, next) = (tick, tick, NOBODY);
        self.presses.push(Press { start, end, order, next, key, velocity, _room: [0; _] });
    }

    #[inline]
    pub(super) fn release(&mut self, tick: u64, key: u8) {
        let queue = &mut self.queues[usize::from(key)];
        let Some(press) = self.presses.get_mut(queue.first as usize) else { return };
        (press.end, queue.released, queue.first) = (tick, tick, press.next);
        if press.next == NOBODY {
            self.down &= !(1 << key);
        }
    }

    pub(super) fn release_all(&mut self, tick: u64) {
        while self.down != 0 {
            self.release(tick, self.down.trailing_zeros() as u8);
        }
    }

    /// The presses of a track that ends at `end`, by start and key, each at least a tick long.
    pub(super) fn finish(mut self, end: u64, losses: &mut Losses) -> Vec<Press> {
        let mut unreleased = 0;
        for queue in &self.queues {
            let mut index = queue.first as usize;
            while let Some(&Press { start, next, .. }) = self.presses.get(index) {
                let struck_again = self.presses.get(next as usize).map(|press| press.start);
                let later = [Some(queue.released), struck_again].into_iter().flatten();
                let stop = later.filter(|&tick| tick > start).min().unwrap_or(end);
                self.presses[index].end = stop.max(start + 1);
                unreleased += 1;
                index = next as usize;
            }
        }
        losses.add_many(Loss::Unreleased, unreleased);
        let mut is_odd = false;
        for chord in self.presses.chunk_by_mut(|a, b| a.start == b.start) {
            chord.sort_by_key(|press| (press.key, Reverse(press.end)));
            is_odd |= chord.iter().any(|press| press.start == press.end)
                || chord.windows(2).any(|pair| pair[0].key == pair[1].key);
        }
        if is_odd {
            repair(&mut self.presses, losses);
        }
        self.presses.shrink_to_fit();
        self.presses
    }
}

/// Makes one press of those that share a key and a tick, and gives a tick to any of no length.
fn repair(presses: &mut Vec<Press>, losses: &mut Losses) {
    let count = presses.len();
    presses.dedup_by(|short, long| {
        let is_double = (short.start, short.key) == (long.start, long.key);
        if is_double && short.end > short.start {
            long.velocity = long.velocity.max(short.velocity);
        }
        is_double
    });
    losses.add_many(Loss::Doubled, count - presses.len());
    let empty = presses.iter_mut().filter(|press| press.end == press.start);
    losses.add_many(Loss::NoLength, empty.map(|press| press.end += 1).count());
}
