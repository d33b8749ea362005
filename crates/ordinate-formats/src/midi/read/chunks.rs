//! The header, and where each track lies.

use ordinate_report::{Error, Result, counted};
use ordinate_time::Ratio;

use super::{damaged, too_many};

/// The most tracks that a header can count.
const MOST_TRACKS: usize = u16::MAX as usize;
/// A chunk's tag and length.
const PREFIX: usize = 8;
/// The header's format, count of tracks and division.
const HEADER_FIELDS: usize = 6;
/// How far into a file its header may start, after a RIFF or MacBinary wrapper.
const LONGEST_WRAPPER: usize = 128;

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
        let start = bytes.windows(4).take(LONGEST_WRAPPER + 1).position(|tag| tag == b"MThd");
        let start = start.ok_or_else(|| not_midi(bytes))?;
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
            promised_tracks: u16::from_be_bytes([t0, t1]).into(),
            length: bytes.len(),
        };
        file.find_tracks(bytes, fields.offset + fields.bytes.len())?;
        Ok(file)
    }

    fn find_tracks(&mut self, bytes: &'a [u8], mut at: usize) -> Result<()> {
        while let Some(chunk) = chunk_at(bytes, at) {
            let tag = &bytes[at..at + 4];
            let is_chunk = tag.iter().all(|byte| (b' '..=b'~').contains(byte)) && !chunk.is_cut;
            let end = chunk.offset + chunk.bytes.len();
            if tag == b"MTrk" {
                self.tracks.push(chunk);
            } else if is_chunk {
                self.others += 1;
            } else if bytes[at..].windows(4).any(|tag| tag == b"MTrk") {
                return Err(damaged(at, "no chunk starts here, where the one before says it ends"));
            } else {
                // Old transfers padded files with zeros or end-of-file marks.
                self.others +=
                    usize::from(bytes[at..].iter().any(|&byte| byte != 0 && byte != 0x1A));
                break;
            }
            if self.tracks.len() > MOST_TRACKS {
                return Err(too_many(MOST_TRACKS, "tracks"));
            }
            at = end;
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
