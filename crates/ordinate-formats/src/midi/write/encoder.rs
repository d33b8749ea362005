//! Events as the chunks of a file, through midly's encoder.
//!
//! midly encodes a list of events, which takes ten times the memory of its bytes. So a track is
//! encoded a batch at a time. A batch ends only where running status does, so no byte differs.

use std::mem::discriminant;

use midly::num::{u4, u15, u28};
use midly::{Format, Header, MetaMessage, MidiMessage, Timing, TrackEvent, TrackEventKind};
use ordinate_report::{Error, Result};

use super::sink::Sink;

/// The longest delta or text.
pub(super) const MAX_QUANTITY: u64 = (1 << 28) - 1;
/// The bytes of the header chunk, and of a chunk's tag and length.
const HEADER: usize = 14;
const PREFIX: usize = 8;
/// The events in a batch, which then stays in the processor's nearest cache.
const BATCH: usize = 512;

/// The header chunk of a file of format 1.
pub(super) fn header(tracks: u16, ppq: u16) -> Vec<u8> {
    let mut bytes = Vec::new();
    encode(ppq, std::iter::repeat_n(&[][..], tracks.into()), &mut bytes);
    bytes.truncate(HEADER);
    bytes
}

/// Adds a whole file to `out`.
fn encode<'a>(
    ppq: u16,
    tracks: impl ExactSizeIterator<Item = &'a [TrackEvent<'a>]> + Clone + Send,
    out: &mut Vec<u8>,
) {
    let ppq = u15::try_from(ppq).expect("the resolution has been checked");
    let header = Header::new(Format::Parallel, Timing::Metrical(ppq));
    midly::write(&header, tracks, out).expect("counts and texts have been checked");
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
pub(super) struct TrackEncoder<'a> {
    bytes: Vec<u8>,
    batch: Vec<TrackEvent<'a>>,
    /// The last batch as a file.
    encoded: Vec<u8>,
    tick: u64,
}

impl<'a> TrackEncoder<'a> {
    pub(super) fn with_capacity(bytes: usize) -> Self {
        Self {
            bytes: Vec::with_capacity(bytes + 64),
            batch: Vec::new(),
            encoded: Vec::new(),
            tick: 0,
        }
    }

    pub(super) fn meta(&mut self, tick: u64, message: MetaMessage<'a>) {
        self.add(tick, TrackEventKind::Meta(message));
    }

    /// The whole chunk, which ends at `tick` or at its last event, whichever is later.
    pub(super) fn finish(mut self, tick: u64) -> Result<Vec<u8>> {
        self.meta(tick.max(self.tick), MetaMessage::EndOfTrack);
        self.flush();
        let length = u32::try_from(self.bytes.len() - PREFIX).map_err(|_| {
            Error::limit("a voice needs more than the 4 GiB that a MIDI track holds")
                .help("divide it into several voices")
        })?;
        self.bytes[4..PREFIX].copy_from_slice(&length.to_be_bytes());
        Ok(self.bytes)
    }

    #[inline(always)]
    fn add(&mut self, tick: u64, kind: TrackEventKind<'a>) {
        if self.batch.len() >= BATCH || tick - self.tick > MAX_QUANTITY {
            self.make_way(tick, kind);
        }
        let delta = u28::new((tick - std::mem::replace(&mut self.tick, tick)) as u32);
        self.batch.push(TrackEvent { delta, kind });
    }

    /// Ends a full batch if `next` allows, and bridges a gap that one delta cannot with empty texts.
    #[cold]
    fn make_way(&mut self, tick: u64, next: TrackEventKind<'_>) {
        let status = |kind| match kind {
            TrackEventKind::Midi { channel, message } => Some((channel, discriminant(&message))),
            _ => None,
        };
        if self
            .batch
            .last()
            .and_then(|last| status(last.kind))
            .is_none_or(|it| Some(it) != status(next))
        {
            self.flush();
        }
        while tick - self.tick > MAX_QUANTITY {
            self.meta(self.tick + MAX_QUANTITY, MetaMessage::Text(&[]));
        }
    }

    fn flush(&mut self) {
        self.encoded.clear();
        encode(1, std::iter::once(&self.batch[..]), &mut self.encoded);
        let unwanted = HEADER + if self.bytes.is_empty() { 0 } else { PREFIX };
        self.bytes.extend_from_slice(&self.encoded[unwanted..]);
        self.batch.clear();
    }
}

impl Sink for TrackEncoder<'_> {
    #[inline(always)]
    fn send(&mut self, tick: u64, channel: u4, message: MidiMessage) {
        self.add(tick, TrackEventKind::Midi { channel, message });
    }
}
