//! A score as a MIDI file of format 1.
//!
//! The voices are surveyed, which settles the resolution and each voice's home channel. Only the
//! notes that need it then pass through the sharing of channels, the one stage that sees all voices
//! at once. The others stream from the score straight into their tracks, in parallel.

mod bytes;
mod clock;
mod conductor;
mod controls;
mod glide;
mod homes;
mod player;
mod resolution;
mod sharing;
mod strike;
mod survey;
mod tempo;

use std::io;
use std::sync::atomic::{AtomicU64, Ordering};

use ordinate_report::{Error, Result, Warning};
use ordinate_score::{Part, Score};
use ordinate_time::Ratio;
use rayon::prelude::*;

use self::bytes::TrackBytes;
use self::clock::Clock;
use self::homes::Seat;
use self::player::Player;
use self::sharing::{Handover, Plan};
use self::survey::Survey;
use super::protocol::meta;

/// The most events that glides and controllers may add to a file.
const MOST_MOVES: u64 = 50_000_000;

/// The most events that may bridge rests too long for one delta, in all tracks together.
const MOST_BRIDGES: u64 = 10_000_000;

/// Writes `score` as a MIDI file of format 1: a conductor track, then a track for each voice.
///
/// `ppq` is the number of ticks in a quarter note, from 1 to 32767. Without it the resolution is
/// chosen so that every time falls on a tick, where that can be done. The warnings say what the
/// file could not hold.
///
/// # Errors
///
/// When MIDI has no way to say a tempo or a glide, when the score passes a limit of the format,
/// or when `out` fails. Only the last leaves anything in `out`.
pub fn write(score: &Score, ppq: Option<u16>, out: &mut dyn io::Write) -> Result<Vec<Warning>> {
    let surveys = in_order(score.parts().par_iter().map(|part| Survey::of(part, score)))?;
    let mut warnings: Vec<Warning> = surveys.iter().filter_map(|s| s.warning.clone()).collect();
    let end = surveys.iter().map(|survey| survey.end).fold(score.length(), Ratio::max);
    let clock = resolution::choose(score, &surveys, end, ppq, &mut warnings)?;
    let stage = Stage { score, clock, end, moves: AtomicU64::new(0) };

    let seats = homes::assign(score, &surveys, &mut warnings)?;
    let plans = sharing::plan(&stage, &seats, &mut warnings)?;
    let ports = sharing::further_ports(score, &plans);
    let names_ports = ports.is_some();
    warnings.extend(ports);

    let mut tracks = Vec::new();
    for ((part, seat), plan) in score.parts().iter().zip(&seats).zip(&plans) {
        let track = |(&port, handovers)| Track { part, seat, plan, port, handovers };
        tracks.extend(plan.ports.iter().map(|(port, list)| track((port, list.as_slice()))));
    }
    let count = checked_count(tracks.len() + 1, stage.clock.tick(end))?;
    let (conductor, tracks) = rayon::join(
        || conductor::track(&stage, &mut warnings),
        || in_order(tracks.par_iter().map(|track| track.encode(&stage, names_ports))),
    );
    let (conductor, tracks) = (conductor?, tracks?);

    let mut out = io::BufWriter::with_capacity(1 << 16, out);
    let header = bytes::header(count, stage.clock.ppq());
    for chunk in [&header, &conductor].into_iter().chain(&tracks) {
        io::Write::write_all(&mut out, chunk)?;
    }
    io::Write::flush(&mut out)?;
    Ok(warnings)
}

/// The number of `tracks`, if a file can hold so many that end at `last_tick`.
fn checked_count(tracks: usize, last_tick: u64) -> Result<u16> {
    let count = u16::try_from(tracks).ok();
    let most = (MOST_BRIDGES / (last_tick / bytes::LONGEST).max(1)).min(u16::MAX.into());
    count.filter(|&count| u64::from(count) <= most).ok_or_else(|| {
        Error::new(format!(
            "the score needs {tracks} tracks, and a MIDI file of its length holds {most}"
        ))
        .help("join some voices")
    })
}

/// Every value, or the first error by position, whichever thread met it first.
fn in_order<T: Send>(results: impl ParallelIterator<Item = Result<T>>) -> Result<Vec<T>> {
    results.collect::<Vec<_>>().into_iter().collect()
}

/// What all tracks have in common.
struct Stage<'a> {
    score: &'a Score,
    clock: Clock,
    /// The score's length, or the last release if that is later.
    end: Ratio,
    moves: AtomicU64,
}

impl Stage<'_> {
    /// Counts events of glides and controllers against [`MOST_MOVES`].
    fn count_moves(&self, count: u64) -> Result<()> {
        if self.moves.fetch_add(count, Ordering::Relaxed) + count <= MOST_MOVES {
            return Ok(());
        }
        Err(Error::new(format!("glides and controllers need more than {MOST_MOVES} MIDI events"))
            .help("use fewer or shorter glides, or slower contours for the controllers"))
    }
}

/// What one voice plays on one port.
struct Track<'a> {
    part: &'a Part,
    seat: &'a Seat,
    plan: &'a Plan,
    port: u8,
    handovers: &'a [Handover],
}

impl Track<'_> {
    /// A note-on and a note-off, with one delta of two bytes.
    const BYTES_PER_NOTE: usize = 9;

    fn encode(&self, stage: &Stage, names_port: bool) -> Result<Vec<u8>> {
        let notes = self.part.notes().len() / self.plan.ports.len();
        let mut out = TrackBytes::with_capacity(notes * Self::BYTES_PER_NOTE);
        out.text(0, meta::TRACK_NAME, self.part.name())?;
        if names_port {
            out.meta(0, meta::PORT, &[self.port]);
        }
        let player = Player::new(stage, self.part, self.seat.range, self.handovers, out);
        match &self.plan.strikes {
            Some(strikes) => {
                player.play(strikes.iter().copied().filter(|s| s.lane.port() == self.port))
            }
            None => player.play(strike::all(stage, self.part, self.seat)),
        }
    }
}
