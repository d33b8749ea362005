use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use super::*;

fn table<const N: usize>(weights: [f64; N]) -> Table {
    Table::from_weights(weights).unwrap()
}

#[test]
fn a_quantile_never_lands_on_a_value_without_weight() {
    assert_eq!(table([1.0, 1.0, 0.0]).quantile(1.0), Ok(1));
    assert_eq!(table([0.0, 1.0, 1.0]).quantile(0.0), Ok(1));
    assert_eq!(table([1.0, 1.0]).quantile(0.5), Ok(1));
    assert_eq!(table([1.0, 0.0, 1.0]).quantile(0.5), Ok(2));
    for u in [-0.1, 1.1, f64::NAN] {
        assert!(table([1.0]).quantile(u).is_err());
    }
}

#[test]
fn the_scale_of_the_weights_does_not_matter() {
    for weight in [5e-324, 1e-20, 1e308, f64::MAX] {
        let even = table([weight, weight]);
        assert_eq!((even.mass(0), even.mass(1), even.mean()), (0.5, 0.5, 0.5));
        assert_eq!((even.quantile(0.49), even.quantile(0.5)), (Ok(0), Ok(1)));
    }
}

#[test]
fn bad_weights_and_sizes_are_refused() {
    for weights in [[0.0, 0.0], [1.0, -1.0], [1.0, f64::NAN], [1.0, f64::INFINITY]] {
        assert!(Table::from_weights(weights).is_err());
    }
    assert!(Table::from_weights(std::iter::repeat(1)).is_err());
    assert!(Table::from_pairs([(1, 1), (1, 2)]).is_err());
    assert!(Table::from_fn(1.0, 1.0, 4, |_| 1.0).is_err());
    assert!(Table::from_fn(0.0, 1.0, usize::MAX, |_| 1.0).is_err());
    assert!(Table::from_pairs([(i64::MIN, 1), (i64::MAX, 1)]).unwrap().dense_weights().is_err());
}

#[test]
fn a_table_of_nothing_always_gives_zero() {
    for empty in [table([]), Table::from_fn(0.0, 1.0, 0, |_| 1.0).unwrap()] {
        assert_eq!((empty.quantile(0.0), empty.quantile(1.0)), (Ok(0), Ok(0)));
        assert_eq!((empty.mass(0), empty.mass(1), empty.cumulative_mass(-1)), (1.0, 0.0, 0.0));
        assert_eq!((empty.mean(), empty.variance(), empty.heaviest()), (0.0, 0.0, (0, 1.0)));
    }
}

#[test]
fn a_function_is_called_once_at_each_midpoint() {
    let mut calls = Vec::new();
    let table = Table::from_fn(2.0, 6.0, 4, |x| {
        calls.push(x);
        x * 2.0
    });
    assert_eq!(calls, [2.5, 3.5, 4.5, 5.5]);
    assert_eq!(table, Table::from_weights([5, 7, 9, 11]));
}

#[test]
fn every_answer_is_current_after_an_edit() {
    let mut edited = table([1.0, 1.0, 1.0]);
    edited.set_weight(0, 8).unwrap();
    assert_eq!(edited.mass(0), 0.8);
    for (value, weight) in [(9, 2.0), (-4, 1.0), (10, 64.0), (11, 0.0)] {
        edited.add(value, weight).unwrap();
    }
    assert_eq!(edited.remove(1), Ok(1.0));
    edited.add(12, 3).unwrap();
    let pairs = [(12, 3), (11, 0), (10, 64), (9, 2), (2, 1), (0, 8), (-4, 1)];
    assert_eq!(Ok(edited), Table::from_pairs(pairs));
}

#[test]
fn a_refused_edit_changes_nothing() {
    let mut edited = table([0.0, 1.0]);
    assert!(edited.set_weight(1, 0).is_err() && edited.set_weight(0, -1).is_err());
    assert!(edited.remove(1).is_err() && edited.remove(7).is_err());
    assert!(edited.add(1, 1).is_err() && edited.add(2, f64::NAN).is_err());
    assert_eq!(edited, table([0.0, 1.0]));
}

#[test]
fn the_answers_are_those_of_the_distribution() {
    let distribution = Table::from_pairs([(-3, 0), (-2, 1), (0, 5), (2, 2), (3, 0)]).unwrap();
    assert_eq!((distribution.len(), distribution.total_weight()), (5, 8.0));
    assert_eq!((distribution.weight(2), distribution.weight(1)), (Some(2.0), None));
    assert_eq!(distribution.dense_weights().unwrap(), [0.0, 1.0, 0.0, 5.0, 0.0, 2.0, 0.0]);
    assert_eq!(
        [-9, -2, 1, 9].map(|value| distribution.cumulative_mass(value)),
        [0.0, 0.125, 0.75, 1.0]
    );
    assert_eq!((distribution.mean(), distribution.variance()), (0.25, 1.5 - 0.0625));
    assert_eq!((distribution.min(), distribution.max()), (-2, 2));
    assert_eq!((distribution.heaviest(), distribution.lightest()), ((0, 0.625), (-2, 0.125)));
    assert_eq!(
        (distribution.tail_cuts(0.0), distribution.tail_cuts(0.2)),
        (Ok((-2, 2)), Ok((0, 2)))
    );
    assert!(distribution.tail_cuts(0.5).is_err());
}

#[test]
fn text_parses_back() {
    let gapped = Table::from_pairs([(-1, 0.1), (0, 1e-300), (i64::MAX, 1e308)]).unwrap();
    for distribution in [table([]), table([4.0, 0.0, 1.0 / 3.0]), gapped] {
        assert_eq!(distribution.to_string().parse(), Ok(distribution));
    }
    assert_eq!(table([4.0, 2.0, 0.5]).to_string(), "4 2 0.5");
    assert!("1 x".parse::<Table>().is_err());
}

#[test]
fn a_callers_generator_draws_by_weight() {
    let (distribution, mut rng) = (table([3.0, 1.0]), Xoshiro256PlusPlus::seed_from_u64(1));
    let ones: i64 = (0..10_000).map(|_| distribution.sample(&mut rng)).sum();
    assert!((2350..2650).contains(&ones), "{ones}");
}
