//! Which inputs get the slow checks.

use std::hash::{DefaultHasher, Hasher};
use std::sync::LazyLock;

/// Chance that follows from an input's hash, so that a finding repeats and the fuzzer cannot favour slow checks.
pub struct Share(u64);

impl Share {
    /// The chance of `input`.
    pub fn of(input: &[u8]) -> Self {
        let mut hasher = DefaultHasher::new();
        hasher.write(input);
        Self(hasher.finish())
    }

    /// True for one input in `count`, and for all if `ALL_CHECKS` is set.
    pub fn one_in(&mut self, count: usize) -> bool {
        static IS_ALL: LazyLock<bool> = LazyLock::new(|| std::env::var_os("ALL_CHECKS").is_some());
        self.below(count) == 0 || *IS_ALL
    }

    /// A number below `count`.
    pub(crate) fn below(&mut self, count: usize) -> usize {
        *self = Self::of(&self.0.to_le_bytes());
        (self.0 % count as u64) as usize
    }
}
