//! The first track: title, composer, meters, keys, markers and tempo.

use ordinate_report::{Result, Warning};
use ordinate_time::{Meter, Ratio};

use super::bytes::TrackBytes;
use super::{Stage, tempo};
use crate::midi::protocol::{COMPOSER_LABEL, meta};

/// MIDI clocks in a whole note, which measure a metronome's click.
const CLOCKS_IN_WHOLE: u32 = 96;
const THIRTY_SECONDS_IN_QUARTER: u8 = 8;

enum Event<'a> {
    Meter([u8; 4]),
    Key([u8; 2]),
    Marker(&'a str),
}

pub(super) fn track(stage: &Stage, warnings: &mut Vec<Warning>) -> Result<Vec<u8>> {
    let score = stage.score;
    let keys = score.keys().iter();
    let keys = keys
        .map(|(at, key)| (*at, Event::Key([key.written_fifths() as u8, key.is_minor().into()])));
    let markers = score.markers().iter().map(|(at, text)| (*at, Event::Marker(text)));
    let marks = meters(stage, warnings).into_iter().chain(keys).chain(markers);
    let marks = marks.filter(|(at, _)| *at <= score.length());
    let mut events: Vec<_> = marks.map(|(at, event)| (stage.clock.tick(at), event)).collect();
    events.sort_by_key(|&(tick, _)| tick);

    let mut out = TrackBytes::with_capacity(0);
    if !score.title().is_empty() {
        out.text(0, meta::TRACK_NAME, score.title())?;
    }
    if let Some(copyright) = score.copyright() {
        out.text(0, meta::COPYRIGHT, copyright)?;
    }
    if let Some(composer) = score.composer() {
        out.text(0, meta::TEXT, &format!("{COMPOSER_LABEL}{composer}"))?;
    }
    let mut tempi = tempo::changes(stage)?.into_iter().peekable();
    let mut send_tempi = |out: &mut TrackBytes, before: u64| {
        while let Some((tick, tempo)) = tempi.next_if(|&(tick, _)| tick < before) {
            out.meta(tick, meta::TEMPO, &tempo.to_be_bytes()[1..]);
        }
    };
    for (tick, event) in events {
        send_tempi(&mut out, tick);
        match event {
            Event::Meter(data) => out.meta(tick, meta::METER, &data),
            Event::Key(data) => out.meta(tick, meta::KEY, &data),
            Event::Marker(text) => out.text(tick, meta::MARKER, text)?,
        }
    }
    send_tempi(&mut out, u64::MAX);
    out.finish(stage.clock.tick(score.length()))
}

/// The meters that MIDI holds. A pickup is a short meter of its own, so that bar 1 is on a barline.
fn meters(stage: &Stage, warnings: &mut Vec<Warning>) -> Vec<(Ratio, Event<'static>)> {
    let meters = stage.score.meters();
    let changes = meters.changes();
    let mut bars: Vec<(Ratio, Ratio, &Meter)> =
        changes.iter().map(|(at, meter)| (*at, meter.length(), meter)).collect();
    if let Some(pickup) = meters.pickup() {
        let first = &changes[0].1;
        bars[0].1 = pickup;
        if changes.get(1).is_none_or(|&(next, _)| next > pickup) {
            bars.insert(1, (pickup, first.length(), first));
        }
    }
    bars.retain(|&(at, ..)| at <= stage.score.length());

    let mut lost = bars.iter().filter(|&&(_, length, meter)| signature(length, meter).is_none());
    if let Some(&(at, length, meter)) = lost.next() {
        let what = match length == meter.length() {
            true => format!("the meter {meter}"),
            false => format!("a pickup of {length}"),
        };
        let others = match lost.count() {
            0 => String::new(),
            more => format!(", nor {more} more"),
        };
        let message = format!(
            "MIDI cannot hold {what}{others}; no note moves, but a sequencer will draw other barlines"
        );
        let help = "MIDI's meters count up to 255 notes of a power of two, such as 1/4 or 1/8";
        warnings.push(Warning::new(message).help(help).in_bar(meters.bar_at(at)));
    }
    let event = |(at, length, meter)| Some((at, Event::Meter(signature(length, meter)?)));
    bars.into_iter().filter_map(event).collect()
}

/// The data of a meter event for a bar of `length`, in the unit of `meter` or the nearest one that serves.
fn signature(length: Ratio, meter: &Meter) -> Option<[u8; 4]> {
    let denom = u32::try_from(length.denom()).ok().filter(|denom| denom.is_power_of_two())?;
    let in_unit = |unit: u32| {
        let count = length.numer().checked_mul((unit / denom).into())?;
        Some((u8::try_from(count).ok()?, unit))
    };
    let (count, unit) = in_unit(denom.max(1 << meter.unit().ilog2())).or_else(|| in_unit(denom))?;
    let is_compound = unit >= 8 && count > 3 && count.is_multiple_of(3);
    let click = (CLOCKS_IN_WHOLE * if is_compound { 3 } else { 1 } / unit).max(1);
    Some([count, unit.ilog2() as u8, click as u8, THIRTY_SECONDS_IN_QUARTER])
}
