//! What a search is given, and what it fills each slot with.

use ordinate_chance::Step;
use ordinate_report::Limits;
use ordinate_score::Pitch;
use ordinate_time::Ratio;

use crate::time::Clock;
use crate::value::PitchReader;

/// A step whose rhythm is drawn, and which draws a pitch.
#[derive(Clone, Debug)]
pub(crate) struct Slot {
    pub(crate) step: Step,
    pub(crate) score_time: Ratio,
    pub(crate) sounds: bool,
    /// How many different pitches it draws.
    pub(crate) size: usize,
    pub(crate) reader: PitchReader,
    pub(crate) cast: Cast,
}

/// Where a slot's pitches come from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cast {
    /// The one source of the search, which may also give a rest.
    Alone,
    /// One of several sources, by its position. It stays a note, or a rest, as it was first drawn.
    Joint { source: usize, is_rest: bool },
    /// They are written.
    Fixed(Chord),
}

impl Slot {
    /// Whether it is sure to be a note, in a search of several sources.
    pub(super) fn is_note(&self) -> bool {
        self.sounds && !matches!(self.cast, Cast::Joint { is_rest: true, .. })
    }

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
    pub(crate) fn of(pitches: &mut [Pitch]) -> Option<Self> {
        pitches.sort_unstable();
        pitches.split_last().map(|(&top, lower)| Self { top, lower: lower.to_vec() })
    }

    pub(crate) fn pitches(&self) -> impl Iterator<Item = Pitch> {
        self.lower.iter().copied().chain([self.top])
    }
}
