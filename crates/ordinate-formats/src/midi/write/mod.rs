//! A score as a MIDI file of format 1.
//!
//! The voices are surveyed, which settles the resolution and each voice's home channel. Only the
//! notes that need it then pass through the sharing of channels, the one step that sees all voices
//! at once. The others stream from the score straight into their tracks, in parallel.
//!
//! A [`sequencer`] makes the messages and hands them to a [`sink`]. Only [`encoder`], [`track`] and
//! [`conductor`] know of a file; [`live`] gives the same messages to a port.

mod aim;
mod arrangement;
mod clock;
mod conductor;
mod context;
mod controls;
mod encoder;
mod glide;
mod grain;
mod homes;
mod live;
mod memory;
mod mpe;
mod plan;
mod queue;
mod resolution;
mod sequencer;
mod sharing;
mod shortlist;
mod sink;
mod strike;
mod survey;
mod tempo;
mod track;

use std::collections::BTreeSet;
use std::io;

use ordinate_report::{Error, Result, Warning};
use ordinate_score::{Instrument, Part, Score};
use rayon::prelude::*;

use self::arrangement::{Arrangement, surveys};
use self::homes::Seat;
pub use self::live::{Continuation, Message, messages};

/// The most events that may bridge rests too long for one delta, in all tracks together.
const MAX_BRIDGES: u64 = 10_000_000;

/// Choices about a MIDI file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The ticks in a quarter note, from 1 to 32767. Without it the resolution is chosen so that
    /// every time falls on a tick, where that can be done.
    pub ppq: Option<u16>,
    /// Whether each pitched note gets a channel to itself, as MIDI Polyphonic Expression has it.
    pub mpe: bool,
}

/// As [`write_with`], with no choice but [`Options::ppq`].
///
/// # Errors
/// As [`write_with`].
pub fn write(score: &Score, ppq: Option<u16>, out: &mut dyn io::Write) -> Result<Vec<Warning>> {
    write_with(score, Options { ppq, mpe: false }, out)
}

/// Writes `score` as a MIDI file of format 1: a conductor track, then a track for each voice.
/// The warnings say what the file could not hold.
///
/// # Errors
///
/// When MIDI has no way to say a tempo or a glide, when the score passes a limit of the format,
/// or when `out` fails. Only the last leaves anything in `out`.
pub fn write_with(
    score: &Score,
    options: Options,
    out: &mut dyn io::Write,
) -> Result<Vec<Warning>> {
    let mut warnings = Vec::new();
    let arrangement = Arrangement::new(score, options.ppq, options.mpe, None, &mut warnings)?;
    let (context, tracks) = (&arrangement.context, arrangement.tracks());
    let ports = plan::further_ports(score, &arrangement.plans, options.mpe);
    let names_ports = ports.is_some();
    warnings.extend(ports);
    let count = checked_count(tracks.len() + 1, context.clock.tick(context.end))?;
    let (conductor, tracks): (_, Vec<_>) = rayon::join(
        || conductor::track(context, &mut warnings),
        || tracks.par_iter().map(|track| track.encode(context, names_ports)).collect(),
    );
    // The first error by position is given, whichever thread met one first.
    let chunks =
        [Ok(encoder::header(count, context.clock.ppq())), conductor].into_iter().chain(tracks);
    let chunks = chunks.collect::<Result<Vec<_>>>()?;

    let mut out = io::BufWriter::with_capacity(1 << 16, out);
    chunks.iter().try_for_each(|chunk| io::Write::write_all(&mut out, chunk))?;
    io::Write::flush(&mut out)?;
    Ok(warnings)
}

/// Where one instrument of a part plays in a MIDI file.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Channel {
    /// The part's instrument, or that of some of its notes.
    pub instrument: Instrument,
    /// From 0.
    pub port: u8,
    /// From 1 to 16.
    pub channel: u8,
}

/// For each part, the channel that [`write`] gives each of its instruments: its own first, then
/// the others as they enter. A part's pitched instruments share its home channel, and change the
/// program there; only a note that finds that busy borrows another. An instrument that has no note
/// and asks for no channel has none, and is left out.
///
/// # Errors
/// If there are more voices than MIDI has channels.
#[doc(hidden)]
pub fn channels(score: &Score) -> Result<Vec<Vec<Channel>>> {
    let surveys = surveys(score, &score.ensemble(), false);
    let seats = homes::assign(score, &surveys, false, &mut Vec::new())?;
    let of_part = |(part, seat): (&Part, &Seat)| {
        let notes = if part.has_other_instruments() { part.notes() } else { &[] };
        let others = notes.iter().filter_map(|note| note.instrument());
        let mut seen = BTreeSet::new();
        let instruments =
            [part.instrument()].into_iter().chain(others).filter(|&it| seen.insert(it));
        let placed = instruments.filter_map(|instrument| {
            let lane = seat.lanes().find(|lane| lane.is_for_drums() == instrument.is_drums())?;
            Some(Channel { instrument, port: lane.port(), channel: lane.channel() + 1 })
        });
        placed.collect()
    };
    Ok(score.parts().iter().zip(&seats).map(of_part).collect())
}

/// The number of `tracks`, if a file can hold so many that end at `last_tick`.
fn checked_count(tracks: usize, last_tick: u64) -> Result<u16> {
    let count = u16::try_from(tracks).ok();
    let most = (MAX_BRIDGES / (last_tick / encoder::MAX_QUANTITY).max(1)).min(u16::MAX.into());
    count.filter(|&count| u64::from(count) <= most).ok_or_else(|| {
        Error::limit(format!(
            "the score needs {tracks} tracks, and a MIDI file of its length holds {most}"
        ))
        .help("join some voices")
    })
}
