//! The geometric distribution.

use super::{BELOW_ONE, discrete, negative_binomial, start_table};
use crate::catalogue::{Fault, take};
use crate::{Domain, IntoSource, Table};

/// The successes, of chance `p`, before the first failure: k with mass pᵏ (1 − p).
#[track_caller]
pub fn geometric<K>(p: impl IntoSource<K>) -> Geometric {
    Geometric::new().p(p)
}

discrete! {
    Geometric("geometric", |given| start_table(given, &["p", "extent"], fill)):
        "The successes before the first failure: each result rarer than the last";
    example r#"<geometric p="0.6"/>"#;
    p: number(BELOW_ONE) = "0.5", "The chance of success in each trial, below 1";
    extent: number(Domain::NOT_NEGATIVE) = optional, "Cuts the distribution this many standard deviations above its mean";
}

fn fill(numbers: &[f64], last: Option<i64>, table: &mut Table) -> Result<(), Fault> {
    let [p, extent] = take(numbers);
    negative_binomial::fill(&[1.0, p, extent], last, table)
}
