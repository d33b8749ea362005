//! Drivers: sequences from 0 to 1, which decide the order of a transform's values.

pub(crate) mod balance;
pub(crate) mod bolt;
pub(crate) mod borel;
pub(crate) mod brownian;
pub(crate) mod frame;
pub(crate) mod level;
pub(crate) mod logistic_map;
pub(crate) mod moderate;
pub(crate) mod random;
pub(crate) mod rosy;
pub(crate) mod sequence;
pub(crate) mod tent_map;
pub(crate) mod voss;
pub(crate) mod wave;

use std::sync::Arc;

use ordinate_report::Result;
use ordinate_time::Value;

use crate::catalogue::Given;
use crate::math::{normal_quantile, reflected};
use crate::{Domain, Draw, Offer, Param, Running, Step, Stream};

/// The longest frame, bridge or window.
const LONGEST_BLOCK: usize = 1_000_000;

/// A deviation or a heterogeneity: far past any use, and short of overflow.
pub(crate) const SPREAD: Domain =
    Domain { allows: |x| (0.0..=1e6).contains(&x), words: "from 0 to 1000000" };

/// The state of a built-in driver.
trait Motion: Clone + Send + Sync + 'static {
    /// Whether chance has a part in it, so that a search may put another value in place of its own.
    const IS_FREE: bool = true;

    fn next(&mut self, step: &Step) -> Result<f64>;

    fn running(self) -> Result<Running> {
        Ok(Running::new(Moving(self)))
    }
}

#[derive(Clone)]
struct Moving<M>(M);

impl<M: Motion> Draw for Moving<M> {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        self.0.next(step).map(Value::real)
    }

    fn number(&mut self, step: &Step) -> Result<f64> {
        self.0.next(step)
    }

    fn offer(&self, _: &Step) -> Offer {
        if M::IS_FREE { Offer::Real { min: 0.0, max: 1.0 } } else { Offer::Only }
    }
}

/// How a value that leaves 0 to 1 is brought back.
#[derive(Clone, Copy)]
enum Contain {
    Reflect,
    Wrap,
}

impl Contain {
    fn given(given: &Given<'_, '_>) -> Self {
        if given.is("contain", "wrap") { Self::Wrap } else { Self::Reflect }
    }

    #[inline]
    fn apply(self, x: f64) -> f64 {
        match self {
            _ if (0.0..=1.0).contains(&x) => x,
            Self::Reflect => reflected(x, 0.0, 1.0),
            Self::Wrap => x - x.floor(),
        }
    }
}

/// A standard normal number, from one draw.
#[inline]
fn normal_from(stream: &mut Stream) -> f64 {
    normal_quantile(((stream.bits() >> 12) as f64 + 0.5) / (1_u64 << 52) as f64)
}

/// Values that are made a block at a time. A clone shares the block.
#[derive(Clone)]
struct Block<T> {
    items: Arc<Vec<T>>,
    next: usize,
}

impl<T: Copy> Block<T> {
    /// A block that is made anew, from `items`, before its first value is given.
    fn new(items: Vec<T>) -> Self {
        Self { next: items.len(), items: Arc::new(items) }
    }

    #[inline]
    fn next(&mut self, renew: impl FnOnce(&mut [T]) -> Result<()>) -> Result<T> {
        if self.next == self.items.len() {
            renew(&mut Arc::make_mut(&mut self.items)[..])?;
            self.next = 0;
        }
        self.next += 1;
        Ok(self.items[self.next - 1])
    }

    /// Deals the items in a fresh order each time round.
    #[inline]
    fn deal(&mut self, stream: &mut Stream) -> Result<T> {
        self.next(|items| {
            stream.shuffle(items);
            Ok(())
        })
    }
}

/// The middle of cell `index` of `count` equal cells from 0 to 1.
fn midpoint(index: usize, count: usize) -> f64 {
    (index as f64 + 0.5) / count as f64
}

/// The orbit of `start` under a map of 0 to 1 that has one parameter.
#[derive(Clone)]
struct Orbit {
    map: fn(f64, f64) -> f64,
    parameter: Param,
    start: Param,
    last: Option<f64>,
}

impl Orbit {
    fn start(given: &mut Given<'_, '_>, name: &str, map: fn(f64, f64) -> f64) -> Result<Running> {
        Self { map, parameter: given.param(name), start: given.param("start"), last: None }
            .running()
    }
}

impl Motion for Orbit {
    const IS_FREE: bool = false;

    fn next(&mut self, step: &Step) -> Result<f64> {
        let parameter = self.parameter.get(step)?;
        let x = match self.last {
            Some(x) => (self.map)(parameter, x).min(1.0),
            None => self.start.get(step)?,
        };
        Ok(*self.last.insert(x))
    }
}

/// Goes down or up, as a coin falls, by a share of the room on that side.
#[derive(Clone)]
struct Lurch {
    share: fn(&mut Stream) -> f64,
    last: f64,
    stream: Stream,
}

impl Lurch {
    fn start(given: &mut Given<'_, '_>, share: fn(&mut Stream) -> f64) -> Result<Running> {
        let mut stream = given.stream.clone();
        Self { share, last: stream.uniform(), stream }.running()
    }
}

impl Motion for Lurch {
    fn next(&mut self, _: &Step) -> Result<f64> {
        let end = (self.stream.bits() >> 63) as f64;
        self.last += (end - self.last) * (self.share)(&mut self.stream);
        Ok(self.last)
    }
}
