//! The bytes of a track as events.

use super::chunks::Chunk;
use crate::midi::protocol::{LAST_TICK, status};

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
}

impl<'a> Events<'a> {
    /// The events of a track that starts at `tick`.
    pub(super) fn new(chunk: &Chunk<'a>, tick: u64) -> Self {
        Self {
            rest: chunk.bytes,
            end: chunk.offset + chunk.bytes.len(),
            tick,
            running_status: None,
        }
    }

    /// The bytes that are still unread.
    pub(super) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// The offset in the file of the next byte.
    pub(super) fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    #[inline]
    pub(super) fn read(&mut self) -> Result<Event<'a>, Fault> {
        let tick = self.tick + u64::from(self.quantity()?);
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
                (0..data_bytes).try_for_each(|_| self.data().map(drop))?;
                Event::System
            }
            status @ 0x80.. => {
                self.running_status = Some(status);
                let first = self.data()?;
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

    #[inline]
    fn channel_message(&mut self, status: u8, first: u8) -> Result<Event<'a>, Fault> {
        let (kind, channel) = (status & 0xF0, status & 0x0F);
        let is_short = kind == status::PROGRAM || kind == status::CHANNEL_PRESSURE;
        Ok(Event::Channel { kind, channel, first, second: if is_short { 0 } else { self.data()? } })
    }

    #[inline]
    fn byte(&mut self) -> Result<u8, Fault> {
        self.rest.split_off_first().copied().ok_or(Fault::Unfinished)
    }

    #[inline]
    fn data(&mut self) -> Result<u8, Fault> {
        match self.byte()? {
            data @ ..0x80 => Ok(data),
            other => Err(self.wrong(format!("a message's data is at most 127, not {other}"))),
        }
    }

    #[inline]
    fn quantity(&mut self) -> Result<u32, Fault> {
        let mut value = 0;
        for _ in 0..4 {
            let byte = self.byte()?;
            value = value << 7 | u32::from(byte & 0x7F);
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(self.wrong("a time or a length runs on past four bytes".to_owned()))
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

/// A name or a marker on one line: UTF-8 where it is that, else Windows-1252.
pub(super) fn text(bytes: &[u8]) -> String {
    let decoded = match std::str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0,
    };
    decoded.trim_start_matches('\u{feff}').replace(char::is_control, " ").trim().to_owned()
}
