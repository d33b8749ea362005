//! A script's iterator as a source.

use std::sync::{Arc, Mutex, PoisonError};

use ordinate_report::{Error, Result};
use ordinate_time::Value;

use super::{Draw, Recipe, Running, Setup, Step};

/// How many of its first items an iterator keeps for good, to start again from.
const KEPT: usize = 1 << 18;

/// An iterator whose items are kept, so that each use, and a search that steps back, sees the same.
/// One that may have no end forgets those that nothing else can reach.
#[derive(Clone)]
pub(super) struct Buffered {
    buffer: Arc<Mutex<Buffer>>,
    next: usize,
    /// How many hold the buffer when this is its only reader.
    holders: usize,
}

struct Buffer {
    source: Box<dyn Iterator<Item = Value> + Send>,
    seen: Vec<Value>,
    /// How many items after the first [`KEPT`] are not in `seen`.
    forgotten: usize,
}

impl Buffered {
    pub(super) fn new(items: impl Iterator<Item = Value> + Send + 'static) -> Self {
        let buffer = Buffer { source: Box::new(items.fuse()), seen: Vec::new(), forgotten: 0 };
        Self { buffer: Arc::new(Mutex::new(buffer)), next: 0, holders: 1 }
    }
}

impl Recipe for Buffered {
    fn start(&self, setup: &mut Setup<'_>) -> Result<Running> {
        // Outside a piece, `Draws` holds the first state too.
        let holders = 1 + usize::from(setup.host().limits().is_none());
        Ok(Running::new(Self { holders, ..self.clone() }))
    }
}

impl Draw for Buffered {
    fn draw(&mut self, _: &Step) -> Result<Value> {
        let buffer = &mut *self.buffer.lock().unwrap_or_else(PoisonError::into_inner);
        if self.next == buffer.seen.len() + buffer.forgotten {
            let is_alone = Arc::strong_count(&self.buffer) <= self.holders;
            if is_alone && buffer.seen.len() > KEPT && buffer.source.size_hint().1.is_none() {
                buffer.forgotten += buffer.seen.drain(KEPT..).len();
            }
            match buffer.source.next() {
                Some(item) => buffer.seen.push(item),
                None => self.next = 0,
            }
        }
        if (KEPT..KEPT + buffer.forgotten).contains(&self.next) {
            return Err(Error::new(format!(
                "an iterator can give only its first {KEPT} items a second time"
            ))
            .help("make a new iterator, or collect its items first"));
        }
        let item = buffer.seen.get(if self.next < KEPT {
            self.next
        } else {
            self.next - buffer.forgotten
        });
        self.next += usize::from(item.is_some());
        item.cloned()
            .ok_or_else(|| Error::new("an iterator has no items").help("give it at least one"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Draws, PlainHost, Source};

    #[test]
    fn an_endless_iterator_forgets_what_nothing_can_read_again() {
        let source = Buffered::new((0_u64..).map(Value::from));
        let buffer = Arc::downgrade(&source.buffer);
        let mut draws = Draws::start(&Source::from_recipe(source), 1, &mut PlainHost).unwrap();
        let count = KEPT + 5000;
        assert!((0..count).all(|index| draws.number() == Ok(index as f64)));
        assert!(buffer.upgrade().unwrap().lock().unwrap().seen.len() <= KEPT + 1);

        let mut twin = draws.clone();
        assert_eq!(draws.nth(99), twin.nth(99));
        draws.reset();
        assert_eq!(draws.number(), Ok(0.0));
        assert!(draws.nth(KEPT).unwrap().is_err());
    }
}
