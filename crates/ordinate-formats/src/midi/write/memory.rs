//! What one excerpt of an endless piece leaves to the next, so that no voice or note changes channel.

use std::collections::{BTreeMap, VecDeque};

use ordinate_score::Part;
use ordinate_time::Ratio;

use super::clock::Clock;
use super::homes::Seat;
use super::strike::Strike;
use super::survey::Survey;
use crate::midi::protocol::Lane;

#[derive(Default)]
pub(super) struct Memory {
    /// Where the coming excerpt takes over.
    pub(super) seam: Ratio,
    needs: Vec<Needs>,
    /// Each voice's home, and whether it played drums.
    homes: Vec<(Option<Lane>, bool)>,
    pins: Pins,
}

/// All that a voice has asked of its seat so far.
#[derive(Clone, Copy, Default)]
struct Needs {
    has_pitched: bool,
    has_drums: bool,
    is_mixed: bool,
    range: u8,
}

/// The channels of notes, by voice, start and key. Microtones of a chord may share all three,
/// so an excerpt must hold a chord whole or not at all.
type Lanes = BTreeMap<(usize, u64, u8), VecDeque<Lane>>;

/// The channels that notes were given in the last excerpt, and in this one.
#[derive(Default)]
pub(super) struct Pins {
    last: Lanes,
    this: Lanes,
}

impl Memory {
    /// Adds to each survey what its voice has needed before, or will by its instrument.
    pub(super) fn widen(&mut self, parts: &[Part], surveys: &mut [Survey]) {
        self.needs.resize(parts.len(), Needs::default());
        for ((needs, survey), part) in self.needs.iter_mut().zip(surveys).zip(parts) {
            survey.has_pitched |= needs.has_pitched || !part.instrument().is_drums();
            survey.has_drums |= needs.has_drums || part.instrument().is_drums();
            survey.is_mixed |= needs.is_mixed;
            survey.range = survey.range.max(needs.range);
            let Survey { has_pitched, has_drums, is_mixed, range, .. } = *survey;
            *needs = Needs { has_pitched, has_drums, is_mixed, range };
        }
    }

    /// The channels of the notes that began before the seam, unless the voices have changed seats.
    pub(super) fn pins(&mut self, seats: &[Seat], clock: &Clock) -> &mut Pins {
        let homes: Vec<_> = seats.iter().map(|seat| (seat.home, seat.plays_drums)).collect();
        let seam = if homes == self.homes { clock.tick(self.seam) } else { 0 };
        self.homes = homes;
        self.pins.last = std::mem::take(&mut self.pins.this);
        self.pins.last.retain(|&(_, start, _), _| start < seam);
        &mut self.pins
    }
}

impl Pins {
    /// The channel that `strike` already sounds on.
    pub(super) fn take(&mut self, voice: usize, strike: &Strike) -> Option<Lane> {
        self.last.get_mut(&(voice, strike.start, strike.key))?.pop_front()
    }

    pub(super) fn keep(&mut self, voice: usize, strike: &Strike) {
        self.this.entry((voice, strike.start, strike.key)).or_default().push_back(strike.lane);
    }
}
