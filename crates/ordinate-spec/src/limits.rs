//! How large a spec may be. Each limit bounds the memory or the time that reading takes.

pub use ordinate_formats::files::MAX_FILE_BYTES as LARGEST_FILE;

/// The most elements in a spec.
pub(crate) const MOST_ELEMENTS: usize = 2_500_000;
/// The most of them that can hold others, as voices and generators do; these take far more memory.
pub(crate) const MOST_HOLDERS: usize = 500_000;
/// The most attributes in a spec.
pub(crate) const MOST_ATTRIBUTES: usize = 10_000_000;
/// How deep elements may lie within one another, the root being at depth 1.
pub(crate) const DEEPEST_ELEMENT: usize = 100;
/// The most attributes on one element.
pub(crate) const MOST_IN_A_TAG: usize = 64;
/// The most items in all the lists of a spec together.
pub(crate) const MOST_LISTED: usize = 2_500_000;
/// The number of mistakes after which the rest of a spec is not read.
pub(crate) const MOST_MISTAKES: usize = 1000;
/// The most notes in all the MIDI files that a spec names, after which no further one is read.
pub(crate) const MAX_IMPORTED_NOTES: usize = 10_000_000;
/// The notes of its phrases that are made to find the other mistakes of a spec that has some.
pub(crate) const TRIED_NOTES: u64 = 10_000;
