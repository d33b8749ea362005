//! The numbers that a started source reads at each step.

use ordinate_report::{Error, Place, Result};
use ordinate_time::Value;

use super::{Running, Step, Stream};

/// The numbers that a parameter may take. All are finite.
#[derive(Clone, Copy, Debug)]
pub struct Domain {
    /// Whether a finite number is allowed.
    pub allows: fn(f64) -> bool,
    /// The allowed numbers in words, to follow "must be".
    pub words: &'static str,
}

impl Domain {
    /// Any finite number.
    pub const ANY: Self = Self { allows: |_| true, words: "a finite number" };
    /// From 0 to 1, both included.
    pub const UNIT: Self = Self { allows: |x| (0.0..=1.0).contains(&x), words: "from 0 to 1" };
    /// Above 0.
    pub const POSITIVE: Self = Self { allows: |x| x > 0.0, words: "above 0" };
    /// 0 or more.
    pub const NOT_NEGATIVE: Self = Self { allows: |x| x >= 0.0, words: "0 or more" };

    /// `number`, or an error that calls it `name` and says what is allowed.
    #[inline]
    pub fn check(&self, name: &str, number: f64) -> Result<f64> {
        if number.is_finite() && (self.allows)(number) {
            Ok(number)
        } else {
            Err(self.refuse(name, number))
        }
    }

    #[cold]
    fn refuse(&self, name: &str, number: f64) -> Error {
        Error::new(format!("`{name}` is {}, but must be {}", Value::real(number), self.words))
            .help(format!("keep `{name}` {}", self.words))
    }
}

/// A real parameter of a started source: a checked constant, or a source checked at each step.
#[derive(Clone, Debug)]
pub struct Param(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Steady(f64),
    Moving(Box<Moving>),
}

#[derive(Clone, Debug)]
struct Moving {
    source: Running,
    name: &'static str,
    domain: Domain,
    place: Option<Place>,
}

impl Param {
    /// A constant that needs no check.
    pub const fn fixed(number: f64) -> Self {
        Self(Kind::Steady(number))
    }

    pub(super) fn moving(
        source: Running,
        name: &'static str,
        domain: Domain,
        place: Option<Place>,
    ) -> Self {
        Self(Kind::Moving(Box::new(Moving { source, name, domain, place })))
    }

    /// Its value, if that is the same at every step. A parameter with a mistake in it has none.
    #[inline]
    pub fn steady(&self) -> Option<f64> {
        match self.0 {
            Kind::Steady(number) => Some(number),
            Kind::Moving(_) => None,
        }
    }

    /// Its value at `step`. Call it once a draw: it may be a source that moves on.
    #[inline]
    pub fn get(&mut self, step: &Step) -> Result<f64> {
        match &mut self.0 {
            Kind::Steady(number) => Ok(*number),
            Kind::Moving(moving) => {
                let Moving { source, name, domain, place } = &mut **moving;
                source.number(step).and_then(|number| domain.check(name, number)).map_err(|error| {
                    match place {
                        Some(place) => error.at(place),
                        None => error,
                    }
                })
            }
        }
    }
}

/// The numbers from 0 to 1 that order a transform or a selector.
#[derive(Clone, Debug)]
pub enum Drive {
    /// Independent and uniform, as `<random/>` gives them.
    Random(Stream),
    /// From another source.
    Other(Param),
}

impl Drive {
    /// The next number, from 0 to 1 with both included.
    #[inline]
    pub fn next(&mut self, step: &Step) -> Result<f64> {
        match self {
            Self::Random(stream) => Ok(stream.uniform()),
            Self::Other(param) => param.get(step),
        }
    }
}
