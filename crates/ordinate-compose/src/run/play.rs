//! The cursor of a `<play>`.

use std::sync::Arc;

use ordinate_chance::Step;
use ordinate_report::{Error, Limit, Place, Result};
use ordinate_score::Scale;
use ordinate_time::{Meters, Ratio, Value};

use super::change::Change;
use super::context::{Context, Fault, Goal, Progress};
use super::lyrics::Lyrics;
use super::node::Cursor;
use super::phrase::{Phrase, Playing};
use crate::source::{SourceKind, SourceState};
use crate::time::Length;
use crate::value::words::{self, rounded};
use crate::value::{Amount, DEFAULT_GRID, Defaults, Draft, overflow};

/// A phrase, with the sources of its changes started.
#[derive(Debug)]
pub(crate) struct Play {
    pub(crate) phrase: Arc<Phrase>,
    /// What does not vary from one turn to the next.
    pub(crate) change: Change,
    pub(crate) rotate: Option<SourceState>,
    pub(crate) transpose: Option<SourceState>,
    pub(crate) degrees: Option<(Scale, SourceState)>,
    /// `None` for ever.
    pub(crate) times: Option<u64>,
    pub(crate) length: Option<Length>,
    pub(crate) end: Option<Ratio>,
    pub(crate) lyrics: Option<(Lyrics, Place)>,
    pub(crate) defaults: Defaults,
    pub(crate) place: Place,
    /// How many changes it has drawn.
    pub(crate) draws: u64,
    pub(crate) paused: Option<Pass>,
}

/// How far a play has come.
#[derive(Debug)]
pub(crate) struct Pass {
    start: Ratio,
    period: Ratio,
    cut: Option<Ratio>,
    times: u64,
    turn: u64,
    lyrics: Option<(Lyrics, Place)>,
}

impl Pass {
    /// Where so many `turns` end.
    fn after(&self, turns: u64) -> Result<Ratio> {
        let length = self.period.checked_mul(turns);
        length.and_then(|time| time.checked_add(self.start)).ok_or_else(overflow)
    }

    /// How many periods lie between its start and `time`.
    fn periods_to(&self, time: Ratio) -> Option<Ratio> {
        Some(time.checked_sub(self.start)?.checked_div(self.period)?.max(Ratio::ZERO))
    }
}

impl Cursor for Play {
    fn advance(&mut self, start: Ratio, shift: Ratio, cx: &mut Context) -> Result<Progress, Fault> {
        let pass = self.paused.take().map_or_else(|| self.begin(start, shift, cx), Ok);
        let mut pass = pass.map_err(|error| (start, error))?;
        let (varies, mut paid) = (self.varies(), pass.turn);
        while pass.turn < pass.times {
            let time = pass.after(pass.turn).map_err(|error| (start, error))?;
            if !cx.is_due(time) {
                self.paused = Some(pass);
                return Ok(Progress::Paused(time));
            }
            if pass.turn == paid {
                paid = if cx.through.is_some() { paid + 1 } else { pass.times };
                self.count(paid - pass.turn, cx).map_err(|error| (time, error))?;
            }
            let turns = if varies { 1 } else { paid - pass.turn };
            self.play(&mut pass, time, turns, cx).map_err(|error| (time, error))?;
        }
        if let Some((lyrics, place)) = &pass.lyrics {
            lyrics.report(place, &mut cx.log);
        }
        let end = pass.cut.map_or_else(|| pass.after(pass.times), Ok);
        end.map(Progress::Done).map_err(|error| (start, error))
    }

    /// Where it starts to reach its `end` is not known before it does.
    fn anchor(&self) -> Option<Ratio> {
        self.end.map(|_| Ratio::ZERO)
    }
}

impl Play {
    fn begin(&self, start: Ratio, shift: Ratio, cx: &Context) -> Result<Pass> {
        let meters = cx.clock.meters();
        let period = self.phrase.length.checked_mul(self.change.stretch).ok_or_else(overflow)?;
        let start = match self.end {
            Some(end) => self
                .start_for(end.checked_add(shift).ok_or_else(overflow)?, period, meters)
                .map_err(|error| error.at(&self.place.attribute("end")))?,
            None => start,
        };
        let cut = self.length.as_ref().map(|length| length.end(meters, start)).transpose()?;
        let mut pass = Pass { start, period, cut, times: 0, turn: 0, lyrics: self.lyrics.clone() };
        let is_forever = self.times.is_none() && cut.is_none();
        let last = if is_forever { cx.end_of_forever() } else { cx.horizon };
        let stop = cut.into_iter().chain(last).min().and_then(|stop| pass.periods_to(stop));
        let fitting = stop.map(|periods| periods.ceil().unsigned_abs());
        if !period.is_zero() {
            pass.times = self.times.into_iter().chain(fitting).min().unwrap_or(u64::MAX);
        }
        Ok(pass)
    }

    /// Whether one turn may differ from the next.
    fn varies(&self) -> bool {
        let sources = [
            self.rotate.as_ref(),
            self.transpose.as_ref(),
            self.degrees.as_ref().map(|(_, steps)| steps),
        ];
        sources.into_iter().flatten().any(|source| source.kind != SourceKind::Constant)
    }

    /// Where it must start to finish at `end`.
    fn start_for(&self, end: Ratio, period: Ratio, meters: &Meters) -> Result<Ratio> {
        let start_from = |guess: Ratio| {
            let length = match &self.length {
                Some(length) => length.time.length(meters, guess)?,
                None => period.checked_mul(self.times.unwrap_or(1)).ok_or_else(overflow)?,
            };
            end.checked_sub(length).ok_or_else(overflow)
        };
        // A length in bars depends on where it starts.
        let start = (0..4).try_fold(end, |guess, _| start_from(guess.max(Ratio::ZERO)))?;
        if start.is_negative() {
            return Err(Error::new(format!(
                "to end at {end}, the phrase would have to start at {start}"
            ))
            .help("end it later, or make it shorter"));
        }
        Ok(start)
    }

    /// Whether it stays a reference, and takes no memory for its notes.
    fn is_kept(&self, cx: &Context) -> bool {
        matches!(cx.goal, Goal::Phrase(_)) && self.lyrics.is_none()
    }

    /// Counts the steps of so many `turns` before they are made.
    fn count(&self, turns: u64, cx: &mut Context) -> Result<()> {
        let steps = turns.saturating_mul(self.phrase.steps.max(1));
        if !self.is_kept(cx) {
            return cx.spend(steps);
        }
        cx.steps = cx.steps.saturating_add(steps);
        let fits = cx.steps <= cx.limits.max(Limit::Notes);
        if fits { Ok(()) } else { Err(cx.limits.exceeded(Limit::Notes)) }
    }

    /// Plays so many `turns` from `time` on, all with one change.
    fn play(&mut self, pass: &mut Pass, time: Ratio, turns: u64, cx: &mut Context) -> Result<()> {
        let step = Step { start: pass.start, ..Step::new(self.draws, time) };
        let playing = Playing {
            change: self.draw_change(&step, cx.clock.meters())?,
            phrase: Arc::clone(&self.phrase),
            start: time,
            times: turns,
            cut: pass.cut,
            defaults: self.defaults,
            place: self.place.clone(),
        };
        (self.draws, pass.turn) = (self.draws + 1, pass.turn + turns);
        if self.is_kept(cx) {
            cx.plays.push(playing);
            return cx.limits.spend(Limit::KeptPlays, 1);
        }
        let first = cx.made[1].len();
        playing.write(&mut cx.made[1])?;
        let Some((lyrics, _)) = &mut pass.lyrics else { return Ok(()) };
        for chord in cx.made[1][first..].chunk_by_mut(|a, b| a.onset() == b.onset()) {
            let mut syllable = lyrics.next();
            for note in chord.iter_mut().rev() {
                *note = Draft::new(note.with_lyric(std::mem::take(&mut syllable))?);
            }
        }
        Ok(())
    }

    fn draw_change(&mut self, step: &Step, meters: &Meters) -> Result<Change> {
        let mut change = self.change.clone();
        if let Some(rotate) = &mut self.rotate {
            change.rotate =
                rotate.next(step, |value| match Amount::of(value, meters, step.time)? {
                    Amount::Exact(time) => Ok(time),
                    Amount::Real(time) => Ratio::on_grid(time, DEFAULT_GRID),
                })?;
        }
        if let Some(transpose) = &mut self.transpose {
            let semitones = |value: &Value| {
                words::number(value)
                    .map(|number| if value.is_computed() { rounded(number) as f64 } else { number })
            };
            change.semitones = transpose.next(step, semitones)?;
        }
        if let Some((scale, steps)) = &mut self.degrees {
            change.degrees = Some((scale.clone(), rounded(steps.number(step)?)));
        }
        Ok(change)
    }
}
