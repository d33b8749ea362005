//! Changes to a table. One that is refused leaves the table as it was.

use ordinate_report::{Error, Result};

use super::{Table, already_listed, check_size, check_weight, no_weight, scale_for};

impl Table {
    /// Adds an item whose value is not yet in the table.
    pub fn add(&mut self, value: i64, weight: impl Into<f64>) -> Result<()> {
        let weight = check_weight(weight.into())?;
        let Err(index) = self.values.binary_search(&value) else {
            return Err(already_listed(value));
        };
        check_size(self.len() + 1)?;
        if self.is_empty() && weight == 0.0 {
            return Err(no_weight());
        }
        self.values.insert(index, value);
        self.weights.insert(index, weight);
        if index == 0 || index < self.sums.len() || scale_for(weight) < self.scale {
            return self.settle();
        }
        self.sums.push(self.total.add(weight * self.scale));
        Ok(())
    }

    /// Takes out the item with `value`, and gives its weight.
    pub fn remove(&mut self, value: i64) -> Result<f64> {
        let index = self.index_of(value)?;
        if self.len() > 1 {
            self.check_weight_besides(index)?;
        }
        self.values.remove(index);
        let weight = self.weights.remove(index);
        self.settle().map(|()| weight)
    }

    /// Gives the item with `value` a new weight.
    pub fn set_weight(&mut self, value: i64, weight: impl Into<f64>) -> Result<()> {
        let weight = check_weight(weight.into())?;
        let index = self.index_of(value)?;
        if weight == 0.0 {
            self.check_weight_besides(index)?;
        }
        self.weights[index] = weight;
        self.settle()
    }

    /// Takes out every item.
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    fn index_of(&self, value: i64) -> Result<usize> {
        self.values.binary_search(&value).map_err(|_| {
            Error::new(format!("the table has no value {value}")).help("`add` it first")
        })
    }

    fn check_weight_besides(&self, index: usize) -> Result<()> {
        let mut weights = self.weights.iter().enumerate();
        if weights.any(|(other, &weight)| other != index && weight > 0.0) {
            return Ok(());
        }
        Err(no_weight())
    }
}
