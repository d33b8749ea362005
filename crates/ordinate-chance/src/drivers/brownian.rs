//! Brownian motion.

use ordinate_report::Result;

use super::{Contain, Motion, SPREAD, normal_from};
use crate::catalogue::{Given, source};
use crate::{Domain, IntoSource, Param, Running, Step, Stream};

/// Wanders: each value is the last plus `deviation` times a standard normal number.
#[track_caller]
pub fn brownian<K>(deviation: impl IntoSource<K>) -> Brownian {
    Brownian::new().deviation(deviation)
}

source! {
    Driver Brownian("brownian", start): "Wanders by small random steps";
    example r#"<brownian deviation="0.08"/>"#;
    holds NOTHING;
    deviation: number(SPREAD) = "0.1", "The standard deviation of a step";
    start: number(Domain::UNIT) = "0.5", "The first value";
    contain: keyword("reflect", "wrap") = "reflect", "Whether it will `reflect` at 0 and 1, or `wrap` round";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    let (deviation, start) = (given.param("deviation"), given.param("start"));
    let (contain, stream) = (Contain::given(given), given.stream.clone());
    Wandering { deviation, start, contain, last: None, stream }.running()
}

#[derive(Clone)]
struct Wandering {
    deviation: Param,
    start: Param,
    contain: Contain,
    last: Option<f64>,
    stream: Stream,
}

impl Motion for Wandering {
    #[inline]
    fn next(&mut self, step: &Step) -> Result<f64> {
        let deviation = self.deviation.get(step)?;
        let x = match self.last {
            Some(x) => self.contain.apply(x + deviation * normal_from(&mut self.stream)),
            None => self.start.get(step)?,
        };
        Ok(*self.last.insert(x))
    }
}
