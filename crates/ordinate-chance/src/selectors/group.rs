//! Repetition: Koenig's group.

use ordinate_report::Result;
use ordinate_time::Value;

use super::identity::fingerprint;
use crate::catalogue::{Given, source};
use crate::discrete::COUNT_FROM_ONE;
use crate::source::hash;
use crate::{Draw, IntoSource, Offer, Param, Running, Step};

/// Gives each value of `source` `size` times. A `size` that moves is read once for each group.
#[track_caller]
pub fn group<A, B>(size: impl IntoSource<A>, source: impl IntoSource<B>) -> Grouping {
    Grouping::new().size(size).holding(source.into_source())
}

source! {
    Selector Grouping("group", start): "Repeats each value of another source";
    example r#"<group size="3"><series values="60 62 65 67 70"/></group>"#;
    holds SOURCE;
    size: rounded(COUNT_FROM_ONE) = "2", "How many times each value is given; read once for each group";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    let (size, source) = (given.param("size"), given.setup.held(0, &given.held()[0]));
    Ok(Running::new(Repeating { source, size, held: 0.into(), left: 0, is_first: false }))
}

#[derive(Clone)]
struct Repeating {
    source: Running,
    size: Param,
    held: Value,
    /// How many more times `held` is given.
    left: u64,
    /// Whether the last draw began a group, and so was free.
    is_first: bool,
}

impl Draw for Repeating {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        self.is_first = self.left == 0;
        if self.is_first {
            (self.left, self.held) = (self.size.get(step)? as u64, self.source.draw(step)?);
        }
        self.left -= 1;
        Ok(self.held.clone())
    }

    fn offer(&self, step: &Step) -> Offer {
        if self.is_first { self.source.offer(step) } else { Offer::Only }
    }

    fn accept(&mut self, value: &Value, step: &Step) {
        if self.is_first {
            self.source.accept(value, step);
            self.held = value.clone();
        }
    }

    fn memory(&self) -> u64 {
        hash([self.source.memory(), if self.left > 0 { fingerprint(&self.held) } else { 0 }])
    }
}
