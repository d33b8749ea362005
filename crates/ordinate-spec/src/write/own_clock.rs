//! A part with a tempo of its own, moved back from the score's clock to that one.

use ordinate_report::{Error, Result};
use ordinate_score::{Control, Note, Part, Score};
use ordinate_time::{Contour, Ratio, Segment, Tempo, r};

/// Under a curve, the most seconds that rendering moves a time.
const ROUNDING: f64 = 0.000_3;
/// The denominators that a composer is likely to have written, the likeliest first.
const LIKELY: [i64; 5] = [16, 96, 480, 1920, 13_440];
/// The grid of a time that is none of those, nor any simple ratio.
const FINEST: Ratio = r(1, 1 << 24);
const MAX_SIMPLE_DENOM: i64 = 1 << 14;

pub(super) struct OwnClock<'a> {
    score: &'a Tempo,
    own: &'a Tempo,
    /// How far a time may be from the true one, in seconds.
    reach: f64,
}

impl<'a> OwnClock<'a> {
    /// The ways to undo the part's tempo: with the times that were likely written, or any that come close.
    pub(super) fn all(score: &'a Score, part: &'a Part) -> impl Iterator<Item = Self> {
        let (score, own) = (score.tempo(), part.tempo().unwrap_or(score.tempo()));
        let is_steady = score.spans().chain(own.spans()).all(|span| span.is_steady());
        let reaches = [if is_steady { 1e-9 } else { ROUNDING }, 1e-6];
        reaches.into_iter().map(move |reach| Self { score, own, reach })
    }

    pub(super) fn time(&self, time: Ratio) -> Result<Ratio> {
        let seconds = self.score.seconds(time);
        let real = self.own.time_at(seconds);
        let is_near = |time: &Ratio| (self.own.seconds(*time) - seconds).abs() <= self.reach;
        let on_grids = LIKELY.into_iter().map(|steps| Ratio::on_grid(real, Ratio::new(1, steps)));
        let likely = on_grids.chain([Ratio::best(real, MAX_SIMPLE_DENOM)]).flatten().find(is_near);
        likely.map_or_else(|| Ratio::on_grid(real, FINEST), Ok)
    }

    pub(super) fn part(&self, part: &Part) -> Result<Part> {
        let note = |note: &Note| {
            let (onset, end) = (self.time(note.onset())?, self.time(note.end())?);
            let length = end.checked_sub(onset).ok_or_else(|| Error::new("a length overflows"))?;
            note.with_onset(onset)?.with_duration(length)
        };
        let mut own = part.emptied().with_dynamics(self.contour(part.dynamics())?);
        for control in part.controls() {
            own.add_control(Control::new(control.number(), self.contour(control.contour())?)?)?;
        }
        own.with_notes(part.notes().iter().map(note).collect::<Result<_>>()?)
    }

    fn contour(&self, contour: &Contour<f64>) -> Result<Contour<f64>> {
        let first = contour.segments().first().map(|segment| *segment.origin());
        if first.is_none_or(|value| Contour::constant(value).as_ref() == Ok(contour)) {
            return Ok(contour.clone());
        }
        let moved = |it: &Segment<f64>| {
            Segment::new(self.time(it.from())?, self.time(it.to())?, *it.origin(), *it.goal())?
                .with_curve(it.curve())
        };
        let segments = contour.segments().iter().map(moved).collect::<Result<Vec<_>>>()?;
        Ok(Contour::from_segments(segments)?.looping(contour.is_looping()))
    }
}
