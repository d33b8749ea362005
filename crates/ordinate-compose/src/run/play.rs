//! The cursor of a `<play>`.

use std::collections::VecDeque;
use std::sync::Arc;

use ordinate_report::{Error, Limit, Place, Result, counted};
use ordinate_score::Scale;
use ordinate_time::Ratio;

use super::change::{Change, Changes};
use super::context::{Context, Fault, Goal, Progress};
use super::lyrics::Lyrics;
use super::node::Cursor;
use super::phrase::{Phrase, Playing};
use crate::harmony::Scales;
use crate::source::{Count, Length, Picker, SourceKind, SourceState};
use crate::value::words::{self, rounded};
use crate::value::{Amount, Defaults, Draft, cut, overflow};

/// A play, with its sources started.
#[derive(Debug)]
pub(crate) struct Play {
    pub(crate) phrases: Picker<Arc<Phrase>>,
    pub(crate) bar: Option<SourceState>,
    pub(crate) changes: Changes,
    pub(crate) into: Option<Box<(Scale, Scales)>>,
    pub(crate) times: Count,
    pub(crate) length: Option<Length>,
    pub(crate) end: Option<Ratio>,
    pub(crate) lyrics: Option<(Lyrics, Place)>,
    pub(crate) defaults: Defaults,
    pub(crate) place: Place,
    pub(crate) paused: Option<Box<Pass>>,
}

/// How far a play has come.
#[derive(Debug)]
pub(crate) struct Pass {
    phrase: Arc<Phrase>,
    start: Ratio,
    /// Where the next turn starts, and how many are left.
    time: Ratio,
    left: u64,
    /// Whether it has a number of turns, all of which are meant to be heard.
    is_counted: bool,
    cut: Option<Ratio>,
    /// Its cut, or the score's end if that is earlier.
    stop: Option<Ratio>,
    /// The changes that were drawn ahead, to learn how long it lasts.
    drawn: VecDeque<Change>,
    lyrics: Option<(Lyrics, Place)>,
}

impl Cursor for Play {
    fn advance(&mut self, start: Ratio, shift: Ratio, cx: &mut Context) -> Result<Progress, Fault> {
        let pass =
            self.paused.take().map_or_else(|| self.begin(start, shift, cx), |pass| Ok(*pass));
        let mut pass = pass.map_err(|error| (start, error))?;
        while pass.left > 0 && pass.stop.is_none_or(|stop| pass.time < stop) {
            let time = pass.time;
            if !cx.is_due(time) {
                self.paused = Some(Box::new(pass));
                return Ok(Progress::Paused(time));
            }
            self.play(&mut pass, cx).map_err(|error| (time, error))?;
        }
        if pass.is_counted && pass.left > 0 {
            cx.warn_if_cut_off(pass.time, &self.place);
        }
        if let Some((lyrics, place)) = &pass.lyrics {
            lyrics.report(place, &mut cx.log);
            let help = "give the play no more syllables than it has notes";
            cx.limits.work(lyrics.work()).map_err(|error| (start, error.instead(help)))?;
        }
        Ok(Progress::Done(pass.cut.unwrap_or(pass.time)))
    }

    /// Where it starts to reach its `end` is not known before it does.
    fn anchor(&self) -> Option<Ratio> {
        self.end.map(|_| Ratio::ZERO)
    }

    fn is_steady(&self) -> bool {
        self.phrases.source.kind == SourceKind::Constant
            && matches!(self.times, Count::Fixed(Some(_)))
            && self.length.is_none()
            && self.has_one_period()
    }
}

impl Play {
    fn begin(&mut self, start: Ratio, shift: Ratio, cx: &Context) -> Result<Pass> {
        let (phrase, times) = (self.phrases.at(start)?, self.times.at(start)?);
        let left = if phrase.length.is_zero() { 0 } else { times.unwrap_or(u64::MAX) };
        let (drawn, lyrics) = (VecDeque::new(), self.lyrics.clone());
        let is_counted = times.is_some() && self.length.is_none();
        let mut pass = Pass {
            phrase,
            start,
            time: start,
            left,
            is_counted,
            cut: None,
            stop: None,
            drawn,
            lyrics,
        };
        if let Some(end) = self.end {
            let end = end.checked_add(shift).ok_or_else(overflow)?;
            self.end_at(end, &mut pass, cx)
                .map_err(|error| error.at(&self.place.attribute("end")))?;
        } else if let Some(length) = &mut self.length {
            pass.cut = Some(length.end(cx.clock.bars(), start)?);
        }
        let last =
            if times.is_none() && pass.cut.is_none() { cx.end_of_forever() } else { cx.horizon };
        Ok(Pass { stop: pass.cut.into_iter().chain(last).min(), ..pass })
    }

    /// Moves `pass` to where it must start to finish at `end`.
    fn end_at(&mut self, end: Ratio, pass: &mut Pass, cx: &Context) -> Result<()> {
        let (bars, mut start) = (cx.clock.bars(), end);
        let before = |time: Ratio, length: Option<Ratio>| {
            length.and_then(|it| time.checked_sub(it)).ok_or_else(overflow)
        };
        if let Some(length) = &mut self.length {
            let value = length.value(pass.start)?;
            let from =
                |start: Ratio| Amount::length(&value, bars, start.max(Ratio::ZERO), "length");
            // A length in bars depends on where it starts.
            start = (0..4).try_fold(end, |guess, _| before(end, Some(from(guess)?)))?;
            pass.cut = start.checked_add(from(start)?);
        } else if self.has_one_period() {
            let period = self.changes.period(pass.phrase.length)?;
            start = before(end, period.checked_mul(pass.left))?;
        } else {
            while (pass.drawn.len() as u64) < pass.left && !start.is_negative() {
                let change = self.draw(pass, cx)?;
                cx.limits
                    .hold::<Draft>(4 + change.bar.as_ref().map_or(0, |(notes, _)| notes.len()))?;
                start = before(start, Some(change.period(pass.phrase.length)?))?;
                pass.drawn.push_back(change);
            }
        }
        if start.is_negative() {
            return Err(Error::new(format!(
                "to end at {end}, the phrase would have to start at {start}"
            ))
            .help("end it later, or make it shorter"));
        }
        (pass.start, pass.time) = (start, start);
        Ok(())
    }

    /// Whether all its turns last alike.
    fn has_one_period(&self) -> bool {
        self.bar.is_none()
            && self
                .changes
                .sources
                .iter()
                .all(|(name, it)| *name != "stretch" || it.kind == SourceKind::Constant)
    }

    /// The change of the next turn.
    fn draw(&mut self, pass: &Pass, cx: &Context) -> Result<Change> {
        let mut change = self.changes.draw(pass.start, pass.time, cx.clock.bars())?;
        if let Some(bar) = &mut self.bar {
            change.bar = Some(bar.at(pass.start, pass.time, |it| {
                one_bar(&pass.phrase, rounded(words::number(it)?), cx)
            })?);
        }
        Ok(change)
    }

    /// Plays the next turn, or all that are left if they are alike.
    fn play(&mut self, pass: &mut Pass, cx: &mut Context) -> Result<()> {
        let change = pass.drawn.pop_front().map_or_else(|| self.draw(pass, cx), Ok)?;
        let (phrase, start, period) =
            (Arc::clone(&pass.phrase), pass.time, change.period(pass.phrase.length)?);
        let fitting = pass.stop.and_then(|stop| {
            Some(stop.checked_sub(start)?.checked_div(period)?.ceil().unsigned_abs())
        });
        let known = if self.has_one_period() && cx.through.is_none() {
            pass.left.min(fitting.unwrap_or(u64::MAX))
        } else {
            1
        };
        let steps =
            change.bar.as_ref().map_or(phrase.steps, |(notes, _)| notes.len() as u64).max(1);
        let times = if self.changes.vary() { 1 } else { known };
        // A kept play stays a reference, and takes no memory for its notes.
        let is_kept =
            matches!(cx.goal, Goal::Phrase(_)) && self.lyrics.is_none() && change.bar.is_none();
        let room = if is_kept {
            cx.limits.max(Limit::Notes).saturating_sub(cx.steps)
        } else {
            cx.limits.max(Limit::Notes)
        };
        if known.saturating_mul(steps) > room {
            return Err(cx.limits.exceeded(Limit::Notes));
        } else if is_kept {
            cx.steps += times * steps;
        } else {
            cx.spend(times * steps)?;
        }
        let after = |turns: u64| {
            period.checked_mul(turns).and_then(|it| it.checked_add(start)).ok_or_else(overflow)
        };
        if change.keeps_times() && !phrase.barlines.is_empty() {
            (0..times)
                .try_for_each(|turn| cx.check_barlines(&phrase.barlines, after(turn)?, pass.cut))?;
        }
        (pass.time, pass.left) = (after(times)?, pass.left - times);
        let (into, place) = (self.into.clone(), self.place.clone());
        let playing = Playing {
            phrase,
            change,
            into,
            start,
            times,
            cut: pass.cut,
            defaults: self.defaults,
            place,
        };
        if is_kept {
            cx.plays.push(playing);
            return cx.limits.spend(Limit::KeptPlays, 1);
        }
        let first = cx.made[1].len();
        playing.write(&mut cx.made[1])?;
        if let Some(last) = cx.made[1][first..].last().filter(|_| pass.is_counted) {
            cx.warn_if_cut_off(last.onset(), &self.place);
        }
        let Some((lyrics, _)) = &mut pass.lyrics else { return Ok(()) };
        let notes = &mut cx.made[1][first..];
        for (index, note) in lyrics.sing(notes.iter().map(|note| **note))?.into_iter().enumerate() {
            notes[index] = Draft::new(note);
        }
        Ok(())
    }
}

/// The notes that start in bar `number` of `phrase`, from time 0 and cut at the barline, and the bar's length.
fn one_bar(phrase: &Phrase, number: i64, cx: &Context) -> Result<(Vec<Draft>, Ratio)> {
    let last = phrase.bars.bar_at(phrase.length)?;
    let count = last.number() - i64::from(last.start() == phrase.length);
    let bar = (number <= count).then(|| phrase.bars.bar(number)).transpose()?.ok_or_else(|| {
        Error::new(format!(
            "there is no bar {number} in a phrase of {}",
            counted(count as usize, "bar")
        ))
        .help("its first bar is 1")
    })?;
    let barlines = &phrase.barlines[phrase.barlines.partition_point(|it| it.time < bar.start())..];
    let mut near = barlines
        .iter()
        .take_while(|it| it.time.checked_sub(it.held).is_none_or(|from| from < bar.end()));
    near.try_for_each(|barline| barline.check(barline.time, &phrase.bars))?;
    let all = phrase.in_order(&cx.limits)?;
    let mut notes = Vec::new();
    for note in all[all.partition_point(|it| it.onset() < bar.start())..]
        .iter()
        .take_while(|it| it.onset() < bar.end())
    {
        let moved =
            note.at(note.onset().checked_sub(bar.start()).ok_or_else(overflow)?, note.duration());
        notes.extend(cut(*moved, bar.length())?.map(Draft::new));
    }
    Ok((notes, bar.length()))
}
