//! A sieve as a rhythm.

use ordinate_report::Result;
use ordinate_time::Value;

use crate::catalogue::{Given, source};
use crate::{Draw, Running, Sieve, Step};

/// 1 at each step, counted from 0, that is in the [`Sieve`] of `formula`, and else 0.
#[track_caller]
pub fn sieve(formula: impl ToString) -> SieveSteps {
    SieveSteps::new().formula(formula)
}

source! {
    Selector SieveSteps("sieve", start): "1 at the steps that are in one of Xenakis's sieves, else 0";
    example r#"<sieve formula="3@0 or (4@1 and not 5@2)"/>"#;
    holds NOTHING;
    formula: text = required, "Terms modulus@residue, joined by `or`, `and`, `not` and brackets";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    let sieve = given.text("formula").parse().map_err(|error| given.blame("formula", error))?;
    Ok(Running::new(Sifting { sieve, next: 0 }))
}

#[derive(Clone)]
struct Sifting {
    sieve: Sieve,
    next: i64,
}

impl Draw for Sifting {
    fn draw(&mut self, _: &Step) -> Result<Value> {
        self.next += 1;
        Ok(self.sieve.contains(self.next - 1).into())
    }
}
