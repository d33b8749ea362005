//! The queue of coming note-offs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Numbers, the least first. That one is kept apart, so a line of single notes never touches the heap.
pub(super) struct Queue {
    /// `u64::MAX` if there is none.
    first: u64,
    others: BinaryHeap<Reverse<u64>>,
}

impl Queue {
    pub(super) fn new() -> Self {
        Self { first: u64::MAX, others: BinaryHeap::new() }
    }

    #[inline(always)]
    pub(super) fn first(&self) -> Option<u64> {
        Some(self.first).filter(|&first| first != u64::MAX)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, number: u64) {
        if self.first == u64::MAX { self.first = number } else { self.push_another(number) }
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) {
        self.first = if self.others.is_empty() { u64::MAX } else { self.pop_another() };
    }

    #[inline(never)]
    fn push_another(&mut self, number: u64) {
        self.others.push(Reverse(self.first.max(number)));
        self.first = self.first.min(number);
    }

    #[inline(never)]
    fn pop_another(&mut self) -> u64 {
        self.others.pop().map_or(u64::MAX, |Reverse(number)| number)
    }
}
