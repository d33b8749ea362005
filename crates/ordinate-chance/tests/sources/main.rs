//! Holds every source to its mathematics. A new entry joins `every_source` by being listed.

mod discrete;
mod drivers;
mod element;
mod every_source;
mod manual;
mod masks;
mod mistakes;
mod offers;
mod quantiles;
mod selectors;

use ordinate_chance::{Draws, IntoSource, PlainHost};
use ordinate_time::Value;

fn draws<K>(source: impl IntoSource<K>, seed: u64) -> Draws {
    Draws::start(&source.into_source(), seed, &mut PlainHost).unwrap()
}

fn values<K>(source: impl IntoSource<K>, count: usize) -> Vec<Value> {
    draws(source, 1).take(count).map(Result::unwrap).collect()
}

fn numbers<K>(source: impl IntoSource<K>, count: usize) -> Vec<f64> {
    values(source, count).iter().map(|value| value.number().unwrap()).collect()
}

/// The first values, separated by spaces.
fn text<K>(source: impl IntoSource<K>, count: usize) -> String {
    joined(values(source, count))
}

fn joined(values: impl IntoIterator<Item = Value>) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(" ")
}

fn mean(numbers: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        numbers.into_iter().fold((0.0, 0.0), |(sum, count), x| (sum + x, count + 1.0));
    sum / count
}

fn count(numbers: &[f64], wanted: impl Into<f64> + Copy) -> usize {
    numbers.iter().filter(|&&x| x == wanted.into()).count()
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, tolerance: f64) {
    assert!((found - wanted).abs() <= tolerance, "{found} is not within {tolerance} of {wanted}");
}
