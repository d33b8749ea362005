//! A note in MIDI's terms.

use ordinate_score::{Note, Part};

use super::Stage;
use super::homes::Seat;
use crate::midi::protocol::{DRUM_CHANNEL, Lane, SEMITONE, wheel};

/// The widest bend range, in semitones, that synthesisers can be trusted with.
pub(super) const WIDEST_RANGE: u8 = 24;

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
    #[inline]
    fn new(part: &Part, seat: &Seat, note: &Note, start: u64, end: u64, velocity: u8) -> Self {
        let instrument = part.instrument_of(note);
        let mut strike = Self {
            start,
            end: end.max(start + 1),
            lane: seat
                .home
                .filter(|_| !instrument.is_drums())
                .unwrap_or(Lane::new(seat.drum_port, DRUM_CHANNEL)),
            bend: wheel::CENTRE,
            goal: wheel::CENTRE,
            key: note.pitch().key() as u8,
            velocity,
            program: instrument.program(),
            must_set_program: false,
            must_set_bend: false,
        };
        if seat.range > 0 && !instrument.is_drums() {
            let (aim, range) = (Aim::of(note), i32::from(seat.range) * SEMITONE);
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
    stage: &'a Stage<'a>,
    part: &'a Part,
    seat: &'a Seat,
) -> impl Iterator<Item = Strike> {
    part.performed(stage.score.meters()).map(|played| {
        let (clock, note) = (&stage.clock, played.note());
        let end = match played.length_from_onset() {
            Some(length) => clock.tick_of_sum(note.onset(), length),
            None => clock.tick(played.end()),
        };
        Strike::new(part, seat, note, clock.tick(played.start()), end, played.velocity())
    })
}

/// The key that plays a note, and its pitch from that key at both ends, in millionths of a semitone.
pub(super) struct Aim {
    key: u8,
    from: i32,
    to: i32,
}

impl Aim {
    /// Whether `note` is a microtone or a glide.
    #[inline]
    pub(super) fn is_needed(note: &Note) -> bool {
        note.pitch().micro() % SEMITONE != 0 || note.glide_micro() != 0
    }

    /// Takes the nearest key, unless a wide glide can only be reached from one along its way.
    pub(super) fn of(note: &Note) -> Self {
        let (origin, goal) = (note.pitch().micro(), note.release_pitch().micro());
        let reach = i32::from(WIDEST_RANGE) * SEMITONE;
        let (lowest, highest) = (-(reach - goal).div_euclid(SEMITONE), (goal + reach) / SEMITONE);
        let key = note.pitch().key().clamp(lowest, highest);
        Self { key: key as u8, from: origin - key * SEMITONE, to: goal - key * SEMITONE }
    }

    /// The whole semitones that cover it.
    pub(super) fn range(&self) -> u8 {
        self.from.unsigned_abs().max(self.to.unsigned_abs()).div_ceil(SEMITONE as u32) as u8
    }
}
