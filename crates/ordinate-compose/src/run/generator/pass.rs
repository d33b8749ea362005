//! The cursor of a generator: one pass of it, from its start to its end.

use ordinate_chance::Offer;
use ordinate_report::{Error, Limit, Place, Result, Warning, budget};
use ordinate_score::pipeline;
use ordinate_time::Ratio;

use super::block::{BLOCK, add_notes};
use super::ruled::{Found, Ruled};
use super::step::{PITCHES, Stage, Stepper};
use crate::cost;
use crate::harmony::HarmonyReader;
use crate::run::choir::Choir;
use crate::run::context::{Context, Fault, Goal, Progress};
use crate::run::lyrics::Lyrics;
use crate::run::node::Cursor;
use crate::search::Joint;
use crate::search::{Cast, Entry};
use crate::source::{Count, Length};
use crate::time::ContourReader;
use crate::value::{Draft, Parameter, cut, make_room, overflow, playable};

/// The most steps in a row that may take no time.
const MAX_AT_ONCE: u64 = budget!(100_000);
/// How many steps a pass makes singly before it tries a block.
const SHORT_PASS: u64 = 128;
/// How many more durations are drawn to find the length of a last step that took no time.
const LOOK_AHEAD: u64 = 1000;

/// A generator. Within a repeat it draws on from where it stopped, unless it stands for written notes.
#[derive(Debug)]
pub(crate) struct Generator {
    pub(crate) stepper: Stepper,
    /// Whether each pass starts its sources again.
    pub(crate) restarts: bool,
    pub(crate) rules: Option<Ruled>,
    /// Its number and its line in a voice whose pitches are searched for as a whole.
    pub(crate) in_choir: Option<(usize, usize)>,
    pub(crate) length: Option<Length>,
    pub(crate) count: Count,
    /// The harmony that it ends with.
    pub(crate) ends_with: Option<HarmonyReader>,
    pub(crate) has_own_velocity: bool,
    /// The contours of the parameters that it was given.
    pub(crate) contours: Vec<(ContourReader, Place)>,
    pub(crate) place: Place,
    pub(crate) state: State,
}

/// What a generator remembers of its passes.
#[derive(Debug, Default)]
pub(crate) struct State {
    paused: Option<Box<Pass>>,
    /// Its sources as they were before a pass that starts them again.
    fresh: Option<Box<Stepper>>,
    has_failed: bool,
    /// Whether it has had to give up on blocks.
    takes_single_steps: bool,
    has_warned_of_velocity: bool,
    has_warned_of_chord: bool,
}

/// How far one pass has come.
#[derive(Clone, Copy, Debug)]
struct Pass {
    start: Ratio,
    own_end: Option<Ratio>,
    /// Its own end, or the score's if that is earlier.
    stop: Option<Ratio>,
    count: Option<u64>,
    /// The number of its first step.
    first: u64,
    next: Option<Ratio>,
    made: u64,
    /// How many steps in a row have taken no time.
    at_once: u64,
    /// The first note that waits to last as long as the next step that takes time.
    waiting: Option<usize>,
    /// The number of the step at which pitches must be searched for.
    searches_at: u64,
}

impl Cursor for Generator {
    fn advance(&mut self, start: Ratio, _: Ratio, cx: &mut Context) -> Result<Progress, Fault> {
        let pass = self.state.paused.take().map_or_else(|| self.begin(start, cx), |it| Ok(*it));
        let mut pass = pass.map_err(|error| (start, error))?;
        loop {
            let error = match self.run(&mut pass, cx) {
                Ok(Progress::Paused(time)) => {
                    self.state.paused = Some(Box::new(pass));
                    return Ok(Progress::Paused(time));
                }
                Ok(done) => return Ok(done),
                Err(error) => error,
            };
            let fault = (self.stepper.step.time, error.at(&self.place));
            if fault.1.problems().iter().any(|it| it.limit().is_some()) || cx.limits.is_abandoned()
            {
                return Err(fault);
            } else if self.state.has_failed {
                let end = pass.own_end.unwrap_or(Ratio::integer(fault.0.ceil()));
                return Ok(Progress::Done(end.max(start)));
            }
            // Its rhythm goes on in silence, so that a fault in later music is found in its own bar.
            cx.fail(fault);
            (self.state.has_failed, self.state.fresh, self.rules) = (true, None, None);
            self.in_choir = None;
            self.stepper.harmony = None;
            self.stepper
                .stages
                .retain(|stage| matches!(stage, Stage::Rhythm | Stage::InheritRhythm));
            (self.stepper.found, pass.searches_at) = (None, u64::MAX);
            if self.stepper.step.duration.is_some() {
                (pass.next, pass.made) = (self.stepper.next_onset(), pass.made + 1);
            }
        }
    }
}

impl Generator {
    fn begin(&mut self, start: Ratio, cx: &mut Context) -> Result<Pass> {
        self.state.fresh = self.restarts.then(|| Box::new(self.stepper.clone()));
        let (bars, count) = (cx.clock.bars(), self.count.at(start)?);
        let own_end = self.length.as_mut().map(|length| length.end(bars, start)).transpose()?;
        let last_chord = self.ends_with.as_ref().map(HarmonyReader::end).transpose()?.flatten();
        let own_end = own_end.into_iter().chain(last_chord.map(|end| end.max(start))).min();
        let stop = own_end.into_iter().chain(cx.horizon).min();
        if stop.or(cx.through).is_none()
            && self.stepper.derived.is_none()
            && count > Some(cx.limits.left(Limit::Notes))
        {
            return Err(cx.limits.exceeded(Limit::Notes));
        }
        let (next, first) = (self.stepper.first(start, stop)?, self.stepper.step.number);
        if let Some(phrase) =
            self.stepper.derived.as_ref().and_then(|it| it.phrase()).filter(|_| self.restarts)
        {
            cx.check_barlines(&phrase.barlines, start, None)?;
        }
        if let (Choir::Scout(scouted), Some((id, _))) = (&mut cx.choir, self.in_choir) {
            let source = self.rules.take().zip(self.stepper.source(&PITCHES));
            scouted.generators.extend(source.map(|(rules, source)| (id, source.clone(), rules.0)));
            scouted.passes.push(((id, first), true));
        }
        let searches_at =
            if self.rules.is_some() || self.in_choir.is_some() { first } else { u64::MAX };
        Ok(Pass {
            start,
            own_end,
            stop,
            count,
            first,
            next,
            made: 0,
            at_once: 0,
            waiting: None,
            searches_at,
        })
    }

    /// Finds the pitches of the steps from the present one on, and returns how many of its stages that has drawn.
    #[cold]
    fn search(&mut self, pass: &mut Pass, cx: &mut Context) -> Result<usize> {
        let (stepper, stop) = (&mut self.stepper, pass.stop);
        let (Some((id, line)), Some(stage)) = (self.in_choir, stepper.stage_of(&PITCHES)) else {
            let searched = self
                .rules
                .as_mut()
                .map(|rules| rules.search(stepper, pass.next, (stop, pass.count), cx));
            pass.searches_at = searched.transpose()?.unwrap_or(u64::MAX);
            return Ok(0);
        };
        pass.searches_at += 1;
        if let Choir::Member(solver, voice) = &cx.choir {
            solver.through(cx.clock.score_time(stepper.step.time)?)?;
            stepper.found = Some(Found::of(solver.take((*voice, id, stepper.step.number))));
            return Ok(0);
        }
        if let Some(mut slot) = stepper.slot(stage, stop, cx)? {
            stepper.draw(stage..stage + 1, stop, cx.clock.bars())?;
            slot.cast = Cast::Joint { source: 0, is_rest: stepper.pitches.is_empty() };
            let end = slot
                .step
                .time
                .checked_add(slot.step.sustain.unwrap_or_default())
                .ok_or_else(overflow)?;
            let end = cx.clock.score_time(
                stop.filter(|_| stepper.sustain.is_none()).map_or(end, |stop| end.min(stop)),
            )?;
            if let Choir::Scout(scouted) = &mut cx.choir {
                Joint::check_size(scouted.entries.len())?;
                scouted.entries.push(Entry {
                    voice: 0,
                    line,
                    slot,
                    end,
                    pass: Some((id, pass.first)),
                });
            }
        }
        stepper.sounds = false;
        Ok(stepper.stages.len())
    }

    fn run(&mut self, pass: &mut Pass, cx: &mut Context) -> Result<Progress> {
        let clock = std::sync::Arc::clone(&cx.clock);
        while let Some(onset) = pass.due() {
            if !cx.is_due(onset) && pass.at_once == 0 {
                return Ok(Progress::Paused(onset));
            }
            if pass.made >= SHORT_PASS
                && !self.state.takes_single_steps
                && self.run_blocks(pass, cx)?
            {
                continue;
            }
            self.stepper.begin(onset);
            if self.stepper.step.number == self.stepper.tabulates_at {
                self.stepper.tabulate(onset);
            }
            let drawn = if self.stepper.step.number == pass.searches_at {
                self.search(pass, cx)?
            } else {
                0
            };
            self.stepper.draw(drawn..self.stepper.stages.len(), pass.stop, clock.bars())?;
            self.emit(pass, cx)?;
            pass.next = self.stepper.next_onset();
            self.stepper.step.number += 1;
            pass.made += 1;
            cx.spend(1)?;
        }
        self.finish(pass, cx).map(Progress::Done)
    }

    /// Makes blocks of steps for as long as it can, and says whether it made any.
    #[inline(never)]
    fn run_blocks(&mut self, pass: &mut Pass, cx: &mut Context) -> Result<bool> {
        let (stepper, made) = (&mut self.stepper, pass.made);
        if stepper.step.number <= stepper.tabulates_at || pass.at_once > 0 {
            return Ok(false);
        }
        if cx.through.is_none()
            && pass.searches_at == u64::MAX
            && self.rules.is_none()
            && stepper.has_block_form()
        {
            let (mut notes, mut paid) = (std::mem::take(&mut cx.made[0]), Ok(()));
            let make = |rows: &mut Vec<_>| {
                // Near the limit on notes, single steps find the bar that passes it.
                let Some(onset) = pass.due().filter(|_| paid.is_ok() && cx.can_afford(BLOCK))
                else {
                    return;
                };
                let count = pass.count.map_or(BLOCK, |count| BLOCK.min(count - pass.made));
                stepper.block(onset, count, pass.stop, cx.clock.bars(), rows);
                if !rows.is_empty() {
                    (pass.next, pass.made) = (stepper.next_onset(), pass.made + rows.len() as u64);
                    paid = cx.spend(rows.len() as u64);
                }
            };
            let take = |rows: &mut Vec<_>| {
                add_notes(rows, &mut notes);
                Ok(())
            };
            let taken = pipeline(rayon::current_num_threads(), make, take);
            cx.made[0] = notes;
            taken.and(paid)?;
        }
        self.state.takes_single_steps = pass.due().is_some();
        Ok(pass.made > made)
    }

    /// Adds the notes of the present step.
    #[inline(always)]
    fn emit(&mut self, pass: &mut Pass, cx: &mut Context) -> Result<()> {
        let drawn = &self.stepper;
        let (onset, stride) = (drawn.step.time, &drawn.stride);
        let length = match pass.stop {
            Some(stop) if stride.next.is_some_and(|next| next > stop) => {
                stride.length.min(stop.checked_sub(onset).ok_or_else(overflow)?)
            }
            _ => stride.length,
        };
        if length.is_zero() {
            pass.waiting =
                pass.waiting.or(Some(cx.made[0].len()).filter(|_| drawn.sustain.is_none()));
            pass.at_once += 1;
            if pass.at_once > MAX_AT_ONCE {
                return Err(Error::limit(format!("{MAX_AT_ONCE} steps in a row take no time"))
                    .help("raise the durations above 0, or use a finer `grid`"));
            }
        } else if pass.at_once > 0 {
            pass.release(length, cx);
        }
        cost::pay_for_step(drawn.work(), &cx.limits)?;
        if !drawn.sounds {
            return Ok(());
        }
        let (notes, duration) = (&mut cx.made[0], drawn.sustain.unwrap_or(length));
        make_room(notes, drawn.pitches.len());
        for (index, &pitch) in drawn.pitches.iter().enumerate() {
            playable(pitch).map_err(|error| error.at(drawn.place_of(&PITCHES, &self.place)))?;
            if drawn.style.is_plain() && drawn.derived.is_none() {
                notes.push(drawn.style.plain_note(onset, duration, pitch));
            } else {
                let glide = || drawn.place_of(&[Parameter::Glide, Parameter::GlideTo], &self.place);
                let note = drawn.style.note((onset, duration), &drawn.pitches, index);
                let note = note.map_err(|error| error.at(glide()))?;
                match &drawn.derived {
                    Some(derived) => {
                        let keeps_length = derived.keeps_rhythm && drawn.sustain.is_none();
                        let note = derived.note(
                            (&drawn.pitches, index),
                            &note,
                            keeps_length,
                            &drawn.pitch_reader,
                        )?;
                        let end = pass.own_end.filter(|_| keeps_length);
                        notes.extend(
                            end.map_or(Ok(Some(*note)), |end| cut(*note, end))?.map(Draft::new),
                        );
                    }
                    None => notes.push(note),
                }
            }
        }
        match (drawn.pitches.len(), drawn.chord_size, drawn.step.number) {
            (1, 1, 1..) if drawn.wild_velocity.is_none() => Ok(()),
            (notes, ..) => {
                self.warn_of_step(cx);
                cx.spend(notes.saturating_sub(1) as u64)
            }
        }
    }

    /// Gives the warnings that the present step calls for, each once.
    fn warn_of_step(&mut self, cx: &Context) {
        let (drawn, state) = (&self.stepper, &mut self.state);
        let warn = |warning: Warning, parameter| {
            cx.warn(warning.at(drawn.place_of(&[parameter], &self.place)), drawn.step.time);
        };
        if let Some(velocity) = drawn.wild_velocity
            && !std::mem::replace(&mut state.has_warned_of_velocity, true)
        {
            warn(velocity.warning(), Parameter::Velocity);
        }
        let (size, found) = (drawn.chord_size, drawn.pitches.len());
        if (1..size).contains(&found) && !std::mem::replace(&mut state.has_warned_of_chord, true) {
            let message =
                format!("a chord of {size} has only {found} different pitches to draw from");
            warn(
                Warning::new(message).help("widen the pitch's source, or lower `chord`"),
                Parameter::Chord,
            );
        }
        if drawn.step.number == 0
            && drawn.pitches.last().is_some_and(|pitch| pitch.key() < 12)
            && let Some(source) = drawn.source(&[Parameter::Pitch])
            && matches!(source.running.offer(&drawn.step), Offer::Real { min: 0.0.., max: ..=1.0 })
        {
            let warning = Warning::new("the pitches lie between 0 and 1, as a driver's values do, which is too low to hear")
                .help("put the driver in a transform, such as `<uniform min=\"C4\" max=\"C5\">`");
            warn(warning, Parameter::Pitch);
        }
    }

    /// Ends a pass, and returns where its last step ends.
    fn finish(&mut self, pass: &mut Pass, cx: &mut Context) -> Result<Ratio> {
        let (Pass { start, own_end, stop, count, next, made, .. }, stepper) =
            (*pass, &mut self.stepper);
        stepper.found.take().map_or(Ok(()), |found| found.finish())?;
        if next.zip(stop).is_some_and(|(next, stop)| next >= stop) {
            stepper.rhythm.drop_cell();
        }
        if let Some(next) = next.filter(|_| self.restarts && count.is_none_or(|count| made < count))
        {
            cx.warn_if_cut_off(next, &self.place);
        }
        let is_exhausted =
            stepper.derived.as_ref().is_some_and(|it| it.is_exhausted() && it.has_all());
        let inherited = stepper.derived.as_mut().and_then(|derived| derived.finish());
        let (is_short, next) = (
            !is_exhausted && count.is_none_or(|count| made < count),
            next.or(stepper.stride.next.filter(|_| is_exhausted && made > 0)),
        );
        if let (Choir::Scout(scouted), Some((id, _))) = (&mut cx.choir, self.in_choir) {
            scouted.passes.push(((id, pass.first), false));
        }
        let end = match next {
            _ if let Some(end) = inherited => stop.map_or(end, |stop| end.min(stop)).max(start),
            _ if is_short && stop.is_some() => own_end.or(stop).unwrap_or(start).max(start),
            _ if count == Some(0) => start,
            Some(next) if pass.at_once == 0 => stop.map_or(next, |stop| next.min(stop)),
            _ => last_end(stepper, pass, cx)?,
        };
        if let Some(count) = count.filter(|_| is_short && stop.is_none()) {
            let warning =
                Warning::new(format!("the density stays at 0 after {made} of {count} steps"));
            cx.warn(warning.help("raise the density, or lower the `count`").at(&self.place), end);
        }
        let last = end.checked_sub(stepper.step.time).ok_or_else(overflow)?;
        pass.release(last.max(stepper.rhythm.grid()), cx);
        self.report(pass, end, cx);
        if let Some(fresh) = self.state.fresh.take() {
            cx.limits.work(self.stepper.lyrics.as_ref().map_or(0, Lyrics::work))?;
            self.stepper = *fresh;
        }
        Ok(end)
    }

    /// Logs which contours had already ended, what shape the velocities followed, and unsung syllables.
    fn report(&mut self, pass: &Pass, end: Ratio, cx: &mut Context) {
        let stepper = &self.stepper;
        if let Some(lyrics) = stepper.lyrics.as_ref().filter(|_| cx.is_heard(end)) {
            lyrics.report(stepper.place_of(&[Parameter::Lyrics], &self.place), &mut cx.log);
        }
        if matches!(cx.goal, Goal::Stream { .. }) {
            return;
        }
        if stepper.step.number == pass.made {
            for (contour, place) in &mut self.contours {
                cx.log.findings.read(place, contour.has_ended(pass.start));
            }
        }
        let velocity = stepper.source(&[Parameter::Velocity]).and_then(|source| source.contour());
        if let Some(contour) =
            velocity.filter(|contour| self.has_own_velocity || !contour.is_fixed())
        {
            cx.log.hints.add(contour.clone(), pass.start, end, pass.made);
        }
    }
}

impl Pass {
    /// The onset of its next step, if it has one.
    #[inline(always)]
    fn due(&self) -> Option<Ratio> {
        let has_room = self.count.is_none_or(|count| self.made < count);
        self.next.filter(|&onset| has_room && self.stop.is_none_or(|stop| onset < stop))
    }

    /// Gives `length` to the notes of steps that took no time.
    fn release(&mut self, length: Ratio, cx: &mut Context) {
        let first = self.waiting.take().unwrap_or(cx.made[0].len());
        cx.made[0][first..].iter_mut().for_each(|note| *note = note.at(note.onset(), length));
        self.at_once = 0;
    }
}

/// Where the last step ends when no onset follows it, or when it took no time and so lasts as
/// long as the next one would have.
fn last_end(stepper: &Stepper, pass: &Pass, cx: &Context) -> Result<Ratio> {
    let mut step = stepper.step;
    let mut length = if pass.made == 0 { Ratio::ZERO } else { stepper.stride.length };
    if pass.at_once > 0 && stepper.derived.as_ref().is_none_or(|it| !it.keeps_rhythm) {
        let mut rhythm = stepper.rhythm.clone();
        let mut lengths = (0..LOOK_AHEAD).map_while(|_| {
            let stride = rhythm.advance(&step, pass.stop, cx.clock.bars()).ok()?;
            step.number += 1;
            Some(stride.length)
        });
        length = lengths.find(|length| length.is_positive()).unwrap_or(stepper.rhythm.grid());
    }
    let end = stepper.step.time.checked_add(length).ok_or_else(overflow)?;
    Ok(pass.stop.map_or(end, |stop| end.min(stop)))
}
