//! What a search is given, and what it fills each slot with.

use ordinate_chance::Step;
use ordinate_report::Limits;
use ordinate_score::Pitch;
use ordinate_time::Ratio;

use crate::time::Clock;
use crate::value::PitchReader;

/// A step whose rhythm is drawn, and which draws a pitch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub(crate) step: Step,
    pub(crate) score_time: Ratio,
    pub(crate) sounds: bool,
    /// How many different pitches it draws.
    pub(crate) size: usize,
}

impl Slot {
    /// Where its note ends, on the voice's clock.
    pub(super) fn end(&self) -> Option<Ratio> {
        self.step.time.checked_add(self.step.sustain?)
    }
}

/// The slots of one pass of a generator, or a window on one that has no end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Request<'a> {
    pub(crate) slots: &'a [Slot],
    /// Whether earlier slots of the pass have been filled.
    pub(crate) continues: bool,
    /// Whether more slots follow. Only about half of these are then filled, and the rest show that
    /// the line can go on.
    pub(crate) is_open: bool,
    pub(crate) pitch_reader: &'a PitchReader,
    pub(crate) clock: &'a Clock,
    pub(crate) limits: &'a Limits,
}

/// The pitches of one note or chord.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Chord {
    pub(super) top: Pitch,
    /// In ascending order.
    pub(super) lower: Vec<Pitch>,
}

impl Chord {
    /// The chord of `pitches`, which differ; `None` for a rest.
    pub(super) fn of(pitches: &mut [Pitch]) -> Option<Self> {
        pitches.sort_unstable();
        pitches.split_last().map(|(&top, lower)| Self { top, lower: lower.to_vec() })
    }

    pub(crate) fn pitches(&self) -> impl Iterator<Item = Pitch> {
        self.lower.iter().copied().chain([self.top])
    }
}
