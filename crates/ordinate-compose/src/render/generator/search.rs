//! A pass of a generator that has rules: the rhythm is drawn ahead, and the pitches searched for.
//!
//! The ordinary pass follows. It draws the same rhythm again, and takes the pitches that were found.

use ordinate_chance::{Read, Step};
use ordinate_report::{Error, Result};
use ordinate_score::Pitch;
use ordinate_time::Ratio;

use super::{Event, Generator, Stage};
use crate::build::Parameter;
use crate::render::host::Drawn;
use crate::render::player::Player;
use crate::render::rules::{Found, Pitches, Rules, Slot};

/// The most steps that one pass under rules may have.
const MOST_STEPS: usize = 1_000_000;

/// A generator's rules, and what they have settled for the present pass.
#[derive(Clone, Debug)]
pub(super) struct Ruled {
    rules: Rules,
    slots: std::vec::IntoIter<Slot>,
    found: Option<Found>,
}

impl Ruled {
    pub(super) fn new(rules: Rules) -> Box<Self> {
        Box::new(Self { rules, slots: Vec::new().into_iter(), found: None })
    }

    /// Adds the pitches that were found for `step`, unless it is not the one that was foreseen.
    pub(super) fn take(
        &mut self,
        step: &Step,
        sounds: bool,
        size: usize,
        pitches: &mut Vec<Pitch>,
    ) -> Result<()> {
        let is_foreseen = |slot: &Slot| {
            (slot.step.time, slot.step.sustain, slot.sounds, slot.size)
                == (step.time, step.sustain, sounds && size > 0, size)
        };
        let found = self.slots.next().filter(is_foreseen).and(self.found.as_mut());
        found.map(|found| found.take(pitches)).ok_or_else(|| reads_pitches("the rhythm"))
    }

    /// Fails unless the pass has had every step that was foreseen.
    pub(super) fn finish(&mut self) -> Result<()> {
        self.found = None;
        std::mem::take(&mut self.slots).next().map_or(Ok(()), |_| Err(reads_pitches("the rhythm")))
    }
}

fn reads_pitches(reader: &str) -> Error {
    Error::new(format!("{reader} reads the pitch, but the generator has rules")).help(
        "under rules the rhythm is drawn before the pitches; let the pitch read `@duration` instead",
    )
}

/// An error for each part of the rhythm among `sources` that reads the pitches.
pub(super) fn rhythm_reading_pitches(sources: &[(Parameter, Drawn)]) -> Vec<Error> {
    let reads = |source: &Drawn| source.reads.has(Read::Pitch) || source.reads.has(Read::Degree);
    sources
        .iter()
        .filter(|(parameter, source)| *parameter < Parameter::Pitch && reads(source))
        .map(|(parameter, source)| source.blame(reads_pitches(&format!("`{}`", parameter.name()))))
        .collect()
}

impl Generator {
    /// Settles the pitches of a pass that ends at `stop`, or after `count` steps.
    pub(super) fn search(
        &mut self,
        stop: Option<Ratio>,
        count: u64,
        player: &mut Player<'_>,
    ) -> Result<()> {
        let is_pitch =
            |stage: &Stage| matches!(stage, Stage::Draw(Parameter::Pitch | Parameter::Degree, _));
        let (Some(mut ruled), Some(index)) =
            (self.ruled.take(), self.stages.iter().position(is_pitch))
        else {
            return Ok(());
        };
        let slots = self.clone().slots(index, stop, count, player)?;
        if let Stage::Draw(_, source) = &mut self.stages[index] {
            let sees_own_pitch = source.reads.has(Read::Time) && source.contours.is_empty();
            let pitches = Pitches { source, pitcher: &self.pitcher, sees_own_pitch };
            let (found, state) = ruled.rules.search(&slots, &pitches, player)?;
            (ruled.found, ruled.slots, source.running) = (Some(found), slots.into_iter(), state);
        }
        self.ruled = Some(ruled);
        Ok(())
    }

    /// Draws the first `stages` of each step, which are its rhythm.
    fn slots(
        mut self,
        stages: usize,
        stop: Option<Ratio>,
        count: u64,
        player: &Player<'_>,
    ) -> Result<Vec<Slot>> {
        let (mut slots, mut made) = (Vec::new(), 0);
        let mut next = self.rhythm.begin(&self.event.step, stop)?;
        while let Some(onset) =
            next.filter(|&onset| made < count && stop.is_none_or(|stop| onset < stop))
        {
            if made == MOST_STEPS as u64 {
                return Err(Error::new(format!(
                    "a generator with rules makes more than {MOST_STEPS} steps"
                ))
                .help("shorten it, or put a shorter one in a `repeat`"));
            } else if made > player.budget.left() {
                return Err(player.budget.exceeded());
            }
            self.event.begin(onset);
            self.draw(0..stages, stop, player.clock.meters())
                .map_err(|error| error.in_bar(player.bar(onset)))?;
            let Event { step, sounds, chord_size: size, stride, .. } = self.event;
            if sounds || !self.waits {
                let score_time = player.clock.score_time(onset)?;
                slots.push(Slot { step, score_time, sounds: sounds && size > 0, size });
            }
            next = stride.next;
            self.event.step.number += 1;
            made += 1;
        }
        Ok(slots)
    }
}
