//! Poisson's distribution.

use super::{cut_at_extent, discrete, fill_unimodal, start_table};
use crate::catalogue::{Fault, take};
use crate::table::Unimodal;
use crate::{Domain, IntoSource, Table};

/// The events in a span where m, the `mean`, are expected: k with mass mᵏ e⁻ᵐ / k!.
#[track_caller]
pub fn poisson<K>(mean: impl IntoSource<K>) -> Poisson {
    Poisson::new().mean(mean)
}

discrete! {
    Poisson("poisson", |given| start_table(given, &["mean", "extent"], fill)):
        "How many independent events fall in a span";
    example r#"<poisson mean="4"/>"#;
    mean: number(Domain::NOT_NEGATIVE) = "1", "The mean result, which is also its variance";
    extent: number(Domain::NOT_NEGATIVE) = optional, "Cuts the distribution this many standard deviations above its mean";
}

fn fill(numbers: &[f64], last: Option<i64>, table: &mut Table) -> Result<(), Fault> {
    let [mean, extent] = take(numbers);
    let distribution = Unimodal { first: 0, last: None, mode: mean, ratio: |k| mean / (k + 1.0) };
    fill_unimodal(table, &distribution, cut_at_extent(last, extent, mean, mean.sqrt()))
}
