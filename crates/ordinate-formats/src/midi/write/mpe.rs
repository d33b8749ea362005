//! MIDI Polyphonic Expression: a zone of channels in which each note has one to itself.

use std::ops::RangeInclusive;

use super::sink::Sink;
use crate::midi::protocol::{CHANNELS, DRUM_CHANNEL, Lane, wheel};

/// The bend range, in semitones, that the standard gives a note's channel.
pub(super) const RANGE: u8 = 48;
/// The registered parameter that gives a zone its number of channels.
const CONFIGURATION: u8 = 6;
/// The channel whose messages act on the whole zone.
pub(super) const MASTER: u8 = 0;

/// The lower zone, which is the same on every port, and which all pitched voices share.
#[derive(Clone, Copy)]
pub(super) struct Zone {
    /// Whether it stops short of the drums' channel.
    pub(super) spares_drums: bool,
    /// Whether the voices have the same controllers, which then go to the master channel.
    pub(super) shares_controls: bool,
    /// The program of the master channel, if the voices agree on one.
    pub(super) program: Option<u8>,
}

impl Zone {
    /// The channels for notes.
    pub(super) fn members(self) -> RangeInclusive<u8> {
        MASTER + 1..=if self.spares_drums { DRUM_CHANNEL - 1 } else { CHANNELS as u8 - 1 }
    }

    pub(super) fn master(port: u8) -> Lane {
        Lane::new(port, MASTER)
    }

    /// The channels that follow a voice's controllers, a bit each.
    pub(super) fn controlled(self) -> u16 {
        let drums = u16::from(self.spares_drums) << DRUM_CHANNEL;
        if self.shares_controls { 1 << MASTER | drums } else { !(1 << MASTER) }
    }

    /// Sends the configuration message. The range follows for synthesisers that know no MPE.
    pub(super) fn declare(self, tick: u64, out: &mut impl Sink) {
        out.parameter(tick, MASTER, CONFIGURATION, self.members().count() as u8);
        self.members()
            .for_each(|channel| out.parameter(tick, channel, wheel::RANGE_PARAMETER, RANGE));
    }
}
