//! Events as the chunks of a file.
//!
//! midly encodes the header and every message. It would also frame a whole track, but only from a
//! list of events, which costs more than making the notes. So the deltas are put in here.

use midly::live::LiveEvent;
use midly::num::{u4, u15};
use midly::{Format, Header, MetaMessage, MidiMessage, Timing, TrackEvent, TrackEventKind};
use ordinate_report::{Error, Result};

use super::sink::Sink;

/// The longest delta or text.
pub(super) const MAX_QUANTITY: u64 = (1 << 28) - 1;
/// The bytes of the header chunk, and of a chunk's tag and length.
const HEADER: usize = 14;
const PREFIX: usize = 8;

/// The header chunk of a file of format 1.
pub(super) fn header(tracks: u16, ppq: u16) -> Vec<u8> {
    let mut bytes = file(ppq, std::iter::repeat_n(&[][..], tracks.into()));
    bytes.truncate(HEADER);
    bytes
}

fn file<'a>(
    ppq: u16,
    tracks: impl ExactSizeIterator<Item = &'a [TrackEvent<'a>]> + Clone + Send,
) -> Vec<u8> {
    let ppq = u15::try_from(ppq).expect("the resolution has been checked");
    let (header, mut bytes) = (Header::new(Format::Parallel, Timing::Metrical(ppq)), Vec::new());
    midly::write(&header, tracks, &mut bytes).expect("counts and texts have been checked");
    bytes
}

/// The bytes of a text event.
pub(super) fn text(text: &str) -> Result<&[u8]> {
    if text.len() as u64 > MAX_QUANTITY {
        let message = format!("a text has {} bytes, and MIDI holds {MAX_QUANTITY}", text.len());
        return Err(Error::limit(message).help("shorten the name, marker or syllable"));
    }
    Ok(text.as_bytes())
}

/// A track chunk that grows by events in order of their ticks.
pub(super) struct TrackEncoder {
    bytes: Vec<u8>,
    running_status: Option<u8>,
    tick: u64,
}

impl TrackEncoder {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        let mut bytes = Vec::with_capacity(capacity + 64);
        bytes.extend_from_slice(b"MTrk\0\0\0\0");
        Self { bytes, running_status: None, tick: 0 }
    }

    pub(super) fn meta(&mut self, tick: u64, message: MetaMessage<'_>) {
        let delta = self.delta(tick);
        self.add(delta);
        let event = [TrackEvent { delta: 0.into(), kind: TrackEventKind::Meta(message) }];
        self.bytes.extend_from_slice(&file(1, [&event[..]].into_iter())[HEADER + PREFIX + 1..]);
        self.running_status = None;
    }

    /// The whole chunk, which ends at `tick` or at its last event, whichever is later.
    pub(super) fn finish(mut self, tick: u64) -> Result<Vec<u8>> {
        self.meta(tick.max(self.tick), MetaMessage::EndOfTrack);
        let length = u32::try_from(self.bytes.len() - PREFIX).map_err(|_| {
            Error::limit("a voice needs more than the 4 GiB that a MIDI track holds")
                .help("divide it into several voices")
        })?;
        self.bytes[4..PREFIX].copy_from_slice(&length.to_be_bytes());
        Ok(self.bytes)
    }

    /// The start of an event at `tick`.
    #[inline(always)]
    fn delta(&mut self, tick: u64) -> Packed {
        if tick - self.tick > MAX_QUANTITY {
            self.bridge(tick);
        }
        Packed::quantity(tick - std::mem::replace(&mut self.tick, tick))
    }

    /// Bridges a gap that one delta cannot, with empty texts.
    #[cold]
    fn bridge(&mut self, tick: u64) {
        while tick - self.tick > MAX_QUANTITY {
            self.meta(self.tick + MAX_QUANTITY, MetaMessage::Text(&[]));
        }
    }

    #[inline(always)]
    fn add(&mut self, event: Packed) {
        // One store of a fixed size is quicker than a copy of a varying one.
        let length = self.bytes.len() + event.length;
        self.bytes.extend_from_slice(&event.bytes.to_le_bytes());
        self.bytes.truncate(length);
    }
}

impl Sink for TrackEncoder {
    #[inline(always)]
    fn send(&mut self, tick: u64, channel: u4, message: MidiMessage) {
        let delta = self.delta(tick);
        let message = Packed::message(channel, message, &mut self.running_status);
        self.add(Packed {
            bytes: delta.bytes | message.bytes << (8 * delta.length),
            length: delta.length + message.length,
        });
    }
}

/// A delta and a channel message, which are seven bytes at most. The first is the lowest.
struct Packed {
    bytes: u64,
    length: usize,
}

impl Packed {
    fn message(channel: u4, message: MidiMessage, running_status: &mut Option<u8>) -> Self {
        let mut packed = Self { bytes: 0, length: 0 };
        let Ok(()) = LiveEvent::Midi { channel, message }
            .write_with_running_status(running_status, &mut packed);
        packed
    }

    /// `value` in groups of seven bits, the highest first. All but the last have their top bit set.
    #[inline(always)]
    fn quantity(value: u64) -> Self {
        if value >> 14 == 0 {
            let is_long = value >> 7 != 0;
            let long = 0x80 | value >> 7 | (value & 0x7F) << 8;
            return Self {
                bytes: std::hint::select_unpredictable(is_long, long, value),
                length: 1 + usize::from(is_long),
            };
        }
        Self::long_quantity(value)
    }

    #[cold]
    fn long_quantity(value: u64) -> Self {
        let mut bytes = Self { bytes: 0, length: 0 };
        for shift in [21, 14, 7].into_iter().filter(|shift| value >> shift != 0).chain([0]) {
            bytes.bytes |=
                (value >> shift & 0x7F | u64::from(shift > 0) << 7) << (8 * bytes.length);
            bytes.length += 1;
        }
        bytes
    }
}

impl midly::io::Write for Packed {
    type Error = std::convert::Infallible;
    type Seekable = midly::io::NotSeekable<Self>;

    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) -> midly::io::WriteResult<Self> {
        let packed = bytes.iter().rev().fold(0, |packed, &byte| packed << 8 | u64::from(byte));
        self.bytes |= packed << (8 * self.length);
        self.length += bytes.len();
        Ok(())
    }

    fn invalid_input(reason: &'static str) -> Self::Error {
        unreachable!("no channel message is invalid: {reason}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_track_has_the_bytes_that_midly_gives_a_list_of_its_events() {
        let (mut encoder, mut events, mut tick) = (TrackEncoder::with_capacity(0), Vec::new(), 0);
        let deltas = (0..=28).flat_map(|bits| [(1 << bits) - 1, (1 << bits) * 5 / 8, 1 << bits]);
        for (index, delta) in deltas.filter(|&delta| delta <= MAX_QUANTITY).enumerate() {
            tick += delta;
            let (channel, data) = (u4::new(index as u8 / 8), (index as u8).into());
            let message = match index % 7 {
                0 | 1 => MidiMessage::ProgramChange { program: data },
                _ => MidiMessage::NoteOn { key: data, vel: 1.into() },
            };
            encoder.send(tick, channel, message);
            let kind = TrackEventKind::Midi { channel, message };
            events.push(TrackEvent { delta: (delta as u32).into(), kind });
            if index % 5 == 0 {
                encoder.meta(tick, MetaMessage::Lyric(b"la"));
                let kind = TrackEventKind::Meta(MetaMessage::Lyric(b"la"));
                events.push(TrackEvent { delta: 0.into(), kind });
            }
        }
        let kind = TrackEventKind::Meta(MetaMessage::EndOfTrack);
        events.push(TrackEvent { delta: 0.into(), kind });
        assert_eq!(encoder.finish(0).unwrap(), file(1, [&events[..]].into_iter())[HEADER..]);
    }
}
