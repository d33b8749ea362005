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
