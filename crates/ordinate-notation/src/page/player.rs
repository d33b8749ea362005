//! One voice as its player counts it: in its own meters, and on its own clock.

use std::collections::BTreeMap;

use ordinate_report::{Error, Result};
use ordinate_score::{Control, Note, Part, Progression, Score};
use ordinate_time::{Contour, Ratio, Segment, Tempo};

/// Under a tempo curve a score's times are rounded, by less than this many seconds.
const ROUNDING: f64 = 0.000_5;
/// The grids that such a time is tried on, in turn. The last takes any that is left.
const GRIDS: [i64; 7] = [32, 96, 160, 224, 288, 480, 1920];
/// The largest denominator of a time that two steady tempos give exactly.
const MAX_EXACT_DENOMINATOR: i64 = 100_000;

/// Turns times on the score's clock into times on a voice's.
pub(super) struct Clock<'a> {
    score: &'a Tempo,
    own: Option<&'a Tempo>,
    /// Whether neither tempo has a curve.
    is_exact: bool,
}

impl<'a> Clock<'a> {
    pub(super) fn new(score: &'a Score, part: &'a Part) -> Self {
        let own = part.tempo().filter(|&own| own != score.tempo());
        let mut spans = own.into_iter().flat_map(Tempo::spans).chain(score.tempo().spans());
        Self { score: score.tempo(), own, is_exact: spans.all(|span| span.is_steady()) }
    }

    pub(super) fn time(&self, time: Ratio) -> Result<Ratio> {
        let Some(own) = self.own else { return Ok(time) };
        let seconds = self.score.seconds(time);
        let real = own.time_at(seconds);
        let is_near = |time: &Ratio, reach: f64| (time.to_f64() - real).abs() <= reach;
        let exact = self.is_exact.then(|| Ratio::best(real, MAX_EXACT_DENOMINATOR).ok()).flatten();
        if let Some(exact) = exact.filter(|exact| is_near(exact, 1e-12 * real.max(1.0))) {
            return Ok(exact);
        }
        let reach = own.time_at(seconds + ROUNDING) - real;
        let on = |grid: i64| Ratio::on_grid(real, Ratio::new(1, grid));
        let simplest = GRIDS.into_iter().flat_map(on).find(|time| is_near(time, reach));
        simplest.map_or_else(|| on(GRIDS[GRIDS.len() - 1]), Ok)
    }

    fn note(&self, note: &Note) -> Result<Note> {
        let (onset, end) = (self.time(note.onset())?, self.time(note.end())?);
        let length =
            end.checked_sub(onset).ok_or_else(|| Error::new("a note's length overflows"))?;
        let least = Ratio::new(1, GRIDS[GRIDS.len() - 1]);
        Ok(note.with_times_unchecked(onset, if length.is_positive() { length } else { least }))
    }

    fn contour(&self, contour: &Contour<f64>) -> Result<Contour<f64>> {
        let mut segments = Vec::new();
        for segment in contour.segments() {
            let (from, to) = (self.time(segment.from())?, self.time(segment.to())?);
            if from < to {
                let moved = Segment::new(from, to, *segment.origin(), *segment.goal())?;
                segments.push(moved.with_curve(segment.curve())?);
            }
        }
        Contour::from_segments(segments)
    }

    /// A score of `part` alone, with all of `score` that its player reads.
    pub(super) fn solo(&self, score: &Score, part: &Part) -> Result<Score> {
        let mut solo = Score::new(score.title())
            .with_played(score.is_played())
            .with_tempo(self.own.unwrap_or(self.score).clone())
            .with_meters(part.meters().unwrap_or(score.meters()).clone())
            .with_length(self.time(score.length())?)?;
        if let Some(composer) = score.composer() {
            solo = solo.with_composer(composer);
        }
        for &(at, key) in score.keys() {
            solo.add_key(self.time(at)?, key)?;
        }
        for (at, text) in score.markers() {
            solo.add_marker(self.time(*at)?, text)?;
        }
        for (at, text) in score.tempo_texts() {
            solo.add_tempo_text(self.time(*at)?, text)?;
        }
        if let Some(harmony) = part.chords().and_then(|name| score.harmony(name)) {
            let moved =
                harmony.chords().iter().map(|(at, chord)| Ok((self.time(*at)?, chord.clone())));
            let chords: BTreeMap<_, _> = moved.collect::<Result<_>>()?;
            solo.add_harmony(Progression::new(harmony.name(), chords)?)?;
        }
        solo.with_part(self.part(part)?)
    }

    fn part(&self, part: &Part) -> Result<Part> {
        if self.own.is_none() {
            return Ok(part.clone());
        }
        let notes = part.notes().iter().map(|note| self.note(note)).collect::<Result<_>>()?;
        let mut own = Part::new(part.name())
            .with_instrument(part.instrument())
            .with_clef(part.clef())
            .with_chords(part.chords())
            .with_swing(part.swing())
            .with_dynamics(self.contour(part.dynamics())?)
            .with_notes(notes)?;
        for control in part.controls() {
            own.add_control(Control::new(control.number(), self.contour(control.contour())?)?)?;
        }
        Ok(own)
    }
}
