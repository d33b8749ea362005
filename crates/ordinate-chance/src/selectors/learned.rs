//! A Markov chain of any order that is learned from a phrase.
//!
//! No matrix is built. The phrase's places are sorted by what comes before them, latest first, so
//! those that follow a context of any length are a run that binary search finds.

use std::ops::Range;
use std::sync::Arc;

use ordinate_report::{Error, Result, quoted};
use ordinate_time::Value;

use super::identity::distinct;
use super::markov::place_of_start;
use crate::catalogue::Given;
use crate::source::hash;
use crate::{Draw, Drive, Offer, Running, Step};

/// The phrase, ready for look-up.
struct Model {
    /// Each different value, in rising order. A symbol is a place in this list.
    values: Vec<Value>,
    phrase: Vec<u32>,
    /// The places of `phrase`, by their contexts and then by their own symbols.
    places: Vec<u32>,
    order: usize,
}

impl Model {
    fn new(learned: &[Value], order: usize) -> Self {
        let (firsts, phrase) = distinct(learned);
        let backward: Vec<u32> = phrase.iter().rev().copied().collect();
        let key = |&place: &u32| {
            let place = place as usize;
            (&backward[backward.len() - place..][..order.min(place)], phrase[place])
        };
        let mut places: Vec<u32> = (0..phrase.len() as u32).collect();
        places.sort_unstable_by_key(key);
        Self {
            values: firsts.iter().map(|&first| learned[first].clone()).collect(),
            phrase,
            places,
            order,
        }
    }

    /// The run of places that follow the longest end of `history` that the phrase goes on from,
    /// and the length of that end.
    fn followers(&self, history: &[u32]) -> (Range<usize>, usize) {
        let mut run = 0..self.places.len();
        for (back, &symbol) in history.iter().rev().enumerate() {
            let before =
                |&place: &u32| (place as usize).checked_sub(back + 1).map(|at| self.phrase[at]);
            let places = &self.places[run.clone()];
            let start = places.partition_point(|place| before(place) < Some(symbol));
            let end = places.partition_point(|place| before(place) <= Some(symbol));
            if start == end {
                return (run, back);
            }
            run = run.start + start..run.start + end;
        }
        (run, history.len())
    }

    fn symbols(&self, run: Range<usize>) -> impl Iterator<Item = u32> {
        self.places[run].iter().map(|&place| self.phrase[place as usize])
    }
}

#[derive(Clone)]
pub(super) struct Learned {
    model: Arc<Model>,
    /// The latest symbols, at most `order` of them, oldest first.
    history: Vec<u32>,
    /// The first symbol, until it is given.
    first: Option<u32>,
    /// The places that the last draw chose among; for the first value, none if `start` fixes it.
    run: Range<usize>,
    scratch: Vec<u32>,
    drive: Drive,
}

impl Learned {
    pub(super) fn start(given: &mut Given<'_, '_>) -> Result<Running> {
        let name = given.text("learn");
        let learned = given.setup.host().learn(name.strip_prefix('@').unwrap_or(name).trim());
        let learned = learned.map_err(|error| given.blame("learn", error))?;
        if learned.is_empty() {
            let error =
                Error::new(format!("the phrase {} has nothing to learn from", quoted(name)));
            return Err(given.blame("learn", error.help("give it some notes")));
        }
        given.setup.reserve::<[u32; 2]>(learned.len())?;
        if let Some(limits) = given.setup.host().limits() {
            // Sorting compares contexts, which in a repetitive phrase agree to their ends.
            limits.work(learned.len().saturating_mul(given.size("order")))?;
        }
        let model = Arc::new(Model::new(&learned, given.size("order")));
        let first =
            place_of_start(given, &model.values)?.map_or(model.phrase[0], |symbol| symbol as u32);
        let run = 0..if given.has("start") { 0 } else { learned.len() };
        let (history, scratch, drive) = (Vec::new(), Vec::new(), given.drive());
        Ok(Running::new(Self { model, history, first: Some(first), run, scratch, drive }))
    }

    /// The quantile of `u` among the symbols that may follow.
    fn follower(&mut self, u: f64) -> u32 {
        let (run, matched) = self.model.followers(&self.history);
        let rank = ((u * run.len() as f64) as usize).min(run.len() - 1);
        self.run = run.clone();
        if matched == self.model.order {
            return self.model.phrase[self.model.places[run.start + rank] as usize];
        }
        self.scratch.clear();
        self.scratch.extend(self.model.symbols(run));
        let symbol = *self.scratch.select_nth_unstable(rank).1;
        self.scratch.clear();
        symbol
    }
}

impl Draw for Learned {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        let symbol = match self.first.take() {
            Some(first) => first,
            None => self.drive.next(step).map(|u| self.follower(u))?,
        };
        self.history.push(symbol);
        if self.history.len() > self.model.order {
            self.history.remove(0);
        }
        Ok(self.model.values[symbol as usize].clone())
    }

    fn offer(&self, _: &Step) -> Offer {
        let mut symbols: Vec<u32> = self.model.symbols(self.run.clone()).collect();
        symbols.sort_unstable();
        let counted =
            |same: &[u32]| (self.model.values[same[0] as usize].clone(), same.len() as f64);
        if symbols.is_empty() {
            Offer::Only
        } else {
            Offer::Listed(symbols.chunk_by(u32::eq).map(counted).collect())
        }
    }

    fn accept(&mut self, value: &Value, _: &Step) {
        let wanted = self.model.values.iter().position(|known| known == value);
        if let (Some(last), Some(wanted)) = (self.history.last_mut(), wanted) {
            *last = wanted as u32;
        }
    }

    fn memory(&self) -> u64 {
        hash(self.history.iter().map(|&symbol| symbol.into()))
    }
}
