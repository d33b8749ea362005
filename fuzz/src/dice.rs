//! The fuzzer's bytes as a row of choices.

/// Each choice takes one byte. When they run out, every choice is the first.
pub(crate) struct Dice<'a>(pub(crate) &'a [u8]);

impl Dice<'_> {
    /// A number below `count`, which is at most 256.
    pub(crate) fn below(&mut self, count: usize) -> usize {
        self.0.split_off_first().map_or(0, |&byte| usize::from(byte) % count)
    }

    /// True one time in `count`, and never once the bytes have run out.
    pub(crate) fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    pub(crate) fn pick<'t, T>(&mut self, options: &'t [T]) -> &'t T {
        &options[self.below(options.len())]
    }

    /// One of `options`, which are written apart by `|`.
    pub(crate) fn word<'t>(&mut self, options: &'t str) -> &'t str {
        let index = self.below(options.split('|').count());
        options.split('|').nth(index).unwrap_or_default()
    }
}
