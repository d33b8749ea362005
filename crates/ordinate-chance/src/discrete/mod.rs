//! Discrete transforms: distributions over whole numbers, or over the places of a list.

pub(crate) mod binomial;
pub(crate) mod choice;
pub(crate) mod geometric;
pub(crate) mod hypergeometric;
pub(crate) mod integers;
pub(crate) mod negative_binomial;
pub(crate) mod poisson;
pub(crate) mod trial;

use std::sync::Arc;

use ordinate_report::{Error, Limits, Place, Result};
use ordinate_time::{Ratio, Value};

use crate::catalogue::{Fault, Given, Numbers};
use crate::table::Unimodal;
use crate::{Domain, Draw, Drive, Offer, Param, Running, Step, Table};

/// The entries of a moving table that count against no limit, since any note may cost that much.
const FREE_ENTRIES: usize = 1024;

/// Whole numbers that a float holds exactly, with room to add two.
const WHOLE: Domain = Domain {
    allows: |x| x.fract() == 0.0 && x.abs() <= 1e15,
    words: "a whole number from -1e15 to 1e15",
};
const COUNT: Domain = Domain {
    allows: |x| x.fract() == 0.0 && (0.0..=1e15).contains(&x),
    words: "a whole number from 0 to 1e15",
};
pub(crate) const COUNT_FROM_ONE: Domain = Domain {
    allows: |x| x.fract() == 0.0 && (1.0..=1e15).contains(&x),
    words: "a whole number from 1 to 1e15",
};
const BELOW_ONE: Domain =
    Domain { allows: |x| (0.0..1.0).contains(&x), words: "from 0 to below 1" };

/// Declares a discrete transform, with the parameters that all of them take after its own.
macro_rules! discrete {
    ($builder:ident($name:literal, $start:expr): $help:literal; example $example:literal; $($parameters:tt)*) => {
        $crate::catalogue::source! {
            Discrete $builder($name, $start): $help;
            example $example;
            holds DRIVER;
            $($parameters)*
            offset: rounded($crate::discrete::WHOLE) = "0", "A whole number added to each result";
            values: values = optional, "A list to pick from: result 0 is the first item. Results past its end are not drawn";
        }
    };
}
use discrete;

/// Writes into a table the distribution of some numbers, up to a last value if one is given.
type Fill = fn(&[f64], Option<i64>, &mut Table) -> Result<(), Fault>;

/// A table that follows its parameters: built once if they are steady, else again when they change.
#[derive(Clone)]
pub(crate) struct Tabled {
    table: Arc<Table>,
    moving: Option<Box<Moving>>,
}

#[derive(Clone)]
struct Moving {
    numbers: Numbers,
    fill: Fill,
    last: Option<i64>,
    place: Place,
    limits: Option<Limits>,
    /// The most entries that the table has had, beyond the free ones.
    held: usize,
}

impl Tabled {
    /// The places of a list, each with its weight.
    pub(crate) fn of_weights(weights: Vec<Param>, given: &mut Given<'_, '_>) -> Result<Self> {
        let fill: Fill = |weights, _, table| {
            table.refill(weights.iter().copied()).map_err(|error| Fault("weights", error))
        };
        Self::new(weights, fill, None, given)
    }

    fn new(
        params: Vec<Param>,
        fill: Fill,
        last: Option<i64>,
        given: &mut Given<'_, '_>,
    ) -> Result<Self> {
        let (place, limits) = (given.place(), given.setup.host().limits());
        let (numbers, mut table) = (Numbers::new(params), Table::default());
        if numbers.is_steady() {
            fill(numbers.current(), last, &mut table).map_err(|fault| fault.at(&place))?;
        }
        let moving = (!numbers.is_steady())
            .then(|| Box::new(Moving { numbers, fill, last, place, limits, held: 0 }));
        Ok(Self { table: Arc::new(table), moving })
    }

    /// The table at `step`.
    #[inline]
    pub(crate) fn at(&mut self, step: &Step) -> Result<&Table> {
        if self.moving.is_some() {
            self.follow(step)?;
        }
        Ok(&self.table)
    }

    #[inline(never)]
    fn follow(&mut self, step: &Step) -> Result<()> {
        if let Some(Moving { numbers, fill, last, place, limits, held }) =
            self.moving.as_deref_mut()
        {
            numbers.update(step, |numbers| {
                limits.as_ref().map_or(Ok(()), Limits::check).map_err(|error| error.at(place))?;
                fill(numbers, *last, Arc::make_mut(&mut self.table))
                    .map_err(|fault| fault.at(place))?;
                let entries = self.table.len().saturating_sub(FREE_ENTRIES);
                let Some(limits) = limits.as_ref().filter(|_| entries > 0) else {
                    return Ok(());
                };
                let more = entries.saturating_sub(*held);
                *held += more;
                limits
                    .hold::<[f64; 3]>(more)
                    .and(limits.work(entries))
                    .map_err(|error| error.at(place))
            })?;
        }
        Ok(())
    }

    pub(crate) fn is_steady(&self) -> bool {
        self.moving.is_none()
    }

    /// The table at the last step.
    pub(crate) fn current(&self) -> &Table {
        &self.table
    }

    /// What the table at the last step can pick.
    pub(crate) fn offer(&self, value_of: impl Fn(i64) -> Value) -> Offer {
        let possible = self.table.probabilities().filter(|&(_, mass)| mass > 0.0);
        Offer::Listed(possible.map(|(index, mass)| (value_of(index), mass)).collect())
    }
}

/// Starts the distribution that `fill` makes of the parameters `names`.
fn start_table(given: &mut Given<'_, '_>, names: &[&str], fill: Fill) -> Result<Running> {
    let params = names.iter().map(|name| given.param(name)).collect();
    let values = given.values()?;
    let last = values.len().checked_sub(1).map(|last| last as i64);
    let distribution = Tabled::new(params, fill, last, given);
    Picking::start(given, distribution, values)
}

/// Makes `table` a distribution with one peak, which must have a value at or before `last`.
fn fill_unimodal(
    table: &mut Table,
    distribution: &Unimodal<impl Fn(f64) -> f64>,
    last: Option<i64>,
) -> Result<(), Fault> {
    check_reaches(distribution.first, last)?;
    Ok(table.refill_unimodal(distribution, last)?)
}

/// Refuses a distribution whose least result lies past the end of its `values`.
fn check_reaches(first: i64, last: Option<i64>) -> Result<(), Fault> {
    let Some(last) = last.filter(|&last| last < first) else { return Ok(()) };
    let message =
        format!("the least result is {first}, but the places of `values` are 0 to {last}");
    Err(Fault(
        "values",
        Error::new(message).help("list more values, or make the transform give lower results"),
    ))
}

/// The earlier of `last` and the cut `extent` deviations above the mean. No extent is NaN.
fn cut_at_extent(last: Option<i64>, extent: f64, mean: f64, deviation: f64) -> Option<i64> {
    // A cut that is whole by mathematics must not be lost to rounding.
    let cut = (!extent.is_nan()).then_some(((mean + extent * deviation) * (1.0 + 1e-12)) as i64);
    cut.into_iter().chain(last).min()
}

/// A table, a driver that picks from it, and what the picks stand for.
#[derive(Clone)]
struct Picking {
    distribution: Tabled,
    drive: Drive,
    /// Empty if the picks are the results.
    values: Arc<[Value]>,
    offset: Param,
    last_offset: i64,
}

impl Picking {
    fn start(
        given: &mut Given<'_, '_>,
        distribution: Result<Tabled>,
        values: Arc<[Value]>,
    ) -> Result<Running> {
        let offset = given.param("offset");
        if !values.is_empty() && offset.steady() != Some(0.0) {
            let error = Error::new("there is both an `offset` and a list of `values`");
            given.setup.report("offset", error.help("keep one; a `sum` can add to listed values"));
        }
        let distribution = distribution?;
        given.setup.reserve::<[f64; 3]>(distribution.current().len())?;
        let last_offset = offset.steady().unwrap_or_default() as i64;
        Ok(Running::new(Self { distribution, drive: given.drive(), values, offset, last_offset }))
    }

    #[inline]
    fn value_of(&self, pick: i64) -> Value {
        match self.values.get(pick as usize) {
            Some(value) => value.clone(),
            None => Ratio::integer(pick + self.last_offset).into(),
        }
    }

    fn steady_table(&self) -> Option<&Table> {
        (self.distribution.is_steady() && self.offset.steady().is_some())
            .then(|| self.distribution.current())
    }
}

impl Draw for Picking {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        let u = self.drive.next(step)?;
        if self.offset.steady().is_none() {
            self.last_offset = self.offset.get(step)? as i64;
        }
        let pick = self.distribution.at(step)?.value_at(u);
        Ok(self.value_of(pick))
    }

    fn listed(&self) -> &[Value] {
        &self.values
    }

    fn pick(&mut self, step: &Step) -> Result<usize> {
        let u = self.drive.next(step)?;
        Ok(self.distribution.at(step)?.value_at(u) as usize)
    }

    fn picks(&mut self, places: &mut [usize]) -> bool {
        let (Drive::Random(kept), true) = (&mut self.drive, self.distribution.is_steady()) else {
            return false;
        };
        let (table, mut stream) = (self.distribution.current(), kept.clone());
        places.iter_mut().for_each(|place| *place = table.value_at(stream.uniform()) as usize);
        *kept = stream;
        true
    }

    fn offer(&self, _: &Step) -> Offer {
        self.distribution.offer(|pick| self.value_of(pick))
    }

    fn quantile(&self, u: f64) -> Option<Value> {
        Some(self.value_of(self.steady_table()?.value_at(u)))
    }

    fn table(&self) -> Option<Result<Table>> {
        Some(Ok(self.steady_table()?.clone().shifted(self.last_offset)))
    }
}
