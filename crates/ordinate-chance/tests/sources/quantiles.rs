//! Quantiles against those of SciPy and mpmath.

use ordinate_chance::catalogue::{Family, find};
use ordinate_chance::sources::*;

use crate::element::{STEADY, read};
use crate::every_source::started;
use crate::{assert_near, mean};

fn check(table: &str) {
    let mut wrong = Vec::new();
    let rows: Vec<Vec<&str>> =
        table.lines().skip(1).map(|line| line.split('\t').collect()).collect();
    for rows in rows.chunk_by(|a, b| a[..2] == b[..2]) {
        let (name, attributes) = (rows[0][0], rows[0][1].replace('=', "=\"").replace(' ', "\" "));
        let transform = started(&read(&format!("<{name} {attributes}\"/>"), STEADY));
        let is_whole = find(name).unwrap().family == Family::Discrete;
        for row in rows {
            let [u, wanted] = [row[2], row[3]].map(|number| number.parse::<f64>().unwrap());
            let found = transform.quantile(u).unwrap();
            let tolerance = if is_whole { 0.0 } else { 1e-8 * wanted.abs() + f64::MIN_POSITIVE };
            let is_near = (found.number().unwrap() - wanted).abs() <= tolerance;
            if !is_near || found.ratio().is_some() != is_whole {
                wrong.push(format!("{row:?} gave {found}"));
            }
        }
    }
    assert!(rows.len() > 100 && wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn ordinary_quantiles_are_scipys() {
    check(include_str!("../data/scipy-quantiles.tsv"));
}

#[test]
fn extreme_quantiles_are_mpmaths() {
    check(include_str!("../data/mpmath-quantiles.tsv"));
}

#[test]
fn gamma_and_beta_never_fall_at_any_shape() {
    let shapes = [1e-6, 0.001, 0.3, 0.999, 1.0, 7.0, 1e4, 1e6];
    let rising = || {
        [0.0, 1e-300, 1e-9]
            .into_iter()
            .chain((1..40).map(|k| f64::from(k) / 40.0))
            .chain([1.0 - 1e-16, 1.0])
    };
    for a in shapes {
        let transform = gamma(a, 1);
        assert!(rising().map(|u| transform.quantile(u).unwrap()).is_sorted(), "{a}");
        for b in shapes {
            let transform = beta(0, 1).alpha(a).beta(b);
            assert!(rising().map(|u| transform.quantile(u).unwrap()).is_sorted(), "{a} {b}");
        }
    }
}

#[test]
fn myhill_keeps_its_mean_and_its_ratio() {
    for ratio in [1.0, 1.0 + 1e-12, 2.0, 16.0, 1000.0] {
        let transform = myhill(3, ratio);
        let at = |u| transform.quantile(u).unwrap();
        assert_near(mean((0..20_000).map(|k| at((f64::from(k) + 0.5) / 20_000.0))), 3.0, 1e-5);
        assert_near(at(1.0) / at(0.0), ratio, 1e-9);
    }
}

#[test]
fn piecewise_joins_trapezoids_and_leaps_over_gaps() {
    let triangle = piecewise(0, 10).widths([1, 4]).origins([0, 7]).goals([7, 0]);
    for u in [0.0, 0.05, 0.2, 0.6, 1.0] {
        assert_near(
            triangle.quantile(u).unwrap(),
            triangular(0, 10).mode(2).quantile(u).unwrap(),
            1e-12,
        );
    }
    let bands = piecewise(0, 5).widths([1; 5]).origins([0, 1, 0, 3, 0]).goals([0, 1, 0, 3, 0]);
    for (u, wanted) in [(0.0, 1.0), (0.125, 1.5), (0.25, 3.0), (0.625, 3.5), (1.0, 4.0)] {
        assert_near(bands.quantile(u).unwrap(), wanted, 1e-12);
    }
}

#[test]
fn parameters_can_be_read_and_replaced() {
    let transform = normal(60, 4);
    assert_eq!(transform.quantile(0.5), Ok(60.0));
    assert_eq!(transform.parameter("deviation").unwrap().value(), Some(&4.into()));
    assert!(transform.parameter("min").is_none());
    assert_eq!(transform.mean(72).quantile(0.5), Ok(72.0));
    assert_eq!(choice([1, 2]).weights([3, 4]).list("weights").unwrap()[1].value(), Some(&4.into()));
    assert!(uniform(0, 1).quantile(1.5).is_err() && uniform(0, random()).quantile(0.5).is_err());
}
