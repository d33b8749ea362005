//! What a form has played so far, and where in the score's bars its next section falls.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use ordinate_chance::Source;
use ordinate_report::{Error, Result, Warning, quoted};
use ordinate_score::Score;
use ordinate_time::{Meters, Ratio};

use super::frame::{Frame, Planner};
use super::section::Opened;
use crate::bars::{Bars, lay};
use crate::build::Written;
use crate::finish::Played;
use crate::source::Length;
use crate::time::Clock;
use crate::value::{Amount, overflow};

/// The most plays of sections that are held at once.
const MAX_PLAYED: usize = 500_000;
/// The work of drawing or changing a section, beside its notes. It also bounds their memory.
pub(super) const SECTION_WORK: usize = 2000;

/// Plays, each with the end of one voice's part in it.
type Waiting = Vec<(Arc<Played>, Ratio)>;

/// All that a form has done so far.
#[derive(Debug)]
pub(super) struct Stage {
    pub(super) planner: Planner,
    /// The score as it is written, which sections read from time 0; and as varied ones read it, where they stand.
    pub(super) written: Frame,
    moving: Frame,
    pub(super) time: Ratio,
    /// The score's length, once that is known.
    pub(super) length: Option<Ratio>,
    pub(super) is_over: Result<bool>,
    /// The bars so far, if some section has meters of its own, and whether the last one had.
    pub(super) meters: Option<(Arc<Meters>, bool)>,
    /// The upbeat of each section, the longest of them, and whether the last one played had one.
    upbeats: Vec<Ratio>,
    longest_upbeat: Ratio,
    had_upbeat: bool,
    /// Each section that is not varied, and how many varied plays each has had.
    drawn: HashMap<usize, (Arc<Score>, Option<Ratio>)>,
    varied: HashMap<usize, u64>,
    pub(super) played: VecDeque<Arc<Played>>,
    /// The plays that each voice has yet to take, unless it takes none.
    pub(super) waiting: Vec<Option<Waiting>>,
}

/// Lays the score's own meters over some `time`. The one in force returns at its start if they `resume`.
pub(super) fn lay_written(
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

impl Stage {
    /// An empty stage for the score as it is `written`, whose sections have these `upbeats`.
    pub(super) fn new(planner: Planner, written: Frame, upbeats: Vec<Ratio>) -> Result<Self> {
        let opening = written.clock.bars().through(Ratio::ZERO)?;
        let opening = Meters::new(opening.changes()[0].1.clone(), opening.pickup())?;
        let has_meters = planner.resolved.sections.iter().any(|it| !it.timeline.meters.is_empty());
        Ok(Self {
            moving: Frame::new(
                Arc::clone(&written.clock),
                Arc::clone(&written.keys),
                written.length,
            ),
            time: Ratio::ZERO,
            length: None,
            is_over: Ok(false),
            meters: has_meters.then(|| (Arc::new(opening), false)),
            longest_upbeat: upbeats.iter().copied().max().unwrap_or_default(),
            had_upbeat: false,
            drawn: HashMap::new(),
            varied: HashMap::new(),
            played: VecDeque::new(),
            waiting: vec![Some(Vec::new()); planner.resolved.voices.len()],
            planner,
            written,
            upbeats,
        })
    }

    /// The earliest time that an upbeat to `time` can reach back to.
    fn upbeat_to(&self, time: Ratio) -> Ratio {
        time.checked_sub(self.longest_upbeat).unwrap_or_default().max(Ratio::ZERO)
    }

    /// The time before which no later play can add or shorten a note.
    pub(super) fn settled(&self) -> Ratio {
        let reach = self.upbeat_to(self.time);
        let open = self.played.get(self.played.partition_point(|it| it.end <= reach));
        open.map_or(reach, |played| self.upbeat_to(played.start))
    }

    /// The plays that `voice` has yet to take, and that no upbeat can shorten any more.
    pub(super) fn take(&mut self, voice: usize) -> Waiting {
        let reach = if self.is_over == Ok(false) { self.upbeat_to(self.time) } else { Ratio::MAX };
        let Some(waiting) = &mut self.waiting[voice] else { return Vec::new() };
        waiting.drain(..waiting.partition_point(|(played, _)| played.end <= reach)).collect()
    }

    pub(super) fn rest(&mut self, length: &mut Length) -> Result<()> {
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
    pub(super) fn wait(&mut self, end: Ratio) -> Result<()> {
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

    /// Gives the place of time 0 for section `id`, which comes next. If it has an upbeat, or the one
    /// before had, the stage moves on to a barline, and the section's first barline falls there.
    pub(super) fn cue(&mut self, id: usize) -> Result<Ratio> {
        let (now, upbeat) = (self.time, self.upbeats[id]);
        let had_upbeat = std::mem::replace(&mut self.had_upbeat, upbeat.is_positive());
        if now.is_zero() || !(had_upbeat || self.had_upbeat) {
            return Ok(now);
        }
        let earliest = now.max(upbeat);
        let bar = match &self.meters {
            Some((meters, _)) => meters.bar(meters.bar_at(earliest))?,
            None => self.written.clock.bars().bar_at(earliest)?,
        };
        let downbeat = if bar.start() == earliest { earliest } else { bar.end() };
        let origin = downbeat.checked_sub(upbeat).ok_or_else(overflow)?;
        // The section before keeps its meter to the barline, and its key and tempo through any gap.
        match self.meters {
            Some((_, true)) => self.time = downbeat,
            _ => self.wait(downbeat)?,
        }
        if let Some(last) = self.played.back_mut().filter(|it| it.end == now && now < origin) {
            Arc::make_mut(last).end = origin;
        }
        Ok(origin)
    }

    /// Section `id`, and where its first key starts. One that is varied is drawn anew, as it stands
    /// at that `origin`. It may be given other `dynamics`.
    pub(super) fn draw(
        &mut self,
        id: usize,
        origin: Option<Ratio>,
        dynamics: Option<&Written<Source>>,
    ) -> Result<(Arc<Score>, Option<Ratio>)> {
        let (varies, is_plain) = (origin.is_some(), origin.is_none() && dynamics.is_none());
        if let Some(known) = self.drawn.get(&id).filter(|_| is_plain) {
            return Ok(known.clone());
        }
        let number = self.varied.entry(id).or_default();
        *number += u64::from(varies);
        let (varied, planner, time) = (origin.map(|it| (*number, it)), &self.planner, self.time);
        let help = "use `vary` less often, or make the sections longer";
        planner.limits.work(SECTION_WORK).map_err(|error| error.instead(help))?;
        let drawn = planner.limits.lend(|| {
            let mut section = Opened::new(id, varied, planner, &self.written);
            section.frame.dynamics = dynamics.cloned();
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
            .for_each(|harmony| harmony.forget_before(self.upbeat_to(time)));
        self.drawn.extend(is_plain.then(|| (id, drawn.clone())));
        Ok(drawn)
    }

    /// Adds a play of section `id`, which has been [cued](Self::cue).
    pub(super) fn add(&mut self, id: usize, played: Played) -> Result<()> {
        if self.played.len() == MAX_PLAYED {
            return Err(Error::limit(format!("the form plays more than {MAX_PLAYED} sections"))
                .help("shorten it, or make the sections longer"));
        }
        let (resolved, played) = (Arc::clone(&self.planner.resolved), Arc::new(played));
        let (section, own) = (&resolved.sections[id], played.score.meters());
        if let Some((meters, was_own)) =
            self.meters.as_mut().filter(|_| !section.timeline.meters.is_empty())
        {
            let (meters, first) = (Arc::make_mut(meters), &own.changes()[0].1);
            if self.time.is_zero() {
                *meters = Meters::new(first.clone(), own.pickup())?;
            } else {
                lay(meters, self.time, first)?;
            }
            played
                .placed(&own.changes()[1..])
                .iter()
                .try_for_each(|(at, it)| lay(meters, *at, it))?;
            (*was_own, self.time) = (true, played.end);
        } else {
            self.wait(played.end)?;
        }
        for (voice, part) in section.parts.iter().zip(played.score.parts()) {
            let waiting = self.waiting[voice.index].as_mut();
            let Some(waiting) = waiting.filter(|_| !played.without.contains(&voice.index)) else {
                continue;
            };
            let entry = part.notes().first().and_then(|it| it.onset().checked_add(played.origin));
            if entry.is_some_and(|entry| give_way(waiting, part.name(), entry)) {
                let message = format!(
                    "the upbeat of section {} replaces notes at the end of the section before",
                    quoted(&section.name)
                );
                let warning = Warning::new(message).help("give one of the two parts a rest there");
                self.planner.findings.warn(warning.in_voice(part.name()).at(&voice.place));
            }
            waiting.push((Arc::clone(&played), played.end));
        }
        self.played.push_back(played);
        Ok(())
    }
}

/// Ends the earlier parts of `voice` where it makes a new `entry`, and says whether that loses a note.
fn give_way(earlier: &mut Waiting, voice: &str, entry: Ratio) -> bool {
    let mut loses = false;
    for (played, end) in earlier.iter_mut().rev().take_while(|(_, end)| *end > entry) {
        let notes = played.score.part(voice).into_iter().flat_map(|part| part.notes());
        let mut onsets = notes.filter_map(|note| note.onset().checked_add(played.origin));
        loses |= onsets.any(|onset| (entry..*end).contains(&onset));
        *end = entry;
    }
    loses
}
