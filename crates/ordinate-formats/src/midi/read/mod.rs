//! A MIDI file as a score.
//!
//! Every track is gathered first, since a channel's programs, bends and controllers may come from
//! any of them. Then each track gives a voice for each channel that it plays on.

mod channel;
mod chunks;
mod clock;
mod conductor;
mod events;
mod exclusive;
mod faults;
mod keyboard;
mod losses;
mod lyrics;
mod ports;
mod repaired;
mod sequence;
mod sound;
mod steps;
mod track;
mod tuning;
mod voices;
mod words;

use std::mem::take;

use ordinate_report::{Error, Result, Warning, counted};
use ordinate_score::Score;
use ordinate_time::Ratio;

use self::chunks::File;
use self::clock::Clock;
use self::sequence::Sequence;

/// Reads a MIDI file of format 0, 1 or 2, with a voice for each track and channel.
///
/// Times are the file's ticks as exact ratios. With a `grid`, the starts and ends of notes move to
/// its nearest multiples. The score's warnings say what was left out, and whether the file was cut
/// short.
///
/// # Errors
///
/// When `bytes` are not a MIDI file, are damaged or pass a limit. The error gives the byte, counted
/// from 0, and the cause.
pub fn read(bytes: &[u8], grid: Option<Ratio>) -> Result<Score> {
    read_track(bytes, None, grid)
}

/// As [`read`], but with only the voices and the length of one `track`, if that is given.
/// Tracks count from 1 among those that hold notes.
///
/// # Errors
///
/// As [`read`], and when there is no such track.
pub fn read_track(bytes: &[u8], track: Option<usize>, grid: Option<Ratio>) -> Result<Score> {
    if let Some(grid) = grid.filter(|grid| !grid.is_positive()) {
        return Err(Error::new(format!("a grid must be above 0, not {grid}"))
            .help("give the shortest note value to keep, such as 1/16, or 1/48 for triplets too"));
    }
    let file = File::parse(bytes)?;
    let mut sequence = Sequence::gather(&file, 0..file.tracks.len())?;
    let cut = sequence.cut.take();
    let help = "copy or export the file again";
    if let Some(cut) = cut.as_ref().filter(|_| sequence.note_count() == 0) {
        return Err(Error::new(cut).help(help));
    }
    if let Some(number) = track {
        let index = position(&sequence, number)?;
        if file.is_sequential {
            sequence = Sequence::gather(&file, index..index + 1)?;
        } else {
            sequence.tracks = vec![sequence.tracks.swap_remove(index)];
        }
    }

    let clock = Clock::new(file.tick, grid, sequence.note_count());
    let end = sequence.tracks.iter().map(|track| track.end).max().unwrap_or_default();
    let mut score =
        conductor::score(&sequence.credits, take(&mut sequence.marks), &sequence.words, &clock)?
            .with_length(clock.snapped(end)?)?
            .with_played(true)
            .imported();
    for part in voices::parts(&mut sequence, &clock)? {
        score.add_part(part)?;
    }
    if let Some(cut) = cut {
        let message = format!("{cut}; only the notes before that are read");
        score.add_warning(Warning::new(message).help(help));
    }
    let warnings =
        [sequence.repaired.warning(), sequence.words.warning(), sequence.losses.summary()];
    warnings.into_iter().flatten().for_each(|warning| score.add_warning(warning));
    Ok(score)
}

/// The place among all tracks of the `number`th that holds notes.
fn position(sequence: &Sequence, number: usize) -> Result<usize> {
    let tracks = sequence.tracks.iter().enumerate();
    let holders = tracks.filter(|(_, track)| !track.voices.is_empty()).map(|(index, _)| index);
    number.checked_sub(1).and_then(|skipped| holders.clone().nth(skipped)).ok_or_else(|| {
        let count = counted(holders.count(), "track");
        Error::new(format!("there is no track {number}: the file has {count} with notes"))
            .help("`track` counts from 1 among the tracks that hold notes")
    })
}
