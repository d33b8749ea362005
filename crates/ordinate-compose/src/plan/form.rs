//! The form: which section plays when. It goes on only as far as it is asked to.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ordinate_chance::Source;
use ordinate_report::{Error, Place, Result};
use ordinate_score::{Family, Part, Score};
use ordinate_time::{Meters, Ratio};

use super::extent::{count, length};
use super::frame::{Frame, Planner};
use super::play::{change, named};
use super::setting::{Owner, Setting};
use super::stage::{SECTION_WORK, Stage, lay_written};
use crate::bars::Bars;
use crate::build::Written;
use crate::cost;
use crate::findings::Findings;
use crate::finish::{Played, Sections};
use crate::resolve::tree::{FormItem, Streams};
use crate::run::{Lyrics, semitones};
use crate::source::{Count, Length, Picker, SourceState};
use crate::value::{Amount, overflow};

/// The work of one step of a form.
const STEP_WORK: usize = 16;

/// One element of a form, and how far it has come since it started.
#[derive(Debug)]
enum Item {
    Play(Box<Play>),
    /// With the passes that are left, the present element, and where the pass began.
    Repeat(Count, Vec<Item>, Place, Option<(Option<u64>, usize, Ratio)>),
    Rest(Length, bool),
}

#[derive(Debug)]
struct Play {
    sections: Picker<usize>,
    times: Count,
    length: Option<Length>,
    transpose: Option<SourceState>,
    dynamics: Option<Written<Source>>,
    lyrics: Option<Written<String>>,
    /// What each voice has yet to sing of those.
    unsung: BTreeMap<String, Lyrics>,
    varies: bool,
    without: Arc<BTreeSet<usize>>,
    marker: Option<String>,
    place: Place,
    /// Its section, the turns that are left, its start, and where it is cut once that is known.
    pass: Option<(usize, u64, Ratio, Option<Ratio>)>,
}

/// A form at work.
#[derive(Debug)]
pub(super) struct Form(Mutex<(Item, Stage)>);

fn items(items: &[FormItem], outer: Setting<'_>) -> Vec<Item> {
    let under = |streams: &Streams| Setting { path: streams.under(outer.path), ..outer };
    let item = |item: &FormItem| {
        Some(match item {
            FormItem::Rest(written, streams) => {
                Item::Rest(length(Some(written), "duration", under(streams))?, false)
            }
            FormItem::Repeat(times, streams, held, place) => Item::Repeat(
                count(times, "times", under(streams)),
                self::items(held, outer),
                place.clone(),
                None,
            ),
            FormItem::Play(play, without) => {
                let (written, setting) = (&play.written, under(&play.streams));
                Item::Play(Box::new(Play {
                    times: count(&play.times, "repeat", setting),
                    length: length(written.given("length"), "length", setting),
                    transpose: written
                        .given("transpose")
                        .and_then(|it| change(it, "transpose", setting)),
                    sections: named(play, ("section", |scope| &scope.sections), Ok, setting)?,
                    dynamics: written
                        .given("dynamics")
                        .filter(|it| change(it, "dynamics", setting).is_some())
                        .cloned(),
                    lyrics: written.lyrics.clone(),
                    unsung: BTreeMap::new(),
                    varies: written.varies,
                    without: BTreeSet::from_iter(without.iter().copied()).into(),
                    marker: written.marker.clone(),
                    place: written.common.place.clone(),
                    pass: None,
                }))
            }
        })
    };
    items.iter().filter_map(item).collect()
}

impl Form {
    /// Starts the elements of a form, and reports their mistakes.
    pub(super) fn elements(
        written: &[FormItem],
        place: &Place,
        outer: Setting<'_>,
    ) -> impl FnOnce(Planner, Frame, Vec<Ratio>) -> Result<Self> + use<> {
        let setting =
            Setting { owner: Owner::Other("the form"), path: outer.path.name("form"), ..outer };
        let all = Item::Repeat(Count::Fixed(Some(1)), items(written, setting), place.clone(), None);
        |planner, written, upbeats| {
            Ok(Self(Mutex::new((all, Stage::new(planner, written, upbeats)?))))
        }
    }

    fn lock(&self) -> MutexGuard<'_, (Item, Stage)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Ends it at the score's length.
    pub(super) fn end_at(&self, length: Option<Ratio>) {
        self.lock().1.length = length;
    }

    /// Notes that `voice` will never take its parts.
    pub(super) fn leave_out(&self, voice: usize) {
        self.lock().1.waiting[voice] = None;
    }

    /// The score's bars, with those of its sections.
    pub(super) fn bars(self: &Arc<Self>) -> Arc<Bars> {
        let (form, stage) = (Arc::clone(self), &self.lock().1);
        let written = Arc::clone(stage.written.clock.bars());
        if stage.meters.is_none() {
            return written;
        }
        Arc::new(Bars::growing(Meters::default(), Ratio::ZERO, move |meters, until| {
            form.through(until).map_err(|(_, error)| error)?;
            let Stage { meters: Some((laid, was_own)), time, .. } = &form.lock().1 else {
                return Ok(None);
            };
            if until.is_zero() {
                *meters = Meters::new(laid.changes()[0].1.clone(), laid.pickup())?;
            }
            if until < *time {
                let new =
                    &laid.changes()[laid.changes().partition_point(|(at, _)| *at < until).max(1)..];
                return new
                    .iter()
                    .try_for_each(|(at, meter)| meters.change(*at, meter.clone()))
                    .map(|()| Some(*time));
            }
            let end = if let Bars::Growing(_) = *written {
                Some(written.bar_at(until)?.end())
            } else {
                None
            };
            lay_written(
                meters,
                &written,
                until..end.unwrap_or(Ratio::MAX),
                *was_own && until == *time,
            )
            .map(|()| end)
        }))
    }
}

impl Sections for Form {
    fn through(&self, time: Ratio) -> Result<Option<Ratio>, (Ratio, Error)> {
        let (all, stage) = &mut *self.lock();
        while stage.settled() <= time && stage.is_over == Ok(false) {
            stage.is_over = if stage.length.is_some_and(|end| stage.time >= end) {
                Ok(true)
            } else {
                all.step(stage).map(|went_on| !went_on)
            };
        }
        match stage.is_over.clone() {
            Ok(true) => Ok(None),
            Err(error) if stage.settled() <= time => Err((stage.time, error)),
            _ => Ok(Some(stage.settled())),
        }
    }

    fn take(&self, voice: usize) -> Vec<(Arc<Played>, Ratio)> {
        self.lock().1.take(voice)
    }

    fn since(&self, time: Ratio) -> (Vec<Arc<Played>>, Ratio) {
        let Stage { played, time: reached, .. } = &mut self.lock().1;
        played.drain(..played.partition_point(|it| it.end <= time));
        (played.iter().cloned().collect(), *reached)
    }

    fn report_to(&self, findings: &Findings) {
        findings.add(&self.lock().1.planner.findings, |warning| warning);
    }
}

impl Item {
    /// Plays one section or one rest. If none is left it says so, and then starts again.
    fn step(&mut self, stage: &mut Stage) -> Result<bool> {
        let help = "in the form's repeats, remove the elements that take no time";
        stage.planner.limits.work(STEP_WORK).map_err(|error| error.instead(help))?;
        match self {
            Self::Play(play) => play.step(stage).map_err(|error| error.at(&play.place)),
            Self::Rest(length, has_rested) => {
                *has_rested = !*has_rested;
                if *has_rested { stage.rest(length).map(|()| true) } else { Ok(false) }
            }
            Self::Repeat(times, items, place, pass) => {
                let (mut left, mut index, mut start) = pass
                    .take()
                    .map_or_else(|| times.at(stage.time).map(|left| (left, 0, stage.time)), Ok)?;
                while left != Some(0) {
                    match items.get_mut(index).map(|item| item.step(stage)).transpose()? {
                        Some(true) => {
                            *pass = Some((left, index, start));
                            return Ok(true);
                        }
                        Some(false) => index += 1,
                        None if left.is_none() && stage.time == start => {
                            let error = Error::new(
                                "the form repeats for ever, but one repetition takes no time",
                            );
                            return Err(error
                                .help("give its sections some music, or a `length`")
                                .at(place));
                        }
                        None => {
                            stage
                                .planner
                                .limits
                                .work(STEP_WORK)
                                .map_err(|error| error.instead(help).at(place))?;
                            (left, index, start) = (left.map(|left| left - 1), 0, stage.time);
                        }
                    }
                }
                Ok(false)
            }
        }
    }
}

impl Play {
    fn step(&mut self, stage: &mut Stage) -> Result<bool> {
        let now = stage.time;
        let (id, left, start, mut cut) = match self.pass.take() {
            Some(pass) => pass,
            None => (self.sections.at(now)?, self.times.at(now)?.unwrap_or(u64::MAX), now, None),
        };
        if left == 0 || cut.is_some_and(|cut| now >= cut) {
            if let Some(lyrics) = &self.lyrics {
                let unsung =
                    std::mem::take(&mut self.unsung).into_values().filter_map(|it| it.unsung());
                unsung.for_each(|it| {
                    stage.planner.findings.warn(it.at(&lyrics.place.attribute("lyrics")))
                });
            }
            // What is left of its length after the last turn is silent.
            return cut.filter(|&cut| now < cut).map_or(Ok(false), |cut| {
                self.pass = Some((id, 0, start, None));
                stage.wait(cut).map(|()| true)
            });
        }
        let origin = stage.cue(id)?;
        let (mut score, mut first_key) =
            stage.draw(id, self.varies.then_some(origin), self.dynamics.as_ref())?;
        let after = |length: Ratio| origin.checked_add(length).ok_or_else(overflow);
        if let Some(length) = self.length.as_mut().filter(|_| cut.is_none()) {
            let bars = Bars::Fixed(score.meters().clone().into());
            cut = Some(after(
                Amount::length(&length.value(now)?, &bars, Ratio::ZERO, "length")
                    .map_err(|it| length.0.blame(it))?,
            )?);
        }
        if let Some(distance) = self
            .transpose
            .as_mut()
            .map(|it| it.at(start, now, semitones))
            .transpose()?
            .filter(|it| *it != 0.0)
        {
            stage.planner.limits.work(SECTION_WORK + 4 * score.note_count())?;
            score = Arc::new(
                score
                    .transposed(distance)
                    .map_err(|error| error.at(&self.place.attribute("transpose")))?,
            );
            // A key that it takes from the score has moved too.
            first_key = score.keys().first().map(|(at, _)| *at);
        }
        if let Some(lyrics) = &self.lyrics {
            let sung = 8 * lyrics.value.len() * score.parts().len();
            stage.planner.limits.work(SECTION_WORK + 4 * score.note_count() + sung)?;
            score = Arc::new(with_lyrics(&score, &lyrics.value, &mut self.unsung)?);
        }
        let end = cut.map_or(after(score.length()), |cut| Ok(cut.min(after(score.length())?)))?;
        self.pass = Some((id, if end > now { left - 1 } else { 0 }, start, cut));
        let (section, without) = (&stage.planner.resolved.sections[id], Arc::clone(&self.without));
        let marker = self.marker.clone().unwrap_or_else(|| section.name.clone());
        cost::pay_for_play(&score, &marker, &stage.planner.limits)?;
        let played = Played {
            origin,
            start: now.max(origin),
            end: end.max(stage.time),
            score,
            has_tempo: section.timeline.tempo.is_some(),
            first_key,
            without,
            marker,
        };
        (end > origin).then(|| stage.add(id, played)).transpose().map(|_| true)
    }
}

/// `score` with the next of some `lyrics` in each part that has words, or else in its first singer's.
/// What each part has yet to sing is kept in `left`.
fn with_lyrics(score: &Score, lyrics: &str, left: &mut BTreeMap<String, Lyrics>) -> Result<Score> {
    let has_words = |part: &&Part| part.notes().iter().any(|note| note.lyric().is_some());
    let mut singers: Vec<_> = score.parts().iter().filter(has_words).collect();
    if singers.is_empty() {
        let singer = score.parts().iter().find(|it| it.instrument().family() == Family::Voice);
        singers.extend(singer.or(score.parts().first()));
    }
    let mut sung = score.clone();
    for part in singers {
        let lyrics = left.entry(part.name().to_owned()).or_insert_with(|| Lyrics::new(lyrics));
        let notes = lyrics.sing(part.notes().iter().copied())?;
        sung.replace_part(part.name(), part.emptied().with_notes(notes)?)?;
    }
    Ok(sung)
}
