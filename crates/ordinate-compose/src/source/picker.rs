//! Sources whose values are no numbers: chords, meters, phrases and sections.

use std::collections::HashMap;
use std::sync::Arc;

use ordinate_report::Result;
use ordinate_time::{Ratio, Value};

use super::state::SourceState;

/// The tag of a value that stands for a listed thing.
const LISTED: u64 = 16 << 40;

/// The value that stands for listed thing `index`. It equals no other, so `ii` is not `II`, nor `6/8` `3/4`.
pub(crate) fn listed_name(text: &str, index: usize) -> Value {
    Value::word(text.trim_start_matches('@'), Some(Ratio::integer(index as i64)), LISTED)
}

/// The index of a [`listed_name`].
pub(crate) fn index_of(value: &Value) -> Option<usize> {
    value.ratio().filter(|_| value.tag() == LISTED).map(|index| index.numer() as usize)
}

/// A source of `T`s, whose listed values have been read once.
#[derive(Clone, Debug)]
pub(crate) struct Picker<T> {
    pub(crate) source: SourceState,
    pub(crate) items: Arc<[Result<T>]>,
    /// The index of each text, for a script's closure that gives one.
    pub(crate) by_text: Arc<HashMap<String, usize>>,
    /// Reads any other text.
    pub(crate) unlisted: fn(&str) -> Result<T>,
}

impl<T: Clone> Picker<T> {
    /// What `value` stands for.
    pub(crate) fn read(&self, value: &Value) -> Result<T> {
        let index = index_of(value)
            .or_else(|| self.by_text.get(value.to_string().trim_start_matches('@')).copied());
        let item = index
            .map_or_else(|| (self.unlisted)(&value.to_string()), |index| self.items[index].clone());
        item.map_err(|error| self.source.blame(error))
    }

    /// The next, drawn at `time`.
    pub(crate) fn at(&mut self, time: Ratio) -> Result<T> {
        let value = self.source.at(Ratio::ZERO, time, |value| Ok(value.clone()))?;
        self.read(&value)
    }
}
