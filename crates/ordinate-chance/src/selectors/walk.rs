//! A running sum of steps, between mirrors.

use ordinate_report::{Error, Place, Result, quoted};
use ordinate_time::{Ratio, Value};

use super::arithmetic::Operation;
use super::identity::fingerprint;
use crate::catalogue::{Given, check_order, source};
use crate::math::{reflected, shown};
use crate::source::hash;
use crate::source::options::Options;
use crate::{Domain, Draw, IntoSource, Offer, Running, Step};

/// Starts at `start` and adds each of `steps`, reflecting at any bounds. Whole steps stay whole.
#[track_caller]
pub fn walk<A, B>(start: impl IntoSource<A>, steps: impl IntoSource<B>) -> Walk {
    Walk::new().start(start).holding(steps.into_source())
}

source! {
    Selector Walk("walk", start): "Adds up the steps that another source gives, reflecting at its bounds";
    example r#"<walk start="60" min="48" max="72"><choice values="-2 -1 1 2 5" weights="4 3 3 2 1"/></walk>"#;
    holds SOURCE;
    start: number(Domain::ANY) = optional, "The first value; without it, 0 or the bound nearest to 0";
    min: number(Domain::ANY) = optional, "The bound below";
    max: number(Domain::ANY) = optional, "The bound above";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    let limits =
        [Limit::start(given, "min", f64::NEG_INFINITY), Limit::start(given, "max", f64::INFINITY)];
    let start = given.source("start").map(|start| given.setup.operand("start", 0, &start));
    let (steps, place) = (given.setup.operand("steps", 0, &given.held()[0]), given.place());
    if let [Limit::Steady(min), Limit::Steady(max)] = limits {
        check_order(Some(min.0), Some(max.0)).map_err(|fault| fault.at(&place))?;
    }
    let bounds = Bounds::default();
    Ok(Running::new(Walking {
        steps,
        start,
        limits,
        bounds,
        position: None,
        last_move: None,
        place,
    }))
}

#[derive(Clone)]
enum Limit {
    Steady(Bound),
    Moving(Running),
}

impl Limit {
    fn start(given: &mut Given<'_, '_>, name: &str, open: f64) -> Self {
        let Some(source) = given.source(name) else { return Self::Steady((open, None)) };
        match source.value().filter(|value| value.reference().is_none()) {
            Some(value) => {
                let exact = given.setup.host().interpret(value).ratio();
                Self::Steady((given.param(name).steady().unwrap_or(open), exact))
            }
            None => Self::Moving(given.setup.operand(name, 0, &source)),
        }
    }

    #[inline]
    fn at(&mut self, step: &Step) -> Result<Bound> {
        match self {
            Self::Steady(bound) => Ok(*bound),
            Self::Moving(source) => {
                source.draw(step).and_then(|value| Ok((number_of(&value)?, value.ratio())))
            }
        }
    }
}

/// A bound as a real, and exactly if it is exact. One that is left out is infinite.
type Bound = (f64, Option<Ratio>);

#[derive(Clone, Copy, Default)]
struct Bounds {
    min: Bound,
    max: Bound,
}

impl Bounds {
    /// Where `stride` leads from `position`.
    fn moved(self, position: &Value, stride: &Value) -> Result<Value> {
        let sum = Operation::Add.apply(position, stride)?;
        let number = number_of(&sum)?;
        if (self.min.0..=self.max.0).contains(&number) {
            return Ok(sum);
        }
        let is_whole =
            [position, stride].iter().all(|value| value.ratio().is_some_and(Ratio::is_integer));
        let bounds = if is_whole { self.whole() } else { self };
        let exact = sum.ratio().and_then(|sum| bounds.reflect_exactly(sum));
        Ok(exact
            .map_or_else(|| Value::real(reflected(number, self.min.0, self.max.0)), Value::from))
    }

    /// The whole numbers just within the bounds, or the one nearest if there is none.
    fn whole(self) -> Self {
        let (mut min, mut max) = (self.min.0.ceil(), self.max.0.floor());
        if min > max {
            min = (self.min.0.midpoint(self.max.0) + 0.5).floor();
            max = min;
        }
        let bound = |x: f64| (x, (x.abs() < 1e18).then(|| Ratio::integer(x as i64)));
        Self { min: bound(min), max: bound(max) }
    }

    /// `None` if a bound that it meets is not exact.
    fn reflect_exactly(self, x: Ratio) -> Option<Ratio> {
        let mirror = if x.to_f64() < self.min.0 { self.min.1 } else { self.max.1 }?;
        let image = mirror.checked_add(mirror.checked_sub(x)?)?;
        if (self.min.0..=self.max.0).contains(&image.to_f64()) {
            return Some(image);
        }
        let (min, max) = (self.min.1?, self.max.1?);
        let width = max.checked_sub(min)?;
        if width.is_zero() {
            return Some(min);
        }
        let folded = x.checked_sub(min)?.checked_rem_euclid(width.checked_mul(2)?)?;
        max.checked_sub(folded.checked_sub(width)?.abs())
    }
}

fn number_of(value: &Value) -> Result<f64> {
    value.number().ok_or_else(|| {
        Error::new(format!("a walk meets {}, which is not a number", quoted(value)))
            .help("its start, bounds and steps must each be one number")
    })
}

#[derive(Clone)]
struct Walking {
    steps: Running,
    start: Option<Running>,
    limits: [Limit; 2],
    /// The limits at the last step.
    bounds: Bounds,
    position: Option<Value>,
    /// Where the last draw moved from, and by how much; none for the first value.
    last_move: Option<(Value, Value)>,
    place: Place,
}

impl Walking {
    fn advance(&mut self, step: &Step) -> Result<Value> {
        let (a, b) = (self.limits[0].at(step)?, self.limits[1].at(step)?);
        self.bounds =
            if a.0 <= b.0 { Bounds { min: a, max: b } } else { Bounds { min: b, max: a } };
        let Some(position) = self.position.clone() else { return self.first(step) };
        let stride = self.steps.draw(step)?;
        let moved = self.bounds.moved(&position, &stride);
        self.last_move = Some((position, stride));
        moved
    }

    fn first(&mut self, step: &Step) -> Result<Value> {
        let Bounds { min, max } = self.bounds;
        let Some(start) = &mut self.start else {
            let (real, exact) = if min.0 > 0.0 {
                min
            } else if max.0 < 0.0 {
                max
            } else {
                (0.0, Some(Ratio::ZERO))
            };
            return Ok(exact.map_or(Value::real(real), Value::from));
        };
        let value = start.draw(step)?;
        if (min.0..=max.0).contains(&number_of(&value)?) {
            return Ok(value);
        }
        let (min, max) = (shown(min.0), shown(max.0));
        Err(Error::new(format!("`start` is {}, but must be from {min} to {max}", quoted(value)))
            .help("start within `min` and `max`")
            .at(&self.place.attribute("start")))
    }
}

impl Draw for Walking {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        let value = self.advance(step).map_err(|error| error.at(&self.place))?;
        Ok(self.position.insert(value).clone())
    }

    fn offer(&self, step: &Step) -> Offer {
        let Some((from, stride)) = &self.last_move else { return Offer::Only };
        match Options::new(self.steps.offer(step), stride) {
            Options::Points(strides) => {
                let arrive =
                    |(stride, weight)| Some((self.bounds.moved(from, &stride).ok()?, weight));
                Offer::Listed(strides.into_iter().filter_map(arrive).collect())
            }
            Options::Range(least, most) => {
                let (from, min, max) =
                    (from.number().unwrap_or_default(), self.bounds.min.0, self.bounds.max.0);
                let (low, high) = (from + least, from + most);
                // Each end is its own image, unless the steps pass a mirror on the way.
                let ends = [low, high].map(|end| reflected(end, min, max));
                let is_wide =
                    high - low >= max - min || low < 2.0 * min - max || high > 2.0 * max - min;
                Offer::Real {
                    min: if is_wide || (low..=high).contains(&min) {
                        min
                    } else {
                        ends[0].min(ends[1])
                    },
                    max: if is_wide || (low..=high).contains(&max) {
                        max
                    } else {
                        ends[0].max(ends[1])
                    },
                }
            }
        }
    }

    fn accept(&mut self, value: &Value, step: &Step) {
        let Some((from, stride)) = &mut self.last_move else { return };
        if self.position.as_ref() == Some(value) {
            return;
        }
        let taken = match Options::new(self.steps.offer(step), stride) {
            Options::Points(strides) => {
                let arrives =
                    |stride: &Value| self.bounds.moved(from, stride).is_ok_and(|end| end == *value);
                strides.into_iter().map(|(stride, _)| stride).find(arrives)
            }
            Options::Range(..) => {
                value.number().zip(Value::number(from)).map(|(to, from)| Value::real(to - from))
            }
        };
        if let Some(taken) = taken {
            self.steps.accept(&taken, step);
            (*stride, self.position) = (taken, Some(value.clone()));
        }
    }

    fn memory(&self) -> u64 {
        hash([self.steps.memory(), self.position.as_ref().map_or(0, fingerprint)])
    }
}
