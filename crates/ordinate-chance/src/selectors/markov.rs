//! Markov chains, from a matrix or learned from a phrase.

use std::sync::Arc;

use ordinate_report::{Error, Result, listed, quoted};
use ordinate_time::Value;

use super::learned::Learned;
use crate::catalogue::{Argument, Arguments, Given, Item, parameter, source};
use crate::discrete::Tabled;
use crate::{Domain, Draw, Drive, IntoSources, IntoValues, Offer, Running, Step};

const HIGHEST_ORDER: i64 = 1000;

/// A chain over `values`, with one [`row`](Markov::row) for each that weights what may follow it.
#[track_caller]
pub fn markov<K>(values: impl IntoValues<K>) -> Markov {
    Markov::new().values(values)
}

/// A chain that learns, from the phrase of this `@name`, the parameter that it stands in.
#[track_caller]
pub fn markov_learn(phrase: &str) -> Markov {
    Markov::new().learn(phrase)
}

const ROW: Item = Item {
    name: "row",
    help: "What may follow one value; the nth row belongs to the nth value",
    parameters: &[parameter!(
        weights: weights(Domain::NOT_NEGATIVE) = required,
        "The weight of each value as the next"
    )],
};

source! {
    Selector Markov("markov", start): "Picks each value by weights that depend on the values before";
    example r#"<markov values="60 64 67"><row weights="1 4 1"/><row weights="1 0 3"/><row weights="3 1 2"/></markov>"#;
    holds DRIVER and ROW;
    values: values = optional, "The states of a chain that is given by rows";
    start: value = optional, "The first value; without it, the first of the list or the phrase";
    learn: phrase = optional, "The `@name` of a phrase to learn from, in place of values and rows";
    order: whole(0, HIGHEST_ORDER) = "1", "How many values back a chain that learns looks";
}

impl Markov {
    /// Adds the row of the next value: the weight with which each value follows it.
    #[track_caller]
    pub fn row<K>(mut self, weights: impl IntoSources<K>) -> Self {
        let weights = weights.into_sources().map(|list| Argument::Weights(list.to_vec()));
        let mut row = Arguments::new(ordinate_report::Place::caller());
        row.set("weights", Argument::or_failed(weights));
        self.arguments().item(row);
        self
    }
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    match (given.has("learn"), given.has("values")) {
        (true, false) if given.item_count() == 0 => Learned::start(given),
        (true, _) => Err(Error::new("a chain that learns has no `values` or rows of its own")
            .help("keep either `learn`, or the values and their rows")),
        (false, false) => Err(Error::new("`markov` needs `values` or `learn`")
            .help("list its values, with a row for each, or name a phrase to learn from")),
        (false, true) if given.whole("order") != 1 => {
            let error = Error::new("a chain that is given by rows has order 1");
            Err(given.blame("order", error.help("leave out `order`, or `learn` from a phrase")))
        }
        (false, true) => Chain::start(given),
    }
}

/// The place in `values` of the chain's `start`, if it has one.
pub(super) fn place_of_start(given: &mut Given<'_, '_>, values: &[Value]) -> Result<Option<usize>> {
    let Some(start) = given.value("start") else { return Ok(None) };
    values.iter().position(|value| *value == start).map(Some).ok_or_else(|| {
        let error =
            Error::new(format!("`start` is {}, which the chain does not have", quoted(&start)));
        given.blame("start", error.help(format!("start at {}", listed(values, "or"))))
    })
}

#[derive(Clone)]
struct Chain {
    values: Arc<[Value]>,
    /// Shared until a row that moves is read.
    rows: Arc<Vec<Tabled>>,
    /// The row that the last draw was from; none for the first value.
    row: Option<usize>,
    state: usize,
    has_begun: bool,
    /// With no `start` given, a search may begin at any value.
    is_start_free: bool,
    drive: Drive,
}

impl Chain {
    fn start(given: &mut Given<'_, '_>) -> Result<Running> {
        let values = given.values()?;
        let state = place_of_start(given, &values).unwrap_or_else(|error| {
            given.setup.report("start", error);
            None
        });
        if given.item_count() != values.len() {
            let message = format!(
                "`values` lists {}, but the number of rows is {}",
                values.len(),
                given.item_count()
            );
            given.setup.report("", Error::new(message).help("give each value one row of weights"));
        }
        given.setup.reserve::<[f64; 3]>(values.len().saturating_mul(given.item_count()))?;
        let mut owners = values.iter();
        let rows = given.items(|row| {
            let owner = owners.next();
            Tabled::of_weights(row.weights(values.len())?, row)
                .map_err(|error| no_way_out(error, owner))
        })?;
        let is_start_free = state.is_none();
        let (rows, state, drive) = (Arc::new(rows), state.unwrap_or(0), given.drive());
        Ok(Running::new(Self {
            values,
            rows,
            row: None,
            state,
            has_begun: false,
            is_start_free,
            drive,
        }))
    }
}

fn no_way_out(error: Error, owner: Option<&Value>) -> Error {
    match owner {
        Some(owner) => {
            error.about(format!("the chain has no value that can follow {}", quoted(owner)))
        }
        None => error,
    }
}

impl Draw for Chain {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        if std::mem::replace(&mut self.has_begun, true) {
            let (row, u) = (self.state, self.drive.next(step)?);
            if !self.rows[row].is_steady() {
                let read = Arc::make_mut(&mut self.rows)[row].at(step);
                read.map_err(|error| no_way_out(error, self.values.get(row)))?;
            }
            (self.row, self.state) = (Some(row), self.rows[row].current().value_at(u) as usize);
        }
        Ok(self.values[self.state].clone())
    }

    fn offer(&self, _: &Step) -> Offer {
        match self.row {
            Some(row) => self.rows[row].offer(|place| self.values[place as usize].clone()),
            None if self.is_start_free => {
                Offer::Listed(self.values.iter().map(|value| (value.clone(), 1.0)).collect())
            }
            None => Offer::Only,
        }
    }

    fn accept(&mut self, value: &Value, _: &Step) {
        let may_follow = |place: usize| match self.row {
            Some(row) => self.rows[row].current().weight(place as i64) > Some(0.0),
            None => self.is_start_free,
        };
        let mut places = [self.state].into_iter().chain(0..self.values.len());
        let wanted = places.find(|&place| self.values[place] == *value && may_follow(place));
        self.state = wanted.unwrap_or(self.state);
    }

    fn memory(&self) -> u64 {
        self.state as u64
    }
}
