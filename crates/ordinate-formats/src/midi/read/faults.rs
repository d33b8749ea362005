//! The errors that any stage of reading can meet.

use ordinate_report::Error;

/// An error at the byte `offset` of the file.
pub(super) fn damaged(offset: usize, cause: impl std::fmt::Display) -> Error {
    Error::new(format!("byte {offset}: {cause}")).help("the file is damaged; export it again")
}

/// The error of a file with more than `most` of some `things`.
pub(super) fn too_many(most: usize, things: &str) -> Error {
    Error::limit(format!("the file has more than the {most} {things} that can be read"))
        .help("divide it into several files")
}
