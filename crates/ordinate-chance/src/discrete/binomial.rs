//! The binomial distribution.

use super::{COUNT, discrete, fill_unimodal, start_table};
use crate::catalogue::{Fault, take};
use crate::table::Unimodal;
use crate::{Domain, IntoSource, Table};

/// The successes in n `trials` of chance `p`: k with mass C(n, k) pᵏ (1 − p)ⁿ⁻ᵏ.
#[track_caller]
pub fn binomial<A, B>(trials: impl IntoSource<A>, p: impl IntoSource<B>) -> Binomial {
    Binomial::new().trials(trials).p(p)
}

discrete! {
    Binomial("binomial", |given| start_table(given, &["trials", "p"], fill)):
        "The successes in a number of trials: a bell over whole numbers";
    example r#"<binomial trials="12" p="0.4"/>"#;
    trials: rounded(COUNT) = required, "The number of trials, and so the greatest result";
    p: number(Domain::UNIT) = "0.5", "The chance of success in each";
}

fn fill(numbers: &[f64], last: Option<i64>, table: &mut Table) -> Result<(), Fault> {
    let [trials, p] = take(numbers);
    let odds = p / (1.0 - p);
    let distribution = Unimodal {
        first: if p == 1.0 { trials as i64 } else { 0 },
        last: Some(trials as i64),
        mode: (trials + 1.0) * p,
        ratio: |k| odds * (trials - k) / (k + 1.0),
    };
    fill_unimodal(table, &distribution, last)
}
