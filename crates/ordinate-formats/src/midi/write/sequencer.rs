//! The messages of one voice on one port, in order.
//!
//! At one tick come note-offs, then banks, programs, controllers and bends, then note-ons.

use ordinate_report::Result;
use ordinate_score::{Control, Part};

use super::context::Context;
use super::controls::{self, Follower, NEVER};
use super::glide::Glide;
use super::homes::Seat;
use super::mpe::Zone;
use super::plan::{Change, Handover};
use super::queue::Queue;
use super::sink::Sink;
use super::strike::Strike;
use crate::midi::protocol::{CHANNELS, DRUM_CHANNEL, KEYS, controller, wheel};

/// A slot is a key of a channel.
const SLOTS: usize = CHANNELS * KEYS;
const BANKS: u128 = 1 << controller::BANK | 1 << controller::BANK_FINE;

/// The last note of a slot.
#[derive(Clone, Copy, Default)]
struct Held {
    /// The tick of its note-off, or 0 once that is sent.
    end: u64,
    /// Its place in its chord.
    place: usize,
}

/// What the track has last sent to a channel, where it can still rely on that.
#[derive(Clone, Copy)]
struct Channel {
    program: Option<u8>,
    bend: Option<u16>,
}

/// A channel that is taken at the present tick.
struct Taken {
    channel: u8,
    program: Option<u8>,
    /// Controllers that its last owner moved and this voice does not.
    stale: u128,
}

/// Turns strikes, handovers and contours into messages for the sink `S`. It knows no file.
pub(super) struct Sequencer<'a, S> {
    context: &'a Context<'a>,
    out: S,
    seat: &'a Seat,
    /// The last strikes, which later ones may yet join.
    chord: Vec<Strike>,
    held: Box<[Held; SLOTS]>,
    /// Coming note-offs as `tick * SLOTS + slot`; one counts only if `held` agrees.
    releases: Queue,
    channels: [Channel; CHANNELS],
    /// The channels that follow the voice's controllers, a bit each.
    owned: u16,
    handovers: &'a [Handover],
    taken: Vec<Taken>,
    followers: Vec<Follower<'a>>,
    /// The numbers of `followers`, a bit each.
    followed: u128,
    glides: Vec<Glide>,
    /// The next tick with a handover, a controller or a step of a glide.
    next_change: u64,
}

impl<'a, S: Sink> Sequencer<'a, S> {
    pub(super) fn new(
        context: &'a Context<'a>,
        part: &'a Part,
        seat: &'a Seat,
        handovers: &'a [Handover],
        out: S,
    ) -> Self {
        Self {
            context,
            out,
            seat,
            chord: Vec::new(),
            held: Box::new([Held::default(); SLOTS]),
            releases: Queue::new(),
            channels: [Channel { program: None, bend: None }; CHANNELS],
            owned: 0,
            handovers,
            taken: Vec::new(),
            followers: part
                .controls()
                .iter()
                .map(|control| Follower::new(control, context))
                .collect(),
            followed: controls::numbers(part),
            glides: Vec::new(),
            next_change: 0,
        }
    }

    /// Plays further `strikes`, which are in order of their starts.
    pub(super) fn play(&mut self, mut strikes: &[Strike]) -> Result<()> {
        while let [strike, later @ ..] = strikes {
            if self.chord.first().is_some_and(|first| first.start != strike.start) {
                self.strike_chord()?;
            }
            let next =
                later.first().filter(|next| next.start != strike.start && self.chord.is_empty());
            if !next.map_or(
                Ok(false),
                #[inline(always)]
                |next| self.strike_alone(strike, next.start),
            )? {
                self.chord.push(*strike);
            }
            strikes = later;
        }
        Ok(())
    }

    /// Plays to the end, and gives the sink back.
    pub(super) fn finish(mut self) -> Result<S> {
        if !self.chord.is_empty() {
            self.strike_chord()?;
        }
        self.run_until(NEVER).map(|()| self.out)
    }

    /// Plays the only note of its tick, unless its key is held or more happens there. The next note starts at `next`.
    #[inline(always)]
    fn strike_alone(&mut self, strike: &Strike, next: u64) -> Result<bool> {
        self.run_until(strike.start)?;
        let is_silent = self.releases.first().is_none();
        if self.next_change == strike.start || !is_silent && self.held[slot(strike)].end != 0 {
            return Ok(false);
        }
        if !self.is_ready_for(strike) {
            self.prepare_for(strike)?;
        }
        if is_silent && strike.end <= next.min(self.next_change) {
            // Nothing comes before its end, so that need not wait in the queue.
            let Strike { start, end, lane, key, velocity, .. } = *strike;
            self.out.note_on(start, lane.channel(), key, velocity);
            self.out.note_off(end, lane.channel(), key);
        } else {
            self.note_on(strike);
        }
        Ok(true)
    }

    #[inline(never)]
    fn prepare_for(&mut self, strike: &Strike) -> Result<()> {
        self.send_programs(strike.start, std::slice::from_ref(strike));
        self.send_bends(strike.start, std::slice::from_ref(strike))
    }

    /// Plays the notes that have gathered on one tick.
    #[inline(never)]
    fn strike_chord(&mut self) -> Result<()> {
        let mut chord = std::mem::take(&mut self.chord);
        let tick = chord[0].start;
        self.run_until(tick)?;
        (0..chord.len()).for_each(|place| self.claim_key(&mut chord, place));
        if self.next_change == tick || !chord.iter().all(|strike| self.is_ready_for(strike)) {
            self.change(tick, &chord)?;
        }
        for strike in chord.drain(..).filter(|strike| strike.velocity > 0) {
            // Only drums of two kits at once still need this.
            self.set_program(tick, strike.lane.channel(), strike.program);
            self.note_on(&strike);
        }
        self.chord = chord;
        Ok(())
    }

    #[inline(always)]
    fn note_on(&mut self, strike: &Strike) {
        self.out.note_on(strike.start, strike.lane.channel(), strike.key, strike.velocity);
        self.held[slot(strike)].end = strike.end;
        self.releases.push(strike.end * SLOTS as u64 + slot(strike) as u64);
    }

    /// Sends all that comes before `tick`, and the note-offs at it.
    #[inline(always)]
    fn run_until(&mut self, tick: u64) -> Result<()> {
        if self.next_change < tick {
            self.change_before(tick)?;
        }
        self.release_until(tick);
        Ok(())
    }

    #[inline(never)]
    fn change_before(&mut self, tick: u64) -> Result<()> {
        while self.next_change < tick {
            self.release_until(self.next_change);
            self.change(self.next_change, &[])?;
        }
        Ok(())
    }

    #[inline(always)]
    fn release_until(&mut self, tick: u64) {
        while let Some(release) = self.releases.first()
            && let end = release / SLOTS as u64
            && end <= tick
        {
            self.releases.pop();
            let slot = (release % SLOTS as u64) as usize;
            if self.held[slot].end == end {
                self.note_off(end, slot);
            }
        }
    }

    #[inline(always)]
    fn note_off(&mut self, tick: u64, slot: usize) {
        let (channel, key) = ((slot / KEYS) as u8, (slot % KEYS) as u8);
        self.out.note_off(tick, channel, key);
        self.held[slot].end = 0;
    }

    /// Frees the key of `chord[place]`. A note that holds it is struck again and sounds until the
    /// later end; two of one chord become one.
    #[inline(always)]
    fn claim_key(&mut self, chord: &mut [Strike], place: usize) {
        let (earlier, later) = chord.split_at_mut(place);
        let strike = &mut later[0];
        let own_slot = slot(strike);
        let held = self.held[own_slot];
        if let Some(twin) = earlier.get_mut(held.place).filter(|twin| slot(twin) == own_slot) {
            return twin.absorb(strike);
        }
        self.held[own_slot].place = place;
        if held.end != 0 {
            strike.end = strike.end.max(held.end);
            self.note_off(strike.start, own_slot);
        }
    }

    #[inline]
    fn is_ready_for(&self, strike: &Strike) -> bool {
        let channel = self.channels[usize::from(strike.lane.channel())];
        channel.program == Some(strike.program)
            && channel.bend == Some(strike.bend)
            && strike.goal == strike.bend
            && !(strike.must_set_program || strike.must_set_bend)
    }

    /// Sends what lies between the note-offs and the note-ons of `tick`.
    #[inline(never)]
    fn change(&mut self, tick: u64, chord: &[Strike]) -> Result<()> {
        let kept = self.hand_over(tick) & self.controlled();
        let mut moved = 0_u128;
        for follower in self.followers.iter_mut().filter(|follower| follower.next() == tick) {
            follower.step();
            moved |= 1 << follower.number;
        }
        let count = moved.count_ones() * kept.count_ones().max(1)
            + self.followed.count_ones() * self.taken.len() as u32;
        if count > 0 {
            self.context.count_moves(count.into())?;
        }
        self.send_controllers(tick, kept, moved, BANKS);
        self.send_programs(tick, chord);
        self.send_controllers(tick, kept, moved, !BANKS);
        self.declare_range(tick);
        self.taken.clear();
        self.step_glides(tick);
        self.send_bends(tick, chord)?;

        let handover = self.handovers.first().map(|handover| handover.tick);
        let ticks = self.followers.iter().map(Follower::next).chain(handover);
        self.next_change = ticks.chain(self.glides.iter().map(|g| g.next)).min().unwrap_or(NEVER);
        Ok(())
    }

    /// Takes and gives up channels, and returns those that the track had before and still has.
    fn hand_over(&mut self, tick: u64) -> u16 {
        let mut kept = self.owned;
        while let Some((handover, later)) = self.handovers.split_first()
            && handover.tick == tick
        {
            self.handovers = later;
            let channel = handover.channel;
            kept &= !(1 << channel);
            match handover.change {
                Change::Give => self.owned &= !(1 << channel),
                Change::Take { program, moved } => {
                    self.owned |= 1 << channel;
                    self.taken.push(Taken { channel, program, stale: moved & !self.followed });
                    let bend = (!self.bends(channel)).then_some(wheel::CENTRE);
                    self.channels[usize::from(channel)] = Channel { program: None, bend };
                }
            }
        }
        kept
    }

    /// The channels that may follow the voice's controllers, a bit each.
    fn controlled(&self) -> u16 {
        self.seat.zone.map_or(u16::MAX, Zone::controlled)
    }

    fn bends(&self, channel: u8) -> bool {
        self.seat.range > 0 && !(channel == DRUM_CHANNEL && self.seat.plays_drums)
    }

    /// Of the controllers in `wanted`, sends the `moved` ones to `kept` channels, and all to new ones.
    fn send_controllers(&mut self, tick: u64, kept: u16, moved: u128, wanted: u128) {
        for follower in self.followers.iter().filter(|f| moved & wanted & 1 << f.number != 0) {
            for channel in bits(kept.into()) {
                self.out.controller(tick, channel, follower.number, follower.value);
                if wanted == BANKS {
                    // A bank waits for a program change.
                    self.channels[usize::from(channel)].program = None;
                }
            }
        }
        let controlled = self.controlled();
        for &Taken { channel, stale, .. } in
            self.taken.iter().filter(|it| controlled & 1 << it.channel != 0)
        {
            for number in bits(stale & wanted).filter(|it| !Control::is_single_event(*it)) {
                self.out.controller(tick, channel, number, controller::initial(number));
            }
            let is_due = |f: &&Follower| !f.is_single_event() || moved & 1 << f.number != 0;
            let followers = self.followers.iter().filter(is_due);
            for follower in followers.filter(|f| wanted & 1 << f.number != 0) {
                self.out.controller(tick, channel, follower.number, follower.value);
            }
        }
    }

    #[inline(always)]
    fn send_programs(&mut self, tick: u64, chord: &[Strike]) {
        let mut done = 0_u16;
        for strike in chord {
            let channel = strike.lane.channel();
            if done & 1 << channel == 0 {
                done |= 1 << channel;
                if strike.must_set_program {
                    self.channels[usize::from(channel)].program = None;
                }
                self.set_program(tick, channel, strike.program);
            }
        }
        for index in 0..self.taken.len() {
            if let Taken { channel, program: Some(program), .. } = self.taken[index]
                && done & 1 << channel == 0
            {
                self.set_program(tick, channel, program);
            }
        }
    }

    #[inline(always)]
    fn set_program(&mut self, tick: u64, channel: u8, program: u8) {
        if self.channels[usize::from(channel)].program.replace(program) != Some(program) {
            self.out.program(tick, channel, program);
        }
    }

    /// Sets the range of the wheel on new channels. An MPE zone has done so for its own.
    fn declare_range(&mut self, tick: u64) {
        for &Taken { channel, .. } in &self.taken {
            if self.bends(channel) && self.seat.zone.is_none() {
                self.out.parameter(tick, channel, wheel::RANGE_PARAMETER, self.seat.range);
            }
        }
    }

    fn step_glides(&mut self, tick: u64) {
        for glide in self.glides.iter_mut().filter(|glide| glide.next == tick) {
            let position = glide.step();
            self.channels[usize::from(glide.channel)].bend = Some(position);
            self.out.bend(tick, glide.channel, position);
        }
        self.glides.retain(|glide| !glide.is_over());
    }

    #[inline(always)]
    fn send_bends(&mut self, tick: u64, chord: &[Strike]) -> Result<()> {
        for strike in chord {
            let channel = strike.lane.channel();
            let before = self.channels[usize::from(channel)].bend.replace(strike.bend);
            if before != Some(strike.bend) || strike.must_set_bend {
                self.out.bend(tick, channel, strike.bend);
            }
            if strike.goal != strike.bend
                && self.glides.iter().all(|glide| glide.channel != channel)
                && let Some(glide) = Glide::of(strike, self.seat.range, self.context)
            {
                self.context.count_moves(glide.steps)?;
                self.next_change = self.next_change.min(glide.next);
                self.glides.push(glide);
            }
        }
        Ok(())
    }
}

#[inline]
fn slot(strike: &Strike) -> usize {
    usize::from(strike.lane.channel()) * KEYS + usize::from(strike.key) % KEYS
}

/// The places of the bits that are set, from the lowest.
fn bits(mut set: u128) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as u8)?;
        set &= set - 1;
        Some(lowest)
    })
}
