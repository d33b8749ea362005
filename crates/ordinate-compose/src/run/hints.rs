//! The shape that a voice's velocities were made to follow, which notation draws as hairpins.

use ordinate_chance::Step;
use ordinate_time::{Contour, Ratio, Segment};

use crate::time::{Clock, ContourReader};

/// The velocity contours of a voice's generators, each over the time that it governs.
#[derive(Debug, Default)]
pub(crate) struct Hints(Vec<Segment<f64>>);

impl Hints {
    /// Adds `contour` for a generator that makes `steps` from `start` to `end`.
    pub(crate) fn add(&mut self, mut contour: ContourReader, start: Ratio, end: Ratio, steps: u64) {
        let mut time = start;
        // A shape with more turns than there are steps cannot be heard.
        for _ in 0..steps {
            let Ok(stretch) = contour.stretch(&Step { start, ..Step::new(0, time) }) else {
                return;
            };
            let to = stretch.to.map_or(end, |to| to.min(end));
            let goal =
                if Some(to) == stretch.to { stretch.goal } else { stretch.value(to.to_f64()) };
            let Ok(segment) = Segment::new(time, to, stretch.value(time.to_f64()), goal) else {
                return;
            };
            self.0.extend(segment.with_curve(stretch.curve).ok().filter(|_| !stretch.is_steady()));
            time = to;
        }
    }

    /// The hints on the score's clock, with the voice's own `dynamics` wherever they leave room.
    pub(crate) fn into_contour(
        mut self,
        dynamics: Option<Contour<f64>>,
        clock: &Clock,
    ) -> Contour<f64> {
        self.0.sort_by_key(Segment::from);
        self.0.dedup_by(|later, earlier| later.from() < earlier.to());
        let own = Contour::from_segments(self.0)
            .and_then(|own| clock.score_contour(&own))
            .unwrap_or_default();
        let is_free = |segment: &&Segment<f64>| {
            let after = own.segments().partition_point(|hint| hint.to() <= segment.from());
            own.segments().get(after).is_none_or(|hint| hint.from() >= segment.to())
        };
        let free = dynamics.iter().flat_map(|dynamics| dynamics.segments()).filter(is_free);
        Contour::from_segments(own.segments().iter().chain(free).cloned()).unwrap_or_default()
    }
}
