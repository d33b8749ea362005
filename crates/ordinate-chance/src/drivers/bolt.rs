//! The Brownian bridge, which Ames calls a bolt.

use ordinate_report::Result;

use super::{Block, Contain, LONGEST_BLOCK, Motion, SPREAD, normal_from};
use crate::catalogue::{Given, source};
use crate::{Domain, IntoSource, Param, Running, Step, Stream};

/// Wanders from `origin` to `goal` in `length` values, and then again by a new way.
#[track_caller]
pub fn bolt<A, B>(
    origin: impl IntoSource<A>,
    goal: impl IntoSource<B>,
    length: impl TryInto<i64>,
) -> Bolt {
    Bolt::new().origin(origin).goal(goal).length(length)
}

source! {
    Driver Bolt("bolt", start): "Wanders from an origin to a goal, again and again";
    example r#"<bolt origin="0.1" goal="0.9" deviation="0.06" length="32"/>"#;
    holds NOTHING;
    origin: number(Domain::UNIT) = "0", "The first value of each bridge";
    goal: number(Domain::UNIT) = "1", "The last value of each bridge";
    deviation: number(SPREAD) = "0.1", "The standard deviation of a step, as in `brownian`";
    length: whole(2, LONGEST_BLOCK) = "16", "How many values a bridge has";
    contain: keyword("reflect", "wrap") = "reflect", "Whether it will `reflect` at 0 and 1, or `wrap` round";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    given.setup.reserve_state::<f64>(given.size("length"))?;
    Bridging {
        origin: given.param("origin"),
        goal: given.param("goal"),
        deviation: given.param("deviation"),
        contain: Contain::given(given),
        detours: Block::new(vec![0.0; given.size("length")]),
        stream: given.stream.clone(),
    }
    .running()
}

#[derive(Clone)]
struct Bridging {
    origin: Param,
    goal: Param,
    deviation: Param,
    contain: Contain,
    /// A bridge from 0 to 0 whose steps have deviation 1.
    detours: Block<f64>,
    stream: Stream,
}

impl Motion for Bridging {
    fn next(&mut self, step: &Step) -> Result<f64> {
        let (origin, goal) = (self.origin.get(step)?, self.goal.get(step)?);
        let detour = self.detours.next(|detours| {
            displace_midpoints(detours, &mut self.stream);
            Ok(())
        })?;
        let share = (self.detours.next - 1) as f64 / (self.detours.items.len() - 1) as f64;
        let line = if share == 1.0 { goal } else { origin + (goal - origin) * share };
        Ok(self.contain.apply(line + self.deviation.get(step)? * detour))
    }
}

/// Fills in a bridge between the first and last of `points`.
fn displace_midpoints(points: &mut [f64], stream: &mut Stream) {
    let last = points.len() - 1;
    if last < 2 {
        return;
    }
    let middle = last / 2;
    let share = middle as f64 / last as f64;
    let deviation = (share * (last - middle) as f64).sqrt();
    points[middle] =
        points[0] + (points[last] - points[0]) * share + deviation * normal_from(stream);
    displace_midpoints(&mut points[..=middle], stream);
    displace_midpoints(&mut points[middle..], stream);
}
