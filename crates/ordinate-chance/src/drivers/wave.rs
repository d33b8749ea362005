//! Periodic functions of time.

use std::f64::consts::PI;

use ordinate_report::Result;

use super::Motion;
use crate::catalogue::{Given, source};
use crate::{Domain, IntoSource, Param, Read, Running, Step};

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
    period: number(PERIOD) = "1", "The length of a cycle, in whole notes";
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
    Waving { shape, period: given.param("period"), phase: given.param("phase"), since: None }
        .running()
}

fn triangle(turn: f64) -> f64 {
    2.0 * turn.min(1.0 - turn)
}

#[derive(Clone)]
struct Waving {
    shape: fn(f64) -> f64,
    period: Param,
    phase: Param,
    since: Option<Since>,
}

/// Where the period last changed. The wave goes on from there without a jump.
#[derive(Clone, Copy)]
struct Since {
    time: f64,
    turns: f64,
    period: f64,
}

impl Motion for Waving {
    const IS_FREE: bool = false;

    fn next(&mut self, step: &Step) -> Result<f64> {
        let (time, period) = (step.time().to_f64(), self.period.get(step)?);
        let since = self.since.get_or_insert(Since { time: 0.0, turns: 0.0, period });
        let turns = since.turns + (time - since.time) / since.period;
        if period != since.period {
            *since = Since { time, turns: turns.fract(), period };
        }
        let turns = turns + self.phase.get(step)?.fract();
        let jump = (2.0 * turns).round() / 2.0;
        let turns =
            if (turns - jump).abs() <= ROUNDING * jump.abs().max(1.0) { jump } else { turns };
        Ok((self.shape)(turns - turns.floor()))
    }
}
