//! A source that has started.

use std::fmt;
use std::ops::{Deref, DerefMut};

use ordinate_report::{Error, Result, quoted};
use ordinate_time::Value;

use super::Step;
use crate::Table;

/// What a source could have given in place of its last value.
#[derive(Clone, Debug, PartialEq)]
pub enum Offer {
    /// Nothing else.
    Only,
    /// These values, the one drawn among them, each with a weight above 0.
    Listed(Vec<(Value, f64)>),
    /// Any whole number from `min` to `max`.
    Whole {
        /// The least.
        min: i64,
        /// The greatest.
        max: i64,
    },
    /// Any real number from `min` to `max`, which may be infinite.
    Real {
        /// The least.
        min: f64,
        /// The greatest.
        max: f64,
    },
}

/// The state of a source in use. It must be `Clone`, cheaply: a search steps back by cloning.
pub trait Draw: CloneDraw + Send + Sync + 'static {
    /// The next value.
    fn draw(&mut self, step: &Step) -> Result<Value>;

    /// The next value, where a number is wanted. Override it where that saves making a [`Value`].
    fn number(&mut self, step: &Step) -> Result<f64> {
        let value = self.draw(step)?;
        value.number().ok_or_else(|| not_a_number(&value))
    }

    /// The list that every draw comes from, if it can [`pick`](Draw::pick) from one; else nothing.
    fn listed(&self) -> &[Value] {
        &[]
    }

    /// Draws, and gives the value's place in [`listed`](Draw::listed). A caller that has read the
    /// list once need then read no value again.
    fn pick(&mut self, step: &Step) -> Result<usize> {
        let value = self.draw(step)?;
        Ok(self.listed().iter().position(|listed| *listed == value).unwrap_or(0))
    }

    /// Fills `places` with its next [picks](Self::pick), if they depend on nothing of their steps.
    /// Otherwise it draws nothing, and returns false.
    fn picks(&mut self, _places: &mut [usize]) -> bool {
        false
    }

    /// What else the last draw, which was for `step`, could have given.
    fn offer(&self, _step: &Step) -> Offer {
        Offer::Only
    }

    /// Goes on as though the last draw had given `value`, which is from its offer.
    fn accept(&mut self, _value: &Value, _step: &Step) {}

    /// A hash of whatever [`Draw::accept`] can change about *which* values later draws can give.
    /// Two states at one step with the same memory have the same futures, in some order.
    fn memory(&self) -> u64 {
        0
    }

    /// The value that `u` picks, if this is a transform whose parameters are steady.
    fn quantile(&self, _u: f64) -> Option<Value> {
        None
    }

    /// Its distribution, if this is a discrete transform whose parameters are steady.
    fn table(&self) -> Option<Result<Table>> {
        None
    }
}

pub(super) fn not_a_number(value: &Value) -> Error {
    Error::new(format!("{} is not a number", quoted(value)))
        .help("write one number, such as `0.5` or `1/3`, or the `@name` of a contour")
}

/// Lets a boxed [`Draw`] be cloned.
pub trait CloneDraw {
    /// A copy in a box of its own.
    fn clone_draw(&self) -> Box<dyn Draw>;
}

impl<T: Draw + Clone> CloneDraw for T {
    fn clone_draw(&self) -> Box<dyn Draw> {
        Box::new(self.clone())
    }
}

/// Any started source.
pub struct Running(Box<dyn Draw>);

impl Running {
    /// Boxes `state`.
    pub fn new(state: impl Draw) -> Self {
        Self(Box::new(state))
    }
}

impl Clone for Running {
    fn clone(&self) -> Self {
        Self(self.0.clone_draw())
    }
}

impl Deref for Running {
    type Target = dyn Draw;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

impl DerefMut for Running {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut *self.0
    }
}

impl fmt::Debug for Running {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Running")
    }
}

/// A constant gives itself.
impl Draw for Value {
    fn draw(&mut self, _: &Step) -> Result<Value> {
        Ok(self.clone())
    }

    fn listed(&self) -> &[Value] {
        std::slice::from_ref(self)
    }

    fn pick(&mut self, _: &Step) -> Result<usize> {
        Ok(0)
    }

    fn picks(&mut self, places: &mut [usize]) -> bool {
        places.fill(0);
        true
    }
}

/// Stands where a source could not start, so that the rest can still be checked.
#[derive(Clone)]
pub(super) struct Failed;

impl Draw for Failed {
    fn draw(&mut self, _: &Step) -> Result<Value> {
        Err(Error::already_reported())
    }
}
