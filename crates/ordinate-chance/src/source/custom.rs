//! Sources that a script brings: drivers, transforms, closures and iterators.

use std::sync::Arc;

use ordinate_report::{Error, Result};
use ordinate_time::Value;

use super::convert::computed;
use super::{Draw, Drive, IntoSource, Offer, Read, Recipe, Running, Setup, Source, Step, Stream};

/// A sequence between 0 and 1, which decides the *order* of a transform's values.
///
/// The value that a script passes is the first state: each use starts from a clone of it, so a
/// reset needs no code. Take all chance from `stream`, and the seed will repeat it.
///
/// ```
/// # use ordinate_chance as ordinate;
/// use ordinate::{Driver, Step, Stream};
///
/// /// Steps by the golden ratio, which spreads values as evenly as any step can.
/// #[derive(Clone)]
/// struct Golden(f64);
///
/// impl Driver for Golden {
///     fn next(&mut self, _: &mut Stream, _: &Step) -> f64 {
///         self.0 = (self.0 + 0.618_033_988_749_895).fract();
///         self.0
///     }
/// }
/// ```
pub trait Driver: Clone + Send + Sync + 'static {
    /// The next value, from 0 to 1 with both included. Any other is an error.
    fn next(&mut self, stream: &mut Stream, step: &Step) -> f64;
}

/// Gives a driver's values their *distribution*. In mathematics it is a quantile function.
pub trait Transform: Send + Sync + Sized + 'static {
    /// The value that a share `u` of all values lie below. It is finite, and never falls as `u` rises.
    fn quantile(&self, u: f64, step: &Step) -> f64;

    /// Takes its order from `driver`, in place of independent random numbers.
    fn driver<K>(self, driver: impl IntoSource<K>) -> Source {
        Source::from_recipe(OwnTransform {
            transform: Arc::new(self),
            driver: Some(driver.into_source()),
        })
    }
}

/// A source that calls `function` with each step's time, in whole notes.
///
/// A bare closure does the same, but needs its argument's type written out.
pub fn of_time<T: Into<Value> + 'static>(
    function: impl Fn(f64) -> T + Send + Sync + 'static,
) -> Source {
    function.into_source()
}

/// A source that calls `function` with each [`Step`].
pub fn of_step<T: Into<Value> + 'static>(
    function: impl Fn(&Step) -> T + Send + Sync + 'static,
) -> Source {
    Source::from_recipe(Closure::new(move |step| computed(function(step))))
}

pub(super) struct OwnDriver<D>(pub(super) D);

impl<D: Driver> Recipe for OwnDriver<D> {
    fn start(&self, setup: &mut Setup<'_>) -> Result<Running> {
        setup.reads(Read::Anything);
        Ok(Running::new(Driving { driver: self.0.clone(), stream: setup.stream() }))
    }
}

#[derive(Clone)]
struct Driving<D> {
    driver: D,
    stream: Stream,
}

impl<D: Driver> Draw for Driving<D> {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        let u = self.driver.next(&mut self.stream, step);
        if (0.0..=1.0).contains(&u) {
            return Ok(Value::real(u));
        }
        Err(Error::new(format!("the driver `{}` gave {u}", std::any::type_name::<D>()))
            .help("a driver's values lie from 0 to 1"))
    }

    fn offer(&self, _: &Step) -> Offer {
        Offer::Real { min: 0.0, max: 1.0 }
    }
}

pub(super) struct OwnTransform<T> {
    pub(super) transform: Arc<T>,
    pub(super) driver: Option<Source>,
}

impl<T: Transform> Recipe for OwnTransform<T> {
    fn start(&self, setup: &mut Setup<'_>) -> Result<Running> {
        setup.reads(Read::Anything);
        let transform = Arc::clone(&self.transform);
        let quantile = Arc::new(move |u: f64, step: &Step| transform.quantile(u, step));
        Ok(Running::new(Transforming { quantile, drive: setup.driver(self.driver.as_ref()) }))
    }
}

type Quantile = dyn Fn(f64, &Step) -> f64 + Send + Sync;

#[derive(Clone)]
struct Transforming {
    quantile: Arc<Quantile>,
    drive: Drive,
}

impl Draw for Transforming {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        finite(Value::real((self.quantile)(self.drive.next(step)?, step)), "a transform")
    }

    fn offer(&self, step: &Step) -> Offer {
        Offer::Real { min: (self.quantile)(0.0, step), max: (self.quantile)(1.0, step) }
    }
}

fn finite(value: Value, giver: &str) -> Result<Value> {
    match value.number() {
        Some(number) if !number.is_finite() => Err(Error::new(format!("{giver} gave {number}"))
            .help("it must give a finite number at every step")),
        _ => Ok(value),
    }
}

#[derive(Clone)]
pub(super) struct Closure(Arc<dyn Fn(&Step) -> Value + Send + Sync>);

impl Closure {
    pub(super) fn new(function: impl Fn(&Step) -> Value + Send + Sync + 'static) -> Self {
        Self(Arc::new(function))
    }
}

impl Recipe for Closure {
    fn start(&self, setup: &mut Setup<'_>) -> Result<Running> {
        setup.reads(Read::Time);
        setup.reads(Read::Anything);
        Ok(Running::new(self.clone()))
    }
}

impl Draw for Closure {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        finite((self.0)(step), "a closure")
    }
}
