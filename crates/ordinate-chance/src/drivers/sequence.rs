//! A listed driver.

use std::sync::Arc;

use ordinate_report::{Error, Result, quoted};
use ordinate_time::Value;

use super::Block;
use crate::catalogue::{Given, source};
use crate::selectors::cycle::Cycling;
use crate::{Domain, Draw, IntoValues, Running, Step, Stream};

/// Cycles through `values`, each from 0 to 1.
#[track_caller]
pub fn sequence<K>(values: impl IntoValues<K>) -> Sequence {
    Sequence::new().values(values)
}

source! {
    Driver Sequence("sequence", start): "Cycles through listed values from 0 to 1";
    example r#"<sequence values="0 0.25 1 0.5 0.75"/>"#;
    holds NOTHING;
    values: values = required, "The values, each from 0 to 1";
    rotate: whole = "0", "How many of the first values go last";
    step: whole = "1", "How many places it moves each time; below 0 it runs backward from the last";
    shuffle: flag = "false", "Whether each cycle comes in a fresh order";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    let values = given.values()?;
    let is_unit = |value: &Value| value.number().is_some_and(Domain::UNIT.allows);
    if let Some(value) = values.iter().find(|value| !is_unit(value) && value.reference().is_none())
    {
        let error = Error::new(format!("`values` has {}, but must be from 0 to 1", quoted(value)));
        return Err(
            given.blame("values", error.help("`sequence` is a driver; `cycle` takes any values"))
        );
    }
    let mut cycling = Cycling::new(Arc::clone(&values), given);
    if !given.flag("shuffle") {
        return Ok(Running::new(cycling));
    }
    let order = Block::new((0..values.len()).map(|_| cycling.advance()).collect());
    Ok(Running::new(Shuffled { values, order, stream: given.stream.clone() }))
}

#[derive(Clone)]
struct Shuffled {
    values: Arc<[Value]>,
    order: Block<usize>,
    stream: Stream,
}

impl Draw for Shuffled {
    fn draw(&mut self, _: &Step) -> Result<Value> {
        Ok(self.values[self.order.deal(&mut self.stream)?].clone())
    }
}
