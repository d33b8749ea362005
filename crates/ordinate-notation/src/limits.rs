//! How much notation holds.

/// The most bars in a piece.
pub(crate) const MAX_BARS: i64 = 100_000;
/// The most bars in all parts together.
pub(crate) const MAX_PART_BARS: usize = 5_000_000;
/// The most chord symbols above all parts together.
pub(crate) const MAX_SYMBOLS: usize = 5_000_000;
/// The most noteheads in a file, which long ties and tied chords multiply.
pub(crate) const MAX_NOTEHEADS: usize = 5_000_000;
/// The longest bar, in whole notes.
pub(crate) const MAX_BAR_LENGTH: i64 = 64;
/// The largest product of nested tuplets, whatever the caller allows.
pub(crate) const MAX_TUPLET: u32 = 127;
/// The greatest common multiple of the tuplets in one bar of one part; past it, the bar is
/// quantised. All the tuplets up to 15 together need 45,045.
pub(crate) const MAX_TUPLET_MULTIPLE: i64 = 1 << 16;
/// The most notes of one pitch that may sound at once in a part.
pub(crate) const MAX_UNISONS: usize = 2048;
