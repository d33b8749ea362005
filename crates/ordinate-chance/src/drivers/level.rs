//! Makes any driver uniform, by ranks.

use ordinate_report::Result;
use ordinate_time::r;

use super::{Block, LONGEST_BLOCK, Motion, midpoint};
use crate::catalogue::{Given, source};
use crate::{Drive, IntoSource, Running, Step};

/// Reads `driver` in blocks, and replaces each value by (its rank in the block + ½) / `window`.
///
/// The rises and falls stay, and the values become uniform. A block is read ahead, as though each
/// of its steps were as long as its first.
#[track_caller]
pub fn level<K>(driver: impl IntoSource<K>) -> Level {
    Level::new().driver(driver)
}

source! {
    Driver Level("level", start): "Spreads another driver's values evenly, and keeps their rises and falls";
    example r#"<level window="64"><voss/></level>"#;
    holds DRIVER;
    window: whole(1, LONGEST_BLOCK) = "1024", "How many values are ranked together";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    given.setup.reserve_state::<(f64, usize)>(given.size("window"))?;
    Leveling { drive: given.drive(), block: Block::new(vec![(0.0, 0); given.size("window")]) }
        .running()
}

#[derive(Clone)]
struct Leveling {
    drive: Drive,
    /// Each value with its place in the block.
    block: Block<(f64, usize)>,
}

impl Motion for Leveling {
    fn next(&mut self, step: &Step) -> Result<f64> {
        Ok(self.block.next(|block| read_ranks(&mut self.drive, step, block))?.0)
    }
}

fn read_ranks(drive: &mut Drive, first: &Step, block: &mut [(f64, usize)]) -> Result<()> {
    let spacing = first.duration().filter(|length| length.is_positive()).unwrap_or(r(1, 4));
    let mut step = *first;
    for (place, item) in block.iter_mut().enumerate() {
        *item = (drive.next(&step)?.abs(), place);
        step.time = step.time.checked_add(spacing).unwrap_or(step.time);
        step.number += 1;
    }
    // The bits of numbers that are not negative are in the order of the numbers.
    block.sort_unstable_by_key(|&(value, place)| u128::from(value.to_bits()) << 64 | place as u128);
    for rank in 0..block.len() {
        block[block[rank].1].0 = midpoint(rank, block.len());
    }
    Ok(())
}
