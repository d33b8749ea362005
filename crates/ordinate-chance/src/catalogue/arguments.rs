//! What a spec or a script gives one source.

use ordinate_report::{Error, Place, Result};
use ordinate_time::Value;

use crate::Source;

/// The value of one parameter. Each suits the [`Kind`](super::Kind) of its name.
#[derive(Clone, Debug)]
pub enum Argument {
    /// A number, steady or moving.
    Number(Source),
    /// A steady whole number.
    Whole(i64),
    /// One value.
    Value(Value),
    /// A list of values.
    Values(Vec<Value>),
    /// A list of numbers, steady or moving.
    Weights(Vec<Source>),
    /// A list of steady whole numbers.
    Wholes(Vec<i64>),
    /// Text, or a keyword.
    Text(String),
    /// True or false.
    Flag(bool),
    /// The name of a phrase, with or without its `@`.
    Phrase(String),
    /// Something that could not be read; starting the source reports this.
    Failed(Error),
}

impl Argument {
    pub(crate) fn whole(number: impl TryInto<i64>) -> Self {
        Self::or_failed(narrowed(number).map(Self::Whole))
    }

    pub(crate) fn wholes(numbers: impl IntoIterator<Item: TryInto<i64>>) -> Self {
        Self::or_failed(numbers.into_iter().map(narrowed).collect::<Result<_>>().map(Self::Wholes))
    }

    pub(crate) fn or_failed(argument: Result<Self>) -> Self {
        argument.unwrap_or_else(Self::Failed)
    }
}

fn narrowed(number: impl TryInto<i64>) -> Result<i64> {
    let too_large =
        |_| Error::new("a whole number is too large for 64 bits").help("use a smaller one");
    number.try_into().map_err(too_large)
}

/// The parameters that were written for a source or one of its items, and what it holds.
#[derive(Clone, Debug)]
pub struct Arguments {
    pub(super) place: Place,
    pub(super) named: Vec<(&'static str, Argument)>,
    pub(super) held: Vec<Source>,
    pub(super) items: Vec<Arguments>,
}

impl Arguments {
    /// None yet, for the start tag or the call at `place`.
    pub fn new(place: Place) -> Self {
        Self { place, named: Vec::new(), held: Vec::new(), items: Vec::new() }
    }

    /// Gives parameter `name` its value, in place of any that it had.
    pub fn set(&mut self, name: &'static str, argument: Argument) {
        self.named.retain(|(known, _)| *known != name);
        self.named.push((name, argument));
    }

    /// Adds a source or a driver that lies within this one.
    pub fn hold(&mut self, source: Source) {
        self.held.push(source);
    }

    /// Adds a row or a rule.
    pub fn item(&mut self, item: Self) {
        self.items.push(item);
    }

    /// Makes `source` the only one held.
    pub(crate) fn hold_only(&mut self, source: Source) {
        self.held = vec![source];
    }

    pub(super) fn get(&self, name: &str) -> Option<&Argument> {
        self.named.iter().find(|(known, _)| *known == name).map(|(_, argument)| argument)
    }
}
