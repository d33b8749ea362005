//! Values that stand for something else: `@duration`, or an `@name` among listed values.

use std::collections::BTreeMap;

use ordinate_report::{Error, Result};
use ordinate_time::Value;

use super::options::Options;
use super::stream::hash;
use super::{Draw, Offer, Read, Running, Step};

/// Another parameter of the same step.
impl Draw for Read {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        step.read(*self).ok_or_else(|| {
            Error::new(format!("`@{}` has no value here", self.name())).help(
                match self.name().starts_with("from.") {
                    true => "give the generator a `from`, which names a phrase or a voice",
                    false => "only the parameters of a generator can read one another",
                },
            )
        })
    }

    fn number(&mut self, step: &Step) -> Result<f64> {
        match (*self, step.pitch) {
            (Self::Pitch, Some(pitch)) => Ok(pitch),
            _ => Ok(self.draw(step)?.number().unwrap_or_default()),
        }
    }
}

/// A source that lists `@name`s: when it picks one, that source is drawn from.
///
/// Where a search takes its value from another item, the source that was picked has still moved on.
#[derive(Clone)]
pub(super) struct Indirect {
    picker: Running,
    named: BTreeMap<String, Running>,
    /// The last item picked, and the value that it gave.
    last: (Value, Value),
}

impl Indirect {
    pub(super) fn new(picker: Running, named: BTreeMap<String, Running>) -> Self {
        Self { picker, named, last: (0.into(), 0.into()) }
    }

    fn follow(&mut self, item: &Value, step: &Step) -> Result<Value> {
        substituted(item, &mut |name| self.named.get_mut(name).map(|source| source.draw(step)))
    }

    /// The value that `item` gives at `step`, and what else it could give.
    fn try_item(&self, item: &Value, step: &Step) -> Option<(Value, Offer)> {
        let source = item.reference().and_then(|name| self.named.get(name));
        if *item == self.last.0 {
            return Some((
                self.last.1.clone(),
                source.map_or(Offer::Only, |source| source.offer(step)),
            ));
        }
        let Some(mut source) = source.cloned() else {
            let mut draw =
                |name: &str| self.named.get(name).map(|source| source.clone().draw(step));
            return Some((substituted(item, &mut draw).ok()?, Offer::Only));
        };
        Some((source.draw(step).ok()?, source.offer(step)))
    }

    /// The values of `item`, which share `weight`. A range has only the one that it gives.
    fn values_of(&self, item: &Value, weight: f64, step: &Step) -> Vec<(Value, f64)> {
        let Some((value, offer)) = self.try_item(item, step) else { return Vec::new() };
        let Options::Points(points) = Options::new(offer, &value) else {
            return vec![(value, weight)];
        };
        let total: f64 = points.iter().map(|(_, share)| share).sum();
        let weigh =
            |(value, share): (Value, f64)| (value, (weight * share / total).max(f64::MIN_POSITIVE));
        points.into_iter().map(weigh).collect()
    }

    /// The items that could have been picked, unless the one picked is alone or gives a range.
    fn items(&self, step: &Step) -> Option<Vec<(Value, f64)>> {
        let Offer::Listed(items) = self.picker.offer(step) else { return None };
        let (_, offer) = self.try_item(&self.last.0, step)?;
        (!matches!(offer, Offer::Real { .. })).then_some(items)
    }
}

/// `item` with a value in place of each `@name` that `draw` knows.
fn substituted(
    item: &Value,
    draw: &mut impl FnMut(&str) -> Option<Result<Value>>,
) -> Result<Value> {
    let Some(members) = item.members() else {
        return item.reference().and_then(draw).unwrap_or_else(|| Ok(item.clone()));
    };
    let members: Result<Vec<Value>> =
        members.iter().map(|member| substituted(member, draw)).collect();
    Ok(Value::group(members?.iter().flat_map(Value::flat)))
}

impl Draw for Indirect {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        let item = self.picker.draw(step)?;
        let value = self.follow(&item, step)?;
        self.last = (item, value.clone());
        Ok(value)
    }

    fn offer(&self, step: &Step) -> Offer {
        let Some(items) = self.items(step) else {
            return self.try_item(&self.last.0, step).map_or(Offer::Only, |(_, offer)| offer);
        };
        Offer::Listed(
            items.iter().flat_map(|(item, weight)| self.values_of(item, *weight, step)).collect(),
        )
    }

    fn accept(&mut self, value: &Value, step: &Step) {
        let gives =
            |item: &Value| self.values_of(item, 1.0, step).iter().any(|(other, _)| other == value);
        if !gives(&self.last.0)
            && let Some((item, _)) =
                self.items(step).into_iter().flatten().find(|(item, _)| gives(item))
            && self.follow(&item, step).is_ok()
        {
            self.picker.accept(&item, step);
            self.last.0 = item;
        }
        if let Some(source) = self.last.0.reference().and_then(|name| self.named.get_mut(name)) {
            source.accept(value, step);
        }
        self.last.1 = value.clone();
    }

    fn memory(&self) -> u64 {
        hash(self.named.values().chain([&self.picker]).map(|source| source.memory()))
    }
}
