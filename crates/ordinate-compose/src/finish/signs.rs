//! The score's meters, tempo and keys, with those of its sections laid over them.

use std::sync::Arc;

use ordinate_report::Result;
use ordinate_score::{Ensemble, Key, contour_window};
use ordinate_time::{Contour, Meters, Ratio, Segment, Tempo};

use super::sections::{Played, Sections};
use crate::bars::Bars;
use crate::harmony::Keys;
use crate::value::overflow;

/// A stream keeps its whole past while that has no more meters or segments of tempo than this.
const MAX_KEPT: usize = 2000;
/// After that, it keeps this many seconds of it.
const KEPT_SECONDS: f64 = 60.0;

/// The signs of a score as they were written, and the form that may bring others.
#[derive(Debug)]
pub(crate) struct Signs {
    pub(crate) bars: Arc<Bars>,
    /// `None` if the score gives none.
    pub(crate) tempo: Option<Tempo>,
    pub(crate) keys: Keys,
    pub(crate) form: Option<Arc<dyn Sections>>,
    /// In a stream: the time from which it is worked out exactly, and the seconds there.
    pub(crate) past: (Ratio, f64),
    /// The time up to which the stream's ensemble is right, and the tempo that it has.
    pub(crate) known: (Ratio, Tempo),
}

/// The signs of `base`, but for spans that each have their own from their first on, and an end.
/// After a span the sign that `base` has in force returns, or else any `none`.
pub(crate) fn overlaid<T: Clone + PartialEq>(
    base: &[(Ratio, T)],
    spans: impl Iterator<Item = (Vec<(Ratio, T)>, Ratio)>,
    none: Option<&T>,
    end: Ratio,
) -> Vec<(Ratio, T)> {
    let (mut all, mut next, mut resumes) = (Vec::<(Ratio, T)>::new(), 0, None);
    let spans = spans.filter(|(own, _)| !own.is_empty()).map(Some).chain([None]);
    for span in spans {
        let from = span.as_ref().map(|(own, _)| own[0].0);
        if let Some(time) = resumes.filter(|&time| time < from.unwrap_or(end)) {
            next = base.partition_point(|(at, _)| *at <= time);
            let sign = base[..next].last().map(|(_, sign)| sign).or(none);
            let new = sign.filter(|&sign| all.last().is_none_or(|(_, last)| last != sign));
            all.extend(new.map(|sign| (time, sign.clone())));
        }
        let is_before =
            |at: Ratio| from.is_none_or(|from| at < from) && resumes.is_none_or(|time| at > time);
        let count = base[next..].partition_point(|(at, _)| from.is_none_or(|from| *at < from));
        all.extend(base[next..next + count].iter().filter(|(at, _)| is_before(*at)).cloned());
        next += count;
        if let Some((own, end)) = span {
            all.extend(own);
            resumes = Some(end);
        }
    }
    all
}

impl Signs {
    /// The keys up to `end`, with those of the sections that are `played`.
    pub(crate) fn keys(&self, played: &[Arc<Played>], end: Ratio) -> Vec<(Ratio, Key)> {
        let own = |it: &Arc<Played>| {
            let keys = it.score.keys();
            (
                it.placed(
                    &keys[keys
                        .partition_point(|(at, _)| it.first_key.is_none_or(|first| *at < first))..],
                ),
                it.end,
            )
        };
        let mut keys = overlaid(&self.keys, played.iter().map(own), Some(&Key::default()), end);
        if played.iter().any(|it| it.first_key.is_some()) {
            keys.dedup_by_key(|(_, key)| *key);
        }
        keys
    }

    /// The tempo up to `end`, with that of the sections that are `played`.
    pub(crate) fn tempo(&self, played: &[Arc<Played>], end: Ratio) -> Result<Tempo> {
        let (base, (mut time, seconds)) = (self.tempo.clone().unwrap_or_default(), self.past);
        let mut own = played.iter().filter(|it| it.has_tempo && it.start < end).peekable();
        let beat = match (&self.tempo, own.peek()) {
            (_, None) if time.is_zero() => return Ok(base),
            (None, Some(first)) => first.score.tempo().beat(),
            _ => base.beat(),
        };
        let mut contour = Contour::new();
        if time.is_positive() {
            let bpm = time.to_f64() / beat.to_f64() * 60.0 / seconds;
            contour.add(Segment::new(Ratio::ZERO, time, bpm, bpm)?)?;
        }
        for played in own {
            add_tempo(&mut contour, (&base, Ratio::ZERO), time, played.start, beat)?;
            add_tempo(
                &mut contour,
                (played.score.tempo(), played.origin),
                time.max(played.start),
                played.end,
                beat,
            )?;
            time = played.end;
        }
        add_tempo(&mut contour, (&base, Ratio::ZERO), time, end, beat)?;
        Tempo::new(contour, beat)
    }

    /// A time after every change of tempo, where the form ends at `end`.
    pub(crate) fn after_all(&self, end: Ratio) -> Ratio {
        let last = self
            .tempo
            .iter()
            .filter_map(|it| Some(it.contour().segments().last()?.to()))
            .fold(end, Ord::max);
        last.checked_add(1).unwrap_or(last)
    }

    /// Keeps `ensemble` right up to `needed`, in a stream that has come as far as `present`.
    #[inline]
    pub(crate) fn conduct(
        &mut self,
        ensemble: &mut Ensemble<'_>,
        present: Ratio,
        needed: Ratio,
    ) -> Result<()> {
        if needed < self.known.0 { Ok(()) } else { self.extend(ensemble, present, needed) }
    }

    /// Whether a stream's ensemble may yet have to change.
    pub(crate) fn may_change(&self) -> bool {
        self.known.0 < Ratio::MAX
    }

    fn extend(&mut self, ensemble: &mut Ensemble<'_>, present: Ratio, needed: Ratio) -> Result<()> {
        let (tempo, mut known) = (&self.known.1, Ratio::MAX);
        let recent =
            Ratio::integer(tempo.time_at(tempo.seconds(present) - KEPT_SECONDS).max(0.0) as i64);
        if let Some(form) = &self.form {
            // An error in a later section is told when the stream gets there.
            let reached = form.through(needed).unwrap_or_else(|(time, _)| Some(time));
            let (played, time) = form.since(self.past.0);
            let end = reached.unwrap_or(self.after_all(time));
            let tempo = self.tempo(&played, end)?;
            if played.len() + tempo.contour().len() > MAX_KEPT {
                self.past = (recent.max(self.past.0), tempo.seconds(recent.max(self.past.0)));
            }
            ensemble.set_tempo(tempo.clone());
            ensemble.set_keys(self.keys(&played, end));
            (self.known.1, known) = (tempo, reached.unwrap_or(Ratio::MAX));
        }
        if let (Bars::Growing(_), Ok(bar)) = (&*self.bars, self.bars.bar_at(needed)) {
            let meters = self.bars.through(bar.end())?;
            let first = meters.bar(meters.bar_at(recent))?;
            let later = &meters.changes()
                [meters.changes().partition_point(|(at, _)| *at <= first.start())..];
            let mut kept = if meters.changes().len() > MAX_KEPT {
                Meters::default()
            } else {
                (*meters).clone()
            };
            if meters.changes().len() > MAX_KEPT {
                kept.change(first.start(), first.meter().clone())?;
                later.iter().try_for_each(|(at, meter)| kept.change(*at, meter.clone()))?;
            }
            ensemble.set_meters(kept);
            known = known.min(bar.end());
        }
        self.known.0 = known;
        Ok(())
    }
}

/// Adds to `contour`, in this `beat`, what a tempo whose time 0 lies at `start` does from `from` to `to`.
fn add_tempo(
    contour: &mut Contour<f64>,
    (tempo, start): (&Tempo, Ratio),
    from: Ratio,
    to: Ratio,
    beat: Ratio,
) -> Result<()> {
    if from >= to {
        return Ok(());
    }
    let own = |time: Ratio| time.checked_sub(start).ok_or_else(overflow);
    let window = contour_window(tempo.contour(), own(from)?, own(to)?)?.shifted(from)?;
    let (scale, opening) = (tempo.beat().to_f64() / beat.to_f64(), tempo.bpm_at(own(from)?));
    let first = window.segments().first().map_or(to, |first| first.from().min(to));
    let held = (from < first).then(|| Segment::new(from, first, opening, opening)).transpose()?;
    for it in held.iter().chain(window.segments()) {
        let (origin, goal) = (it.origin() * scale, it.goal() * scale);
        if origin != goal || contour.segments().last().is_none_or(|last| *last.goal() != origin) {
            contour.add(
                Segment::new(it.from(), it.to().min(to), origin, goal)?.with_curve(it.curve())?,
            )?;
        }
    }
    Ok(())
}
