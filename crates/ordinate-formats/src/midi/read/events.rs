//! The bytes of a track as events.

use super::repaired::{Flaw, Repaired};
use crate::midi::protocol::{LAST_TICK, status};

const MAX_DATA: u8 = 127;

pub(super) enum Event<'a> {
    /// `second` is 0 for the kinds that have one byte of data.
    Channel {
        kind: u8,
        channel: u8,
        first: u8,
        second: u8,
    },
    Meta {
        kind: u8,
        data: &'a [u8],
    },
    /// A system-exclusive message, from the byte after its status.
    Exclusive(&'a [u8]),
    /// A clock or another message that belongs on a cable, not in a file.
    System,
    /// A message for a key, a controller or a program that does not exist.
    Void,
}

/// Why no event could be read.
pub(super) enum Fault {
    /// The bytes end inside it.
    Unfinished,
    /// The byte at this offset of the file is wrong.
    Wrong(usize, String),
}

pub(super) struct Events<'a> {
    rest: &'a [u8],
    /// The offset in the file of the end of `rest`.
    end: usize,
    /// The tick of the last event.
    pub(super) tick: u64,
    /// The standard has meta and exclusive events cancel it, but real files rely on it after them.
    running_status: Option<u8>,
    /// The ticks by which negative deltas have put the track behind `tick`.
    behind: u64,
    pub(super) repaired: Repaired,
}

impl<'a> Events<'a> {
    /// The events in `bytes`, which lie at `offset` in the file, of a track that starts at `tick`.
    pub(super) fn new(bytes: &'a [u8], offset: usize, tick: u64) -> Self {
        let (end, repaired) = (offset + bytes.len(), Repaired::default());
        Self { rest: bytes, end, tick, running_status: None, behind: 0, repaired }
    }

    /// The bytes that are still unread.
    pub(super) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// The offset in the file of the next byte.
    pub(super) fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    #[inline(always)]
    pub(super) fn read(&mut self) -> Result<Event<'a>, Fault> {
        let tick = self.tick + self.delta()?;
        if tick > LAST_TICK {
            return Err(self.wrong(format!("the track runs past tick {LAST_TICK}")));
        }
        let event = match self.byte()? {
            status::META => Event::Meta { kind: self.byte()?, data: self.counted_bytes()? },
            status::EXCLUSIVE | status::ESCAPE => Event::Exclusive(self.counted_bytes()?),
            system @ 0xF1.. => {
                let data_bytes = match system {
                    0xF2 => 2,
                    0xF1 | 0xF3 => 1,
                    _ => 0,
                };
                (0..data_bytes).try_for_each(|_| self.byte().map(drop))?;
                Event::System
            }
            status @ 0x80.. => {
                self.running_status = Some(status);
                let first = self.byte()?;
                self.channel_message(status, first)?
            }
            first => match self.running_status {
                Some(status) => self.channel_message(status, first)?,
                None => {
                    return Err(self.wrong(format!("data {first:#04X} comes before any status")));
                }
            },
        };
        self.tick = tick;
        Ok(event)
    }

    #[inline(always)]
    fn channel_message(&mut self, status: u8, first: u8) -> Result<Event<'a>, Fault> {
        let (kind, channel) = (status & 0xF0, status & 0x0F);
        let is_short = kind == status::PROGRAM || kind == status::CHANNEL_PRESSURE;
        let second = if is_short { 0 } else { self.byte()? };
        if (first | second) > MAX_DATA && !self.repair(kind, first, is_short) {
            return Ok(Event::Void);
        }
        Ok(Event::Channel {
            kind,
            channel,
            first: first.min(MAX_DATA),
            second: second.min(MAX_DATA),
        })
    }

    /// Counts a message with data above 127, and says whether it can be kept. A velocity or a value
    /// that is too high was meant to be high, but such a key or number means nothing.
    #[cold]
    fn repair(&mut self, kind: u8, first: u8, is_short: bool) -> bool {
        let at = self.offset() - 1 - usize::from(first > MAX_DATA && !is_short);
        let is_kept = first <= MAX_DATA || kind == status::BEND;
        self.repaired.add(if is_kept { Flaw::Value } else { Flaw::Number }, at);
        is_kept
    }

    #[inline]
    fn byte(&mut self) -> Result<u8, Fault> {
        self.rest.split_off_first().copied().ok_or(Fault::Unfinished)
    }

    /// The ticks from the last event to the next.
    #[inline]
    fn delta(&mut self) -> Result<u64, Fault> {
        let delta = self.quantity()?;
        if delta >> 31 == 0 && self.behind == 0 {
            return Ok(delta);
        }
        // A program that wrote events out of order left a negative number of 32 bits.
        if delta >> 31 != 0 {
            let back = u64::from((delta as u32).wrapping_neg());
            self.behind = self.tick.min(self.behind + back);
            return Ok(0);
        }
        let caught_up = delta.min(self.behind);
        self.behind -= caught_up;
        Ok(delta - caught_up)
    }

    #[inline]
    fn quantity(&mut self) -> Result<u64, Fault> {
        let mut value = 0;
        for _ in 0..4 {
            let byte = self.byte()?;
            value = value << 7 | u64::from(byte & 0x7F);
            if byte < 0x80 {
                return Ok(value);
            }
        }
        self.fifth_byte(value)
    }

    #[cold]
    fn fifth_byte(&mut self, value: u64) -> Result<u64, Fault> {
        let byte @ ..0x80 = self.byte()? else {
            return Err(self.wrong("a time or a length runs on past five bytes".to_owned()));
        };
        self.repaired.add(Flaw::LongNumber, self.offset() - 5);
        Ok(u64::from((value << 7) as u32 | u32::from(byte)))
    }

    fn counted_bytes(&mut self) -> Result<&'a [u8], Fault> {
        let length = self.quantity()? as usize;
        self.rest.split_off(..length).ok_or(Fault::Unfinished)
    }

    /// Blames the byte that was read last.
    #[cold]
    fn wrong(&self, cause: String) -> Fault {
        Fault::Wrong(self.offset() - 1, cause)
    }
}
