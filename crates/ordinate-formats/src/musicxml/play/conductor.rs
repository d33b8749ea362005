//! What the parts share: meters, tempo, keys and rehearsal marks.

use std::cmp::Reverse;

use ordinate_report::Result;
use ordinate_score::{Key, Score};
use ordinate_time::{Meter, Meters, Ratio, Tempo, r};

use super::route::{Route, steps};
use crate::musicxml::written::{Bar, Sign, WrittenPart};

/// The quarter notes a minute until a file says otherwise.
const USUAL_TEMPO: f64 = 120.0;

/// `score` with all of those but the keys, which wait for its notes.
pub(super) fn conduct(mut score: Score, route: &Route, parts: &[WrittenPart]) -> Result<Score> {
    let tempi = of_all(parts, |sign| match *sign {
        Sign::Tempo(quarters, beat) => Some((quarters, beat)),
        _ => None,
    });
    let beat = tempi.iter().find_map(|&(_, (_, beat))| beat).unwrap_or(r(1, 4));
    let played = route.in_force(&tempi, Some((USUAL_TEMPO, None)))?.into_iter();
    let bpm =
        steps(played.map(|(at, (quarters, _))| (at, quarters / 4.0 / beat.to_f64())).collect())?;

    let mut texts =
        of_all(parts, |sign| if let Sign::TempoText(it) = sign { Some(it) } else { None });
    // The page prints these words again over a tempo that does move.
    texts.retain(|&(at, text)| {
        let next = tempi.get(tempi.partition_point(|it| it.0 <= at));
        let moves = next
            .is_some_and(|(time, (_, beat))| beat.is_none() && time.to_f64() - at.to_f64() <= 1.0);
        !(moves && matches!(text.split(' ').next(), Some("accel." | "rit.")))
    });
    for (at, text) in route.each(&texts)? {
        score.add_tempo_text(at, text)?;
    }
    let marks = of_all(parts, |sign| if let Sign::Rehearsal(it) = sign { Some(it) } else { None });
    for (at, text) in route.each(&marks)? {
        score.add_marker(at, text)?;
    }
    score.with_tempo(Tempo::new(bpm, beat)?).with_meters(meters(route)?).with_length(route.length)
}

/// The signs that `pick` takes from any part, in order, without those that several parts repeat.
/// Where they differ at one time, the highest part's comes last.
fn of_all<'a, T: PartialEq>(
    parts: &'a [WrittenPart],
    pick: impl Fn(&'a Sign) -> Option<T>,
) -> Vec<(Ratio, T)> {
    let mut signs: Vec<_> = parts.iter().rev().flat_map(|part| part.signs(&pick)).collect();
    signs.sort_by_key(|&(at, _)| at);
    signs.dedup();
    signs
}

/// A short first bar is a pickup, and two short bars that add up are one. Any other is cut short.
fn meters(route: &Route) -> Result<Meters> {
    let Some((first, later)) = route.visits.split_first() else { return Ok(Meters::default()) };
    let opening = meter_of(first.bar);
    let is_pickup =
        first.bar.length < opening.length() && (first.bar.is_implicit || !later.is_empty());
    let mut meters = Meters::new(opening, is_pickup.then_some(first.bar.length))?;
    for visit in later {
        let (meter, open) = (meter_of(visit.bar), meters.bar(meters.bar_at(visit.start))?);
        let end = visit.start.checked_add(visit.bar.length);
        let continues = end == Some(open.end()) || visit.bar.is_implicit && end < Some(open.end());
        if *open.meter() != meter || open.start() != visit.start && !continues {
            meters.change(visit.start, meter)?;
        }
    }
    Ok(meters)
}

/// The signature of a bar, or one of its own if it is longer than that or has none.
fn meter_of(bar: &Bar) -> Meter {
    let stated = bar.meter.clone().unwrap_or_default();
    if bar.meter.is_some() && bar.length <= stated.length() {
        return stated;
    }
    let fitted = || {
        let beats = bar.length.checked_mul(stated.unit())?;
        let unit = u32::try_from(beats.denom()).ok().filter(|it| it.is_power_of_two())?;
        Meter::new(beats.numer().try_into().ok()?, unit.checked_mul(stated.unit())?).ok()
    };
    fitted().unwrap_or(stated)
}

/// The keys of one part, each with whether its mode is stated. That part opens in the key that
/// most do, and does not transpose if that can be helped.
pub(super) fn keys(route: &Route, parts: &[WrittenPart]) -> Result<Vec<(Ratio, (Key, bool))>> {
    let keys = |part: &WrittenPart| {
        part.signs(
            |sign| if let Sign::Key(key, has_mode) = *sign { Some((key, has_mode)) } else { None },
        )
    };
    let pitched = parts.iter().filter(|it| !it.part.instrument().is_drums());
    let openings: Vec<_> = pitched
        .filter_map(|part| Some((part, keys(part).first()?.1.0.fifths().rem_euclid(12) as usize)))
        .collect();
    let mut votes = [0; 12];
    openings.iter().for_each(|&(_, signature)| votes[signature] += 1);
    let best = openings
        .iter()
        .min_by_key(|(part, signature)| (part.is_transposing, Reverse(votes[*signature])));
    route.in_force(&best.map(|it| keys(it.0)).unwrap_or_default(), None)
}

/// A signature with no mode is major, unless it is that of the key which the notes suggest.
pub(super) fn add_keys(score: &mut Score, keys: Vec<(Ratio, (Key, bool))>) -> Result<()> {
    let estimate =
        keys.iter().any(|&(_, (_, has_mode))| !has_mode).then(|| score.estimated_key()).flatten();
    for (at, (key, has_mode)) in keys {
        let key = estimate.filter(|it| !has_mode && it.fifths() == key.fifths()).unwrap_or(key);
        if score.keys().last().is_none_or(|last| last.1 != key) {
            score.add_key(at, key)?;
        }
    }
    Ok(())
}
