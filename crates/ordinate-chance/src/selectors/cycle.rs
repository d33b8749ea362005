//! Values in order: Koenig's sequence.

use std::sync::Arc;

use ordinate_report::Result;
use ordinate_time::Value;

use crate::catalogue::{Given, source};
use crate::{Draw, IntoValues, Running, Step};

/// `values` in order, round and round.
#[track_caller]
pub fn cycle<K>(values: impl IntoValues<K>) -> Cycle {
    Cycle::new().values(values)
}

source! {
    Selector Cycle("cycle", |given| Ok(Running::new(Cycling::new(given.values()?, given)))):
        "Listed values in order, again and again";
    example r#"<cycle values="64 66 71 73 74 66 64 73 71 66 74 73"/>"#;
    holds NOTHING;
    values: values = required, "The values";
    rotate: whole = "0", "How many of the first values go last";
    step: whole = "1", "How many places it moves each time; below 0 it runs backward from the last";
}

/// The state of going round a list.
#[derive(Clone, Debug)]
pub struct Cycling {
    values: Arc<[Value]>,
    next: usize,
    stride: usize,
}

impl Cycling {
    /// Goes round `values`, which are not empty, from the first on.
    pub fn in_order(values: Arc<[Value]>) -> Self {
        Self { values, next: 0, stride: 1 }
    }

    /// Goes round `values`, which are not empty, as `rotate` and `step` say.
    pub(crate) fn new(values: Arc<[Value]>, given: &Given<'_, '_>) -> Self {
        let (count, step) = (values.len() as i64, given.whole("step"));
        let first = given.whole("rotate") % count - i64::from(step < 0);
        Self {
            values,
            next: first.rem_euclid(count) as usize,
            stride: step.rem_euclid(count) as usize,
        }
    }

    /// The place of the next value.
    #[inline]
    pub(crate) fn advance(&mut self) -> usize {
        let ahead = self.next + self.stride;
        std::mem::replace(&mut self.next, ahead.checked_sub(self.values.len()).unwrap_or(ahead))
    }
}

impl Draw for Cycling {
    fn draw(&mut self, _: &Step) -> Result<Value> {
        let place = self.advance();
        Ok(self.values[place].clone())
    }

    fn listed(&self) -> &[Value] {
        &self.values
    }

    fn pick(&mut self, _: &Step) -> Result<usize> {
        Ok(self.advance())
    }
}
