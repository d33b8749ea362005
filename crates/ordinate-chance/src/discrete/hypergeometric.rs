//! The hypergeometric distribution.

use ordinate_report::Error;

use super::{COUNT, discrete, fill_unimodal, start_table};
use crate::catalogue::{Fault, take};
use crate::table::Unimodal;
use crate::{IntoSource, Table};

/// The successes among `trials` drawn, and not put back, from `successes` and `failures`.
#[track_caller]
pub fn hypergeometric<A, B, C>(
    trials: impl IntoSource<A>,
    successes: impl IntoSource<B>,
    failures: impl IntoSource<C>,
) -> Hypergeometric {
    Hypergeometric::new().trials(trials).successes(successes).failures(failures)
}

discrete! {
    Hypergeometric("hypergeometric", |given| start_table(given, &["trials", "successes", "failures"], fill)):
        "The successes among draws from an urn, none put back";
    example r#"<hypergeometric trials="8" successes="10" failures="14"/>"#;
    trials: rounded(COUNT) = required, "How many are drawn";
    successes: rounded(COUNT) = required, "How many in the urn count";
    failures: rounded(COUNT) = required, "How many in the urn do not";
}

fn fill(numbers: &[f64], last: Option<i64>, table: &mut Table) -> Result<(), Fault> {
    let [trials, successes, failures] = take(numbers);
    let urn = successes + failures;
    if trials > urn {
        let message =
            format!("`trials` is {trials}, but must be at most the {urn} successes and failures");
        return Err(Fault("trials", Error::new(message).help("draw fewer, or add to the urn")));
    }
    let distribution = Unimodal {
        first: (trials - failures).max(0.0) as i64,
        last: Some(trials.min(successes) as i64),
        mode: (trials + 1.0) * (successes + 1.0) / (urn + 2.0),
        ratio: |k| (successes - k) * (trials - k) / ((k + 1.0) * (failures - trials + k + 1.0)),
    };
    fill_unimodal(table, &distribution, last)
}
