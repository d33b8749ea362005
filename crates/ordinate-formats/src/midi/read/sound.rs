//! What a channel's bank, program and drum mode select.

use ordinate_score::Instrument;

use super::losses::{Loss, Losses};
use crate::midi::protocol::DRUM_CHANNEL;

const GM2_DRUMS: u8 = 120;
const GM2_PITCHED: u8 = 121;
/// It and the bank after it, 127, are kits.
const XG_EFFECTS: u8 = 126;
/// General MIDI 2's program for the kit of sound effects.
const EFFECTS_KIT: u8 = 56;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Sound {
    pub(super) instrument: Instrument,
    /// Whether it stands in for a kit that General MIDI lacks.
    pub(super) is_substitute: bool,
}

/// The messages that a channel has had since it was reset.
pub(super) struct Selection {
    channel: u8,
    /// Whether the file is for an XG synthesiser. To others, banks 126 and 127 are pitched.
    is_xg: bool,
    /// Whether it plays drums where its bank does not say.
    is_drum_part: bool,
    /// The bank that waits for a program change.
    next_bank: u8,
    bank: u8,
    program: u8,
}

impl Selection {
    pub(super) fn new(channel: u8, is_xg: bool) -> Self {
        let is_drum_part = channel == DRUM_CHANNEL;
        Self { channel, is_xg, is_drum_part, next_bank: 0, bank: 0, program: 0 }
    }

    pub(super) fn reset(&mut self) {
        *self = Self::new(self.channel, self.is_xg);
    }

    pub(super) fn set_drum_part(&mut self, is_drum_part: bool) {
        (self.is_drum_part, self.bank) = (is_drum_part, 0);
    }

    /// Returns the bank for a voice to keep. One that only means drums is said by the instrument.
    pub(super) fn set_bank(&mut self, bank: u8) -> u8 {
        self.next_bank = bank;
        if self.means_drums(bank) { 0 } else { bank }
    }

    pub(super) fn set_program(&mut self, program: u8, losses: &mut Losses) {
        (self.bank, self.program) = (self.next_bank, program);
        if self.bank >= XG_EFFECTS && !self.is_xg && !self.is_drum_part {
            losses.add(Loss::DoubtfulBank);
        }
    }

    fn means_drums(&self, bank: u8) -> bool {
        bank == GM2_DRUMS || self.is_xg && bank >= XG_EFFECTS
    }

    pub(super) fn sound(&self) -> Sound {
        let is_drums = self.means_drums(self.bank) || self.is_drum_part && self.bank != GM2_PITCHED;
        let instrument = match is_drums {
            true if self.is_xg && self.bank == XG_EFFECTS => Instrument::drum_kit(EFFECTS_KIT),
            true => Instrument::drum_kit(self.program),
            false => Instrument::from_program(self.program).unwrap_or_default(),
        };
        Sound { instrument, is_substitute: instrument.program() != self.program }
    }
}
