//! Sums and products of values, exact where their terms are.

use ordinate_report::{Error, Result, quoted};
use ordinate_time::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Add,
    Multiply,
}

impl Operation {
    /// A number goes into each member of a group, and a word with no number, such as `rest`, stays.
    #[inline]
    pub(super) fn apply(self, a: &Value, b: &Value) -> Result<Value> {
        if let (Some(x), Some(y)) = (a.ratio(), b.ratio()) {
            let exact = if self == Self::Add { x.checked_add(y) } else { x.checked_mul(y) };
            return exact.map(Value::from).ok_or_else(|| self.overflow(a, b));
        }
        let (Some(x), Some(y)) = (a.number(), b.number()) else { return self.spread(a, b) };
        match self.on_reals(x, y) {
            result if !result.is_finite() => Err(self.overflow(a, b)),
            result if a.is_computed() || b.is_computed() => Ok(Value::real(result)),
            result => Ok(result.into()),
        }
    }

    pub(super) fn on_reals(self, a: f64, b: f64) -> f64 {
        if self == Self::Add { a + b } else { a * b }
    }

    fn spread(self, a: &Value, b: &Value) -> Result<Value> {
        let is_word = |value: &&Value| value.number().is_none() && value.members().is_none();
        if let Some(word) = [a, b].into_iter().find(is_word) {
            return Ok(word.clone());
        }
        let length = match (a.members(), b.members()) {
            (Some(x), Some(y)) if x.len() != y.len() => {
                let message =
                    format!("the groups {} and {} differ in length", quoted(a), quoted(b));
                return Err(
                    Error::new(message).help("join a group with a number, or with a group as long")
                );
            }
            (x, y) => x.or(y).map_or(0, <[Value]>::len),
        };
        let pairs = a.flat().iter().cycle().zip(b.flat().iter().cycle()).take(length);
        pairs.map(|(a, b)| self.apply(a, b)).collect::<Result<Vec<_>>>().map(Value::group)
    }

    #[cold]
    fn overflow(self, a: &Value, b: &Value) -> Error {
        let name = if self == Self::Add { "sum" } else { "product" };
        Error::new(format!(
            "the {name} of {} and {} is too large or too fine to hold",
            quoted(a),
            quoted(b)
        ))
        .help("use smaller numbers, or simpler fractions")
    }
}
