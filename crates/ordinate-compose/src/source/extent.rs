//! How many times an element plays, and how long it lasts. Either may be drawn each time it starts.

use ordinate_report::{Error, Result, quoted};
use ordinate_time::{Ratio, Value};

use super::state::SourceState;
use crate::bars::Bars;
use crate::value::{Amount, overflow, words};

/// A number of steps, passes or repeats.
#[derive(Clone, Debug)]
pub(crate) enum Count {
    /// `None` for no end.
    Fixed(Option<u64>),
    Drawn(Box<SourceState>),
}

impl Count {
    /// The count of an element that starts at `time`.
    pub(crate) fn at(&mut self, time: Ratio) -> Result<Option<u64>> {
        match self {
            Self::Fixed(count) => Ok(*count),
            Self::Drawn(source) => source.at(time, time, Self::read).map(Some),
        }
    }

    /// A drawn count, which is rounded.
    pub(crate) fn read(value: &Value) -> Result<u64> {
        words::rounded(words::number(value)?).try_into().map_err(|_| {
            Error::new(format!("a count cannot be {}", quoted(value)))
                .help("give its transform a `min` of 0 or more")
        })
    }
}

/// A `length`, which in bars depends on where it starts.
#[derive(Clone, Debug)]
pub(crate) struct Length(pub(crate) Box<SourceState>);

impl Length {
    /// The value for an element that starts at `start`.
    pub(crate) fn value(&mut self, start: Ratio) -> Result<Value> {
        self.0.at(start, start, |value| Ok(value.clone()))
    }

    /// The end of an element that starts at `start`.
    pub(crate) fn end(&mut self, bars: &Bars, start: Ratio) -> Result<Ratio> {
        self.0.at(start, start, |value| {
            Amount::length(value, bars, start, "length")?.checked_add(start).ok_or_else(overflow)
        })
    }
}
