//! The choice of ticks in a quarter note.

use ordinate_report::{Error, Result, Warning};
use ordinate_score::{Part, Score};
use ordinate_time::Ratio;
use rayon::prelude::*;

use super::clock::Clock;
use super::grain::{Grain, MAX_PPQ};
use super::survey::Survey;
use crate::midi::protocol::LAST_TICK;

/// Resolutions whose multiples sequencers are used to, the best first.
const USUAL: [u32; 7] = [480, 240, 96, 120, 48, 24, 1];
/// For rhythms that no resolution holds. The first still holds every tuplet up to 10.
const FALLBACKS: [u32; 4] = [30_240, 10_080, 3_360, 480];
/// Many programs count ticks in 32 bits, so a resolution that passes this is a last resort.
const SAFE_TICKS: f64 = i32::MAX as f64;

/// The clock for a piece that sounds until `end`: at `stated`, or at the best resolution for it.
pub(super) fn choose(
    score: &Score,
    surveys: &[Survey],
    end: Ratio,
    stated: Option<u16>,
    warnings: &mut Vec<Warning>,
) -> Result<Clock> {
    let all =
        |grain: fn(&Survey) -> Grain| surveys.iter().map(grain).fold(Grain::QUARTERS, Grain::and);
    let (written, starts) = (all(|survey| survey.written), all(|survey| survey.starts));
    let marks = Grain::of(marks(score));
    let ppq = match stated.map(u32::from) {
        Some(ppq @ 1..=MAX_PPQ) => ppq,
        Some(ppq) => {
            let message = format!("MIDI holds 1 to {MAX_PPQ} ticks a quarter note, not {ppq}");
            return Err(Error::new(message).help("leave `--ppq` out to have one chosen"));
        }
        None => {
            let tempi =
                Grain::of(score.tempo().spans().map(|s| s.from()).take_while(|&at| at < end));
            let controls = Grain::of(control_points(score, end));
            let wishes = [all(|survey| survey.ends), all(|survey| survey.shifts), controls];
            best(written, [marks, tempi, starts], wishes, end)
        }
    };
    if ticks(end, ppq) >= LAST_TICK as f64 {
        return Err(Error::limit(format!(
            "the piece lasts {end} whole notes, which is more than {LAST_TICK} ticks at {ppq} a quarter note"
        ))
        .help("shorten it, or give a lower `--ppq`"));
    }
    let clock = Clock::new(ppq as u16);
    let needed = written.and(marks).and(if stated.is_some() { starts } else { Grain::QUARTERS });
    if !needed.fits(ppq) {
        warnings.push(rounding_warning(score, &clock, needed));
    }
    Ok(clock)
}

/// The clock for an excerpt that sounds until `end`, of a piece whose rhythms are not yet known.
pub(super) fn finest(end: Ratio) -> Result<Clock> {
    if ticks(end, FALLBACKS[0]) >= LAST_TICK as f64 {
        return Err(Error::limit(format!("MIDI cannot count as far as {end} whole notes")));
    }
    Ok(Clock::new(FALLBACKS[0] as u16))
}

/// The resolution that holds `written`, then as many `needs` as it can, then is a usual one, and
/// then grants `wishes`. Where a need goes unmet, it is as fine as it can be.
fn best(written: Grain, needs: [Grain; 3], wishes: [Grain; 3], end: Ratio) -> u32 {
    let is_safe = |ppq: u32| ticks(end, ppq) <= SAFE_TICKS;
    let Some(mut ppq) = written.ppq() else {
        return FALLBACKS.into_iter().find(|&ppq| is_safe(ppq)).unwrap_or(USUAL[0]);
    };
    let with = |ppq: u32, grain: Grain| Grain::of_ppq(ppq).and(grain).ppq();
    for need in needs {
        ppq = with(ppq, need).unwrap_or(ppq);
    }
    let safely_with = |ppq: u32, grain: Grain| with(ppq, grain).filter(|&finer| is_safe(finer));
    ppq = USUAL.into_iter().find_map(|usual| safely_with(ppq, Grain::of_ppq(usual))).unwrap_or(ppq);
    for wish in wishes {
        ppq = safely_with(ppq, wish).unwrap_or(ppq);
    }
    if needs.iter().all(|need| need.fits(ppq)) {
        return ppq;
    }
    (1..=MAX_PPQ / ppq).rev().map(|times| times * ppq).find(|&p| is_safe(p)).unwrap_or(ppq)
}

fn ticks(time: Ratio, ppq: u32) -> f64 {
    time.to_f64() * 4.0 * f64::from(ppq)
}

/// The times of the meters, keys and markers, and the end.
fn marks(score: &Score) -> impl Iterator<Item = Ratio> {
    let meters = score.meters().changes().iter().map(|change| change.0);
    let keys = score.keys().iter().map(|key| key.0);
    let markers = score.markers().iter().map(|marker| marker.0);
    let length = score.length();
    let times = meters.chain(keys).chain(markers).chain(score.meters().pickup());
    times.filter(move |&at| at <= length).chain([length])
}

fn control_points(score: &Score, end: Ratio) -> impl Iterator<Item = Ratio> {
    let controls = score.parts().iter().flat_map(Part::controls);
    let segments = controls.flat_map(|control| control.contour().segments());
    segments.flat_map(|segment| [segment.from(), segment.to()]).filter(move |&at| at <= end)
}

/// Says how far the time that moves most does move.
fn rounding_warning(score: &Score, clock: &Clock, needed: Grain) -> Warning {
    let worse = |a: (f64, Ratio), b: (f64, Ratio)| if b.0 > a.0 { b } else { a };
    let worst = |times: &mut dyn Iterator<Item = Ratio>| {
        times.map(|time| (clock.error(time), time)).fold((0.0, Ratio::ZERO), worse)
    };
    let in_parts: Vec<_> = (score.parts().par_iter())
        .map(|part| {
            let mut times =
                part.performed(score.meters()).flat_map(|p| [p.start(), p.note().end()]);
            (worst(&mut times), Some(part.name()))
        })
        .collect();
    let in_marks = (worst(&mut marks(score)), None);
    let ((error, time), voice) =
        in_parts.into_iter().fold(in_marks, |a, b| if b.0.0 >= a.0.0 { b } else { a });

    let moved = error * clock.time(1);
    let seconds = score.tempo().seconds_real(time.to_f64() + moved) - score.tempo().seconds(time);
    let ppq = clock.ppq();
    let (cause, help) = match needed.ppq() {
        Some(least) => (
            format!("a resolution of {ppq} does not hold every time"),
            format!("leave `--ppq` out, or give a multiple of {least}"),
        ),
        None => (
            format!("no MIDI resolution up to {MAX_PPQ} holds every time"),
            "use fewer kinds of tuplet, or a `grid`, if the ticks must be exact".to_owned(),
        ),
    };
    let warning = Warning::new(format!(
        "{cause}, so some are rounded to the nearest of {ppq} ticks a quarter note; \
         the largest error is {error:.3} of a tick ({:.4} ms)",
        seconds * 1e3
    ));
    let warning = warning.help(help).in_bar(score.meters().bar_at(time));
    match voice {
        Some(voice) => warning.in_voice(voice),
        None => warning,
    }
}
