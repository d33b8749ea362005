//! A note in MIDI's terms.

use ordinate_report::Result;
use ordinate_score::{Instrument, Part, Performed, pipeline};
use rayon::prelude::*;

use super::aim::{Aim, MAX_RANGE};
use super::context::Context;
use super::homes::Seat;
use crate::midi::protocol::{DRUM_CHANNEL, Lane, SEMITONE, wheel};

/// How many strikes are made at a time, which then stay in the processor's nearest cache.
const BATCH: usize = 256;
/// The fewest that are worth a thread.
const PARALLEL_BATCH: usize = 1 << 12;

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
    /// Takes in a note of the same key and start: one note, the longer and the louder.
    pub(super) fn absorb(&mut self, other: &mut Self) {
        self.end = self.end.max(other.end);
        self.velocity = self.velocity.max(std::mem::take(&mut other.velocity));
    }
}

/// Makes the strikes of a voice, in order, and all still on its home channel or the drums'.
pub(super) struct Striker<'a> {
    context: &'a Context<'a>,
    part: &'a Part,
    seat: &'a Seat,
    own: Patch,
}

/// How an instrument is played.
#[derive(Clone, Copy)]
struct Patch {
    lane: Lane,
    program: u8,
    bends: bool,
}

impl Patch {
    fn of(instrument: Instrument, seat: &Seat) -> Self {
        let home = seat.home.filter(|_| !instrument.is_drums());
        Self {
            lane: home.unwrap_or(Lane::new(seat.drum_port, DRUM_CHANNEL)),
            program: instrument.program(),
            bends: seat.range > 0 && !instrument.is_drums(),
        }
    }
}

impl<'a> Striker<'a> {
    pub(super) fn new(context: &'a Context<'a>, part: &'a Part, seat: &'a Seat) -> Self {
        Self { context, part, seat, own: Patch::of(part.instrument(), seat) }
    }

    pub(super) fn all(&self) -> Vec<Strike> {
        if self.part.is_plain() {
            let notes = self.part.notes().par_iter().with_min_len(PARALLEL_BATCH);
            return notes.map(|note| self.strike(&Performed::plain(note))).collect();
        }
        self.context.ensemble.sounds(self.part).map(|played| self.strike(&played)).collect()
    }

    /// Gives them to `take`, some at a time.
    pub(super) fn in_batches(
        &self,
        mut take: impl FnMut(&[Strike]) -> Result<()> + Send,
    ) -> Result<()> {
        if self.part.is_plain() {
            let mut batch = Vec::new();
            return self.part.notes().chunks(BATCH).try_for_each(|notes| {
                batch.clear();
                batch.extend(notes.iter().map(
                    #[inline(always)]
                    |note| self.strike(&Performed::plain(note)),
                ));
                take(&batch)
            });
        }
        // Times take longer to find than to write, so both go on at once.
        let mut sounds = self.context.ensemble.sounds(self.part);
        let make = |batch: &mut Vec<_>| {
            while batch.len() < PARALLEL_BATCH
                && let Some(played) = sounds.next()
            {
                batch.push(self.strike(&played));
            }
        };
        pipeline(rayon::current_num_threads(), make, |batch| take(batch))
    }

    #[inline(always)]
    fn strike(&self, played: &Performed) -> Strike {
        let (clock, seat, note) = (&self.context.clock, self.seat, played.note());
        let (start, end) = match played.length_from_onset() {
            Some(length) => clock.span(note.onset(), length),
            None => (clock.tick(played.start()), clock.tick(played.end())),
        };
        let Patch { lane, program, bends } =
            note.instrument().map_or(self.own, |it| Patch::of(it, seat));
        let (key, bend, goal) = if bends {
            let aim = Aim::of(played.pitch(), played.release_pitch(), seat.range.max(MAX_RANGE));
            let position = |offset| wheel::position(offset, i32::from(seat.range) * SEMITONE);
            let bend = position(aim.from);
            (aim.key, bend, if aim.to == aim.from { bend } else { position(aim.to) })
        } else {
            (played.pitch().key() as u8, wheel::CENTRE, wheel::CENTRE)
        };
        let (end, velocity) = (end.max(start + 1), played.velocity());
        let (must_set_program, must_set_bend) = (false, false);
        Strike {
            start,
            end,
            lane,
            bend,
            goal,
            key,
            velocity,
            program,
            must_set_program,
            must_set_bend,
        }
    }
}
