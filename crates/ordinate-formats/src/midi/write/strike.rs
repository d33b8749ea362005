//! A note in MIDI's terms.

use ordinate_score::{Part, Performed};

use super::aim::{Aim, MAX_RANGE};
use super::context::Context;
use super::homes::Seat;
use crate::midi::protocol::{DRUM_CHANNEL, Lane, SEMITONE, wheel};

#[derive(Clone, Copy)]
pub(super) struct Strike {
    pub(super) start: u64,
    /// Later than `start`.
    pub(super) end: u64,
    pub(super) lane: Lane,
    /// The wheel at the start.
    pub(super) bend: u16,
    /// The wheel at the release.
    pub(super) goal: u16,
    pub(super) key: u8,
    /// 0 once it has been merged into another.
    pub(super) velocity: u8,
    pub(super) program: u8,
    /// Whether the channel is known to have another program, perhaps from another track.
    pub(super) must_set_program: bool,
    /// The same for the wheel.
    pub(super) must_set_bend: bool,
}

impl Strike {
    #[inline(always)]
    fn new(part: &Part, seat: &Seat, played: &Performed, start: u64, end: u64) -> Self {
        let instrument = part.instrument_of(played.note());
        let mut strike = Self {
            start,
            end: end.max(start + 1),
            lane: seat
                .home
                .filter(|_| !instrument.is_drums())
                .unwrap_or(Lane::new(seat.drum_port, DRUM_CHANNEL)),
            bend: wheel::CENTRE,
            goal: wheel::CENTRE,
            key: played.pitch().key() as u8,
            velocity: played.velocity(),
            program: instrument.program(),
            must_set_program: false,
            must_set_bend: false,
        };
        if seat.range > 0 && !instrument.is_drums() {
            let aim = Aim::of(played.pitch(), played.release_pitch(), seat.range.max(MAX_RANGE));
            let range = i32::from(seat.range) * SEMITONE;
            strike.key = aim.key;
            strike.bend = wheel::position(aim.from, range);
            strike.goal = wheel::position(aim.to, range);
        }
        strike
    }

    /// Takes in a note of the same key and start: one note, the longer and the louder.
    pub(super) fn absorb(&mut self, other: &mut Self) {
        self.end = self.end.max(other.end);
        self.velocity = self.velocity.max(std::mem::take(&mut other.velocity));
    }
}

/// The strikes of a voice, all still on its home channel or the drums'.
pub(super) fn all<'a>(
    context: &'a Context<'a>,
    part: &'a Part,
    seat: &'a Seat,
) -> impl Iterator<Item = Strike> {
    context.ensemble.sounds(part).map(|played| {
        let (clock, note) = (&context.clock, played.note());
        let end = match played.length_from_onset() {
            Some(length) => clock.tick_of_sum(note.onset(), length),
            None => clock.tick(played.end()),
        };
        Strike::new(part, seat, &played, clock.tick(played.start()), end)
    })
}
