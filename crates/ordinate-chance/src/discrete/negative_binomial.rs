//! The negative binomial distribution.

use super::{BELOW_ONE, COUNT_FROM_ONE, cut_at_extent, discrete, fill_unimodal, start_table};
use crate::catalogue::{Fault, take};
use crate::table::Unimodal;
use crate::{Domain, IntoSource, Table};

/// The successes, of chance `p`, before the nth of `failures`: k with mass C(k + n − 1, k) pᵏ (1 − p)ⁿ.
#[track_caller]
pub fn negative_binomial<A, B>(
    failures: impl IntoSource<A>,
    p: impl IntoSource<B>,
) -> NegativeBinomial {
    NegativeBinomial::new().failures(failures).p(p)
}

discrete! {
    NegativeBinomial("negative-binomial", |given| start_table(given, &["failures", "p", "extent"], fill)):
        "The successes before a number of failures: a hump with a long tail";
    example r#"<negative-binomial failures="3" p="0.6"/>"#;
    failures: rounded(COUNT_FROM_ONE) = required, "The number of failures that ends the count";
    p: number(BELOW_ONE) = "0.5", "The chance of success in each trial, below 1";
    extent: number(Domain::NOT_NEGATIVE) = optional, "Cuts the distribution this many standard deviations above its mean";
}

pub(super) fn fill(numbers: &[f64], last: Option<i64>, table: &mut Table) -> Result<(), Fault> {
    let [failures, p, extent] = take(numbers);
    let q = 1.0 - p;
    let ratio = |k| p * (k + failures) / (k + 1.0);
    let distribution = Unimodal { first: 0, last: None, mode: (failures - 1.0) * p / q, ratio };
    fill_unimodal(
        table,
        &distribution,
        cut_at_extent(last, extent, failures * p / q, (failures * p).sqrt() / q),
    )
}
