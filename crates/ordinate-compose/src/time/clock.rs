//! A voice's clock, and how it lies against the score's.

use std::sync::Arc;

use ordinate_report::Result;
use ordinate_time::{Contour, Curve, Meters, Ratio, Segment, Tempo, TempoSpan, Value, r};

use crate::bars::Bars;
use crate::value::{DEFAULT_GRID, overflow};

/// Under a tempo curve, the most seconds that snapping may move a time on the score's clock.
const MAX_ERROR: f64 = 0.000_3;
/// How many straight pieces stand for a moving segment that a changing tempo bends.
const PIECES: i64 = 16;

/// The times and bars of a voice, or of the score.
#[derive(Debug)]
pub(crate) struct Clock {
    at: Ratio,
    bars: Arc<Bars>,
    /// The score's bars, which messages name.
    score_bars: Arc<Bars>,
    own: Option<OwnTempo>,
}

#[derive(Debug)]
struct OwnTempo {
    tempo: Tempo,
    score_tempo: Arc<Tempo>,
    start_seconds: f64,
    grid: Ratio,
    /// Where both tempi are steady, one clock is an exact multiple of the other.
    legs: Vec<Leg>,
    /// Where the legs end, on the voice's clock and on the score's; `None` if they never do.
    exact_until: Option<(Ratio, Ratio)>,
}

#[derive(Debug)]
struct Leg {
    from: Ratio,
    score_from: Ratio,
    slope: Ratio,
}

impl Clock {
    /// The clock of a score or a section.
    pub(crate) fn of_score(bars: Arc<Bars>) -> Self {
        Self { at: Ratio::ZERO, score_bars: Arc::clone(&bars), bars, own: None }
    }

    /// The clock of a voice that starts at `at` on this one, the score's. It may have a `tempo` of
    /// its own, against that of the score.
    pub(crate) fn of_voice(
        &self,
        at: Ratio,
        bars: Arc<Bars>,
        tempo: Option<(Tempo, &Arc<Tempo>)>,
    ) -> Self {
        let tempo =
            tempo.filter(|(tempo, score_tempo)| !(at.is_zero() && *tempo == ***score_tempo));
        let own = tempo.map(|(tempo, score_tempo)| OwnTempo::new(at, tempo, score_tempo));
        Self { at, bars, score_bars: Arc::clone(&self.bars), own }
    }

    pub(crate) fn bars(&self) -> &Arc<Bars> {
        &self.bars
    }

    /// The score's bar at `time`.
    pub(crate) fn bar(&self, time: Ratio) -> i64 {
        self.score_bars.number_at(self.score_time(time).unwrap_or(time))
    }

    /// Its meters up to the score's `end`, and any tempo of its own, on a clock that starts with the score.
    /// A late entry is counted as whole bars.
    pub(crate) fn counting(&self, end: Ratio) -> Result<(Meters, Option<Tempo>)> {
        let own = self.bars.until(self.own_time(end)?)?;
        let (first, pickup) = (&own.changes()[0].1, own.pickup().unwrap_or_default());
        let later = |time: Ratio, lead: Ratio| time.checked_add(lead).ok_or_else(overflow);
        let (lead, tempo) = match &self.own {
            None => (self.at, None),
            Some(own) if self.at.is_zero() => (self.at, Some(own.tempo.clone())),
            Some(OwnTempo { tempo, start_seconds, .. }) => {
                let beats = start_seconds / 60.0 * tempo.bpm_at(Ratio::ZERO);
                let bars = ((beats * tempo.beat().to_f64() + pickup.to_f64())
                    / first.length().to_f64())
                .round();
                let lead =
                    first.length().checked_mul(bars.max(1.0) as i64).ok_or_else(overflow)? - pickup;
                let bpm = lead.to_f64() / tempo.beat().to_f64() * 60.0 / start_seconds;
                let is_same = (bpm / tempo.bpm_at(Ratio::ZERO) - 1.0).abs() < 1e-12;
                let bpm = if is_same { tempo.bpm_at(Ratio::ZERO) } else { bpm };
                let mut contour = tempo.contour().shifted(lead)?;
                contour.add(Segment::new(Ratio::ZERO, lead, bpm, bpm)?)?;
                (lead, Some(Tempo::new(contour, tempo.beat())?))
            }
        };
        let upbeat = later(pickup, lead)?.checked_rem_euclid(first.length());
        let mut meters = Meters::new(first.clone(), upbeat)?;
        own.changes()[1..]
            .iter()
            .try_for_each(|(at, meter)| meters.change(later(*at, lead)?, meter.clone()))?;
        Ok((meters, tempo))
    }

    /// Whether it is the score's clock.
    pub(crate) fn is_score(&self) -> bool {
        self.shift() == Some(Ratio::ZERO)
    }

    /// Where its time 0 lies on the score's clock, if that is all that tells the two apart.
    pub(crate) fn shift(&self) -> Option<Ratio> {
        self.own.is_none().then_some(self.at)
    }

    /// The shortest time on the score's clock that it tells apart under a tempo curve.
    pub(crate) fn grid(&self) -> Ratio {
        self.own.as_ref().map_or(DEFAULT_GRID, |own| own.grid)
    }

    /// `time` on the score's clock.
    pub(crate) fn score_time(&self, time: Ratio) -> Result<Ratio> {
        let Some(own) = &self.own else { return time.checked_add(self.at).ok_or_else(overflow) };
        let exact = || {
            let leg =
                own.legs.get(own.legs.partition_point(|leg| leg.from <= time).saturating_sub(1))?;
            time.checked_sub(leg.from)?.checked_mul(leg.slope)?.checked_add(leg.score_from)
        };
        let snapped = || {
            Ratio::on_grid(
                own.score_tempo.time_at(own.start_seconds + own.tempo.seconds(time)),
                own.grid,
            )
        };
        match own.exact_until {
            Some((end, score_end)) if time >= end => {
                Ok(if time == end { score_end } else { snapped()?.max(score_end) })
            }
            _ => exact().map_or_else(snapped, Ok),
        }
    }

    /// The time on this clock at which the score's shows `score_time`; under a curve, just after.
    pub(crate) fn own_time(&self, score_time: Ratio) -> Result<Ratio> {
        let Some(own) = self.own.as_ref().filter(|_| score_time > self.at) else {
            return score_time.checked_sub(self.at).ok_or_else(overflow);
        };
        let exact = || {
            own.exact_until.is_none_or(|(_, end)| score_time < end).then_some(())?;
            let leg = own.legs.get(
                own.legs.partition_point(|leg| leg.score_from <= score_time).checked_sub(1)?,
            )?;
            score_time.checked_sub(leg.score_from)?.checked_div(leg.slope)?.checked_add(leg.from)
        };
        exact().map_or_else(
            || {
                let time =
                    own.tempo.time_at(own.score_tempo.seconds(score_time) - own.start_seconds);
                Ratio::on_grid(time + own.grid.to_f64() / 2.0, own.grid)
            },
            Ok,
        )
    }

    /// The most segments that `contour` becomes on the score's clock.
    pub(crate) fn segments_for(&self, contour: &Contour<f64>) -> usize {
        contour.len() * if self.is_straight() { 1 } else { PIECES as usize }
    }

    /// Whether it runs at one steady multiple of the score's clock.
    fn is_straight(&self) -> bool {
        self.own.as_ref().is_none_or(|own| own.legs.len() == 1 && own.exact_until.is_none())
    }

    /// `contour`, which does not loop, on the score's clock.
    pub(crate) fn score_contour(&self, contour: &Contour<f64>) -> Result<Contour<f64>> {
        if let Some(at) = self.shift() {
            return contour.shifted(at);
        }
        let is_straight = self.is_straight();
        let mut mapped = Contour::new();
        for segment in contour.segments() {
            let is_bent = !is_straight
                && segment.curve() != Curve::Step
                && segment.origin() != segment.goal();
            let (pieces, curve) =
                if is_bent { (PIECES, Curve::Linear) } else { (1, segment.curve()) };
            let point = |index: i64| -> Result<(Ratio, f64)> {
                let time = segment
                    .width()
                    .checked_mul(r(index, pieces))
                    .and_then(|part| part.checked_add(segment.from()));
                let time = time.ok_or_else(overflow)?;
                Ok((self.score_time(time)?, segment.value_at(time)?))
            };
            for index in 0..pieces {
                let ((from, origin), (to, goal)) = (point(index)?, point(index + 1)?);
                if from < to {
                    mapped.add(Segment::new(from, to, origin, goal)?.with_curve(curve)?)?;
                }
            }
        }
        match contour.segments().last() {
            Some(last) if mapped.is_empty() => Contour::constant(*last.goal()),
            _ => Ok(mapped),
        }
    }
}

impl OwnTempo {
    fn new(at: Ratio, tempo: Tempo, score_tempo: &Arc<Tempo>) -> Self {
        let slowest = score_tempo
            .spans()
            .map(|span| span.origin().min(span.goal()))
            .fold(f64::INFINITY, f64::min);
        let whole_note_seconds = 60.0 / (slowest * score_tempo.beat().to_f64());
        let mut steps = DEFAULT_GRID.denom();
        while whole_note_seconds / steps as f64 > 2.0 * MAX_ERROR && steps < 1 << 40 {
            steps *= 2;
        }
        let mut own = Self {
            start_seconds: score_tempo.seconds(at),
            tempo,
            score_tempo: Arc::clone(score_tempo),
            grid: r(1, steps),
            legs: Vec::new(),
            exact_until: Some((Ratio::ZERO, at)),
        };
        own.lay_legs();
        own
    }

    /// Adds legs until a tempo curves or a time overflows, where it returns `None`.
    fn lay_legs(&mut self) -> Option<()> {
        let speed = |span: &TempoSpan, tempo: &Tempo| {
            span.is_steady().then_some(())?;
            Value::from(span.origin()).ratio()?.checked_mul(tempo.beat())
        };
        let mut spans = self.tempo.spans().peekable();
        let mut score_spans = self.score_tempo.spans().peekable();
        while let Some((from, score_from)) = self.exact_until {
            while spans.next_if(|span| span.to().is_some_and(|to| to <= from)).is_some() {}
            while score_spans.next_if(|span| span.to().is_some_and(|to| to <= score_from)).is_some()
            {
            }
            let (span, score_span) = (spans.peek()?, score_spans.peek()?);
            let slope =
                speed(score_span, &self.score_tempo)?.checked_div(speed(span, &self.tempo)?)?;
            let score_change = match score_span.to() {
                Some(to) => {
                    Some(to.checked_sub(score_from)?.checked_div(slope)?.checked_add(from)?)
                }
                None => None,
            };
            self.exact_until = match span.to().into_iter().chain(score_change).min() {
                Some(to) => {
                    Some((to, to.checked_sub(from)?.checked_mul(slope)?.checked_add(score_from)?))
                }
                None => None,
            };
            self.legs.push(Leg { from, score_from, slope });
        }
        Some(())
    }
}
