//! Sample and hold: values that change by the clock, not by the step.

use ordinate_report::{Error, Result, quoted};
use ordinate_time::{Ratio, Time, Value};

use crate::catalogue::{Given, source};
use crate::{BarCounter, Draw, IntoSource, Read, Running, Step};

/// The most periods that may pass from one step to the next.
const MOST_PASSED: i64 = 10_000;

/// Takes a value from `source` once in `every` span of time, such as `bars(2)`, and holds it.
#[track_caller]
pub fn hold<K>(every: impl Into<Time>, source: impl IntoSource<K>) -> Hold {
    Hold::new().every(every.into()).holding(source.into_source())
}

source! {
    Selector Hold("hold", start): "Holds each value of another source for a span of time";
    example r#"<hold every="1"><cycle values="60 65 67 65"/></hold>"#;
    holds SOURCE;
    every: value = required, "How long each value is held, in whole notes or as `2 bars`; counted from time 0";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    given.setup.reads(Read::Time);
    let source = given.setup.held(0, &given.held()[0]);
    let every = Time::from(given.plain_value("every").unwrap_or_else(|| 0.into()));
    let host = given.setup.host();
    let period = match (every.whole_bars(), host.position(&every)) {
        (Some(count @ 1..), _) => Period::Bars(count, host.bar_counter()),
        (_, Ok(length)) if length.is_positive() => Period::Length(length),
        _ => {
            let error = Error::new(format!(
                "`every` is {}, but must be a steady time above 0",
                quoted(&every)
            ));
            return Err(given.blame("every", error.help("write a time such as `1/2` or `2 bars`")));
        }
    };
    Ok(Running::new(Holding { source, period, held: 0.into(), reached: -1 }))
}

#[derive(Clone)]
enum Period {
    Length(Ratio),
    /// A pickup belongs to the first period.
    Bars(i64, BarCounter),
}

#[derive(Clone)]
struct Holding {
    source: Running,
    period: Period,
    held: Value,
    /// The period, from 0, that `held` belongs to.
    reached: i64,
}

impl Draw for Holding {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        let now = match &self.period {
            Period::Length(length) => step.time.checked_div_floor(*length).unwrap_or(i64::MAX),
            Period::Bars(count, bar_at) => (bar_at(step.time) - 1) / count,
        };
        if now.saturating_sub(self.reached) > MOST_PASSED {
            return Err(Error::new(format!(
                "more than {MOST_PASSED} periods of `hold` pass before one step"
            ))
            .help("raise `every`"));
        }
        // A period that no step starts in takes its value too, so that the values keep to the clock.
        while self.reached < now.max(0) {
            self.held = self.source.draw(step)?;
            self.reached += 1;
        }
        Ok(self.held.clone())
    }
}
