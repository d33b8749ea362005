//! The kinds of problem that a script can tell apart.

/// What kind of thing went wrong. Later releases may add kinds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A mistake in a spec, a script or a value, or a file that is damaged.
    #[default]
    Invalid,
    /// A file could not be read or written.
    Io,
    /// Something is larger than one of Ordinate's limits.
    Limit,
    /// No notes were found that obey the rules. Another seed may find some.
    Unsatisfied,
    /// The piece has no end, so it can be streamed but not rendered.
    Endless,
}

/// Something that a piece may take only so much of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Limit {
    /// The notes and rests that voices make.
    Notes,
    /// The notes and rests that phrases keep.
    KeptNotes,
    /// The plays that phrases keep.
    KeptPlays,
    /// The segments and meters that voices copy to their own clocks and parts.
    Segments,
    /// The uses of named contours and sources, each of which takes memory.
    Names,
    /// The memory of sources, their lists and tables, and scales.
    Bytes,
    /// Work that makes no note, in steps of about ten nanoseconds.
    Work,
}
