//! Resolving a harmony: its chart, its key and its last chords.

use std::sync::Arc;

use ordinate_chance::Source;
use ordinate_report::{Error, Limits, Place, Result, quoted};
use ordinate_score::Score;
use ordinate_score::theory::{Chart, Chord};
use ordinate_time::Ratio;

use super::scope::{ScopeId, Scopes, Site};
use super::survey::Survey;
use super::tree::{Harmony, HarmonyChords};
use crate::build::{self, Element, HarmonyParts, Music, Written};
use crate::harmony::{Item, Share};
use crate::value::overflow;

/// A chord as it is typed, or the `@name` of a scale.
pub(crate) fn chord(text: &str, scopes: &Scopes, site: Site, limits: &Limits) -> Result<Chord> {
    limits.hold::<u8>(text.len())?;
    let chord = if text.starts_with('@') {
        let (_, scale) = scopes.find(site, "scale", text, |scope| &scope.scales)?;
        Chord::from_scale(scale.as_ref().ok_or_else(Error::already_reported)?)?
    } else {
        text.parse()?
    };
    hold_tones(&chord, limits).map(|()| chord)
}

/// Takes the memory of a chord that is larger than any symbol.
fn hold_tones(chord: &Chord, limits: &Limits) -> Result<()> {
    limits.hold::<[u8; 128]>(chord.tones().len().saturating_sub(12))
}

pub(super) fn harmony(harmony: &build::Harmony, scope: ScopeId, survey: &Survey<'_>) -> Harmony {
    let (written, findings) = (&harmony.0, survey.findings);
    let chords = findings.faultless(|| findings.keep(chords(written, scope, survey)));
    let end = written.end.as_ref().and_then(|end| {
        let error = Error::new("`end` is for chords that are drawn up to a `length`");
        match &chords {
            Some(HarmonyChords::Listed(..)) => findings
                .report(end.blame("end", error.help("type the last chords with the others"))),
            _ if written.length.is_none() => {
                findings.report(end.blame("end", error.help("give the harmony a `length`")))
            }
            _ => {}
        }
        findings.keep(chart(end.value.trim(), &end.place.attribute("end"), None, scope, survey))
    });
    let end = end.into_iter().flatten().map(|item| item.chord).collect();
    let key = written.key.as_ref().and_then(|key| findings.keep(key.get("key")));
    Harmony { written: Arc::clone(written), scope, chords, key, end }
}

/// The material that gives a harmony its chords, if any does.
pub(super) fn material(written: &HarmonyParts) -> Option<Result<Arc<Score>>> {
    Some(match &written.music.as_ref()?.downcast_ref::<Music>()?.0 {
        Element::Material(it) => {
            it.score.clone().map_err(|error| error.at(&it.common.place.attribute("file")))
        }
        _ => Err(Error::new("only a score has chord symbols to take")
            .help("pass a `Score`, or `musicxml(file)`")),
    })
}

fn chords(written: &HarmonyParts, scope: ScopeId, survey: &Survey<'_>) -> Result<HarmonyChords> {
    let source = match (&written.chords, material(written)) {
        (Some(source), None) => source,
        (None, Some(score)) => {
            let chords = score.and_then(|it| of_score(&it, written, survey.limits));
            return chords.map_err(|it| it.at(&written.place));
        }
        (given, _) => {
            let message = if given.is_some() {
                "the harmony is given its chords twice"
            } else {
                "the harmony has no chords"
            };
            return Err(Error::new(message)
                .help("give it `chords`, such as `Dm7 G7 | Cmaj7`, or one source of them")
                .at(&written.place));
        }
    };
    let names_a_source = |name| survey.scopes.get(scope.into(), name, |it| &it.sources).is_some();
    let Some(text) =
        source.value.value().filter(|value| !value.reference().is_some_and(names_a_source))
    else {
        return Ok(HarmonyChords::Drawn(source.clone()));
    };
    let items = chart(
        &text.to_string(),
        &source.place.attribute("chords"),
        written.every.as_ref(),
        scope,
        survey,
    )?;
    Ok(HarmonyChords::Listed(items.into(), None))
}

/// The items of a chart. Those with a mistake, which is reported, are left out.
fn chart(
    text: &str,
    place: &Place,
    every: Option<&Written<Source>>,
    scope: ScopeId,
    survey: &Survey<'_>,
) -> Result<Vec<Item>> {
    let chart = Chart::read(text).map_err(|fault| fault.error.at(&place.part(text, fault.span)))?;
    if let Some(span) = chart.first_barline.filter(|_| every.is_some()) {
        let error = Error::new("`every` and `|` both say how long the chords last");
        return Err(error
            .help("keep one; with `every`, a `/` lengthens a chord")
            .at(&place.part(text, span)));
    }
    let mut items = Vec::new();
    for bar in &chart.bars {
        survey.limits.hold::<[Item; 8]>(bar.items.len()).map_err(|error| error.at(place))?;
        let mut to = 0;
        for (index, item) in bar.items.iter().enumerate().take_while(|_| !survey.findings.is_full())
        {
            let read = chord(item.text, &survey.scopes, scope.into(), survey.limits);
            survey.limits.check().map_err(|error| error.at(place))?;
            let chord = survey
                .findings
                .keep(read.map_err(|error| error.at(&place.part(text, item.span.clone()))));
            to += item.shares;
            let of_bar = Share::OfBar { from: to - item.shares, to, of: bar.shares };
            let share = every.map_or(of_bar, |_| Share::Every(item.shares));
            items.extend(chord.map(|chord| Item {
                chord,
                is_held: bar.is_held && index == 0,
                share,
            }));
        }
    }
    Ok(items)
}

/// The chords of the first harmony of `score`, at their own times unless `every` is given.
fn of_score(score: &Score, written: &HarmonyParts, limits: &Limits) -> Result<HarmonyChords> {
    let chords =
        score.harmonies().first().map(|harmony| harmony.chords()).filter(|it| !it.is_empty());
    let chords = chords.ok_or_else(|| {
        Error::new(format!("{} has no chord symbols", quoted(score.title())))
            .help("add some, or give the harmony `chords`")
    })?;
    limits.hold::<[Item; 8]>(chords.len())?;
    let ends = chords.iter().skip(1).map(|(at, _)| *at).chain([score.length()]);
    let item = |((at, chord), end): (&(Ratio, Chord), Ratio)| {
        hold_tones(chord, limits)?;
        let length = Some(end.checked_sub(*at).ok_or_else(overflow)?).filter(|it| it.is_positive());
        let share = if written.every.is_some() {
            Share::Every(1)
        } else {
            Share::Fixed(length.unwrap_or(Ratio::ONE))
        };
        Ok(Item {
            chord: chord.symbol().parse().unwrap_or_else(|_| chord.clone()),
            is_held: false,
            share,
        })
    };
    let items = chords.iter().zip(ends).map(item).collect::<Result<_>>()?;
    Ok(HarmonyChords::Listed(items, Some(chords[0].0).filter(|_| written.every.is_none())))
}
