//! The header, and where each track lies.

use std::ops::Range;

use ordinate_report::{Error, Result, counted};
use ordinate_time::Ratio;

use super::events::{Event, Events};
use super::faults::{damaged, too_many};
use super::repaired::{Flaw, Repaired};
use crate::midi::protocol::{meta, status};

/// The most tracks that a header can count.
const MAX_TRACKS: usize = u16::MAX as usize;
/// A chunk's tag and length.
const PREFIX: usize = 8;
/// The header's format, count of tracks and division.
const HEADER_FIELDS: usize = 6;
/// How far into a file its header may start, after a MacBinary wrapper.
const MAX_WRAPPER: usize = 128;
const TRACK: &[u8] = b"MTrk";
const END_OF_TRACK: [u8; 3] = [status::META, meta::END_OF_TRACK, 0];

pub(super) struct File<'a> {
    /// Whether its tracks play one after another, as in format 2.
    pub(super) is_sequential: bool,
    /// Whether its ticks are parts of a second, whatever its tempo events say.
    pub(super) counts_seconds: bool,
    /// The whole notes in a tick.
    pub(super) tick: Ratio,
    pub(super) tracks: Vec<Chunk<'a>>,
    /// Chunks that are not tracks, and runs of bytes that are not chunks.
    pub(super) others: usize,
    pub(super) repaired: Repaired,
    promised_tracks: usize,
    length: usize,
}

/// The events of a track.
pub(super) struct Chunk<'a> {
    pub(super) bytes: &'a [u8],
    /// Where they start in the file.
    pub(super) offset: usize,
    /// Whether the file ends before the length that the chunk states.
    pub(super) is_cut: bool,
}

impl<'a> File<'a> {
    pub(super) fn parse(bytes: &'a [u8]) -> Result<Self> {
        let (music, others) = riff_music(bytes).unwrap_or((0..bytes.len(), 0));
        let mut tags = bytes[music.clone()].windows(4).take(MAX_WRAPPER + 1);
        let start = tags.position(|tag| tag == b"MThd").ok_or_else(|| not_midi(bytes))?;
        let (bytes, start) = (&bytes[..music.end], music.start + start);
        let fields = chunk_at(bytes, start)
            .filter(|header| !header.is_cut)
            .ok_or_else(|| damaged(bytes.len(), "the file is cut short, inside its header"))?;
        let Some(&[f0, f1, t0, t1, d0, d1]) = fields.bytes.first_chunk::<HEADER_FIELDS>() else {
            let cause = format!("a header has {HEADER_FIELDS} bytes, not {}", fields.bytes.len());
            return Err(damaged(start + 4, cause));
        };
        let format = u16::from_be_bytes([f0, f1]);
        if format > 2 {
            return Err(damaged(fields.offset, format!("the format is {format}, not 0, 1 or 2")));
        }
        let mut file = Self {
            is_sequential: format == 2,
            counts_seconds: d0 >= 0x80,
            tick: tick(d0, d1).map_err(|cause| damaged(fields.offset + 4, cause))?,
            tracks: Vec::new(),
            others: 0,
            repaired: Repaired::default(),
            promised_tracks: u16::from_be_bytes([t0, t1]).into(),
            length: bytes.len(),
        };
        let first = fields.offset + fields.bytes.len();
        file.find_tracks(bytes, first, false)?;
        if file.tracks.len() < file.promised_tracks {
            // A length that is too great may have taken in whole tracks.
            file.find_tracks(bytes, first, true)?;
        }
        file.others += others;
        Ok(file)
    }

    fn find_tracks(&mut self, bytes: &'a [u8], mut at: usize, doubts_all: bool) -> Result<()> {
        (self.tracks, self.others, self.repaired) = Default::default();
        while let Some(mut chunk) = chunk_at(bytes, at) {
            let tag = &bytes[at..at + 4];
            if tag == TRACK {
                let is_doubtful =
                    doubts_all || chunk.is_cut || !chunk.bytes.ends_with(&END_OF_TRACK);
                if is_doubtful && let Some(length) = true_length(bytes, &chunk) {
                    self.repaired.add(Flaw::TrackLength, at + 4);
                    (chunk.bytes, chunk.is_cut) = (&bytes[chunk.offset..][..length], false);
                }
                at = chunk.offset + chunk.bytes.len();
                self.tracks.push(chunk);
            } else if tag.iter().all(|byte| (b' '..=b'~').contains(byte)) && !chunk.is_cut {
                at = chunk.offset + chunk.bytes.len();
                self.others += 1;
            } else {
                let stray = next_track(&bytes[at..]).unwrap_or(bytes.len() - at);
                // Old transfers padded files with zeros or end-of-file marks.
                let is_padding = bytes[at..][..stray].iter().all(|byte| [0, 0x1A].contains(byte));
                self.others += usize::from(!is_padding);
                at += stray;
            }
            if self.tracks.len() > MAX_TRACKS {
                return Err(too_many(MAX_TRACKS, "tracks"));
            }
        }
        Ok(())
    }

    /// Says so, if the file has fewer tracks than its header counts.
    pub(super) fn missing_tracks(&self) -> Option<String> {
        (self.tracks.len() < self.promised_tracks).then(|| {
            let (found, promised) = (self.tracks.len(), counted(self.promised_tracks, "track"));
            format!("byte {}: the file is cut short, after {found} of its {promised}", self.length)
        })
    }
}

/// Where a RIFF file has its music, and how many other chunks it has.
fn riff_music(bytes: &[u8]) -> Option<(Range<usize>, usize)> {
    let (mut at, mut music, mut others) = (bytes.starts_with(b"RIFF").then_some(12)?, None, 0);
    while let Some((&[a, b, c, d, ref length @ ..], _)) =
        bytes.get(at..).and_then(<[u8]>::split_first_chunk::<PREFIX>)
    {
        let start = at + PREFIX;
        let end = start.saturating_add(u32::from_le_bytes(*length) as usize).min(bytes.len());
        match &[a, b, c, d] {
            b"data" if music.is_none() => music = Some(start..end),
            _ => others += 1,
        }
        at = end + end % 2;
    }
    // Where the wrapper's length leaves a track outside, the tracks' own lengths are believed.
    let music: Range<usize> = music?;
    let is_whole =
        bytes[music.clone()].ends_with(&END_OF_TRACK) && next_track(&bytes[music.end..]).is_none();
    Some(if is_whole { (music, others) } else { (music.start..bytes.len(), 0) })
}

fn next_track(bytes: &[u8]) -> Option<usize> {
    bytes.windows(TRACK.len()).position(|tag| tag == TRACK)
}

/// The length of a track by its events and by where the next one starts, if it states another.
fn true_length(bytes: &[u8], chunk: &Chunk) -> Option<usize> {
    let rest = &bytes[chunk.offset..];
    let next = next_track(rest);
    if let Some(next) = next.filter(|&next| next < chunk.bytes.len()) {
        return Some(next);
    }
    let mut events = Events::new(&rest[..next.unwrap_or(rest.len())], 0, 0);
    while !events.rest().is_empty() {
        if let Event::Meta { kind: meta::END_OF_TRACK, .. } = events.read().ok()? {
            break;
        }
    }
    Some(events.offset()).filter(|&length| length > chunk.bytes.len())
}

fn chunk_at(bytes: &[u8], at: usize) -> Option<Chunk<'_>> {
    let ([_, _, _, _, length @ ..], rest) = bytes.get(at..)?.split_first_chunk::<PREFIX>()?;
    let whole = rest.get(..u32::from_be_bytes(*length) as usize);
    Some(Chunk { bytes: whole.unwrap_or(rest), offset: at + PREFIX, is_cut: whole.is_none() })
}

/// The whole notes in a tick. A file that counts seconds is read at quarter = 120.
fn tick(high: u8, low: u8) -> Result<Ratio, String> {
    let (numer, denom) = match high as i8 {
        0.. => (1, 4 * i64::from(u16::from_be_bytes([high, low]))),
        -29 => (1001, 2 * 30_000 * i64::from(low)),
        frames @ (-24 | -25 | -30) => (1, -2 * i64::from(frames) * i64::from(low)),
        frames => {
            return Err(format!(
                "SMPTE has 24, 25, 29 or 30 frames a second, not {}",
                frames.unsigned_abs()
            ));
        }
    };
    Ratio::checked_new(numer, denom).ok_or_else(|| "the resolution is 0 ticks".to_owned())
}

fn not_midi(bytes: &[u8]) -> Error {
    let (cause, help) = match bytes {
        [] => ("the file is empty", "copy or export it again"),
        [b'<', ..] | [0xEF, 0xBB, 0xBF, b'<', ..] => (
            "this is XML or a web page, not a MIDI file",
            "name a spec `.xml`; if this is a download, fetch it again",
        ),
        [b'P', b'K', ..] => ("this is a zip archive, not a MIDI file", "unpack it first"),
        [b'S', b'M', b'F', b'2', ..] => {
            ("this is a MIDI 2.0 clip file", "export it as a Standard MIDI File")
        }
        _ => (
            "this is not a MIDI file, which starts with `MThd`",
            "export it as a Standard MIDI File",
        ),
    };
    Error::new(format!("byte 0: {cause}")).help(help)
}
