//! Periodic functions of time.

use std::f64::consts::PI;

use ordinate_report::Result;
use ordinate_time::{Time, contour, segment};

use super::Motion;
use crate::catalogue::{Given, source};
use crate::{Domain, IntoSource, Param, Read, Running, Source, Step};

const PERIOD: Domain = Domain { allows: |x| x >= 1e-9, words: "at least 1e-9" };

/// A share of a turn this near to a jump is on it: times are exact, but their quotients are not.
const ROUNDING: f64 = 1e-14;

/// A `"sine"`, `"triangle"`, `"saw"` or `"square"` of the step's time, every `period` whole notes.
#[track_caller]
pub fn wave<K>(shape: &str, period: impl IntoSource<K>) -> Wave {
    Wave::new().shape(shape).period(period)
}

source! {
    Driver Wave("wave", start): "A sine, triangle, saw or square of the step's time";
    example r#"<wave shape="sine" period="8"/>"#;
    holds NOTHING;
    shape: keyword("sine", "triangle", "saw", "square") = "sine",
        "A `sine` rises from 1/2, a `triangle` and a `saw` from 0; a `square` starts at 1";
    period: number(PERIOD) = "1", "The length of a cycle, in whole notes or as `2 bars`";
    phase: number(Domain::ANY) = "0", "The share of a cycle that has passed at time 0";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    given.setup.reads(Read::Time);
    let shape: fn(f64) -> f64 = match given.text("shape").to_ascii_lowercase().as_str() {
        "triangle" => triangle,
        "saw" => |turn| turn,
        "square" => |turn| f64::from(turn < 0.5),
        _ => |turn| 0.5 + libm::sin(PI * (triangle((turn + 0.25).fract()) - 0.5)) / 2.0,
    };
    Waving { shape, clock: Clock::start(given), phase: given.param("phase") }.running()
}

fn triangle(turn: f64) -> f64 {
    2.0 * turn.min(1.0 - turn)
}

#[derive(Clone)]
struct Waving {
    shape: fn(f64) -> f64,
    clock: Clock,
    phase: Param,
}

impl Motion for Waving {
    const IS_FREE: bool = false;

    fn next(&mut self, step: &Step) -> Result<f64> {
        let turns = self.clock.turns(step)? + self.phase.get(step)?.fract();
        let jump = (2.0 * turns).round() / 2.0;
        let turns =
            if (turns - jump).abs() <= ROUNDING * jump.abs().max(1.0) { jump } else { turns };
        Ok((self.shape)(turns - turns.floor()))
    }
}

/// Counts the cycles that have passed.
#[derive(Clone)]
enum Clock {
    Period(Param, Option<Since>),
    /// A looping contour from 0 to 1, which the piece lays on its bars.
    Bars(Param),
}

/// Where the period last changed. The wave goes on from there without a jump.
#[derive(Clone, Copy)]
struct Since {
    time: f64,
    turns: f64,
    period: f64,
}

impl Clock {
    fn start(given: &mut Given<'_, '_>) -> Self {
        let written = given.source("period").and_then(|period| period.value().cloned());
        let Some(bars) = written.map(Time::from).filter(Time::counts_bars) else {
            return Self::Period(given.param("period"), None);
        };
        let place = given.place().attribute("period");
        let cycle = segment(bars).origin(0).goal(1).written_at(place.clone());
        let cycles = Source::new(contour().then(cycle).looping().written_at(place));
        Self::Bars(given.setup.param("period", &cycles, Domain::UNIT))
    }

    fn turns(&mut self, step: &Step) -> Result<f64> {
        let (period, since) = match self {
            Self::Period(period, since) => (period.get(step)?, since),
            Self::Bars(cycles) => return cycles.get(step),
        };
        let time = step.time().to_f64();
        let since = since.get_or_insert(Since { time: 0.0, turns: 0.0, period });
        let turns = since.turns + (time - since.time) / since.period;
        if period != since.period {
            *since = Since { time, turns: turns.fract(), period };
        }
        Ok(turns)
    }
}
