//! A generator that has rules: the rhythm is drawn ahead, and the pitches are searched for.
//!
//! The ordinary pass follows. It draws the same rhythm again, and takes the pitches that were found.

use ordinate_chance::Step;
use ordinate_report::{Error, Limit, Result};
use ordinate_score::Pitch;
use ordinate_time::Ratio;

use super::step::{PITCHES, Stage, Stepper};
use crate::run::context::{Context, Goal};
use crate::search::{Cast, Chord, Effort, Request, Rules, Slot};

/// The most steps that one pass under rules may have.
const MAX_STEPS: u64 = 1_000_000;
/// The steps that a generator with no end searches at once. It keeps about half of them.
const WINDOW: u64 = 64;

/// A generator's rules.
#[derive(Clone, Debug)]
pub(crate) struct Ruled(pub(crate) Rules);

/// Slots, each with the pitches that were found for it.
#[derive(Clone, Debug)]
pub(super) struct Found(
    std::iter::Zip<std::vec::IntoIter<Slot>, std::vec::IntoIter<Option<Chord>>>,
);

impl Found {
    /// What was found for one step, if it draws a pitch.
    pub(super) fn of(step: Option<(Slot, Option<Chord>)>) -> Self {
        let (slots, chords): (Vec<_>, Vec<_>) = step.into_iter().unzip();
        Self(slots.into_iter().zip(chords))
    }

    /// Adds the pitches that were found for `step`, unless it is not the one that was foreseen.
    pub(super) fn take(
        &mut self,
        step: &Step,
        sounds: bool,
        size: usize,
        pitches: &mut Vec<Pitch>,
    ) -> Result<()> {
        let is_foreseen = |(slot, _): &(Slot, _)| {
            (slot.step.time, slot.step.sustain, slot.sounds, slot.size)
                == (step.time, step.sustain, sounds && size > 0, size)
        };
        let (_, chord) =
            self.0.next().filter(is_foreseen).ok_or_else(|| Ruled::too_early("the rhythm"))?;
        pitches.extend(chord.iter().flat_map(Chord::pitches));
        Ok(())
    }

    /// Fails unless the pass has had every step that was foreseen.
    pub(super) fn finish(mut self) -> Result<()> {
        self.0.next().map_or(Ok(()), |_| Err(Ruled::too_early("the rhythm")))
    }
}

impl Ruled {
    /// The error for a `reader` of the pitch that is drawn before the search.
    pub(crate) fn too_early(reader: &str) -> Error {
        Error::new(format!("{reader} reads the pitch, but the generator has rules")).help(
            "under rules the rhythm is drawn before the pitches; let the pitch read `@duration` instead",
        )
    }

    /// Gives `stepper` the pitches of its steps from `onset` on, up to `stop` or for `count` steps.
    /// With neither it looks a window ahead. It returns the number of the first step that is left.
    pub(super) fn search(
        &mut self,
        stepper: &mut Stepper,
        onset: Option<Ratio>,
        (stop, count): (Option<Ratio>, Option<u64>),
        cx: &mut Context,
    ) -> Result<u64> {
        let continues = stepper.found.take().is_some();
        let Some(stage) = stepper.stage_of(&PITCHES) else { return Ok(u64::MAX) };
        let is_endless = stop.is_none()
            && count.is_none()
            && !stepper.derived.as_ref().is_some_and(|it| it.has_all());
        let count = if is_endless { WINDOW } else { count.unwrap_or(u64::MAX) };
        let mut ahead = stepper.clone();
        let (slots, next) = ahead.slots(stage, onset, stop, count, cx)?;
        let is_open = is_endless && next.is_some();
        let Stage::Draw(_, source) = &mut stepper.stages[stage] else { return Ok(u64::MAX) };
        if cx.goal == (Goal::Stream { is_endless: true }) {
            cx.effort = Effort::ENDLESS;
            self.0.forget();
        }

        let request =
            Request { slots: &slots, continues, is_open, clock: &cx.clock, limits: &cx.limits };
        let chords = self.0.search(request, source, &mut cx.effort, &mut cx.log.breaches)?;
        let left = slots.get(chords.len()).map_or(ahead.step.number, |slot| slot.step.number);
        stepper.found = Some(Found(slots.into_iter().zip(chords)));
        Ok(if is_open { left } else { u64::MAX })
    }
}

impl Stepper {
    /// Draws the first `stages` of the present step, which are its rhythm, and gives its slot if it draws a pitch.
    pub(super) fn slot(
        &mut self,
        stages: usize,
        stop: Option<Ratio>,
        cx: &Context,
    ) -> Result<Option<Slot>> {
        self.draw(0..stages, stop, cx.clock.bars())?;
        let Self { step, sounds, chord_size: size, .. } = *self;
        let (score_time, reader) = (cx.clock.score_time(step.time)?, self.pitch_reader.clone());
        Ok((sounds || !self.waits).then_some(Slot {
            step,
            score_time,
            sounds: sounds && size > 0,
            size,
            reader,
            cast: Cast::Alone,
        }))
    }

    /// Draws the first `stages` of each step, which are its rhythm. It also gives the onset that follows.
    fn slots(
        &mut self,
        stages: usize,
        mut next: Option<Ratio>,
        stop: Option<Ratio>,
        count: u64,
        cx: &Context,
    ) -> Result<(Vec<Slot>, Option<Ratio>)> {
        let mut slots = Vec::new();
        for made in 0..count {
            let Some(onset) = next.filter(|&onset| stop.is_none_or(|stop| onset < stop)) else {
                break;
            };
            if made == MAX_STEPS {
                return Err(Error::limit(format!(
                    "a generator with rules makes more than {MAX_STEPS} steps"
                ))
                .help("shorten it, or put a shorter one in a `repeat`"));
            } else if made > cx.limits.left(Limit::Notes) {
                return Err(cx.limits.exceeded(Limit::Notes));
            }
            self.begin(onset);
            slots.extend(self.slot(stages, stop, cx).map_err(|it| it.in_bar(cx.clock.bar(onset)))?);
            next = self.next_onset();
            self.step.number += 1;
        }
        Ok((slots, next))
    }
}
