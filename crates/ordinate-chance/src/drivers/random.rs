//! White noise.

use ordinate_report::Result;

use super::Motion;
use crate::catalogue::source;
use crate::{Step, Stream};

/// Independent, uniform values from 0 to 1: the driver of a transform that names none.
#[track_caller]
pub fn random() -> Random {
    Random::new()
}

source! {
    Driver Random("random", |given| given.stream.clone().running()):
        "Independent, uniform values";
    example "<random/>";
    holds NOTHING;
}

impl Motion for Stream {
    fn next(&mut self, _: &Step) -> Result<f64> {
        Ok(self.uniform())
    }
}
