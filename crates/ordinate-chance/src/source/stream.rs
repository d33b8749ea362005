//! Random numbers, and the names that they follow from. A change here changes every piece.

use std::convert::Infallible;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng, TryRng};

use crate::math::unit_from_bits;

/// 2^64 divided by the golden ratio, the step of SplitMix64.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// The output function of SplitMix64: a bijection that spreads each bit over all.
const fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// A seed, and a hash of the names that lead from it to one place in a piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Path {
    seed: u64,
    hash: u64,
}

impl Path {
    /// The root of all the random streams of `seed`.
    pub const fn new(seed: u64) -> Self {
        Self { seed, hash: mix(seed.wrapping_add(GOLDEN)) }
    }

    const fn absorb(self, word: u64) -> Self {
        Self { seed: self.seed, hash: mix(self.hash.wrapping_add(GOLDEN) ^ word) }
    }

    /// The place called `name` within this one.
    #[must_use]
    pub fn name(self, name: &str) -> Self {
        let marked = self.absorb(2 * name.len() as u64);
        name.bytes().fold(marked, |path, byte| path.absorb(byte.into()))
    }

    /// The `index`th place within this one.
    #[must_use]
    pub const fn index(self, index: u64) -> Self {
        self.absorb(1).absorb(index)
    }

    /// The place of the shared random stream `name`, which follows from the seed alone.
    #[must_use]
    pub fn shared(self, name: &str) -> Self {
        Self::new(self.seed).name("stream").name(name)
    }

    /// The random numbers of this place.
    pub fn stream(self) -> Stream {
        let mut seed = [0; 32];
        for (index, bytes) in (1..).zip(seed.chunks_exact_mut(8)) {
            let word = mix(self.hash.wrapping_add(GOLDEN.wrapping_mul(index)));
            bytes.copy_from_slice(&word.to_le_bytes());
        }
        Stream(Xoshiro256PlusPlus::from_seed(seed))
    }
}

/// A hash of `words`, in their order.
pub(crate) fn hash(words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(Path::new(0), Path::absorb).hash
}

/// Random numbers that are the same on every platform and in every release.
///
/// It is also a generator for the `rand` crate, whose own methods make no such promise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stream(Xoshiro256PlusPlus);

impl Stream {
    /// The stream of `seed`, for a script's own loop.
    pub fn new(seed: u64) -> Self {
        Path::new(seed).stream()
    }

    /// 64 random bits.
    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A uniform number from 0 up to, not including, 1.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        unit_from_bits(self.bits())
    }

    /// A whole number from 0 up to, not including, `count`; 0 if `count` is 0.
    ///
    /// It takes one draw, so its bias is at most `count` in 2^64.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        ((u128::from(self.bits()) * count as u128) >> 64) as usize
    }

    /// Puts `items` in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}

impl TryRng for Stream {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.bits() >> 32) as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.bits())
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        for word in bytes.chunks_mut(8) {
            word.copy_from_slice(&self.bits().to_le_bytes()[..word.len()]);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mixer_is_splitmix64() {
        // The first output of Vigna's reference code for the seed 1234567.
        assert_eq!(Path::new(1_234_567).hash, 6_457_827_717_110_365_317);
    }

    #[test]
    fn names_do_not_run_together() {
        let root = Path::new(1);
        assert_ne!(root.name("ab").name("c"), root.name("a").name("bc"));
        assert_ne!(root.name("").index(0), root.index(0).name(""));
        assert_eq!(root.name("a").shared("x"), root.name("b").shared("x"));
        assert_ne!(root.shared("x"), Path::new(2).shared("x"));
    }
}
