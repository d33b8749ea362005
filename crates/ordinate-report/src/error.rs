//! The one error type.

use std::collections::BTreeSet;
use std::{fmt, io};

use crate::problem::{Problem, context_methods};
use crate::{ErrorKind, Limit};

/// The most problems that an error prints; it counts the others.
const MOST_PRINTED: usize = 50;

/// A value, or the [`Error`] that kept it from being made.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// One or more problems, each with its place and its fix where those are known.
///
/// `Debug` prints as `Display` does, so an error that leaves `main` reads well.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Inner>);

/// Boxed, so that a `Result` in an inner loop is no wider than its value.
#[derive(Clone, PartialEq, Eq)]
enum Inner {
    Problems(Vec<Problem>, Option<io::ErrorKind>),
    /// A failure that follows from one which has been reported, and so has nothing to add.
    AlreadyReported,
}

impl Error {
    /// An error that says `message`.
    #[cold]
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Inner::Problems(vec![Problem::new(message.into())], None)))
    }

    /// An error with no problem of its own, for a failure whose cause has been reported.
    #[doc(hidden)]
    #[cold]
    pub fn already_reported() -> Self {
        Self(Box::new(Inner::AlreadyReported))
    }

    /// Whether it only follows from a failure that has been reported.
    #[doc(hidden)]
    pub fn is_already_reported(&self) -> bool {
        *self.0 == Inner::AlreadyReported
    }

    /// Marks it as passing `limit`. Every voice that comes after may meet the same limit, and only
    /// the first says so.
    pub(crate) fn past_limit(mut self, limit: Limit) -> Self {
        self.problems_mut().iter_mut().for_each(|problem| problem.limit = Some(limit));
        self.with_kind(ErrorKind::Limit)
    }

    /// The same error, with `help` in place of any that it has.
    #[doc(hidden)]
    #[must_use]
    pub fn instead(mut self, help: &str) -> Self {
        self.problems_mut().iter_mut().for_each(|problem| problem.help = Some(help.into()));
        self
    }

    /// The same error, with each of its problems of this kind.
    #[must_use]
    pub fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.problems_mut().iter_mut().for_each(|problem| problem.kind = kind);
        self
    }

    /// An error of the kind [`ErrorKind::Limit`].
    #[doc(hidden)]
    #[cold]
    pub fn limit(message: impl Into<String>) -> Self {
        Self::new(message).with_kind(ErrorKind::Limit)
    }

    /// The kind of its first problem.
    pub fn kind(&self) -> ErrorKind {
        self.problems().first().map(Problem::kind).unwrap_or_default()
    }

    /// All of `errors` as one, in the order of their places, each place and message once.
    /// It is `Ok` if there are none.
    #[doc(hidden)]
    pub fn gather(errors: impl IntoIterator<Item = Self>) -> Result<()> {
        let mut errors = errors.into_iter().peekable();
        let Some(io_kind) = errors.peek().map(Self::io_kind) else { return Ok(()) };
        let mut problems: Vec<Problem> = errors.flat_map(|it| it.problems().to_vec()).collect();
        if problems.is_empty() {
            return Err(Self::already_reported());
        }
        let mut passed = BTreeSet::new();
        problems.retain(|problem| problem.limit.is_none_or(|limit| passed.insert(limit)));
        problems.sort_by(|a, b| {
            let order = |problem| Problem::place(problem).map(crate::Place::order);
            order(a).cmp(&order(b)).then_with(|| a.message.cmp(&b.message))
        });
        problems.dedup_by(|a, b| a == b || a.place.is_some() && same_mistake(a, b));
        Err(Self(Box::new(Inner::Problems(problems, io_kind))))
    }

    /// Each thing that is wrong.
    pub fn problems(&self) -> &[Problem] {
        match &*self.0 {
            Inner::Problems(problems, _) => problems,
            Inner::AlreadyReported => &[],
        }
    }

    /// The kind of the failed read or write that caused it, if one did.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        match *self.0 {
            Inner::Problems(_, io_kind) => io_kind,
            Inner::AlreadyReported => None,
        }
    }

    fn problems_mut(&mut self) -> &mut [Problem] {
        match &mut *self.0 {
            Inner::Problems(problems, _) => problems,
            Inner::AlreadyReported => &mut [],
        }
    }

    context_methods!();
}

fn same_mistake(a: &Problem, b: &Problem) -> bool {
    a.message == b.message
        && a.place.as_ref().map(|p| p.order()) == b.place.as_ref().map(|p| p.order())
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_already_reported() {
            return f.write_str(
                "error: something is wrong, and by a fault of its own Ordinate cannot say what",
            );
        }
        for (index, problem) in self.problems().iter().take(MOST_PRINTED).enumerate() {
            if index > 0 {
                f.write_str("\n\n")?;
            }
            problem.print("error", f)?;
        }
        match self.problems().len().saturating_sub(MOST_PRINTED) {
            0 => Ok(()),
            more => write!(f, "\n\n… and {more} more errors"),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        let problems = vec![Problem::new(cause.to_string())];
        Self(Box::new(Inner::Problems(problems, Some(cause.kind())))).with_kind(ErrorKind::Io)
    }
}

impl From<std::convert::Infallible> for Error {
    fn from(never: std::convert::Infallible) -> Self {
        match never {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Document, Place};

    #[test]
    fn a_problem_prints_its_place_line_and_fix() {
        let place = Place::new(&Document::new("a.xml", "<score>\n  <voise/>"), 11..16);
        let error = Error::new("unknown").help("write `voice`").at(&place).in_voice("A").in_bar(3);
        let expected = "a.xml:2:4: error: voice `A`, bar 3: unknown\n 2 |   <voise/>\n   |    ^^^^^\n  help: write `voice`";
        assert_eq!(error.to_string(), expected);
    }

    #[test]
    fn gathered_errors_are_ordered_said_once_and_printed_briefly() {
        let document = Document::new("a.xml", "x".repeat(200));
        let at = |offset| Error::new("bad").at(&Place::new(&document, offset..offset));
        let error = Error::gather((0..200).rev().chain(0..200).map(at)).unwrap_err();
        assert_eq!(error.problems().len(), 200);
        assert!(error.to_string().starts_with("a.xml:1:1:"));
        assert!(error.to_string().ends_with("and 150 more errors"));
        assert_eq!(Error::gather([]), Ok(()));
    }
}
