//! A table as text: `4 2 1` for the values 0, 1, 2; `-1=4 5=2` for any others. And under serde.

use std::fmt;
use std::str::FromStr;

use ordinate_report::{Error, Result, quoted};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{MOST_ITEMS, Table};
use crate::math::shown;

/// The weights separated by spaces. A value that is not one more than the last (or, first, 0) is
/// written before its weight, as in `2=3 1 7=0.5`.
impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut expected = 0;
        for (index, (value, weight)) in self.items().enumerate() {
            if index > 0 {
                f.write_str(" ")?;
            }
            if value != expected {
                write!(f, "{value}=")?;
            }
            write!(f, "{}", shown(weight))?;
            expected = value.saturating_add(1);
        }
        Ok(())
    }
}

/// Reads what `Display` writes.
impl FromStr for Table {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut expected = Some(0);
        let mut read = |item: &str| {
            let (value, weight) = match item.split_once('=') {
                Some((value, weight)) => (value.parse::<i64>().ok()?, weight),
                None => (expected?, item),
            };
            expected = value.checked_add(1);
            Some((value, weight.parse::<f64>().ok()?))
        };
        let pairs = text.split_whitespace().take(MOST_ITEMS + 1).map(|item| {
            read(item).ok_or_else(|| {
                Error::new(format!("{} is not a weight", quoted(item))).help(
                    "write weights separated by spaces, as `4 2 0.5`, or with values, as `7=2`",
                )
            })
        });
        Self::from_pairs(pairs.collect::<Result<Vec<_>>>()?)
    }
}

/// Its pairs of value and weight, in order.
impl Serialize for Table {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.items())
    }
}

/// It is checked as [`Table::from_pairs`] checks it.
impl<'de> Deserialize<'de> for Table {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_pairs(Vec::<(i64, f64)>::deserialize(deserializer)?)
            .map_err(|error| de::Error::custom(error.problems()[0].message()))
    }
}
