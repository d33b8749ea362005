//! Continuous transforms: quantile functions, whose bounds may move as a tendency mask.

pub(crate) mod beta;
pub(crate) mod cauchy;
pub(crate) mod cosexp;
pub(crate) mod exponential;
pub(crate) mod gamma;
pub(crate) mod logistic;
pub(crate) mod myhill;
pub(crate) mod normal;
pub(crate) mod piecewise;
pub(crate) mod proportional;
pub(crate) mod trapezoidal;
pub(crate) mod triangular;
pub(crate) mod uniform;

use ordinate_report::{Error, Place, Result};
use ordinate_time::Value;

use crate::catalogue::{Fault, Given, Kind, Numbers, check_order, take};
use crate::math::{Cut, GREATEST_SHAPE, LEAST_SHAPE, Tails};
use crate::{Domain, Draw, Drive, Offer, Param, Running, Step};

const SHAPE: Domain = Domain {
    allows: |x| (LEAST_SHAPE..=GREATEST_SHAPE).contains(&x),
    words: "from 0.000001 to 1000000",
};

/// Declares a transform that lies from `min` to `max`, which come before its own parameters.
macro_rules! bounded {
    ($builder:ident($name:literal, $start:expr): $help:literal; example $example:literal; $($parameters:tt)*) => {
        $crate::catalogue::source! {
            Continuous $builder($name, $start): $help;
            example $example;
            holds DRIVER;
            min: number($crate::Domain::ANY) = "0", "The least value";
            max: number($crate::Domain::ANY) = "1", "The greatest value";
            $($parameters)*
        }
    };
}
use bounded;

/// Declares a transform that `min` and `max` may cut.
macro_rules! unbounded {
    ($builder:ident($name:literal, $start:expr): $help:literal; example $example:literal; $($parameters:tt)*) => {
        $crate::catalogue::source! {
            Continuous $builder($name, $start): $help;
            example $example;
            holds DRIVER;
            $($parameters)*
            min: number($crate::Domain::ANY) = optional, "The least value. The distribution is cut here, so values do not gather at it";
            max: number($crate::Domain::ANY) = optional, "The greatest value. The distribution is cut here, so values do not gather at it";
        }
    };
}
use unbounded;

/// A distribution, made ready for one set of numbers.
trait Distribution: Clone + Send + Sync + 'static {
    /// `numbers` are the entry's other numbers and lists, in order, with NaN for one left out.
    /// `bounds` are in order, and infinite where left out.
    fn new(numbers: &[f64], bounds: (f64, f64)) -> Result<Self, Fault>;

    /// Follows a change of the numbers. A distribution that owns memory overrides it to use that again.
    fn renew(&mut self, numbers: &[f64], bounds: (f64, f64)) -> Result<(), Fault> {
        *self = Self::new(numbers, bounds)?;
        Ok(())
    }

    fn quantile(&self, u: f64) -> f64;

    fn start(given: &mut Given<'_, '_>) -> Result<Running> {
        let mut bound = |name, open| {
            let is_taken = given.parameters().iter().any(|parameter| parameter.name == name);
            if is_taken && given.source(name).is_some() {
                given.param(name)
            } else {
                Param::fixed(open)
            }
        };
        let mut params = vec![bound("min", f64::NEG_INFINITY), bound("max", f64::INFINITY)];
        for parameter in given.parameters() {
            match (parameter.name, parameter.kind) {
                ("min" | "max", _) => {}
                (name, Kind::Number) => params.push(given.param(name)),
                (name, _) => params.extend(given.params(name)),
            }
        }
        given.setup.reserve::<[f64; 3]>(params.len())?;
        let place = given.place();
        if params[0].steady() == Some(0.0) && params[1].steady() == Some(0.0) {
            let [min, max] = ["min", "max"].map(|name| given.source(name));
            given.setup.doubt_range(min.as_ref(), max.as_ref());
        }
        check_order(params[0].steady(), params[1].steady()).map_err(|fault| fault.at(&place))?;
        let (numbers, mut distribution) = (Numbers::new(params), None::<Self>);
        if numbers.is_steady() {
            build(&mut distribution, numbers.current(), &place)?;
        }
        let moving = (!numbers.is_steady()).then(|| Box::new((numbers, place)));
        Ok(Running::new(Shaping { distribution, moving, drive: given.drive() }))
    }
}

/// Makes `distribution` current. `numbers` begin with the bounds, which swap where they have crossed.
fn build<L: Distribution>(
    distribution: &mut Option<L>,
    numbers: &[f64],
    place: &Place,
) -> Result<()> {
    let bounds = (numbers[0].min(numbers[1]), numbers[0].max(numbers[1]));
    match distribution {
        Some(distribution) => distribution.renew(&numbers[2..], bounds),
        None => L::new(&numbers[2..], bounds).map(|new| *distribution = Some(new)),
    }
    .map_err(|fault| fault.at(place))
}

/// Refuses a cut that leaves nothing of a distribution that starts at 0.
fn check_not_below_zero((_, max): (f64, f64)) -> Result<(), Fault> {
    if max >= 0.0 {
        return Ok(());
    }
    let error = Error::new(format!("`max` is {}, but must be 0 or more", Value::real(max)));
    Err(Fault("max", error.help("this transform has no values below 0")))
}

#[derive(Clone)]
struct Shaping<L> {
    /// A distribution that moves has none before its first draw.
    distribution: Option<L>,
    moving: Option<Box<(Numbers, Place)>>,
    drive: Drive,
}

impl<L: Distribution> Shaping<L> {
    #[inline]
    fn at(&self, u: f64) -> f64 {
        self.distribution.as_ref().map_or(0.0, |distribution| distribution.quantile(u))
    }
}

impl<L: Distribution> Draw for Shaping<L> {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        self.number(step).map(Value::real)
    }

    #[inline]
    fn number(&mut self, step: &Step) -> Result<f64> {
        let u = self.drive.next(step)?;
        if let Some((numbers, place)) = self.moving.as_deref_mut() {
            numbers.update(step, |numbers| build(&mut self.distribution, numbers, place))?;
        }
        Ok(self.at(u))
    }

    fn offer(&self, _: &Step) -> Offer {
        Offer::Real { min: self.at(0.0), max: self.at(1.0) }
    }

    fn quantile(&self, u: f64) -> Option<Value> {
        self.moving.is_none().then(|| Value::real(self.at(u)))
    }
}

/// A distribution whose only parameters are a center and a scale.
#[derive(Clone)]
struct Centered<T>(Cut<T>);

impl<T: Tails + Default + Clone + Send + Sync + 'static> Distribution for Centered<T> {
    fn new(numbers: &[f64], bounds: (f64, f64)) -> Result<Self, Fault> {
        let [center, scale] = take(numbers);
        Ok(Self(Cut::new(T::default(), center, scale, bounds)))
    }

    fn quantile(&self, u: f64) -> f64 {
        self.0.quantile(u)
    }
}
