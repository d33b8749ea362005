//! Balanced bits. The idea is Ames's; the rule is Ordinate's own.

use ordinate_report::Result;

use super::{Motion, SPREAD};
use crate::catalogue::{Given, source};
use crate::{Param, Running, Step, Stream};

const GREATEST_DEPTH: i64 = 16;

/// Random values that keep each half, quarter, eighth, … of the range equally used.
///
/// Bits are chosen from the top down. Each prefix keeps a count s; the next bit is set when
/// s + `heterogeneity` × (2u − 1) < 0, which adds 1 to s, and otherwise 1 is taken from s.
#[track_caller]
pub fn balance() -> Balance {
    Balance::new()
}

source! {
    Driver Balance("balance", start): "Random values that use every part of the range evenly";
    example r#"<balance depth="4" heterogeneity="0.5"/>"#;
    holds NOTHING;
    depth: whole(0, GREATEST_DEPTH) = "6", "How many times the range is halved into cells that are kept level";
    heterogeneity: number(SPREAD) = "0.5", "How far chance may outweigh balance; at 0 the cells have a fixed order";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    let counts = vec![0; 1 << given.size("depth")];
    given.setup.reserve_state::<i32>(counts.len())?;
    let heterogeneity = given.param("heterogeneity");
    Balancing { counts, heterogeneity, stream: given.stream.clone() }.running()
}

#[derive(Clone)]
struct Balancing {
    /// A binary tree of prefixes, with its root at 1.
    counts: Vec<i32>,
    heterogeneity: Param,
    stream: Stream,
}

impl Motion for Balancing {
    fn next(&mut self, step: &Step) -> Result<f64> {
        let heterogeneity = self.heterogeneity.get(step)?;
        let mut prefix = 1;
        while let Some(count) = self.counts.get_mut(prefix) {
            let is_set =
                f64::from(*count) + heterogeneity * (2.0 * self.stream.uniform() - 1.0) < 0.0;
            *count += 2 * i32::from(is_set) - 1;
            prefix = 2 * prefix + usize::from(is_set);
        }
        let cells = self.counts.len();
        Ok(((prefix - cells) as f64 + self.stream.uniform()) / cells as f64)
    }
}
