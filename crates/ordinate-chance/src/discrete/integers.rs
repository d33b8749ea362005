//! The discrete uniform distribution.

use ordinate_report::{Error, Result};
use ordinate_time::{Ratio, Value};

use super::{Picking, Tabled, WHOLE, discrete, fill_unimodal};
use crate::catalogue::{Fault, Given, check_order, take};
use crate::table::Unimodal;
use crate::{Draw, Drive, IntoSource, Offer, Param, Running, Step, Table};

/// Each whole number from `min` to `max`, both included, equally often.
#[track_caller]
pub fn integers<A, B>(min: impl IntoSource<A>, max: impl IntoSource<B>) -> Integers {
    Integers::new().min(min).max(max)
}

discrete! {
    Integers("integers", start): "Whole numbers in a range, all equally likely";
    example r#"<integers min="-3" max="8"/>"#;
    min: rounded(WHOLE) = "0", "The least result";
    max: rounded(WHOLE) = required, "The greatest result";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    let (min, max) = (given.param("min"), given.param("max"));
    check_order(min.steady(), max.steady()).map_err(|fault| fault.at(&given.place()))?;
    let values = given.values()?;
    if !values.is_empty() {
        let distribution = Tabled::new(vec![min, max], fill, Some(values.len() as i64 - 1), given);
        return Picking::start(given, distribution, values);
    }
    Ok(Running::new(Span {
        params: [min, max, given.param("offset")],
        drive: given.drive(),
        last: (0, 0),
    }))
}

/// The part of the range that lies within a list.
fn fill(numbers: &[f64], last: Option<i64>, table: &mut Table) -> Result<(), Fault> {
    let [a, b] = take(numbers);
    let (min, max) = ends([a, b, 0.0]);
    if max < 0 {
        let error =
            Error::new(format!("the greatest result is {max}, but places in `values` start at 0"));
        return Err(Fault("max", error.help("raise `max`")));
    }
    fill_unimodal(
        table,
        &Unimodal { first: min.max(0), last: Some(max), mode: 0.0, ratio: |_| 1.0 },
        last,
    )
}

/// The least and greatest results. Bounds that have crossed swap.
fn ends([a, b, offset]: [f64; 3]) -> (i64, i64) {
    ((a.min(b) + offset) as i64, (a.max(b) + offset) as i64)
}

fn pick((min, max): (i64, i64), u: f64) -> Value {
    Ratio::integer((min + (u * (max - min + 1) as f64) as i64).min(max)).into()
}

/// A range, which needs no table however wide it is.
#[derive(Clone)]
struct Span {
    params: [Param; 3],
    drive: Drive,
    last: (i64, i64),
}

impl Span {
    fn steady_ends(&self) -> Option<(i64, i64)> {
        let [min, max, offset] = &self.params;
        Some(ends([min.steady()?, max.steady()?, offset.steady()?]))
    }
}

impl Draw for Span {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        let [min, max, offset] = &mut self.params;
        self.last = ends([min.get(step)?, max.get(step)?, offset.get(step)?]);
        Ok(pick(self.last, self.drive.next(step)?))
    }

    fn offer(&self, _: &Step) -> Offer {
        Offer::Whole { min: self.last.0, max: self.last.1 }
    }

    fn quantile(&self, u: f64) -> Option<Value> {
        Some(pick(self.steady_ends()?, u))
    }

    fn table(&self) -> Option<Result<Table>> {
        let (min, max) = self.steady_ends()?;
        Some(Table::from_pairs((min..=max).map(|value| (value, 1))))
    }
}
