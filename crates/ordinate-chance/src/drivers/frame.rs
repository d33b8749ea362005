//! Ames's statistical frames.

use ordinate_report::Result;

use super::{Block, LONGEST_BLOCK, Motion, midpoint};
use crate::catalogue::{Given, source};
use crate::{Running, Step, Stream};

/// Each run of `size` values is (i + ½) / `size` in a fresh order, so a distribution holds in every run.
#[track_caller]
pub fn frame(size: impl TryInto<i64>) -> Frame {
    Frame::new().size(size)
}

source! {
    Driver Frame("frame", start): "Evenly spread values, shuffled, so that each frame of values has the whole distribution";
    example r#"<frame size="12"/>"#;
    holds NOTHING;
    size: whole(1, LONGEST_BLOCK) = required, "How many values a frame has";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    let size = given.size("size");
    given.setup.reserve_state::<f64>(size)?;
    let values = Block::new((0..size).map(|index| midpoint(index, size)).collect());
    Framing { values, stream: given.stream.clone() }.running()
}

#[derive(Clone)]
struct Framing {
    values: Block<f64>,
    stream: Stream,
}

impl Motion for Framing {
    fn next(&mut self, _: &Step) -> Result<f64> {
        self.values.deal(&mut self.stream)
    }
}
