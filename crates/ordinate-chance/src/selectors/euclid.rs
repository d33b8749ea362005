//! Euclidean rhythms, by Bjorklund's algorithm.

use std::sync::Arc;

use ordinate_report::{Error, Result};
use ordinate_time::Value;

use crate::catalogue::{Given, source};
use crate::{Draw, Running, Step};

const MOST_STEPS: i64 = 1_000_000;

/// `hits` 1s spread as evenly as can be among `steps` steps, the rest 0s.
#[track_caller]
pub fn euclid(hits: impl TryInto<i64>, steps: impl TryInto<i64>) -> Euclid {
    Euclid::new().hits(hits).steps(steps)
}

source! {
    Selector Euclid("euclid", start): "1s spread as evenly as can be among 0s: a Euclidean rhythm";
    example r#"<euclid hits="5" steps="8"/>"#;
    holds NOTHING;
    hits: whole(0, MOST_STEPS) = required, "How many steps of a cycle are 1";
    steps: whole(1, MOST_STEPS) = required, "How many steps a cycle has";
    rotate: whole = "0", "How many of the first steps go last";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    let (hits, steps) = (given.size("hits"), given.size("steps"));
    if hits > steps {
        let error =
            Error::new(format!("`hits` is {hits}, but must be from 0 to the {steps} steps"));
        return Err(given.blame("hits", error.help("use fewer hits, or more steps")));
    }
    given.setup.reserve::<bool>(steps)?;
    let next = given.whole("rotate").rem_euclid(steps as i64) as usize;
    Ok(Running::new(Beating { pattern: pattern(hits, steps).into(), next }))
}

/// Deals the remainder's runs out to the leading runs, until at most one is left over.
fn pattern(hits: usize, steps: usize) -> Vec<bool> {
    let (mut lead, mut leads) = (vec![true], hits);
    let (mut rest, mut rests) = (vec![false], steps - hits);
    while leads > 0 && (rests > 1 || rests == 1 && lead.len() == 1) {
        let length = lead.len();
        lead.extend(&rest);
        if leads > rests {
            rest = lead[..length].to_vec();
        }
        (leads, rests) = (leads.min(rests), leads.abs_diff(rests));
    }
    [lead.repeat(leads), rest.repeat(rests)].concat()
}

#[derive(Clone)]
struct Beating {
    pattern: Arc<[bool]>,
    next: usize,
}

impl Draw for Beating {
    fn draw(&mut self, _: &Step) -> Result<Value> {
        let is_hit = self.pattern[self.next];
        self.next = (self.next + 1) % self.pattern.len();
        Ok(is_hit.into())
    }
}
