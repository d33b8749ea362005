//! The score's meters, tempo, keys and markers.

use ordinate_report::{Error, Result, quoted};
use ordinate_score::Score;
use ordinate_time::{Contour, Curve, Meters, Ratio, Tempo, Time};

use super::written_time::{Counter, doubt_times};
use crate::build::{MeterBuilder, Piece, TempoBuilder};
use crate::findings::Findings;
use crate::resolve::{Scopes, Site};
use crate::time::MAX_UNROLLED;
use crate::value::words;

/// The meter map. Meters come in any order, and one placed by its bar counts the bars of those before it.
pub(super) fn meters(written: &[MeterBuilder], findings: &Findings) -> Meters {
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
    findings: &Findings,
) -> Result<()> {
    let blame = |name| move |error: Error| error.at(&written.place.attribute(name));
    let position = |time, attribute| {
        Counter { meters, findings }
            .position(time, &written.place, attribute)
            .ok_or_else(Error::already_reported)
    };
    let meter = written.signature.0.clone().map_err(blame("signature"))?;
    let at = position(&written.at, "at")?;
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
            let pickup = Some(position(pickup, "pickup")?).filter(|pickup| !pickup.is_zero());
            Meters::new(meter, pickup).map(|new| *meters = new).map_err(blame("pickup"))
        }
    }
}

fn twice(kind: &str, at: &Time) -> Error {
    Error::new(format!("another {kind} also starts at {}", quoted(at)))
        .help("say with `at` where each one starts, as in `at=\"bar 9\"`")
}

/// Puts the piece's keys and markers, and the name of its tempo, in `score`.
pub(super) fn add_signs(piece: &Piece, score: &mut Score, counter: Counter<'_>) {
    let (mut keys, findings) = (Vec::new(), counter.findings);
    for key in &piece.keys {
        let at = counter.position(&key.at, &key.place, "at");
        let name = key.name.0.clone().map_err(|error| error.at(&key.place.attribute("name")));
        keys.extend(at.zip(findings.keep(name)).map(|(at, name)| (at, name, key)));
    }
    keys.sort_by_key(|(at, ..)| *at);
    for (at, name, key) in keys {
        let is_taken = score.keys().last().is_some_and(|(last, _)| *last == at);
        let added = if is_taken { Err(twice("key", &key.at)) } else { score.add_key(at, name) };
        findings.keep(added.map_err(|error| error.at(&key.place.attribute("at"))));
    }
    let markers = piece
        .markers
        .iter()
        .filter_map(|it| Some((counter.position(&it.at, &it.place, "at")?, it)));
    let mut markers: Vec<_> = markers.collect();
    markers.sort_by_key(|(at, _)| *at);
    for (at, marker) in markers {
        findings.keep(score.add_marker(at, &marker.text).map_err(|error| error.at(&marker.place)));
    }
    if let Some(text) = piece.tempo.as_ref().and_then(|tempo| tempo.text.as_ref()) {
        findings.keep(score.add_tempo_text(0, text));
    }
}

/// How far a looping tempo must be unrolled.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reach {
    Time(Ratio),
    Seconds(f64),
}

/// The tempo map of the score or of a voice, unless it has a mistake, which is reported.
pub(super) fn tempo(
    written: &TempoBuilder,
    scopes: &Scopes,
    site: Site,
    reach: Option<Reach>,
    counter: Counter<'_>,
) -> Option<Tempo> {
    let beat = counter.span(&written.beat, &written.place, "beat").unwrap_or(Ratio::ONE);
    let bpm = |value: &_| words::number(value).and_then(|bpm| Tempo::check_bpm(bpm).map(|()| bpm));
    let (_, source) = scopes.follow(site, &written.bpm);
    let tempo = match (source.value(), source.contour()) {
        (Some(value), _) => match value.reference().map(|name| scopes.source(site, name)) {
            Some(Err(unknown)) => Err(unknown),
            _ => bpm(value).and_then(|bpm| Tempo::steady(bpm, beat)),
        },
        (_, Some(segments)) => {
            doubt_times(segments, counter.findings);
            let usual =
                if written.bpm.contour().is_some() { Curve::Exponential } else { Curve::Linear };
            let contour = segments.resolve(counter.meters, usual, &mut |value| bpm(value));
            contour.and_then(|contour| Tempo::new(unrolled(contour, beat, reach)?, beat))
        }
        _ => Err(Error::new("a tempo cannot be drawn from a source")
            .help("give it a number, or segments")),
    };
    counter.findings.keep(tempo.map_err(|error| error.at(&written.place.attribute("bpm"))))
}

fn unrolled(contour: Contour<f64>, beat: Ratio, reach: Option<Reach>) -> Result<Contour<f64>> {
    let length = match reach {
        _ if !contour.is_looping() => return Ok(contour),
        Some(Reach::Time(length)) => length,
        Some(Reach::Seconds(seconds)) => {
            let fastest =
                contour.segments().iter().map(|it| it.origin().max(*it.goal())).fold(0.0, f64::max);
            Ratio::on_grid(seconds * fastest * beat.to_f64() / 60.0 + 1.0, Ratio::ONE)?
        }
        None => {
            return Err(
                Error::new("a tempo that loops needs an end").help("give the score a `length`")
            );
        }
    };
    contour.unrolled(length, MAX_UNROLLED)
}
