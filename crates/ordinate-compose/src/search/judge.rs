//! What the rules say of one note, in one pass of a generator.

use std::cell::{Cell, OnceCell};
use std::ops::Range;
use std::sync::Arc;

use ordinate_report::{Error, Place, Result};
use ordinate_score::{Pitch, Scale};
use ordinate_time::Ratio;

use super::clause::{Clause, Number, On, Partners, Test};
use super::line::Line;
use super::measure::{ALLOWED_WITHIN, GUARDED_WITHIN, OCTAVE, interval, member, micro, rise};
use super::slot::{Chord, Request, Slot};
use crate::bars::Bars;
use crate::listen::{Feed, Heard, Moment};
use crate::source::SourceKind;

/// The most numbers, and notes of other voices, that the rules of one pass may read.
const MAX_READINGS: u64 = 20_000_000;
/// A closure that looks further back than this is taken to read the whole line.
const MAX_LOOK: usize = 16;

/// A sum of weights, in billionths, so that equal sums are equal.
pub(super) type Cost = u128;

/// How much of the rules a search heeds. A line that fails at one level fails at all later ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    /// The strict rules that judge a note by itself.
    Alone,
    /// Those, and the strict rules as far as they compare it with the one before.
    Near,
    /// All rules, but for preferences that need to know which note is the last.
    Whole,
    /// All rules.
    Weighed,
}

/// A note to be judged.
#[derive(Clone, Copy)]
pub(super) struct Case<'a> {
    pub(super) slot: usize,
    pub(super) chord: &'a Chord,
    /// The pitch of each earlier note.
    pub(super) line: &'a [Pitch],
    /// How many notes came before those.
    pub(super) skipped: usize,
    /// The slot of the note before, if it lies in this pass.
    pub(super) last: Option<usize>,
    /// The slot of the next note. The rules that need it judge only once it is known, and the others only before.
    pub(super) next: Option<usize>,
}

/// A number of a rule: one for all slots, or one for each, or none.
#[derive(Debug, Default)]
struct Readings(Vec<f64>);

impl Readings {
    fn at(&self, slot: usize) -> Option<f64> {
        self.0.get(slot).or(self.0.first()).copied()
    }
}

/// A rule, as it stands in this pass.
#[derive(Debug)]
pub(super) struct Article {
    pub(super) clause: Clause,
    slots: Range<usize>,
    numbers: [Readings; 2],
    weight: Readings,
    /// The scale at each slot, where it has one.
    scales: Vec<Option<Scale>>,
    /// With `on`: the beat or the chord that each slot lies on, after that of the note before them all.
    beats: Vec<Option<Ratio>>,
}

/// The start of the beat or the chord that a note at `time` lies on.
fn beat(on: &mut On, time: Ratio, bars: &Bars) -> Result<Option<Ratio>> {
    let every = match on {
        On::Chord(reader) => return Ok(Some(reader.at(time)?.from)),
        On::Beat(every) => every,
    };
    let bar = bars.bar_at(time)?;
    let barline = if bar.is_pickup() { bar.end() - bar.meter().length() } else { bar.start() };
    let every = bars.length(every, bar.start())?;
    Ok(time
        .checked_sub(barline)
        .and_then(|it| it.checked_rem_euclid(every))
        .filter(|rest| rest.is_zero())
        .map(|_| time))
}

impl Article {
    pub(super) fn is_strict(&self) -> bool {
        self.clause.numbers[2].is_none()
    }

    fn is_own(&self) -> bool {
        matches!(self.clause.test, Test::Own(..))
    }

    /// Whether it judges each note of a chord, and by nothing else in the line.
    fn judges_each(&self) -> bool {
        matches!(
            self.clause.test,
            Test::Range | Test::In | Test::Intervals | Test::Above | Test::Below
        )
    }

    /// Whether it judges the note at `slot`, which follows the one at `last`.
    pub(super) fn covers(&self, slot: usize, last: Option<usize>) -> bool {
        let is_on = |beat: &Option<Ratio>| {
            beat.is_some() && *beat != self.beats[last.map_or(0, |last| last + 1)]
        };
        self.slots.contains(&slot) && self.beats.get(slot + 1).is_none_or(is_on)
    }

    /// Its first number at `slot`.
    pub(super) fn number(&self, slot: usize) -> Option<f64> {
        self.numbers[0].at(slot)
    }

    fn applies(&self, level: Level, case: &Case<'_>) -> bool {
        let (is_late, least) = match self.clause.test {
            Test::End => (true, Level::Alone),
            Test::Own(..) => (true, Level::Whole),
            Test::Leap | Test::Fresh | Test::NoParallels | Test::NoDirect => (false, Level::Near),
            _ => (false, Level::Alone),
        };
        let least = match self.is_strict() {
            true => least,
            false if is_late => Level::Weighed,
            false => Level::Whole,
        };
        level >= least
            && is_late == case.next.is_some()
            && self.clause.partners == Partners::None
            && self.covers(case.slot, case.last)
    }

    /// What breaking it costs; `None` if it is strict.
    pub(super) fn price(&self, slot: usize) -> Option<Cost> {
        let weight = self.weight.at(slot)?;
        Some(((weight * 1e9).round() as Cost).max((weight > 0.0).into()))
    }
}

/// What the rules need to know of the notes before a request's, apart from their pitches.
#[derive(Clone, Debug, Default)]
pub(super) struct Past {
    last_note: Option<Slot>,
    /// The highest pitch that each other voice held at the last note.
    others: Vec<Option<Pitch>>,
    /// How many notes have been taken off the start of the line.
    pub(super) forgotten: usize,
}

/// The rules of one pass, with all that they read.
#[derive(Debug)]
pub(super) struct Judge<'a> {
    pub(super) articles: Vec<Article>,
    slots: &'a [Slot],
    voices: Vec<(String, Arc<Heard>)>,
    /// What each voice holds at each slot.
    moments: Vec<Vec<Moment>>,
    past: Past,
    /// The onset of the last note of this pass that an earlier window made.
    begun_at: Option<Ratio>,
    is_open: bool,
    /// How many notes back the strict rules look, and how many any rule does.
    looks: [Cell<usize>; 2],
    /// The steps that judging one note counts as, before looking back.
    toll: u64,
    /// A voice that a closure asked for but was not given, and where that closure was written.
    pub(super) stranger: OnceCell<(String, Place)>,
}

impl<'a> Judge<'a> {
    /// Reads the numbers of `clauses`, and the other voices, at each slot.
    pub(super) fn new(
        clauses: &mut [Clause],
        feeds: &[(String, Arc<Feed>)],
        past: &Past,
        request: Request<'a>,
    ) -> Result<Self> {
        let mut readings = 0;
        let mut count = |more: u64| {
            readings += more;
            if readings <= MAX_READINGS {
                return Ok(());
            }
            Err(Error::limit(format!("the rules read more than {MAX_READINGS} numbers and notes"))
                .help("split the generator into several"))
        };
        let slots = request.slots;
        let mut articles = Vec::new();
        for clause in clauses {
            let until = |time| slots.partition_point(|slot| slot.step.time < time);
            let end = clause.to.map_or(slots.len(), until);
            let end = if request.is_open && end == slots.len() { usize::MAX } else { end };
            let mut read = |number: &mut Option<Number>| -> Result<Readings> {
                let Some(number) = number else { return Ok(Readings::default()) };
                let is_constant = number.source.kind == SourceKind::Constant;
                let wanted = if is_constant { 1 } else { slots.len() };
                count(wanted as u64)?;
                let each = slots.iter().take(wanted).map(|Slot { step, .. }| {
                    number.read(step).map_err(|error| error.in_bar(request.clock.bar(step.time)))
                });
                each.collect::<Result<_>>().map(Readings)
            };
            let [first, second, weight] = &mut clause.numbers;
            let (numbers, weight) = ([read(first)?, read(second)?], read(weight)?);
            let slots = clause.from.map_or(0, until)..end;
            let times = || request.slots.iter().map(|slot| slot.step.time);
            let (mut scales, mut beats) = (Vec::new(), Vec::new());
            if let (Test::In, Some(scale)) = (&clause.test, &mut clause.scale) {
                count(request.slots.len() as u64)?;
                scales = times().map(|time| Ok(scale.at(time)?.cloned())).collect::<Result<_>>()?;
            }
            if let Some(on) = &mut clause.on {
                count(request.slots.len() as u64)?;
                let times = [past.last_note.as_ref().map(|slot| slot.step.time)]
                    .into_iter()
                    .chain(times().map(Some));
                beats = times
                    .map(|time| time.map_or(Ok(None), |it| beat(on, it, request.clock.bars())))
                    .collect::<Result<_>>()?;
            }
            articles.push(Article {
                clause: clause.clone(),
                slots,
                numbers,
                weight,
                scales,
                beats,
            });
        }

        let (mut voices, mut moments) = (Vec::new(), Vec::new());
        for (name, feed) in feeds {
            let heard = feed.through(slots.last().map_or(Ratio::ZERO, |slot| slot.score_time));
            let each = slots.iter().map(|slot| heard.at(slot.score_time));
            let each = each.map(|moment| count(1 + moment.notes_read).map(|()| moment));
            moments.push(each.collect::<Result<Vec<_>>>()?);
            voices.push((name.clone(), heard));
        }
        let thickest = moments.iter().flatten().map(|moment| moment.pitches.len()).max();
        let fresh = |only_strict: bool| {
            let fresh = articles.iter().filter(|it| matches!(it.clause.test, Test::Fresh));
            let heeded = fresh.filter(|it| it.is_strict() || !only_strict);
            Cell::new(heeded.flat_map(|it| &it.numbers[0].0).fold(1, |a, &b| a.max(b as usize)))
        };
        Ok(Self {
            looks: [fresh(true), fresh(false)],
            toll: 1 + (articles.len() * (4 + thickest.unwrap_or(0)) / 16) as u64,
            past: past.clone(),
            begun_at: past
                .last_note
                .as_ref()
                .filter(|_| request.continues)
                .map(|slot| slot.step.time),
            is_open: request.is_open,
            stranger: OnceCell::new(),
            articles,
            slots,
            voices,
            moments,
        })
    }

    /// The past, once the line has come as far as the note at slot `last`.
    pub(super) fn past_after(&self, last: Option<usize>) -> Past {
        let Some(last) = last else { return self.past.clone() };
        let others = self.moments.iter().map(|moments| moments[last].pitches.last().copied());
        Past { last_note: Some(self.slots[last].clone()), others: others.collect(), ..self.past }
    }

    pub(super) fn hears_others(&self) -> bool {
        !self.voices.is_empty()
    }

    /// Whether the voice that `clause` is about holds several pitches at `slot`.
    pub(super) fn hears_a_chord(&self, clause: &Clause, slot: usize) -> bool {
        self.moments[clause.voice][slot].pitches.len() > 1
    }

    /// How many earlier notes can matter at `level`, as far as is known; `usize::MAX` for all.
    pub(super) fn looks_back(&self, level: Level) -> usize {
        match level {
            Level::Alone => 0,
            Level::Near => 1,
            Level::Whole => self.looks[0].get(),
            Level::Weighed => self.looks[1].get(),
        }
    }

    /// Whether some rule is a closure.
    pub(super) fn has_own(&self) -> bool {
        self.articles.iter().any(Article::is_own)
    }

    /// The steps that judging `case` counts as.
    pub(super) fn toll(&self, level: Level, case: &Case<'_>) -> u64 {
        let back = self.looks_back(level).min(case.line.len()).min(1000);
        self.toll * (1 + case.chord.lower.len() as u64) + back as u64 / 16
    }

    /// What `case` costs; `None` if it breaks a strict rule.
    pub(super) fn cost(&self, level: Level, case: &Case<'_>) -> Option<Cost> {
        self.broken(level, case).try_fold(0, |cost, (index, notes)| {
            Some(cost + self.articles[index].price(case.slot)? * notes as Cost)
        })
    }

    /// Each rule that `case` breaks, with how many of its notes do.
    pub(super) fn broken(
        &self,
        level: Level,
        case: &Case<'_>,
    ) -> impl Iterator<Item = (usize, usize)> {
        let applying = (0..).zip(&self.articles).filter(move |(_, it)| it.applies(level, case));
        let faults = move |article: &Article| match article.judges_each() {
            true => case.chord.pitches().filter(|&it| !self.admits(article, case.slot, it)).count(),
            false => usize::from(!self.holds(article, level, case)),
        };
        applying.map(move |(index, it)| (index, faults(it))).filter(|&(_, notes)| notes > 0)
    }

    /// What `pitch` costs as an inner note of a chord; `None` if it may not be one.
    pub(super) fn inner_cost(&self, slot: usize, pitch: Pitch) -> Option<Cost> {
        let each = self.alone_at(slot).filter(|it| it.judges_each());
        each.filter(|it| !self.admits(it, slot, pitch)).map(|it| it.price(slot)).sum()
    }

    /// The rules that judge `slot` if the slot before it is a note, and that need no partner.
    fn alone_at(&self, slot: usize) -> impl Iterator<Item = &Article> {
        self.articles.iter().filter(move |it| {
            it.clause.partners == Partners::None && it.covers(slot, slot.checked_sub(1))
        })
    }

    fn admits(&self, article: &Article, slot: usize, pitch: Pitch) -> bool {
        let Article { clause, numbers: [min, max], .. } = article;
        let others = || self.moments[clause.voice][slot].pitches.iter();
        match clause.test {
            Test::Intervals => others()
                .all(|&other| interval(&clause.list, other, pitch, ALLOWED_WITHIN).is_some()),
            Test::In => article.scales[slot].as_ref().is_none_or(|scale| {
                rise(scale.nearest(pitch.semitones()), pitch).abs() <= ALLOWED_WITHIN
            }),
            Test::Above => others().all(|&other| pitch >= other),
            Test::Below => others().all(|&other| pitch <= other),
            _ => {
                let pitch = i64::from(pitch.micro());
                min.at(slot).is_none_or(|min| pitch >= micro(min))
                    && max.at(slot).is_none_or(|max| pitch <= micro(max))
            }
        }
    }

    fn holds(&self, article: &Article, level: Level, case: &Case<'_>) -> bool {
        let (clause, pitch) = (&article.clause, case.chord.top);
        let number = article.numbers[0].at(case.slot);
        let is_listed = |value| member(&clause.list, value, ALLOWED_WITHIN).is_some();
        let is_first = |first: usize, from: Option<Ratio>| match case.last {
            Some(last) => last < first,
            None => self.begun_at.is_none_or(|time| Some(time) < from),
        };
        let is_last = |end: usize| case.next >= Some(end);
        match &clause.test {
            Test::Leap => case.line.last().is_none_or(|&before| {
                let distance = rise(before, pitch).abs();
                // Two pitches of a scale are each rounded to a millionth.
                number.is_some_and(|max| distance - 1 <= micro(max)) || is_listed(distance)
            }),
            Test::Fresh => {
                let last = number.map_or(0, |last| last as usize);
                let last = if level == Level::Near { last.min(1) } else { last };
                !case.line[case.line.len().saturating_sub(last)..].contains(&pitch)
            }
            Test::Start => {
                !is_first(article.slots.start, clause.from) || is_listed(pitch.micro().into())
            }
            Test::End => !is_last(article.slots.end) || is_listed(pitch.micro().into()),
            Test::Own(_, holds) => {
                let slot = &self.slots[case.slot];
                let line = Line {
                    pitch,
                    lower: &case.chord.lower,
                    before: case.line,
                    forgotten: self.past.forgotten + case.skipped,
                    time: slot.step.time,
                    score_time: slot.score_time,
                    duration: slot.step.duration.unwrap_or_default(),
                    is_first: is_first(0, None),
                    is_last: !self.is_open && is_last(self.slots.len()),
                    voices: &self.voices,
                    looked: Cell::new(0),
                    stranger: OnceCell::new(),
                };
                let holds = holds.0(&line);
                if let Some(name) = line.stranger.get() {
                    self.stranger.get_or_init(|| (name.clone(), clause.place.clone()));
                }
                let looked = Some(line.looked.get()).filter(|&looked| looked <= MAX_LOOK);
                for looks in &self.looks[usize::from(!article.is_strict())..] {
                    looks.set(looks.get().max(looked.unwrap_or(usize::MAX)));
                }
                holds
            }
            _ => self.moves_well(clause, case),
        }
    }

    /// Whether the note keeps `no-parallels` or `no-direct`.
    fn moves_well(&self, clause: &Clause, case: &Case<'_>) -> bool {
        let (moments, pitch) = (&self.moments[clause.voice], case.chord.top);
        let now = &moments[case.slot];
        let (Some(&before), Some(&other)) = (case.line.last(), now.pitches.last()) else {
            return true;
        };
        let guarded = |a, b| interval(&clause.list, a, b, GUARDED_WITHIN);
        let Some(reached) = guarded(pitch, other).filter(|_| pitch != before) else { return true };
        // The other voice moves from where it was at the note before, and from where it was last.
        let (note_before, at_note_before) = match case.last {
            Some(last) => (Some(&self.slots[last]), moments[last].pitches.last().copied()),
            None => (
                self.past.last_note.as_ref(),
                self.past.others.get(clause.voice).copied().flatten(),
            ),
        };
        let is_joined =
            note_before.and_then(|it| it.end()) >= Some(self.slots[case.slot].step.time);
        let origins = [at_note_before, now.just_before.filter(|_| is_joined)];
        !origins.into_iter().flatten().filter(|&from| from != other).any(|from| match clause.test {
            Test::NoParallels => guarded(before, from) == Some(reached),
            _ => (pitch > before) == (other > from),
        })
    }

    /// The pitches, in millionths, at which some rule begins to hold. They stand for a continuum.
    pub(super) fn landmarks(&self, slot: usize, before: Option<Pitch>) -> Vec<i64> {
        /// Enough for any rules that a composer writes, and it bounds the work for one note.
        const MAX_LANDMARKS: usize = 4096;
        let mut marks = Vec::new();
        let around = |pitch: Pitch, distance: i64| {
            [1, -1].map(|sign: i64| i64::from(pitch.micro()) + sign * distance)
        };
        for Article { clause, numbers, scales, .. } in self.alone_at(slot) {
            let numbers = numbers.iter().filter_map(|it| it.at(slot));
            let numbers = numbers.filter(|number| number.abs() <= 128.0).map(micro);
            let listed = clause.list.iter().copied();
            let others = || self.moments[clause.voice][slot].pitches.iter().copied();
            let room = MAX_LANDMARKS.saturating_sub(marks.len());
            match (&clause.test, before) {
                (Test::Range | Test::Start | Test::End, _) => {
                    marks.extend(numbers.chain(listed).take(room))
                }
                (Test::Leap, Some(before)) => {
                    marks.extend(numbers.chain(listed).flat_map(|it| around(before, it)).take(room))
                }
                (Test::In, _) if let Some(scale) = &scales[slot] => {
                    let degrees = scale.nearest_degree(0.0)..=scale.nearest_degree(127.0);
                    marks.extend(
                        degrees
                            .take(room)
                            .flat_map(|it| scale.pitch_of(it))
                            .map(|it| i64::from(it.micro())),
                    );
                }
                (Test::Above | Test::Below, _) => {
                    marks.extend(others().map(|it| i64::from(it.micro())).take(room))
                }
                (Test::Intervals, _) => {
                    let wide = listed.flat_map(|it| (0..11).map(move |more| it + more * OCTAVE));
                    let all = wide.flat_map(|it| others().flat_map(move |other| around(other, it)));
                    marks.extend(all.take(room));
                }
                _ => {}
            }
        }
        marks
    }
}
