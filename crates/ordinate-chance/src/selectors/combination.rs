//! The state of a sum or a product, and what else it could have given.

use ordinate_report::{Place, Result};
use ordinate_time::Value;

use super::arithmetic::Operation;
use super::identity::distinct;
use crate::catalogue::Given;
use crate::source::hash;
use crate::source::options::{LONGEST_OFFER, Options};
use crate::{Draw, Offer, Running, Step};

#[derive(Clone)]
pub(super) struct Combination {
    operation: Operation,
    /// Each source, with its last value.
    terms: Vec<(Running, Value)>,
    result: Value,
    place: Place,
}

/// One result that listed terms can reach.
#[derive(Clone)]
struct Outcome {
    value: Value,
    weight: f64,
    /// For each listed term in turn, the place of its value among its options.
    picks: Vec<usize>,
}

impl Combination {
    pub(super) fn start(given: &mut Given<'_, '_>, operation: Operation) -> Result<Running> {
        let held = given.held();
        let term = |(index, source)| (given.setup.operand("term", index, source), Value::from(0));
        let terms = (0..).zip(held).map(term).collect();
        Ok(Running::new(Self { operation, terms, result: 0.into(), place: given.place() }))
    }

    fn options(&self, step: &Step) -> Vec<Options> {
        self.terms.iter().map(|(source, drawn)| Options::new(source.offer(step), drawn)).collect()
    }

    /// The different results of the terms that are lists. The way that was drawn is the first tried,
    /// so it is kept whatever is left out.
    fn outcomes(&self, options: &[Options]) -> Vec<Outcome> {
        let identity = Value::from(self.operation == Operation::Multiply);
        let mut outcomes = vec![Outcome { value: identity, weight: 1.0, picks: Vec::new() }];
        for (options, (_, drawn)) in options.iter().zip(&self.terms) {
            let Options::Points(points) = options else { continue };
            let first = points.iter().position(|(value, _)| value == drawn).unwrap_or(0);
            let order = || (first..points.len()).chain(0..first);
            let extend = |(outcome, pick): (&Outcome, usize)| {
                let value = self.operation.apply(&outcome.value, &points[pick].0).ok()?;
                let weight = (outcome.weight * points[pick].1).clamp(f64::MIN_POSITIVE, 1e100);
                Some(Outcome { value, weight, picks: [&outcome.picks[..], &[pick]].concat() })
            };
            let ways = outcomes.iter().flat_map(|outcome| order().map(move |pick| (outcome, pick)));
            outcomes = merged(ways.take(16 * LONGEST_OFFER).filter_map(extend).collect());
        }
        outcomes
    }

    /// The range of the terms that are ranges, if any is.
    fn range(&self, options: &[Options]) -> Option<(f64, f64)> {
        let ranges = options.iter().filter_map(|options| match *options {
            Options::Range(min, max) => Some((min, max)),
            Options::Points(_) => None,
        });
        ranges.reduce(|a, b| self.hull(a, b))
    }

    fn hull(&self, a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
        let corners = [(a.0, b.0), (a.0, b.1), (a.1, b.0), (a.1, b.1)]
            .map(|(a, b)| self.operation.on_reals(a, b));
        (
            corners.into_iter().fold(f64::INFINITY, f64::min),
            corners.into_iter().fold(f64::NEG_INFINITY, f64::max),
        )
    }

    fn span_of(&self, outcome: &Outcome, range: (f64, f64)) -> Option<(f64, f64)> {
        outcome.value.number().map(|number| self.hull((number, number), range))
    }

    /// Tells the one term that is a range what it must have given for the result to be `value`.
    fn accept_in_range(
        &mut self,
        options: &[Options],
        outcome: &Outcome,
        value: &Value,
        step: &Step,
    ) {
        let is_range = |(_, options): &(_, &Options)| matches!(options, Options::Range(..));
        let mut ranges = self.terms.iter_mut().zip(options).filter(is_range);
        if let (Some(((source, _), _)), None) = (ranges.next(), ranges.next())
            && let Some((result, listed)) = value.number().zip(outcome.value.number())
        {
            let needed =
                if self.operation == Operation::Add { result - listed } else { result / listed };
            if needed.is_finite() {
                source.accept(&Value::real(needed), step);
            }
        }
    }
}

/// Joins outcomes that have equal values into the first of them.
fn merged(ways: Vec<Outcome>) -> Vec<Outcome> {
    let values: Vec<Value> = ways.iter().map(|way| way.value.clone()).collect();
    let (firsts, sets) = distinct(&values);
    let mut weights = vec![0.0; firsts.len()];
    ways.iter().zip(&sets).for_each(|(way, &set)| weights[set as usize] += way.weight);
    let kept = ways
        .into_iter()
        .zip(sets)
        .enumerate()
        .filter(|(place, (_, set))| firsts[*set as usize] == *place);
    kept.map(|(_, (way, set))| Outcome { weight: weights[set as usize], ..way })
        .take(LONGEST_OFFER)
        .collect()
}

impl Draw for Combination {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        for (index, (source, drawn)) in self.terms.iter_mut().enumerate() {
            *drawn = source.draw(step)?;
            self.result = match index {
                0 => drawn.clone(),
                _ => self
                    .operation
                    .apply(&self.result, drawn)
                    .map_err(|error| error.at(&self.place))?,
            };
        }
        Ok(self.result.clone())
    }

    /// With a range among the terms, it is the unbroken span around the value drawn.
    fn offer(&self, step: &Step) -> Offer {
        let options = self.options(step);
        let outcomes = self.outcomes(&options);
        let Some(range) = self.range(&options) else {
            return Offer::Listed(
                outcomes.into_iter().map(|outcome| (outcome.value, outcome.weight)).collect(),
            );
        };
        let drawn = outcomes.first().and_then(|outcome| self.span_of(outcome, range));
        let Some((mut min, mut max)) = drawn else { return Offer::Only };
        let mut spans: Vec<_> =
            outcomes.iter().filter_map(|outcome| self.span_of(outcome, range)).collect();
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        spans.iter().for_each(|span| max = if span.0 <= max { max.max(span.1) } else { max });
        spans.sort_by(|a, b| b.1.total_cmp(&a.1));
        spans.iter().for_each(|span| min = if span.1 >= min { min.min(span.0) } else { min });
        Offer::Real { min, max }
    }

    fn accept(&mut self, value: &Value, step: &Step) {
        if *value == self.result {
            return;
        }
        let options = self.options(step);
        let range = self.range(&options);
        let gives = |outcome: &Outcome| match range.zip(value.number()) {
            Some((range, number)) => {
                self.span_of(outcome, range).is_some_and(|(min, max)| (min..=max).contains(&number))
            }
            None => outcome.value == *value,
        };
        let Some(outcome) = self.outcomes(&options).into_iter().find(gives) else { return };
        let mut picks = outcome.picks.iter();
        for ((source, drawn), options) in self.terms.iter_mut().zip(&options) {
            if let Options::Points(points) = options
                && let Some(&pick) = picks.next()
            {
                *drawn = points[pick].0.clone();
                source.accept(drawn, step);
            }
        }
        self.accept_in_range(&options, &outcome, value, step);
        self.result = value.clone();
    }

    fn memory(&self) -> u64 {
        hash(self.terms.iter().map(|(source, _)| source.memory()))
    }
}
