//! A started source that names its place in its errors.

use ordinate_chance::{Draw, Read, Reads, Running, Step};
use ordinate_report::{Error, Place, Result};
use ordinate_time::{Ratio, Value};

use crate::time::ContourReader;
use crate::value::{Velocity, words};

/// One use of a source, and how far it has drawn.
#[derive(Clone, Debug)]
pub(crate) struct SourceState {
    pub(crate) running: Running,
    pub(crate) place: Place,
    pub(crate) reads: Reads,
    /// Every contour that it is made of, and where each was written.
    pub(crate) contours: Vec<(ContourReader, Place)>,
    pub(crate) kind: SourceKind,
    /// Whether it lists a dynamic such as `mf`.
    pub(crate) lists_dynamics: bool,
    /// The bytes that a clone of it copies, beyond the few that any source has.
    pub(crate) state_bytes: usize,
    /// How many [steps](Self::step) it has been drawn from at, where it is no parameter of a generator.
    pub(crate) draws: u64,
}

/// What a source is, once its `@name`s are followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SourceKind {
    Constant,
    Contour,
    Other,
}

impl SourceState {
    /// The step of its next draw, at `time` in an element that began at `start`.
    pub(crate) fn step(&mut self, start: Ratio, time: Ratio) -> Step {
        self.draws += 1;
        Step { start, ..Step::new(self.draws - 1, time) }
    }

    /// What `read` makes of the value of its next [`step`](Self::step).
    pub(crate) fn at<T>(
        &mut self,
        start: Ratio,
        time: Ratio,
        read: impl FnOnce(&Value) -> Result<T>,
    ) -> Result<T> {
        let step = self.step(start, time);
        self.next(&step, read)
    }

    /// What `read` makes of the next value.
    #[inline]
    pub(crate) fn next<T>(
        &mut self,
        step: &Step,
        read: impl FnOnce(&Value) -> Result<T>,
    ) -> Result<T> {
        match &self.running.draw(step) {
            Ok(value) => read(value).map_err(|error| self.blame(error)),
            Err(error) => Err(self.blame(error.clone())),
        }
    }

    /// The place of the next value among those that it lists.
    #[inline(always)]
    pub(crate) fn pick(&mut self, step: &Step) -> Result<usize> {
        self.running.pick(step).map_err(|error| self.blame(error))
    }

    /// The next value as a number.
    #[inline(always)]
    pub(crate) fn number(&mut self, step: &Step) -> Result<f64> {
        match (self.kind, &mut self.contours[..]) {
            (SourceKind::Contour, [(reader, _)]) => {
                reader.number(step).map_err(|error| error.at(&self.place))
            }
            _ => self.next(step, words::number),
        }
    }

    /// The next value as a velocity.
    #[inline(always)]
    pub(crate) fn velocity(&mut self, step: &Step) -> Result<Velocity> {
        match self.lists_dynamics {
            true => self.next(step, Velocity::of),
            false => self.number(step).map(|number| Velocity { number, is_typed: false }),
        }
    }

    /// Whether it is a constant that has been asked this before, and so need not be read again.
    #[inline]
    pub(crate) fn is_known(&mut self) -> bool {
        self.kind == SourceKind::Constant && std::mem::replace(&mut self.draws, 1) == 1
    }

    /// Its contour, if it is one and nothing more.
    pub(crate) fn contour(&self) -> Option<&ContourReader> {
        self.contours.first().filter(|_| self.kind == SourceKind::Contour).map(|(reader, _)| reader)
    }

    /// Whether it reads another parameter of its step by its `@name`.
    pub(crate) fn reads_a_parameter(&self) -> bool {
        Read::PARAMETERS.into_iter().any(|read| self.reads.has(read))
    }

    /// Whether it reads `@pitch` or `@degree`.
    pub(crate) fn reads_the_pitch(&self) -> bool {
        self.reads.has(Read::Pitch) || self.reads.has(Read::Degree)
    }

    #[cold]
    pub(crate) fn blame(&self, error: Error) -> Error {
        error.at(&self.place)
    }
}
