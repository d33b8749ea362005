//! Where channel messages go: into a track of a file, or to a port.

use midly::num::{u4, u7, u14};
use midly::{MidiMessage, PitchBend};

use crate::midi::protocol::controller::{DATA, DATA_FINE, NO_PARAMETER, RPN, RPN_FINE};

/// What the standard asks of a keyboard that does not sense how fast a key rises.
const RELEASE_VELOCITY: u8 = 64;

/// Takes the messages of one port, in order of their ticks. Channels count from 0.
pub(super) trait Sink: Send {
    fn send(&mut self, tick: u64, channel: u4, message: MidiMessage);

    #[inline(always)]
    fn note_on(&mut self, tick: u64, channel: u8, key: u8, velocity: u8) {
        self.send(
            tick,
            nibble(channel),
            MidiMessage::NoteOn { key: data(key), vel: data(velocity) },
        );
    }

    #[inline(always)]
    fn note_off(&mut self, tick: u64, channel: u8, key: u8) {
        let message = MidiMessage::NoteOff { key: data(key), vel: data(RELEASE_VELOCITY) };
        self.send(tick, nibble(channel), message);
    }

    fn controller(&mut self, tick: u64, channel: u8, number: u8, value: u8) {
        let message = MidiMessage::Controller { controller: data(number), value: data(value) };
        self.send(tick, nibble(channel), message);
    }

    #[inline(always)]
    fn bend(&mut self, tick: u64, channel: u8, position: u16) {
        let bend = PitchBend(u14::try_from(position).expect("the wheel's positions are clamped"));
        self.send(tick, nibble(channel), MidiMessage::PitchBend { bend });
    }

    fn program(&mut self, tick: u64, channel: u8, program: u8) {
        self.send(tick, nibble(channel), MidiMessage::ProgramChange { program: data(program) });
    }

    /// Sets a registered parameter, and then selects none.
    fn parameter(&mut self, tick: u64, channel: u8, number: u8, value: u8) {
        let set = [(RPN, 0), (RPN_FINE, number), (DATA, value), (DATA_FINE, 0)];
        for (number, value) in set.into_iter().chain([RPN, RPN_FINE].map(|it| (it, NO_PARAMETER))) {
            self.controller(tick, channel, number, value);
        }
    }
}

/// midly's `new` and `from` would mask a value that is too large, and so change a note in silence.
#[inline(always)]
pub(super) fn data(value: u8) -> u7 {
    u7::try_from(value).expect("a score's keys, velocities, programs and controls are below 128")
}

#[inline(always)]
fn nibble(channel: u8) -> u4 {
    u4::try_from(channel).expect("a port has 16 channels")
}
