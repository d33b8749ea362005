//! Which channels each voice has, and when.

use std::collections::BTreeMap;

use ordinate_report::Warning;
use ordinate_score::{Part, Score};

use super::context::Context;
use super::homes::Seat;
use super::mpe::{MASTER, Zone};
use super::strike::{Strike, Striker};
use crate::midi::protocol::Lane;

/// The channels of a voice, and its notes if they had to be placed one by one.
pub(super) struct Plan {
    pub(super) strikes: Option<Vec<Strike>>,
    /// For each port that it has a track on, the handovers in order of their ticks.
    pub(super) ports: BTreeMap<u8, Vec<Handover>>,
}

/// A track gains or loses a channel.
pub(super) struct Handover {
    pub(super) tick: u64,
    pub(super) channel: u8,
    pub(super) change: Change,
}

#[derive(Clone, Copy)]
pub(super) enum Change {
    /// With the program to set at once, and the controllers that the last owner moved, a bit each.
    Take {
        program: Option<u8>,
        moved: u128,
    },
    Give,
}

impl Plan {
    pub(super) fn new(context: &Context, part: &Part, seat: &Seat) -> Self {
        let strikes = seat.roams.then(|| Striker::new(context, part, seat).all());
        let mut plan = Self { strikes, ports: BTreeMap::new() };
        for lane in seat.lanes() {
            let is_its_own = !seat.shares && part.instrument().is_drums() == lane.is_for_drums();
            let program = is_its_own.then(|| part.instrument().program());
            plan.hand_over(0, lane, Change::Take { program, moved: 0 });
        }
        if plan.ports.is_empty() || seat.zone.is_some() {
            plan.ports.entry(0).or_default();
        }
        plan
    }

    /// Takes the master channel of `zone` from the start, on each port that it plays on.
    pub(super) fn join(&mut self, zone: Zone) {
        let change = Change::Take { program: zone.program, moved: 0 };
        for handovers in self.ports.values_mut() {
            handovers.insert(0, Handover { tick: 0, channel: MASTER, change });
        }
    }

    pub(super) fn hand_over(&mut self, tick: u64, lane: Lane, change: Change) {
        let handover = Handover { tick, channel: lane.channel(), change };
        self.ports.entry(lane.port()).or_default().push(handover);
    }
}

/// A warning, if the plans need more than one port.
pub(super) fn further_ports(score: &Score, plans: &[Plan], is_mpe: bool) -> Option<Warning> {
    let last_port = |plan: &Plan| plan.ports.keys().next_back().copied().unwrap_or_default();
    let first = plans.iter().position(|plan| last_port(plan) > 0)?;
    let ports = usize::from(plans.iter().map(last_port).max()?) + 1;
    let taken = match score.parts()[first].drum_port() {
        0 if is_mpe => "more notes sound at once than an MPE zone has channels",
        0 => "the 15 pitched channels of one MIDI port are taken",
        _ => "a MIDI port has one channel for drums",
    };
    let message = format!(
        "{taken}, so the file uses {ports} ports; \
         a player that ignores ports will mix their channels"
    );
    let help = "use a sequencer that knows ports, or have fewer voices or microtones at once";
    Some(Warning::new(message).help(help).in_voice(score.parts()[first].name()))
}
