//! The encoding of chunks and events.

use ordinate_report::{Error, Result};

use crate::midi::protocol::{meta, status};

/// The greatest number that four bytes of seven bits hold: the longest delta or text.
pub(super) const LONGEST: u64 = 0x0FFF_FFFF;
/// A chunk's tag and length.
const PREFIX: usize = 8;
/// No status byte has this value, so the next event spells its own out.
const NO_STATUS: u8 = 0;

/// The header chunk of a file of format 1.
pub(super) fn header(tracks: u16, ppq: u16) -> Vec<u8> {
    [&b"MThd\0\0\0\x06\0\x01"[..], &tracks.to_be_bytes(), &ppq.to_be_bytes()].concat()
}

/// A track chunk that grows by events in order of their ticks.
pub(super) struct TrackBytes {
    bytes: Vec<u8>,
    tick: u64,
    running_status: u8,
}

impl TrackBytes {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        let mut bytes = Vec::with_capacity(capacity + 64);
        bytes.extend_from_slice(b"MTrk\0\0\0\0");
        Self { bytes, tick: 0, running_status: NO_STATUS }
    }

    /// A channel message with two bytes of data.
    #[inline(always)]
    pub(super) fn message(&mut self, tick: u64, status: u8, first: u8, second: u8) {
        self.advance(tick);
        if std::mem::replace(&mut self.running_status, status) == status {
            self.bytes.extend_from_slice(&[first, second]);
        } else {
            self.bytes.extend_from_slice(&[status, first, second]);
        }
    }

    pub(super) fn controller(&mut self, tick: u64, channel: u8, number: u8, value: u8) {
        self.message(tick, status::CONTROLLER | channel, number, value);
    }

    pub(super) fn bend(&mut self, tick: u64, channel: u8, position: u16) {
        self.message(tick, status::BEND | channel, (position & 0x7F) as u8, (position >> 7) as u8);
    }

    pub(super) fn program(&mut self, tick: u64, channel: u8, program: u8) {
        self.advance(tick);
        self.running_status = status::PROGRAM | channel;
        self.bytes.extend_from_slice(&[self.running_status, program]);
    }

    pub(super) fn text(&mut self, tick: u64, kind: u8, text: &str) -> Result<()> {
        if text.len() as u64 > LONGEST {
            let message = format!("a text has {} bytes, and MIDI holds {LONGEST}", text.len());
            return Err(Error::new(message).help("shorten the name or marker"));
        }
        self.meta(tick, kind, text.as_bytes());
        Ok(())
    }

    pub(super) fn meta(&mut self, tick: u64, kind: u8, data: &[u8]) {
        self.advance(tick);
        self.bytes.extend_from_slice(&[status::META, kind]);
        self.quantity(data.len() as u64);
        self.bytes.extend_from_slice(data);
        self.running_status = NO_STATUS;
    }

    /// The whole chunk, which ends at `tick` or at its last event, whichever is later.
    pub(super) fn finish(mut self, tick: u64) -> Result<Vec<u8>> {
        self.meta(tick.max(self.tick), meta::END_OF_TRACK, &[]);
        let length = u32::try_from(self.bytes.len() - PREFIX).map_err(|_| {
            Error::new("a voice needs more than the 4 GiB that a MIDI track holds")
                .help("divide it into several voices")
        })?;
        self.bytes[4..PREFIX].copy_from_slice(&length.to_be_bytes());
        Ok(self.bytes)
    }

    #[inline(always)]
    fn advance(&mut self, tick: u64) {
        let delta = tick - self.tick;
        if delta < 1 << 14 {
            // Whether a delta takes one byte or two is as random as the rhythm, so do not branch.
            let short = usize::from(delta < 1 << 7);
            let both = (0x80 | delta >> 7 | (delta & 0x7F) << 8) as u16;
            self.bytes.extend_from_slice(&(both >> (8 * short)).to_le_bytes());
            self.bytes.truncate(self.bytes.len() - short);
        } else {
            self.advance_far(tick);
        }
        self.tick = tick;
    }

    /// Bridges a gap that one delta cannot with empty text events.
    #[cold]
    fn advance_far(&mut self, tick: u64) {
        while tick - self.tick > LONGEST {
            self.meta(self.tick + LONGEST, meta::TEXT, &[]);
        }
        self.quantity(tick - self.tick);
    }

    fn quantity(&mut self, value: u64) {
        for shift in [21, 14, 7] {
            if value >> shift != 0 {
                self.bytes.push(0x80 | (value >> shift) as u8);
            }
        }
        self.bytes.push((value & 0x7F) as u8);
    }
}
