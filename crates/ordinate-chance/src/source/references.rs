//! Values that stand for something else: `@duration`, or an `@name` among listed values.

use ordinate_report::{Error, Result};
use ordinate_time::Value;

use super::{Draw, Offer, Read, Running, Step};

/// Another parameter of the same step.
impl Draw for Read {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        step.read(*self).ok_or_else(|| {
            Error::new(format!("`@{}` has no value here", self.name()))
                .help("only the parameters of a generator can read one another")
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
#[derive(Clone)]
pub(super) struct Indirect {
    pub(super) picker: Running,
    pub(super) named: Vec<(String, Running)>,
}

impl Indirect {
    fn follow(&mut self, value: Value, step: &Step) -> Result<Value> {
        if let Some(members) = value.members() {
            let followed: Result<Vec<Value>> =
                members.iter().map(|member| self.follow(member.clone(), step)).collect();
            return Ok(Value::group(followed?.iter().flat_map(Value::flat)));
        }
        match self.named.iter_mut().find(|(name, _)| value.reference() == Some(name)) {
            Some((_, source)) => source.draw(step),
            None => Ok(value),
        }
    }
}

impl Draw for Indirect {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        let value = self.picker.draw(step)?;
        self.follow(value, step)
    }

    fn offer(&self, step: &Step) -> Offer {
        let Offer::Listed(listed) = self.picker.offer(step) else { return Offer::Only };
        let follow = |(value, weight)| Some((self.clone().follow(value, step).ok()?, weight));
        Offer::Listed(listed.into_iter().filter_map(follow).collect())
    }
}
