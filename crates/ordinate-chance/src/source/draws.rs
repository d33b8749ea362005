//! Drawing from a source in a script's own loop.

use ordinate_report::{Error, Result};
use ordinate_time::{Ratio, Value, r};

use super::{Host, Path, Running, Setup, Source, Step};

/// The endless values of one source under one seed. A clone goes on alike.
///
/// Value k is drawn at time k × [`step`](Draws::step).
#[derive(Clone, Debug)]
pub struct Draws {
    first: Running,
    running: Running,
    step: Ratio,
    count: u64,
}

impl Draws {
    /// Starts `source` within `host`.
    #[doc(hidden)]
    pub fn start(source: &Source, seed: u64, host: &mut dyn Host) -> Result<Self> {
        let running = Setup::start(source, host, Path::new(seed), None)?.running;
        Ok(Self { first: running.clone(), running, step: r(1, 4), count: 0 })
    }

    /// Sets the time from one value to the next: a quarter note unless given.
    #[must_use]
    pub fn step(mut self, step: Ratio) -> Self {
        self.step = step;
        self
    }

    /// The next value.
    ///
    /// # Errors
    /// A moving parameter has left its domain.
    pub fn value(&mut self) -> Result<Value> {
        let time = self.next_time()?;
        self.value_at(time)
    }

    /// The next value, drawn at a time of the caller's choosing.
    ///
    /// # Errors
    /// A moving parameter has left its domain.
    pub fn value_at(&mut self, time: Ratio) -> Result<Value> {
        let step = self.advance(time);
        self.running.draw(&step)
    }

    /// The next value as a number.
    ///
    /// # Errors
    /// A moving parameter has left its domain, or the value is a group or a plain word.
    pub fn number(&mut self) -> Result<f64> {
        let step = self.advance(self.next_time()?);
        self.running.number(&step)
    }

    /// Goes back to before the first value.
    pub fn reset(&mut self) {
        self.running = self.first.clone();
        self.count = 0;
    }

    fn next_time(&self) -> Result<Ratio> {
        let count = i64::try_from(self.count).ok().map(Ratio::integer);
        count.and_then(|count| self.step.checked_mul(count)).ok_or_else(|| {
            Error::new(format!("value {} is too late to time exactly", self.count))
                .help("use a simpler step")
        })
    }

    fn advance(&mut self, time: Ratio) -> Step {
        let length = Some(self.step);
        self.count += 1;
        Step { duration: length, sustain: length, ..Step::new(self.count - 1, time) }
    }
}

impl Iterator for Draws {
    type Item = Result<Value>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.value())
    }
}
