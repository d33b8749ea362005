//! Parameters that move: tendency masks, weights, and shared streams.

use ordinate_chance::catalogue::{ENTRIES, Family};
use ordinate_chance::sources::*;
use ordinate_chance::{Source, of_step, of_time};

use crate::element::read;
use crate::{count, numbers, text};

#[test]
fn bounds_that_meet_give_that_point_and_bounds_that_cross_swap() {
    let is_masked = |entry: &&ordinate_chance::catalogue::Entry| {
        entry.parameters.iter().any(|each| each.name == "min")
    };
    for entry in ENTRIES.iter().filter(|entry| entry.family == Family::Continuous).filter(is_masked)
    {
        // The two marks become a bound that rises from 50 to 60, and one that falls from 60 to 50.
        let element = entry.example.replace("/>", r#" min="rising" max="falling"/>"#);
        let mask = read(&element, |value| match value.text() {
            Some("rising") => of_step(|step| 50 + step.number()),
            Some("falling") => of_step(|step| 60 - step.number()),
            _ => Source::new(value),
        });
        for (number, x) in (0..).zip(numbers(mask, 11)) {
            assert!(
                (x - 55.0).abs() <= f64::from(number - 5).abs(),
                "{}: {x} at {number}",
                entry.name
            );
        }
    }
    assert_eq!(text(integers(cycle([2, 5]), 2).driver(1), 2), "2 5");
}

#[test]
fn nothing_piles_up_at_a_cut() {
    let drawn = numbers(normal(0, 1).min(0).max(0.5), 2000);
    assert!(drawn.iter().all(|&x| 0.0 < x && x < 0.5));
}

#[test]
fn weights_follow_their_sources() {
    let late = of_time(|time| time >= 250.0);
    let drawn = numbers(choice([0, 1]).weights((1, product(late, 3))), 5000);
    assert_eq!(count(&drawn[..1000], 1), 0);
    assert!((2900..3100).contains(&count(&drawn[1000..], 1)));
}

#[test]
fn an_edit_in_one_place_moves_nothing_after_it() {
    let burst = || of_step(|step| if step.number() < 10 { 0.0 } else { 0.5 });
    assert_eq!(numbers(trial(burst()), 60)[10..], numbers(trial(0.5), 60)[10..]);
    assert_eq!(numbers(normal(0, burst()), 60)[10..], numbers(normal(0, 0.5), 60)[10..]);
    assert_eq!(numbers(poisson(burst()), 60)[10..], numbers(poisson(0.5), 60)[10..]);
}

#[test]
fn sources_on_one_stream_get_the_same_numbers() {
    let negated = |source| product(source, -1);
    let difference = |a, b| numbers(sum(a, negated(b)), 20).iter().any(|&x| x != 0.0);
    assert!(!difference(brownian(0.1).stream("a"), brownian(0.1).stream("a")));
    assert!(difference(brownian(0.1).stream("a"), brownian(0.1).stream("b")));
    assert!(difference(brownian(0.1), brownian(0.1)));
    let shared =
        sum(series(0..9).stream("a"), product(series(0..9).driver(random().stream("a")), -1));
    assert_eq!(count(&numbers(shared, 30), 0), 30);
}

#[test]
fn a_driver_and_its_transform_keep_their_parameters_apart() {
    // On one stream, the two `origin`s would be equal.
    let first = numbers(trapezoidal(0, 1).origin(random()).driver(bolt(random(), 1, 2)), 1)[0];
    let u = numbers(uniform(0, 1).driver(bolt(random(), 1, 2)), 1)[0];
    assert_ne!(first, trapezoidal(0, 1).origin(u).quantile(u).unwrap());
}
