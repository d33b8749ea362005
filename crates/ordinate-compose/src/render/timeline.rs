//! The score's meters, tempo, keys and markers.

use ordinate_report::{Error, Place, Result, quoted};
use ordinate_score::Score;
use ordinate_time::{Curve, Meters, Ratio, Tempo, Time};

use super::findings::Findings;
use super::scope::{Scopes, Site};
use super::words;
use crate::build::{MeterBuilder, Piece, TempoBuilder};

/// The most segments that a looping tempo or control may unroll to.
pub(crate) const MOST_UNROLLED: usize = 2_000_000;

/// The meter map. Meters come in any order, and one placed by its bar counts the bars of those before it.
pub(crate) fn meters(written: &[MeterBuilder], findings: &mut Findings) -> Meters {
    let mut meters = Meters::default();
    let (mut by_bar, mut by_time): (Vec<_>, Vec<_>) =
        written.iter().partition(|meter| meter.at.counts_bars());
    for list in [&mut by_bar, &mut by_time] {
        list.sort_by_cached_key(|meter| std::cmp::Reverse(meter.at.position(&meters).ok()));
    }
    let mut last_change = None;
    loop {
        let next =
            |list: &[&MeterBuilder]| list.last().map(|meter| meter.at.position(&meters).ok());
        let is_by_bar =
            next(&by_bar).is_some_and(|bar| next(&by_time).is_none_or(|time| bar < time));
        let Some(meter) = (if is_by_bar { by_bar.pop() } else { by_time.pop() }) else {
            return meters;
        };
        let added = add_meter(&mut meters, meter, &mut last_change, findings);
        findings.keep(added.map_err(|error| error.at(&meter.place.attribute("at"))));
    }
}

fn add_meter(
    meters: &mut Meters,
    written: &MeterBuilder,
    last_change: &mut Option<Ratio>,
    findings: &mut Findings,
) -> Result<()> {
    let blame = |name| move |error: Error| error.at(&written.place.attribute(name));
    let at = findings.position(&written.at, meters, &written.place, "at");
    let meter = written.signature.0.clone().map_err(blame("signature"))?;
    let at = at?;
    if last_change.replace(at) == Some(at) {
        return Err(twice("meter", &written.at));
    }
    match &written.pickup {
        None => meters.change(at, meter),
        Some(_) if !at.is_zero() => Err(blame("pickup")(
            Error::new("only the first meter can have a pickup")
                .help("for a short bar later on, change the meter for that bar"),
        )),
        Some(pickup) => {
            let pickup = findings.position(pickup, meters, &written.place, "pickup")?;
            *meters = Meters::new(meter, Some(pickup).filter(|pickup| !pickup.is_zero()))
                .map_err(blame("pickup"))?;
            Ok(())
        }
    }
}

fn twice(kind: &str, at: &Time) -> Error {
    Error::new(format!("another {kind} also starts at {}", quoted(at)))
        .help("say with `at` where each one starts, as in `at=\"bar 9\"`")
}

/// Puts the piece's keys and markers in `score`, which has its meters.
pub(crate) fn add_signs(piece: &Piece, score: &mut Score, findings: &mut Findings) {
    let mut keys = Vec::new();
    for key in &piece.keys {
        let at = findings.position(&key.at, score.meters(), &key.place, "at");
        let name = key.name.0.clone().map_err(|error| error.at(&key.place.attribute("name")));
        keys.extend(findings.keep(at).zip(findings.keep(name)).map(|(at, name)| (at, name, key)));
    }
    keys.sort_by_key(|(at, ..)| *at);
    for (at, name, key) in keys {
        let is_taken = score.keys().last().is_some_and(|(last, _)| *last == at);
        let added = if is_taken { Err(twice("key", &key.at)) } else { score.add_key(at, name) };
        findings.keep(added.map_err(|error| error.at(&key.place.attribute("at"))));
    }
    let mut markers = Vec::new();
    for marker in &piece.markers {
        let at = findings.position(&marker.at, score.meters(), &marker.place, "at");
        markers.extend(findings.keep(at).map(|at| (at, marker)));
    }
    markers.sort_by_key(|(at, _)| *at);
    for (at, marker) in markers {
        findings.keep(score.add_marker(at, &marker.text).map_err(|error| error.at(&marker.place)));
    }
}

/// How far a looping tempo must be unrolled.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Reach {
    Time(Ratio),
    Seconds(f64),
}

/// The tempo map of the score or of a voice.
pub(crate) fn tempo(
    written: &TempoBuilder,
    scopes: &Scopes<'_>,
    site: &Site,
    reach: Option<Reach>,
    findings: &mut Findings,
) -> Result<Tempo> {
    let place: &Place = &written.place;
    let meters = site.clock.meters();
    let beat = findings.span(&written.beat, meters, place, "beat");
    let beat = findings.keep(beat).unwrap_or(Ratio::ONE);
    let bpm = |value: &_| words::number(value).and_then(|bpm| Tempo::check_bpm(bpm).map(|()| bpm));
    let (_, source) = scopes.follow(site, &written.bpm);
    let tempo = match (source.value(), source.contour()) {
        (Some(value), _) => match value.reference().map(|name| scopes.source(site, name)) {
            Some(Err(unknown)) => Err(unknown),
            _ => bpm(value).and_then(|bpm| Tempo::steady(bpm, beat)),
        },
        (_, Some(segments)) => {
            findings.doubt_times(segments);
            let usual =
                if written.bpm.contour().is_some() { Curve::Exponential } else { Curve::Linear };
            segments.resolve(meters, usual, &mut |value| bpm(value)).and_then(|contour| match reach
            {
                _ if !contour.is_looping() => Tempo::new(contour, beat),
                Some(Reach::Time(length)) => {
                    Tempo::new(contour.unrolled(length, MOST_UNROLLED)?, beat)
                }
                Some(Reach::Seconds(seconds)) => {
                    let fastest = contour
                        .segments()
                        .iter()
                        .map(|segment| segment.origin().max(*segment.goal()))
                        .fold(0.0, f64::max);
                    let length =
                        Ratio::on_grid(seconds * fastest * beat.to_f64() / 60.0 + 1.0, Ratio::ONE)?;
                    Tempo::new(contour.unrolled(length, MOST_UNROLLED)?, beat)
                }
                None => {
                    Err(Error::new("a tempo that loops needs an end")
                        .help("give the score a `length`"))
                }
            })
        }
        _ => Err(Error::new("a tempo cannot be drawn from a source")
            .help("give it a number, or segments")),
    };
    tempo.map_err(|error| error.at(&place.attribute("bpm")))
}
