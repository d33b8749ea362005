//! Voss's 1/f noise.

use ordinate_report::Result;

use super::Motion;
use crate::catalogue::{Given, source};
use crate::{Running, Step, Stream};

const GREATEST_DEPTH: i64 = 32;

/// 1/f noise: the mean of `depth` held values, the kth drawn anew every 2^k samples.
#[track_caller]
pub fn voss() -> Voss {
    Voss::new()
}

source! {
    Driver Voss("voss", start): "1/f noise, which changes on every scale of time";
    example r#"<voss depth="5"/>"#;
    holds NOTHING;
    depth: whole(1, GREATEST_DEPTH) = "8", "How many values are held; each changes half as often as the last";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    Holding { held: vec![0.0; given.size("depth")], count: 0, stream: given.stream.clone() }
        .running()
}

#[derive(Clone)]
struct Holding {
    held: Vec<f64>,
    count: u64,
    stream: Stream,
}

impl Motion for Holding {
    fn next(&mut self, _: &Step) -> Result<f64> {
        for value in self.held.iter_mut().take(self.count.trailing_zeros() as usize + 1) {
            *value = self.stream.uniform();
        }
        self.count += 1;
        Ok(self.held.iter().sum::<f64>() / self.held.len() as f64)
    }
}
