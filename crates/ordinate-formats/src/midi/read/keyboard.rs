//! Note-ons paired with their note-offs: on each key, the first on with the first off.

use std::cmp::Reverse;

use super::losses::{Loss, Losses};
use crate::midi::protocol::{CHANNELS, KEYS, Lane};

/// Ends a queue.
const NOBODY: u32 = u32::MAX;

/// A key, from its note-on to its note-off.
pub(super) struct Press {
    pub(super) start: u64,
    pub(super) end: u64,
    /// The place of its note-on among the events of the file.
    pub(super) order: u32,
    /// The next press that waits for a note-off of the same key.
    next: u32,
    pub(super) lane: Lane,
    pub(super) key: u8,
    pub(super) velocity: u8,
}

/// The presses of one key that wait for a note-off.
#[derive(Clone, Copy)]
struct Queue {
    first: u32,
    last: u32,
    /// The tick of the key's latest note-off.
    released: u64,
    /// The tick of its latest note-on.
    struck: u64,
}

/// The keys of the 16 channels during one track.
pub(super) struct Keyboard {
    presses: Vec<Press>,
    /// For each channel that has been played on.
    channels: [Option<Box<[Queue; KEYS]>>; CHANNELS],
    /// For each channel, the keys with a press that waits, a bit each.
    down: [u128; CHANNELS],
    /// Whether some key was struck twice on one tick.
    has_doubles: bool,
}

impl Keyboard {
    pub(super) fn new() -> Self {
        Self {
            presses: Vec::new(),
            channels: Default::default(),
            down: [0; CHANNELS],
            has_doubles: false,
        }
    }

    #[inline]
    pub(super) fn press(&mut self, tick: u64, order: u32, lane: Lane, key: u8, velocity: u8) {
        let (channel, index) = (usize::from(lane.channel()), self.presses.len() as u32);
        let empty = Queue { first: NOBODY, last: NOBODY, released: 0, struck: u64::MAX };
        let queues = self.channels[channel].get_or_insert_with(|| Box::new([empty; KEYS]));
        let queue = &mut queues[usize::from(key)];
        match queue.first {
            NOBODY => queue.first = index,
            _ => self.presses[queue.last as usize].next = index,
        }
        self.has_doubles |= queue.struck == tick;
        (queue.last, queue.struck) = (index, tick);
        self.down[channel] |= 1 << key;
        self.presses.push(Press {
            start: tick,
            end: tick,
            order,
            next: NOBODY,
            lane,
            key,
            velocity,
        });
    }

    #[inline]
    pub(super) fn release(&mut self, tick: u64, channel: u8, key: u8) {
        let Some(queues) = &mut self.channels[usize::from(channel)] else { return };
        let queue = &mut queues[usize::from(key)];
        let Some(press) = self.presses.get_mut(queue.first as usize) else { return };
        (press.end, queue.released, queue.first) = (tick, tick, press.next);
        if press.next == NOBODY {
            self.down[usize::from(channel)] &= !(1 << key);
        }
    }

    /// Moves all that has been played so far to `port`.
    pub(super) fn move_to(&mut self, port: u8) {
        self.presses.iter_mut().for_each(|it| it.lane = Lane::new(port, it.lane.channel()));
    }

    pub(super) fn release_all(&mut self, tick: u64, channel: u8) {
        while let down @ 1.. = self.down[usize::from(channel)] {
            self.release(tick, channel, down.trailing_zeros() as u8);
        }
    }

    /// The presses of a track that ends at `end`, in order, each at least a tick long.
    pub(super) fn finish(mut self, end: u64, losses: &mut Losses) -> Vec<Press> {
        let mut unreleased = 0;
        for queue in self.channels.iter().flatten().flat_map(|queues| queues.iter()) {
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
        if self.has_doubles {
            losses.add_many(Loss::Doubled, merge_doubles(&mut self.presses));
        }
        let empty = self.presses.iter_mut().filter(|press| press.end == press.start);
        losses.add_many(
            Loss::NoLength,
            empty.fold(0, |count, press| {
                press.end += 1;
                count + 1
            }),
        );
        self.presses
    }
}

/// Makes one of the presses that share a key and a tick, and counts those that go.
/// It is the longest and the loudest, but one of no length adds nothing to it.
fn merge_doubles(presses: &mut Vec<Press>) -> usize {
    let count = presses.len();
    presses.sort_by_key(|press| (press.start, press.lane, press.key, Reverse(press.end)));
    presses.dedup_by(|short, long| {
        let is_double = (short.start, short.lane, short.key) == (long.start, long.lane, long.key);
        if is_double && short.end > short.start {
            long.velocity = long.velocity.max(short.velocity);
        }
        is_double
    });
    count - presses.len()
}
