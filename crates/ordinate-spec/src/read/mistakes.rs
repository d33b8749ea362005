//! The reader's own errors, merged with the builders' so that each mistake is told once.

use ordinate_report::{Error, Limit, Place, Problem, Result, quoted};

use super::Maybe;
use crate::limits::MOST_MISTAKES;
use crate::xml::Node;

pub(super) struct Mistakes {
    errors: Vec<Error>,
    /// Start tags that went to a builder incomplete, so that its complaints there are echoes.
    incomplete: Vec<Place>,
    /// The names, as messages quote them, of definitions that were not read.
    lost_names: Vec<String>,
}

impl Mistakes {
    pub(super) fn new(errors: Vec<Error>) -> Self {
        Self { errors, incomplete: Vec::new(), lost_names: Vec::new() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.errors.is_empty()
    }

    /// Whether there are so many that no more are wanted.
    pub(super) fn is_full(&self) -> bool {
        self.errors.len() >= MOST_MISTAKES
    }

    /// Notes a mistake that leaves `node` without something that was meant for it.
    pub(super) fn note(&mut self, node: Node<'_>, error: Error) {
        if !self.is_full() {
            self.errors.push(error.at(&node.place()));
            self.incomplete.push(node.place());
        }
    }

    /// Notes that `node` lacks something, unless an earlier mistake in it may be the cause.
    pub(super) fn note_lack(&mut self, node: Node<'_>, error: Error) {
        if !self.incomplete.contains(&node.place()) {
            self.note(node, error);
        }
    }

    /// Notes that `node` and all that it holds are not read.
    pub(super) fn skip(&mut self, node: Node<'_>) {
        let room = MOST_MISTAKES.saturating_sub(self.lost_names.len());
        for name in node.subtree().filter_map(|node| node.get("name")).take(room) {
            self.lost_names.extend([quoted(&name), quoted(format_args!("@{name}"))]);
        }
    }

    /// `Ok` if there were none; else all of them, with the others that `check` finds.
    pub(super) fn finish(self, check: impl FnOnce() -> Result<()>) -> Result<()> {
        if self.errors.is_empty() {
            return Ok(());
        }
        // A piece that was read only in part would be blamed for what it lacks.
        let checked = if self.is_full() { None } else { check().err() };
        let problems = checked.iter().flat_map(Error::problems).take(MOST_MISTAKES);
        // The caller has yet to say how many notes it allows.
        let is_told =
            |found: &&Problem| !self.is_echo(found) && found.limit() != Some(Limit::Notes);
        let others: Vec<Error> = problems.filter(is_told).map(alone).collect();
        Error::gather(self.errors.into_iter().chain(others))
    }

    fn is_echo(&self, problem: &Problem) -> bool {
        problem.place().is_some_and(|place| self.incomplete.contains(place))
            || self.lost_names.iter().any(|name| problem.message().contains(name))
    }
}

fn alone(problem: &Problem) -> Error {
    Error::new(problem.message())
        .with_kind(problem.kind())
        .maybe(problem.help(), Error::help)
        .maybe(problem.place(), Error::at)
        .maybe(problem.voice(), Error::in_voice)
        .maybe(problem.bar(), Error::in_bar)
}
