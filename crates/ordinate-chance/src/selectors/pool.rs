//! Counts of things in a pool, from which the nth can be found in logarithmic time.

/// A Fenwick tree over the counts.
#[derive(Clone)]
pub(super) struct Pool {
    /// Node n, counted from 1, sums the last `lowest_bit(n)` of the first n counts.
    nodes: Vec<u32>,
    total: u32,
}

fn lowest_bit(node: usize) -> usize {
    node & node.wrapping_neg()
}

impl Pool {
    pub(super) fn new(counts: &[u32]) -> Self {
        let mut pool = Self { nodes: vec![0; counts.len()], total: 0 };
        counts.iter().enumerate().for_each(|(kind, &count)| pool.add(kind, count as i32));
        pool
    }

    /// Takes the counts of `other`, which has as many kinds.
    pub(super) fn refill(&mut self, other: &Self) {
        self.nodes.copy_from_slice(&other.nodes);
        self.total = other.total;
    }

    pub(super) fn total(&self) -> u32 {
        self.total
    }

    pub(super) fn add(&mut self, kind: usize, change: i32) {
        self.total = self.total.wrapping_add_signed(change);
        let mut node = kind + 1;
        while let Some(sum) = self.nodes.get_mut(node - 1) {
            *sum = sum.wrapping_add_signed(change);
            node += lowest_bit(node);
        }
    }

    /// How many things are of the kinds before `kind`.
    pub(super) fn before(&self, kind: usize) -> u32 {
        let (mut node, mut sum) = (kind, 0);
        while node > 0 {
            sum += self.nodes[node - 1];
            node -= lowest_bit(node);
        }
        sum
    }

    pub(super) fn count(&self, kind: usize) -> u32 {
        self.before(kind + 1) - self.before(kind)
    }

    /// The kind of the thing that has `rank` others before it.
    pub(super) fn kind_at(&self, mut rank: u32) -> usize {
        let (mut kind, mut stride) = (0, self.nodes.len().next_power_of_two());
        while stride > 0 {
            let sum = self.nodes.get(kind + stride - 1).copied().unwrap_or(u32::MAX);
            let is_past = sum <= rank;
            rank -= sum * u32::from(is_past);
            kind += stride * usize::from(is_past);
            stride /= 2;
        }
        kind
    }
}
