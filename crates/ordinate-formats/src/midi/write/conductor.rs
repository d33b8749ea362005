//! The first track: title, composer, meters, keys, markers and tempo.

use midly::MetaMessage;
use midly::num::u24;
use ordinate_report::{Result, Warning};
use ordinate_time::{Meter, Ratio, gcd};

use super::context::Context;
use super::encoder::{TrackEncoder, text};
use super::tempo;
use crate::midi::protocol::COMPOSER_LABEL;

/// MIDI clocks in a whole note, which measure a metronome's click.
const CLOCKS_IN_WHOLE: u32 = 96;
const THIRTY_SECONDS_IN_QUARTER: u8 = 8;

pub(super) fn track(context: &Context, warnings: &mut Vec<Warning>) -> Result<Vec<u8>> {
    let score = context.score;
    let mut marks = meters(context, warnings);
    for (at, key) in score.keys() {
        marks.push((*at, MetaMessage::KeySignature(key.written_fifths(), key.is_minor())));
    }
    for (at, marker) in score.markers() {
        marks.push((*at, MetaMessage::Marker(text(marker)?)));
    }
    let marks = marks.into_iter().filter(|(at, _)| *at <= score.length());
    let mut events: Vec<_> = marks.map(|(at, event)| (context.clock.tick(at), event)).collect();
    events.sort_by_key(|&(tick, _)| tick);

    let composer = score.composer().map(|composer| format!("{COMPOSER_LABEL}{composer}"));
    let mut out = TrackEncoder::with_capacity(0);
    if !score.title().is_empty() {
        out.meta(0, MetaMessage::TrackName(text(score.title())?));
    }
    if let Some(copyright) = score.copyright() {
        out.meta(0, MetaMessage::Copyright(text(copyright)?));
    }
    if let Some(composer) = &composer {
        out.meta(0, MetaMessage::Text(text(composer)?));
    }
    let mut tempi = tempo::changes(context)?.into_iter().peekable();
    let mut send_tempi = |out: &mut TrackEncoder, before: u64| {
        while let Some((tick, tempo)) = tempi.next_if(|&(tick, _)| tick < before) {
            let tempo = u24::try_from(tempo).expect("each tempo has been checked");
            out.meta(tick, MetaMessage::Tempo(tempo));
        }
    };
    for (tick, event) in events {
        send_tempi(&mut out, tick);
        out.meta(tick, event);
    }
    send_tempi(&mut out, u64::MAX);
    out.finish(context.clock.tick(score.length()))
}

/// The meters that MIDI holds. A pickup is a short meter of its own, so that bar 1 is on a barline.
fn meters(context: &Context, warnings: &mut Vec<Warning>) -> Vec<(Ratio, MetaMessage<'static>)> {
    let meters = context.score.meters();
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
    bars.retain(|&(at, ..)| at <= context.score.length());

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
    let event = |(at, length, meter)| Some((at, signature(length, meter)?));
    bars.into_iter().filter_map(event).collect()
}

/// The event for a bar of `length`, in the unit of `meter` or the nearest one that serves.
fn signature(length: Ratio, meter: &Meter) -> Option<MetaMessage<'static>> {
    let denom = u32::try_from(length.denom()).ok().filter(|denom| denom.is_power_of_two())?;
    let in_unit = |unit: u32| {
        let count = length.numer().checked_mul((unit / denom).into())?;
        Some((u8::try_from(count).ok()?, unit))
    };
    let (count, unit) = in_unit(denom.max(1 << meter.unit().ilog2())).or_else(|| in_unit(denom))?;
    let click = click(length, meter, count, unit);
    Some(MetaMessage::TimeSignature(count, unit.ilog2() as u8, click, THIRTY_SECONDS_IN_QUARTER))
}

/// The MIDI clocks from click to click in a bar of `length`, which is written as `count` / `unit`.
/// A bar has one length of click, so in a meter of groups it is the longest that falls on them all.
fn click(length: Ratio, meter: &Meter, count: u8, unit: u32) -> u8 {
    let is_grouped = meter.groups().len() > 1;
    if is_grouped {
        let common = meter.groups().iter().fold(0, |common, &group| gcd(common, group.into()));
        let beat = Ratio::new(common, meter.unit().into());
        let clocks = beat * i64::from(CLOCKS_IN_WHOLE);
        let fills_bar = length.checked_rem_euclid(beat).is_some_and(Ratio::is_zero);
        if fills_bar
            && clocks.is_integer()
            && let Ok(clocks) = u8::try_from(clocks.numer())
        {
            return clocks;
        }
    }
    let is_compound = !is_grouped && unit >= 8 && count > 3 && count.is_multiple_of(3);
    (CLOCKS_IN_WHOLE * if is_compound { 3 } else { 1 } / unit).max(1) as u8
}
