//! The discrete distributions, where naive recurrences fail.

use ordinate_chance::Table;
use ordinate_chance::builders::Choice;
use ordinate_chance::sources::*;

use crate::{assert_near, text};

#[test]
fn poisson_holds_from_tiny_means_to_large() {
    let two = poisson(2).table().unwrap();
    for (value, mass) in (0..).zip([0.135335, 0.270671, 0.270671, 0.180447]) {
        assert_near(two.mass(value), mass, 1e-6);
    }
    let cut = poisson(100).extent(6).table().unwrap();
    assert_near(cut.mean(), 100.0, 1e-5);
    assert_eq!(cut.max(), 160);
    assert_near(poisson(800).table().unwrap().mass(800), 0.014103, 1e-6);
    assert_near(poisson(0.01).table().unwrap().mass(1), 0.009900, 1e-6);
    assert_near(poisson(50_000).table().unwrap().variance(), 50_000.0, 1e-6);
    assert_eq!(text(poisson(0), 3), "0 0 0");
}

#[test]
fn an_endless_distribution_leaves_out_less_than_1e_12() {
    for p in [0.01, 0.5, 0.999] {
        let last = geometric(p).table().unwrap().max();
        assert!(libm::pow(p, last as f64 + 1.0) < 1e-12);
    }
}

#[test]
fn the_negative_binomial_has_its_moments() {
    let distribution = negative_binomial(3, 0.75).table().unwrap();
    assert_near(distribution.mass(0), 0.015625, 1e-12);
    assert_near(distribution.mean(), 9.0, 1e-9);
    assert_near(distribution.variance().sqrt(), 6.0, 1e-9);
    assert_eq!(negative_binomial(3, 0.75).extent(2).table().unwrap().max(), 21);
}

#[test]
fn the_binomial_holds_at_its_edges() {
    for u in [0.0, 0.5, 1.0] {
        assert_eq!(binomial(4, 1).quantile(u), Ok(4.into()));
        assert_eq!(binomial(4, 0).quantile(u), Ok(0.into()));
        assert_eq!((trial(1).quantile(u), trial(0).quantile(u)), (Ok(1.into()), Ok(0.into())));
    }
    assert_near(binomial(162, 0.99).table().unwrap().mass(162), 0.196292, 1e-6);
    assert_eq!(binomial(20, 0.5).table().unwrap().tail_cuts(Table::USUAL_TAIL), Ok((5, 15)));
}

#[test]
fn the_hypergeometric_stays_within_its_urn() {
    assert_eq!(hypergeometric(5, 2, 6).quantile(1.0), Ok(2.into()));
    assert_eq!(hypergeometric(5, 6, 2).quantile(0.0), Ok(3.into()));
    assert!(hypergeometric(5, 2, 2).table().is_err());
}

#[test]
fn an_offset_shifts_the_results_and_the_table() {
    assert_eq!(binomial(3, 0.5).offset(-1).table().unwrap().mean(), 0.5);
    assert_eq!(Choice::from_weights([0, 1]).offset(60).quantile(0.0), Ok(61.into()));
    assert_eq!(integers(1, 3).offset(10).table(), Table::from_pairs([(11, 1), (12, 1), (13, 1)]));
    assert_eq!(text(trial(1).offset(cycle([0.4, 0.5, -1.5])), 3), "1 2 0");
}

#[test]
fn a_list_cuts_the_distribution_and_rescales_it() {
    let cut = poisson(2).values("a b c").table().unwrap();
    assert_eq!((cut.len(), cut.mass(0), cut.mass(2)), (3, 0.2, 0.4));
    assert_near(poisson(1e6).values("a b c").table().unwrap().mass(1), 2e-6, 1e-11);
    assert_eq!(text(integers(-5, 9).values("a b c").driver(sequence([0.0, 0.5, 1.0])), 3), "a b c");
    assert_eq!(text(trial(0.9).values("a"), 2), "a a");
}

#[test]
fn listed_values_pass_through_as_written() {
    let listed = "C4 [1/12 1/12 1/12] rest 0.50";
    assert_eq!(text(choice(listed).driver(sequence([0.0, 0.25, 0.5, 1.0])), 4), listed);
}

#[test]
fn a_wide_range_of_integers_needs_no_table() {
    let wide = integers(0, 1_000_000_000_000_i64);
    assert_eq!(wide.quantile(1.0), Ok(1_000_000_000_000_i64.into()));
    assert!(wide.table().is_err());
}
