//! Noise whose high bits are slow to change. The name is Ames's; the rule is Ordinate's own.

use ordinate_report::Result;

use super::Motion;
use crate::catalogue::{Given, source};
use crate::math::unit_from_bits;
use crate::{Domain, Param, Running, Step, Stream};

/// The 53 bits of a value, and one more, are decided two to a draw.
const PAIRS: usize = 27;

const ROLLOFF: Domain = Domain { allows: |x| x >= 1.0, words: "1 or more" };

/// Keeps bit k from the top of the last value with chance `retention` / `rolloff`^k, else tosses it.
#[track_caller]
pub fn rosy() -> Rosy {
    Rosy::new()
}

source! {
    Driver Rosy("rosy", start): "Stays in one region for a while, then jumps to another";
    example r#"<rosy retention="0.9" rolloff="1.2"/>"#;
    holds NOTHING;
    retention: number(Domain::UNIT) = "0.8", "The chance that the top bit is kept; at 0 this is `random`";
    rolloff: number(ROLLOFF) = "1.5", "How many times less likely each lower bit is to be kept";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    let (retention, rolloff) = (given.param("retention"), given.param("rolloff"));
    let (tosses, decisions) = (given.stream.clone(), given.setup.stream());
    Retaining { retention, rolloff, last: None, tosses, decisions }.running()
}

#[derive(Clone)]
struct Retaining {
    retention: Param,
    rolloff: Param,
    last: Option<u64>,
    tosses: Stream,
    decisions: Stream,
}

impl Motion for Retaining {
    fn next(&mut self, step: &Step) -> Result<f64> {
        let (retention, fall) = (self.retention.get(step)?, 1.0 / self.rolloff.get(step)?);
        let mut chance = retention * (1_u64 << 32) as f64;
        let mut kept = 0;
        for _ in 0..PAIRS {
            let bits = self.decisions.bits();
            let is_kept = |half: u64, chance: f64| u64::from(f64::from(half as u32) < chance);
            kept = kept << 2 | is_kept(bits >> 32, chance) << 1 | is_kept(bits, chance * fall);
            chance *= fall * fall;
        }
        kept <<= 64 - 2 * PAIRS;
        let tossed = self.tosses.bits();
        let bits = self.last.map_or(tossed, |last| last & kept | tossed & !kept);
        Ok(unit_from_bits(*self.last.insert(bits)))
    }
}
