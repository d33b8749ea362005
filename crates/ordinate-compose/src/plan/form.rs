//! The form: which section plays when. It goes on only as far as it is asked to.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ordinate_report::{Error, Place, Result};
use ordinate_score::Score;
use ordinate_time::{Meters, Ratio};

use super::extent::{count, length};
use super::frame::{Frame, Planner};
use super::play::{change, named};
use super::section::Opened;
use super::setting::{Owner, Setting};
use crate::bars::{Bars, lay};
use crate::findings::Findings;
use crate::finish::{Played, Sections};
use crate::resolve::tree::{FormItem, Streams};
use crate::run::semitones;
use crate::source::{Count, Length, Picker, SourceState};
use crate::time::Clock;
use crate::value::{Amount, overflow};

/// The most plays of sections that are held at once.
const MAX_PLAYED: usize = 500_000;
/// The work of one step of a form.
const STEP_WORK: usize = 16;
/// The work of drawing or transposing a section, beside its notes. It also bounds their memory.
const SECTION_WORK: usize = 2000;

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
    varies: bool,
    without: Arc<[usize]>,
    marker: Option<String>,
    place: Place,
    /// Its section, the turns that are left, its start, and where it is cut once that is known.
    pass: Option<(usize, u64, Ratio, Option<Ratio>)>,
}

/// A form at work.
#[derive(Debug)]
pub(super) struct Form(Mutex<(Item, Stage)>);

/// All that a form has done so far.
#[derive(Debug)]
struct Stage {
    planner: Planner,
    /// The score as it is written, which sections read from time 0; and as varied ones read it, where they stand.
    written: Frame,
    moving: Frame,
    time: Ratio,
    /// The score's length, once that is known.
    length: Option<Ratio>,
    is_over: Result<bool>,
    /// The bars so far, if some section has meters of its own, and whether the last one had.
    meters: Option<(Arc<Meters>, bool)>,
    /// Each section that is not varied, and how many varied plays each has had.
    drawn: HashMap<usize, (Arc<Score>, Option<Ratio>)>,
    varied: HashMap<usize, u64>,
    played: VecDeque<Arc<Played>>,
    /// The plays that each voice has yet to take, unless it takes none.
    waiting: Vec<Option<Vec<Arc<Played>>>>,
}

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
                    varies: written.varies,
                    without: without[..].into(),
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
    ) -> impl FnOnce(Planner, Frame) -> Result<Self> + use<> {
        let setting =
            Setting { owner: Owner::Other("the form"), path: outer.path.name("form"), ..outer };
        let all = Item::Repeat(Count::Fixed(Some(1)), items(written, setting), place.clone(), None);
        |planner, written| {
            let opening = written.clock.bars().through(Ratio::ZERO)?;
            let opening = Meters::new(opening.changes()[0].1.clone(), opening.pickup())?;
            let meters = planner
                .resolved
                .sections
                .iter()
                .any(|it| !it.timeline.meters.is_empty())
                .then(|| (Arc::new(opening), false));
            let moving =
                Frame::new(Arc::clone(&written.clock), Arc::clone(&written.keys), written.length);
            let (waiting, is_over) =
                (vec![Some(Vec::new()); planner.resolved.voices.len()], Ok(false));
            let (time, length, drawn, varied, played) = Default::default();
            Ok(Self(Mutex::new((
                all,
                Stage {
                    planner,
                    written,
                    moving,
                    time,
                    length,
                    is_over,
                    meters,
                    drawn,
                    varied,
                    played,
                    waiting,
                },
            ))))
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

/// Lays the score's own meters over some `time`. The one in force returns at its start if they `resume`.
fn lay_written(
    meters: &mut Meters,
    written: &Bars,
    time: std::ops::Range<Ratio>,
    resume: bool,
) -> Result<()> {
    let written = written.through(time.end)?;
    if resume {
        lay(meters, time.start, written.meter_at(time.start))?;
    }
    let later = &written.changes()[written.changes().partition_point(|(at, _)| *at < time.start)..];
    later
        .iter()
        .take_while(|(at, _)| *at < time.end)
        .try_for_each(|(at, meter)| lay(meters, *at, meter))
}

impl Sections for Form {
    fn through(&self, time: Ratio) -> Result<Option<Ratio>, (Ratio, Error)> {
        let (all, stage) = &mut *self.lock();
        while stage.time <= time && stage.is_over == Ok(false) {
            stage.is_over = if stage.length.is_some_and(|end| stage.time >= end) {
                Ok(true)
            } else {
                all.step(stage).map(|went_on| !went_on)
            };
        }
        match stage.is_over.clone() {
            Ok(true) => Ok(None),
            Err(error) if stage.time <= time => Err((stage.time, error)),
            _ => Ok(Some(stage.time)),
        }
    }

    fn take(&self, voice: usize) -> Vec<Arc<Played>> {
        self.lock().1.waiting[voice].as_mut().map(std::mem::take).unwrap_or_default()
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
            // What is left of its length after the last turn is silent.
            return cut.filter(|&cut| now < cut).map_or(Ok(false), |cut| {
                self.pass = Some((id, 0, start, None));
                stage.wait(cut).map(|()| true)
            });
        }
        let (mut score, first_key) = stage.draw(id, self.varies)?;
        let after = |length: Ratio| now.checked_add(length).ok_or_else(overflow);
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
        }
        let end = cut.map_or(after(score.length()), |cut| Ok(cut.min(after(score.length())?)))?;
        self.pass = Some((id, if end > now { left - 1 } else { 0 }, start, cut));
        let (section, without) = (&stage.planner.resolved.sections[id], Arc::clone(&self.without));
        let marker = self.marker.clone().unwrap_or_else(|| section.name.clone());
        let played = Played {
            start: now,
            end,
            score,
            has_tempo: section.timeline.tempo.is_some(),
            first_key,
            without,
            marker,
        };
        (end > now).then(|| stage.add(id, played)).transpose().map(|_| true)
    }
}

impl Stage {
    fn rest(&mut self, length: &mut Length) -> Result<()> {
        let written = Arc::clone(self.written.clock.bars());
        let (bars, from) = match self.meters {
            Some(_) => (
                Arc::new(Bars::Fixed(
                    Meters::from(written.bar_at(self.time)?.meter().clone()).into(),
                )),
                Ratio::ZERO,
            ),
            None => (written, self.time),
        };
        let time = Amount::length(&length.value(self.time)?, &bars, from, "duration")
            .map_err(|it| length.0.blame(it))?;
        self.wait(self.time.checked_add(time).ok_or_else(overflow)?)
    }

    /// Lets the time up to `end` pass in the score's own meters.
    fn wait(&mut self, end: Ratio) -> Result<()> {
        if let Some((meters, was_own)) = &mut self.meters {
            lay_written(
                Arc::make_mut(meters),
                self.written.clock.bars(),
                self.time..end,
                std::mem::take(was_own),
            )?;
        }
        self.time = end;
        Ok(())
    }

    /// Section `id`, and where its first key starts. One that `varies` is drawn anew, where it stands.
    fn draw(&mut self, id: usize, varies: bool) -> Result<(Arc<Score>, Option<Ratio>)> {
        if let Some(known) = self.drawn.get(&id).filter(|_| !varies) {
            return Ok(known.clone());
        }
        let number = self.varied.entry(id).or_default();
        *number += u64::from(varies);
        let (varied, planner, time) =
            (varies.then_some((*number, self.time)), &self.planner, self.time);
        let help = "use `vary` less often, or make the sections longer";
        planner.limits.work(SECTION_WORK).map_err(|error| error.instead(help))?;
        let drawn = planner.limits.lend(|| {
            let section = Opened::new(id, varied, planner, &self.written);
            let (first_key, mut so_far) = (section.first_key, None);
            if let Some((meters, _)) = self.meters.as_mut().filter(|_| varies) {
                // Outer bars are counted as far as they are known: through the sections before, and on in this one's meter.
                lay(Arc::make_mut(meters), time, section.frame.clock.bars().bar(1)?.meter())?;
                let clock = Clock::of_score(Arc::new(Bars::Fixed(Arc::clone(meters))));
                so_far = Some(Frame::new(
                    clock.into(),
                    Arc::clone(&self.written.keys),
                    self.written.length,
                ));
            }
            let outer =
                so_far.as_ref().unwrap_or(if varies { &self.moving } else { &self.written });
            Ok((Arc::new(section.draw(outer)?), first_key))
        })?;
        self.moving
            .harmonies
            .borrow()
            .values()
            .flatten()
            .for_each(|harmony| harmony.forget_before(time));
        self.drawn.extend((!varies).then(|| (id, drawn.clone())));
        Ok(drawn)
    }

    fn add(&mut self, id: usize, played: Played) -> Result<()> {
        if self.played.len() == MAX_PLAYED {
            return Err(Error::limit(format!("the form plays more than {MAX_PLAYED} sections"))
                .help("shorten it, or make the sections longer"));
        }
        let (resolved, played) = (Arc::clone(&self.planner.resolved), Arc::new(played));
        let (section, own, start) = (&resolved.sections[id], played.score.meters(), played.start);
        if let Some((meters, was_own)) =
            self.meters.as_mut().filter(|_| !section.timeline.meters.is_empty())
        {
            let (meters, first) = (Arc::make_mut(meters), &own.changes()[0].1);
            let downbeat =
                start.checked_add(own.pickup().unwrap_or_default()).ok_or_else(overflow)?;
            // A pickup fills the last bar before it, where there is just room.
            if start.is_zero() {
                *meters = Meters::new(first.clone(), own.pickup())?;
            } else if own.pickup().is_none() || meters.bar(meters.bar_at(start))?.end() != downbeat
            {
                lay(meters, start, first)?;
            }
            let changes = played.placed(&own.changes()[1..]).into_iter();
            [(downbeat, first.clone())]
                .into_iter()
                .filter(|(at, _)| *at < played.end)
                .chain(changes)
                .try_for_each(|(at, it)| lay(meters, at, &it))?;
            (*was_own, self.time) = (true, played.end);
        } else {
            self.wait(played.end)?;
        }
        for part in section.parts.iter().filter(|part| !played.without.contains(&part.index)) {
            self.waiting[part.index]
                .iter_mut()
                .for_each(|waiting| waiting.push(Arc::clone(&played)));
        }
        self.played.push_back(played);
        Ok(())
    }
}
