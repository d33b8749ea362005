//! The tempo and the keys of a score or a section.

use ordinate_report::{Error, Result};
use ordinate_time::{Contour, Curve, Ratio, Tempo};

use super::meters::twice;
use super::written_time::{Counter, doubt_times};
use crate::build::{KeyBuilder, TempoBuilder};
use crate::harmony::Keys;
use crate::resolve::{Scopes, Site};
use crate::time::{MAX_UNROLLED, covering};
use crate::value::words;

/// The keys that have no mistake, in order.
pub(super) fn keys(written: &[KeyBuilder], counter: Counter<'_>) -> Keys {
    let (mut keys, findings) = (Vec::new(), counter.findings);
    for key in written {
        let at = counter.position(&key.at, &key.place, "at");
        let name = key.name.0.clone().map_err(|error| error.at(&key.place.attribute("name")));
        keys.extend(at.zip(findings.keep(name)).map(|(at, name)| (at, name, key)));
    }
    keys.sort_by_key(|(at, ..)| *at);
    for [_, (.., key)] in keys.array_windows().filter(|[a, b]| a.0 == b.0) {
        findings.report(twice("key", &key.at).at(&key.place.attribute("at")));
    }
    keys.into_iter().map(|(at, name, _)| (at, name)).collect()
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
            let meters = covering(segments, counter.bars, Ratio::ZERO);
            let contour =
                meters.and_then(|meters| segments.resolve(&meters, usual, &mut |value| bpm(value)));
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
