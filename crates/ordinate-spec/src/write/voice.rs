//! A part as a voice.

use std::io;
use std::path::Path;

use ordinate_report::Warning;
use ordinate_score::{Part, Score};
use ordinate_time::{Curve, Ratio, r};

use super::markup::Markup;
use super::own_clock::OwnClock;
use super::{contour, harmony, notes, timing};

/// Writes `part` of `score`, with a rest up to any time `until`.
pub(super) fn write(
    xml: &mut Markup<'_>,
    part: &Part,
    score: &Score,
    until: Option<Ratio>,
    warnings: &mut Vec<Warning>,
) -> io::Result<()> {
    let chords = part.chords().filter(|name| score.harmony(name).is_some_and(harmony::is_written));
    if part.tempo().is_none_or(|own| own == score.tempo()) {
        return voice(xml, part, score, chords, until);
    }
    for clock in OwnClock::all(score, part) {
        if let Some(own) = clock.part(part).ok().filter(|own| comes_back(own, part, score)) {
            return voice(xml, &own, score, chords, until.and_then(|time| clock.time(time).ok()));
        }
    }
    let warning = Warning::new(
        "its own tempo would not give exactly these notes, so they are on the score's clock",
    );
    warnings.push(
        warning.help("to keep its tempo for its player's part, write JSON").in_voice(part.name()),
    );
    voice(xml, &part.clone().with_tempo(None).with_meters(None), score, chords, until)
}

/// Whether `own`, which is on its own clock, renders to the notes of `part`.
fn comes_back(own: &Part, part: &Part, score: &Score) -> bool {
    let mut spec = Vec::new();
    let mut write = || {
        let mut xml = Markup::new(&mut spec);
        timing::tempo(xml.begin("score"), score.tempo(), None)?;
        timing::meters(&mut xml, score.meters())?;
        voice(&mut xml, own, score, None, None)?;
        xml.end()
    };
    let again =
        write().ok().and_then(|()| crate::read("", &spec, Path::new("")).ok()?.render().ok());
    again.is_some_and(|again| again.parts()[0].notes() == part.notes())
}

fn voice(
    xml: &mut Markup<'_>,
    part: &Part,
    score: &Score,
    chords: Option<&str>,
    until: Option<Ratio>,
) -> io::Result<()> {
    xml.begin("voice").text("name", part.name()).text("instrument", part.instrument().name());
    xml.set_some("channel", part.channel()).set_some("clef", part.clef());
    if let Some(swing) = part.swing() {
        xml.set("swing", swing.ratio()).set_unless("swing-unit", swing.unit(), r(1, 8));
    }
    if let Some(name) = chords {
        xml.text("chords", &format!("@{name}"));
    }
    part.tempo().into_iter().try_for_each(|tempo| timing::tempo(xml, tempo, None))?;
    part.meters().into_iter().try_for_each(|meters| timing::meters(xml, meters))?;
    for control in part.controls() {
        match control.name() {
            Some(name) => xml.begin("control").set("name", name),
            None => xml.begin("control").set("number", control.number()),
        };
        contour::value_or_segments(xml, "value", control.contour(), Curve::Linear)?;
        xml.end()?;
    }
    if !part.dynamics().is_empty() {
        contour::segments(xml.begin("dynamics"), part.dynamics(), Curve::Linear)?;
        xml.end()?;
    }
    notes::write(xml, part, part.meters().unwrap_or(score.meters()))?;
    if let Some(end) = until {
        xml.begin("rest").set("at", 0).set("duration", end).end()?;
    }
    xml.end()
}
