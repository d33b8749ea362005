//! The channel of each note that bends, changes instrument or has neighbours on its channel.
//!
//! Notes are placed in the order in which a player meets them: by tick, then by track.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, binary_heap::PeekMut};
use std::hint::select_unpredictable;

use ordinate_report::{Result, Warning, counted, quoted};
use rayon::prelude::*;

use super::context::Context;
use super::controls::{self, Pedal};
use super::homes::{self, Seat};
use super::memory::Pins;
use super::plan::{Change, Plan};
use super::shortlist::Shortlist;
use super::strike::Strike;
use crate::midi::protocol::{CHANNELS, KEYS, Lane, MOST_PORTS, wheel};

/// A plan for each voice.
pub(super) fn plan(
    context: &Context,
    seats: &[Seat],
    pins: Option<&mut Pins>,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Plan>> {
    let parts = context.score.parts();
    let mut plans: Vec<Plan> =
        parts.par_iter().zip(seats).map(|(part, seat)| Plan::new(context, part, seat)).collect();
    if !seats.iter().any(|seat| seat.roams) {
        return Ok(plans);
    }
    let strikes = plans.iter_mut().map(|plan| plan.strikes.take().unwrap_or_default()).collect();
    let mut sharing = Sharing::new(context, seats, strikes, &mut plans)?;
    sharing.place_all(pins)?;
    warnings.extend(sharing.warnings());
    let strikes = sharing.strikes;
    for ((plan, seat), strikes) in plans.iter_mut().zip(seats).zip(strikes) {
        plan.strikes = seat.roams.then_some(strikes);
        if let Some(zone) = seat.zone {
            plan.join(zone);
        }
    }
    Ok(plans)
}

/// What the wheel does during a note. Notes can share a channel only if this is the same.
#[derive(Clone, Copy, PartialEq)]
struct Tuning(u128);

impl Tuning {
    const CENTRED: Self = Self(wheel::CENTRE as u128);

    /// Packed, since it is compared for every channel that a note might take. Ticks have 40 bits.
    fn of(&Strike { bend, goal, start, end, .. }: &Strike) -> Self {
        let glide = u128::from(start) << 80 | u128::from(end) << 32 | u128::from(goal) << 16;
        Self(u128::from(bend) | if bend == goal { 0 } else { glide })
    }
}

/// The rank of a channel that cannot play a note.
const UNFIT: u64 = u64::MAX;

/// A note, as the voice and its place in that voice.
type NoteId = (usize, usize);

#[derive(Clone)]
struct Channel {
    /// A home is never lent.
    is_home: bool,
    borrower: Option<usize>,
    program: Option<u8>,
    tuning: Tuning,
    /// The ticks at which its last key comes up, and its last note stops sounding.
    released_from: u64,
    silent_from: u64,
    /// Present on a home of several voices.
    common: Option<Box<Common>>,
}

#[derive(Clone)]
struct Common {
    /// Down whenever any resident's pedal is.
    pedal: Pedal,
    last_on_key: [Option<NoteId>; KEYS],
}

/// How often something happened to a voice, and the tick at which it first did.
#[derive(Clone, Copy, Default)]
struct Tally {
    count: usize,
    first: u64,
}

impl Tally {
    fn add(&mut self, tick: u64) {
        if self.count == 0 {
            self.first = tick;
        }
        self.count += 1;
    }
}

struct Voice {
    pedal: Pedal,
    /// Notes that left the channel that the score states.
    strayed: Tally,
    /// Notes that struck a key which another voice was holding, and the first such voice.
    clashes: Tally,
    rival: Option<usize>,
}

struct Sharing<'a> {
    context: &'a Context<'a>,
    seats: &'a [Seat],
    strikes: Vec<Vec<Strike>>,
    plans: &'a mut [Plan],
    voices: Vec<Voice>,
    /// By [`Lane::index`].
    channels: Vec<Channel>,
    /// For each port, the channels that are no voice's home.
    spare: Vec<Vec<Lane>>,
    ports: Vec<Shortlist>,
}

impl<'a> Sharing<'a> {
    fn new(
        context: &'a Context<'a>,
        seats: &'a [Seat],
        strikes: Vec<Vec<Strike>>,
        plans: &'a mut [Plan],
    ) -> Result<Self> {
        let mut voices = Vec::with_capacity(seats.len());
        for (part, seat) in context.score.parts().iter().zip(seats) {
            let pedal = if seat.roams { Pedal::of(part, context)? } else { Pedal::default() };
            let none = Tally::default();
            voices.push(Voice { pedal, strayed: none, clashes: none, rival: None });
        }
        let unused = Channel {
            is_home: false,
            borrower: None,
            program: None,
            tuning: Tuning::CENTRED,
            released_from: 0,
            silent_from: 0,
            common: None,
        };
        let mut channels = vec![unused; CHANNELS * usize::from(MOST_PORTS)];
        for (lane, residents) in homes::residents(seats) {
            let channel = &mut channels[lane.index()];
            channel.is_home = true;
            channel.common = (residents.len() > 1).then(|| {
                let pedal = Pedal::shared(residents.iter().map(|&voice| &voices[voice].pedal));
                Box::new(Common { pedal, last_on_key: [None; KEYS] })
            });
        }
        let lent: Vec<u8> = match seats.iter().find_map(|seat| seat.zone) {
            Some(zone) => zone.members().collect(),
            None => homes::pitched_channels().collect(),
        };
        let spare_on = |port| {
            let lanes = lent.iter().map(|&channel| Lane::new(port, channel));
            lanes.filter(|lane| !channels[lane.index()].is_home).collect()
        };
        let spare: Vec<Vec<_>> = (0..MOST_PORTS).map(spare_on).collect();
        let ports = spare.iter().map(|lanes| Shortlist::new(lanes)).collect();
        Ok(Self { context, seats, strikes, plans, voices, channels, spare, ports })
    }

    fn place_all(&mut self, mut pins: Option<&mut Pins>) -> Result<()> {
        let firsts = self.strikes.iter().enumerate();
        let mut queue: BinaryHeap<_> = firsts
            .filter_map(|(voice, all)| Some(Reverse((all.first()?.start, voice, 0))))
            .collect();
        while let Some(mut next) = queue.peek_mut() {
            let Reverse((_, voice, note)) = *next;
            let pin = pins.as_mut().and_then(|pins| pins.take(voice, &self.strikes[voice][note]));
            self.place((voice, note), pin)?;
            pins.iter_mut().for_each(|pins| pins.keep(voice, &self.strikes[voice][note]));
            match self.strikes[voice].get(note + 1) {
                Some(strike) => *next = Reverse((strike.start, voice, note + 1)),
                None => drop(PeekMut::pop(next)),
            }
        }
        Ok(())
    }

    fn place(&mut self, id @ (voice, note): NoteId, pin: Option<Lane>) -> Result<()> {
        let mut strike = self.strikes[voice][note];
        let was_pitched = !strike.lane.is_for_drums();
        if was_pitched {
            let lane = pin.or_else(|| self.choose(voice, &strike)).ok_or_else(|| {
                let help = "have fewer microtones and glides sound at once, or lift the pedal";
                let name = self.context.score.parts()[voice].name();
                homes::out_of_channels()
                    .help(help)
                    .in_voice(name)
                    .in_bar(self.context.bar(strike.start))
            })?;
            if lane != strike.lane {
                self.borrow(voice, lane, strike.start);
                self.voices[voice].strayed.add(strike.start);
            }
            strike.lane = lane;
        }
        self.yield_key(id, &mut strike);

        let channel = &mut self.channels[strike.lane.index()];
        let pedal = channel.common.as_ref().map_or(&self.voices[voice].pedal, |c| &c.pedal);
        channel.released_from = channel.released_from.max(strike.end);
        channel.silent_from = channel.silent_from.max(pedal.release(strike.end));
        if strike.velocity > 0 {
            let tuning = Tuning::of(&self.strikes[voice][note]);
            strike.must_set_program = channel.program.is_some_and(|p| p != strike.program);
            let is_in_zone = self.seats[voice].zone.is_some() && was_pitched;
            strike.must_set_bend = channel.tuning != tuning || is_in_zone;
            (channel.program, channel.tuning) = (Some(strike.program), tuning);
        }
        self.ports[usize::from(strike.lane.port())].update(
            strike.lane,
            channel.tuning.0 as u16,
            channel.silent_from,
        );
        self.strikes[voice][note] = strike;
        Ok(())
    }

    /// The best channel for a pitched `strike`, which is still on its voice's home.
    fn choose(&self, voice: usize, strike: &Strike) -> Option<Lane> {
        let home = strike.lane;
        let tuning = Tuning::of(strike);
        if self.seats[voice].zone.is_some() {
            return self.choose_in_zone(voice, strike, tuning);
        }
        let rank = |lane| self.rank(voice, strike, tuning, lane);
        if self.seats[voice].is_stated && rank(home) != UNFIT {
            return Some(home);
        }
        let best_on = |port: u8| {
            let mut best = (if port == home.port() { rank(home) } else { UNFIT }, home);
            let mut candidates = self.ports[usize::from(port)].candidates(strike.bend);
            while candidates != 0 {
                let lane = Lane::new(port, candidates.trailing_zeros() as u8);
                candidates &= candidates - 1;
                let ranked = (rank(lane), lane);
                best = select_unpredictable(ranked.0 < best.0, ranked, best);
            }
            (best.0 != UNFIT).then_some(best.1)
        };
        best_on(home.port()).or_else(|| (0..MOST_PORTS).find_map(best_on))
    }

    /// A channel with no key down: the one silent longest, or else one whose notes under the pedal
    /// would not change. Channel 10 comes last, since without MPE it plays drums.
    fn choose_in_zone(&self, voice: usize, strike: &Strike, tuning: Tuning) -> Option<Lane> {
        let rank = |&lane: &Lane| {
            let channel = &self.channels[lane.index()];
            let owner = channel.borrower.unwrap_or(voice);
            let is_past = |tick: u64| tick.saturating_add((owner > voice).into()) <= strike.start;
            let is_silent = is_past(channel.silent_from);
            let is_alike = owner == voice
                && channel.tuning == tuning
                && channel.program == Some(strike.program);
            let is_fit = is_silent || is_alike && is_past(channel.released_from);
            is_fit.then_some((lane.is_for_drums(), !is_silent, channel.released_from, lane))
        };
        self.spare.iter().find_map(|lanes| lanes.iter().filter_map(rank).min()).map(|best| best.3)
    }

    /// How well `lane`, a spare one or the voice's home, suits `strike`; lower is better.
    ///
    /// Best is a channel that is ready, then one that needs only a program, which leaves dying
    /// notes alone. A bend would be heard in them, so it goes to the channel silent longest.
    #[inline(always)]
    fn rank(&self, voice: usize, strike: &Strike, tuning: Tuning, lane: Lane) -> u64 {
        let channel = &self.channels[lane.index()];
        let owner = channel.borrower.unwrap_or(voice);
        let in_tune = (owner == voice)
            & (channel.is_home | channel.borrower.is_some())
            & (channel.tuning == tuning);
        let is_ready = in_tune & (channel.program == Some(strike.program));
        // A later track's note-offs at this tick are yet to come.
        let is_silent = channel.silent_from.saturating_add((owner > voice).into()) <= strike.start;
        let silent = select_unpredictable(in_tune, 1, channel.silent_from.saturating_add(2));
        select_unpredictable(is_ready, 0, select_unpredictable(is_silent, silent, UNFIT))
    }

    fn borrow(&mut self, voice: usize, lane: Lane, tick: u64) {
        let moved = match self.channels[lane.index()].borrower.replace(voice) {
            Some(lender) if lender == voice => return,
            Some(lender) => {
                // An earlier track still has its say at this tick, as in lifting the pedal.
                self.plans[lender].hand_over(tick + u64::from(lender < voice), lane, Change::Give);
                controls::numbers(&self.context.score.parts()[lender])
            }
            None => 0,
        };
        self.plans[voice].hand_over(tick, lane, Change::Take { program: None, moved });
    }

    /// On a home of several voices, ends the note that holds the key of `strike`, so that its
    /// note-off cannot cut `strike` short from another track.
    fn yield_key(&mut self, id @ (voice, _): NoteId, strike: &mut Strike) {
        let Some(common) = &mut self.channels[strike.lane.index()].common else { return };
        let last = &mut common.last_on_key[usize::from(strike.key)];
        let Some(held_id @ (holder, place)) = last.replace(id) else { return };
        let held = &mut self.strikes[holder][place];
        let latest_end = strike.start.saturating_sub((holder > voice).into());
        let has_no_room = held.start >= latest_end;
        if holder != voice && (held.end > strike.start || has_no_room) {
            self.voices[voice].clashes.add(strike.start);
            self.voices[voice].rival.get_or_insert(holder);
        }
        if has_no_room {
            held.absorb(strike);
            *last = Some(held_id);
        } else {
            strike.end = strike.end.max(held.end);
            held.end = held.end.min(latest_end);
        }
    }

    fn warnings(&self) -> Vec<Warning> {
        let parts = self.context.score.parts();
        let mut warnings = Vec::new();
        for (index, Voice { strayed, clashes, rival, .. }) in self.voices.iter().enumerate() {
            let mut warn = |tally: &Tally, message: String, help: &str| {
                let warning = Warning::new(message).help(help).in_voice(parts[index].name());
                warnings.push(warning.in_bar(self.context.bar(tally.first)));
            };
            if self.seats[index].is_stated && strayed.count > 0 {
                let message = format!(
                    "its MIDI channel is sounding another bend or program, so other channels play {}",
                    counted(strayed.count, "note")
                );
                let help = match self.context.score.is_imported() {
                    true => "give each track of the input a channel of its own",
                    false => "leave `channel` out if any channel will do",
                };
                warn(strayed, message, help);
            }
            if let &Some(rival) = rival {
                let message = format!(
                    "on {} it strikes a key that {} holds on the same MIDI channel; \
                     the key sounds once, until the later end",
                    counted(clashes.count, "occasion"),
                    quoted(parts[rival].name())
                );
                warn(clashes, message, "give the voices different keys or channels");
            }
        }
        warnings
    }
}
