//! The Bernoulli trial.

use super::{check_reaches, discrete, start_table};
use crate::catalogue::{Fault, take};
use crate::{Domain, IntoSource, Table};

/// 1 with chance `p`, else 0.
#[track_caller]
pub fn trial<K>(p: impl IntoSource<K>) -> Trial {
    Trial::new().p(p)
}

discrete! {
    Trial("trial", |given| start_table(given, &["p"], fill)): "1 with a given chance, else 0";
    example r#"<trial p="0.3"/>"#;
    p: number(Domain::UNIT) = "0.5", "The chance of a 1";
}

fn fill(numbers: &[f64], last: Option<i64>, table: &mut Table) -> Result<(), Fault> {
    let [p] = take(numbers);
    check_reaches(p as i64, last)?;
    Ok(table.refill([1.0 - p, p].into_iter().take(if last == Some(0) { 1 } else { 2 }))?)
}
