//! Credits, tempi, meters, keys and markers.

use ordinate_report::Result;
use ordinate_score::{Key, Score};
use ordinate_time::{Meter, Meters, Ratio, Tempo, r};

use super::clock::Clock;
use super::steps::Steps;
use super::words::Words;
use crate::midi::protocol::{MICROSECONDS_IN_MINUTE, meta};

/// The quarter notes a minute until a file says otherwise.
const USUAL_TEMPO: f64 = 120.0;

#[derive(Default)]
pub(super) struct Credits<'a> {
    pub(super) title: Option<&'a [u8]>,
    pub(super) composer: Option<&'a [u8]>,
    pub(super) copyright: Vec<&'a [u8]>,
}

/// A meta event that concerns the whole score.
pub(super) enum Mark<'a> {
    /// Quarter notes a minute.
    Tempo(f64),
    Meter(Meter),
    Key(Key),
    Marker(&'a [u8]),
}

impl<'a> Mark<'a> {
    pub(super) fn parse(kind: u8, data: &'a [u8]) -> Option<Self> {
        match (kind, data) {
            (meta::TEMPO, &[a, b, c, ..]) => match u32::from_be_bytes([0, a, b, c]) {
                0 => None,
                per_quarter => Some(Self::Tempo(simplest_tempo(per_quarter.into()))),
            },
            (meta::METER, &[count, power, ..]) => {
                Meter::new(count.into(), 1_u32.checked_shl(power.into())?).ok().map(Self::Meter)
            }
            (meta::KEY, &[fifths, minor @ (0 | 1), ..]) => {
                Key::from_fifths(fifths as i8, minor == 1).map(Self::Key)
            }
            (meta::MARKER, _) => Some(Self::Marker(data)),
            _ => None,
        }
    }
}

/// The tempo with the fewest decimals, up to two, that a file would store as `per_quarter` microseconds.
fn simplest_tempo(per_quarter: f64) -> f64 {
    let exact = MICROSECONDS_IN_MINUTE / per_quarter;
    let rounded = [1.0, 10.0, 100.0].map(|scale| (exact * scale).round() / scale);
    let is_stored_so = |bpm: &f64| (MICROSECONDS_IN_MINUTE / bpm).round() == per_quarter;
    rounded.into_iter().find(is_stored_so).unwrap_or(exact)
}

/// A score with no voices yet.
pub(super) fn score(
    credits: &Credits,
    mut marks: Vec<(u64, Mark)>,
    words: &Words,
    clock: &Clock,
) -> Result<Score> {
    let mut score = Score::new(words.line(credits.title.unwrap_or_default()));
    if let Some(composer) = credits.composer {
        score = score.with_composer(words.line(composer));
    }
    let mut notices: Vec<_> = credits.copyright.iter().map(|notice| words.line(notice)).collect();
    notices.dedup();
    if !notices.is_empty() {
        score = score.with_copyright(notices.join(" "));
    }
    marks.sort_by_key(|&(tick, _)| tick);
    let (mut tempi, mut meters) = (Steps::new(USUAL_TEMPO), Vec::new());
    for (tick, mark) in marks {
        let at = clock.time(tick);
        match mark {
            Mark::Tempo(bpm) => tempi.set(tick, bpm),
            Mark::Meter(meter) => {
                meters.pop_if(|(last, _)| *last == at);
                meters.push((at, meter));
            }
            Mark::Key(key) if score.keys().last().is_some_and(|last| last.1 == key) => {}
            Mark::Key(key) => score.add_key(at, key)?,
            Mark::Marker(text) => score.add_marker(at, words.line(text))?,
        }
    }
    Ok(score
        .with_tempo(Tempo::new(tempi.contour(clock)?, r(1, 4))?)
        .with_meters(meter_map(&meters)?))
}

/// One short bar at the start, before a longer meter, is a pickup.
fn meter_map(changes: &[(Ratio, Meter)]) -> Result<Meters> {
    let (mut meters, changes) = match changes {
        [(start, short), (at, full), later @ ..]
            if start.is_zero() && *at == short.length() && *at < full.length() =>
        {
            (Meters::new(full.clone(), Some(*at))?, later)
        }
        all => (Meters::default(), all),
    };
    for (at, meter) in changes {
        let is_repeat =
            meters.meter_at(*at) == meter && meters.bar_start(meters.bar_at(*at))? == *at;
        if !is_repeat {
            meters.change(*at, meter.clone())?;
        }
    }
    Ok(meters)
}
