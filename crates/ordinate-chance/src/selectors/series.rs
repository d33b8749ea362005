//! Drawing without replacement: Koenig's series and ratio.

use std::sync::Arc;

use ordinate_report::{Error, Result};
use ordinate_time::Value;

use super::identity::distinct;
use super::pool::Pool;
use crate::catalogue::{Given, source, unequal_lists};
use crate::source::hash;
use crate::{Draw, Drive, IntoValues, Offer, Running, Step};

/// The most values that a pool holds, repeats and all.
const LARGEST_POOL: i64 = 1_000_000_000;

/// `values` shuffled, and all used before any returns. No value ends one round and starts the next.
#[track_caller]
pub fn series<K>(values: impl IntoValues<K>) -> Series {
    Series::new().values(values)
}

source! {
    Selector Series("series", start): "Listed values shuffled, all used before any returns";
    example r#"<series values="60 61 62 63 64 65 66 67 68 69 70 71"/>"#;
    holds DRIVER;
    values: values = required, "The values";
    counts: wholes(0, LARGEST_POOL) = optional, "How many times each value is in the pool; without it, once";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    let listed = given.values()?;
    let counts = given.wholes("counts").map_or_else(|| vec![1; listed.len()], <[i64]>::to_vec);
    let total: i64 = counts.iter().sum();
    if counts.len() != listed.len() {
        return Err(given
            .blame("counts", unequal_lists(("counts", counts.len()), ("values", listed.len()))));
    } else if !(1..=LARGEST_POOL).contains(&total) {
        let error = Error::new(format!(
            "`counts` add up to {total}, but the sum must be from 1 to {LARGEST_POOL}"
        ));
        return Err(given.blame("counts", error.help("keep one count above 0, and none huge")));
    }
    // Equal values are counted together, at the place of the first, so that a seam can tell them.
    let (firsts, sets) = distinct(&listed);
    let mut merged = vec![0; listed.len()];
    sets.iter().zip(counts).for_each(|(&set, count)| merged[firsts[set as usize]] += count as u32);
    let full = Arc::new(Pool::new(&merged));
    let left = Pool::clone(&full);
    Ok(Running::new(Dealing {
        values: listed,
        full,
        left,
        taken: None,
        barred: None,
        drive: given.drive(),
    }))
}

#[derive(Clone)]
struct Dealing {
    values: Arc<[Value]>,
    full: Arc<Pool>,
    left: Pool,
    taken: Option<usize>,
    /// What the last draw could not take, because the round before ended with it.
    barred: Option<usize>,
    drive: Drive,
}

impl Dealing {
    /// How many of each value the last draw had to choose from.
    fn choices(&self) -> impl Iterator<Item = (usize, u32)> {
        let count = |place| self.left.count(place) + u32::from(Some(place) == self.taken);
        let allowed = (0..self.values.len()).filter(|&place| Some(place) != self.barred);
        allowed.map(move |place| (place, count(place))).filter(|&(_, count)| count > 0)
    }
}

impl Draw for Dealing {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        let u = self.drive.next(step)?;
        self.barred = None;
        if self.left.total() == 0 {
            self.left.refill(&self.full);
            self.barred = self.taken.filter(|&last| self.left.count(last) < self.left.total());
        }
        let (before, skipped) =
            self.barred.map_or((0, 0), |last| (self.left.before(last), self.left.count(last)));
        let choices = self.left.total() - skipped;
        let rank = ((u * f64::from(choices)) as u32).min(choices - 1);
        let place = self.left.kind_at(if rank < before { rank } else { rank + skipped });
        self.left.add(place, -1);
        self.taken = Some(place);
        Ok(self.values[place].clone())
    }

    fn offer(&self, _: &Step) -> Offer {
        Offer::Listed(
            self.choices()
                .map(|(place, count)| (self.values[place].clone(), count.into()))
                .collect(),
        )
    }

    fn accept(&mut self, value: &Value, _: &Step) {
        let wanted = self.choices().find(|&(place, _)| self.values[place] == *value);
        if let (Some(taken), Some((wanted, _))) = (self.taken, wanted) {
            self.left.add(taken, 1);
            self.left.add(wanted, -1);
            self.taken = Some(wanted);
        }
    }

    fn memory(&self) -> u64 {
        let seam = self.taken.filter(|_| self.left.total() == 0).map(|last| last as u64);
        hash((0..self.values.len()).map(|place| self.left.count(place).into()).chain(seam))
    }
}
