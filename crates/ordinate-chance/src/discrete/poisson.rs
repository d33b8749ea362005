//! Poisson's law.

use super::{cut_at_extent, fill_unimodal, law, start_law};
use crate::catalogue::{Fault, take};
use crate::table::Unimodal;
use crate::{Domain, IntoSource, Table};

/// The events in a span where m, the `mean`, are expected: k with mass mᵏ e⁻ᵐ / k!.
#[track_caller]
pub fn poisson<K>(mean: impl IntoSource<K>) -> Poisson {
    Poisson::new().mean(mean)
}

law! {
    Poisson("poisson", |given| start_law(given, &["mean", "extent"], fill)):
        "How many independent events fall in a span";
    example r#"<poisson mean="4"/>"#;
    mean: number(Domain::NOT_NEGATIVE) = "1", "The mean result, which is also its variance";
    extent: number(Domain::NOT_NEGATIVE) = optional, "Cuts the law this many deviations above its mean";
}

fn fill(numbers: &[f64], last: Option<i64>, table: &mut Table) -> Result<(), Fault> {
    let [mean, extent] = take(numbers);
    let law = Unimodal { first: 0, last: None, mode: mean, ratio: |k| mean / (k + 1.0) };
    fill_unimodal(table, &law, cut_at_extent(last, extent, mean, mean.sqrt()))
}
