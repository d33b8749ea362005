//! Weighted choice.

use ordinate_report::{Error, Result};

use super::{Picking, Tabled, WHOLE};
use crate::catalogue::{Given, source};
use crate::{Domain, IntoSources, IntoValues, Recipe, Running, Setup, Table};

/// One of `values`, each equally likely unless [`weights`](Choice::weights) are given.
#[track_caller]
pub fn choice<K>(values: impl IntoValues<K>) -> Choice {
    Choice::new().values(values)
}

source! {
    Discrete Choice("choice", start): "Picks from a list, by weight";
    example r#"<choice values="60 62 64 67 69" weights="5 1 3 4 2"/>"#;
    holds DRIVER;
    values: values = optional, "What to pick from; without it, the result is the weight's place, from 0";
    weights: weights(Domain::NOT_NEGATIVE) = optional, "One weight for each value; without it, all are equal";
    offset: rounded(WHOLE) = "0", "A whole number added to each result, where there are no `values`";
}

impl Choice {
    /// A choice without values, whose result is the place, from 0, of one of `weights`.
    #[track_caller]
    pub fn from_weights<K>(weights: impl IntoSources<K>) -> Self {
        Self::new().weights(weights)
    }
}

/// A table draws each of its values by its weight, in any order that a driver gives.
///
/// ```
/// # use ordinate_chance as ordinate;
/// use ordinate::{Table, builders::Choice, sources::brownian};
///
/// let keys = Table::from_pairs([(60, 4), (64, 2), (67, 3)])?;
/// let wandering = Choice::from(&keys).driver(brownian(0.1));
/// # Ok::<(), ordinate_report::Error>(())
/// ```
impl From<&Table> for Choice {
    #[track_caller]
    fn from(table: &Table) -> Self {
        choice(table.items().map(|(value, _)| value))
            .weights(table.items().map(|(_, weight)| weight))
    }
}

impl Recipe for Table {
    fn start(&self, setup: &mut Setup<'_>) -> Result<Running> {
        Choice::from(self).start(setup)
    }
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    let values = given.values()?;
    let weights =
        if values.is_empty() { given.params("weights") } else { given.weights(values.len())? };
    if weights.is_empty() {
        return Err(Error::new("`choice` has nothing to choose from")
            .help("add `values`, `weights` or both"));
    }
    let distribution = Tabled::of_weights(weights, given);
    Picking::start(given, distribution, values)
}
