//! A score as a spec of plain notes.

mod contour;
mod harmony;
mod markup;
mod notes;
mod own_clock;
mod timing;
mod voice;

use std::collections::BTreeSet;
use std::io;

use ordinate_report::{Result, Warning, quoted};
use ordinate_score::{Part, Score};
use ordinate_time::{Curve, Ratio};

use crate::limits::{LARGEST_FILE, MOST_ATTRIBUTES, MOST_ELEMENTS};
use crate::vocabulary::VERSION;
use markup::{Markup, is_plain_name};

/// How deep choirs are written within one another, well inside what a reader takes.
const DEEPEST_CHOIR: usize = 50;

/// Writes `score` as a spec of plain notes, which renders to the same notes and the same MIDI.
///
/// # Errors
/// If `out` fails.
pub fn write(score: &Score, out: &mut dyn io::Write) -> Result<Vec<Warning>> {
    let mut xml = Markup::new(out);
    let mut warnings = Vec::new();
    xml.begin("score").set("version", VERSION);
    if !score.title().is_empty() {
        xml.text("title", score.title());
    }
    if let Some(composer) = score.composer() {
        xml.text("composer", composer);
    }
    // With no `length`, notes that a composer adds by hand are not cut off, nor any that overhang.
    let last_end = score.parts().iter().map(Part::end).max().unwrap_or_default();
    let has_length =
        if score.overhangs() { score.has_stated_length() } else { score.length() > last_end };
    xml.set_unless("seed", score.seed(), 1).set_some("length", has_length.then(|| score.length()));
    let (opening, later): (Vec<_>, Vec<_>) =
        score.tempo_texts().iter().partition(|it| it.0.is_zero());
    timing::tempo(&mut xml, score.tempo(), opening.first().map(|it| it.1.as_str()))?;
    warnings.extend(later.first().map(|(at, text)| {
        Warning::new(format!("a spec names only its first tempo, so {} is left out", quoted(text)))
            .help("to keep it, write JSON")
            .in_bar(score.meters().bar_at(*at))
    }));
    timing::meters(&mut xml, score.meters())?;
    for (at, key) in score.keys() {
        xml.begin("key").set_unless("at", *at, Ratio::ZERO).set("name", key).end()?;
    }
    for (at, text) in score.markers() {
        xml.begin("marker").set("at", at).text("text", text).end()?;
    }
    let mut names = BTreeSet::new();
    harmony::write_all(&mut xml, score, &mut names, &mut warnings)?;
    contours(&mut xml, score, &mut names)?;
    let silence = (!has_length && score.length() > last_end).then(|| score.length());
    choirs(&mut xml, score, silence, &mut warnings)?;
    xml.end()?;
    let sizes = [
        (xml.elements, MOST_ELEMENTS, "elements"),
        (xml.attributes, MOST_ATTRIBUTES, "attributes"),
        (xml.bytes, LARGEST_FILE, "bytes"),
    ];
    warnings.extend(sizes.iter().find(|(size, most, _)| size > most).map(|(size, most, unit)| {
        Warning::new(format!(
            "the spec has {size} {unit}, and one with more than {most} cannot be read"
        ))
        .help("to render it again, keep this score as MIDI or JSON")
    }));
    Ok(warnings)
}

/// The named contours, which only pictures show. Of several with one name, the first is kept.
fn contours(xml: &mut Markup<'_>, score: &Score, names: &mut BTreeSet<String>) -> io::Result<()> {
    for (name, shape) in score.contours() {
        if !shape.is_empty() && is_plain_name(name) && names.insert(name.clone()) {
            xml.blank_line();
            xml.begin("contour").text("name", name);
            contour::segments(xml, shape, Curve::Linear)?;
            xml.end()?;
        }
    }
    Ok(())
}

/// The parts, each within its choirs. One of them rests until any end of `silence`.
fn choirs(
    xml: &mut Markup<'_>,
    score: &Score,
    mut silence: Option<Ratio>,
    warnings: &mut Vec<Warning>,
) -> io::Result<()> {
    let mut waiting = score.choirs().iter().peekable();
    let mut ends = Vec::new();
    let mut too_deep = None;
    for (index, part) in score.parts().iter().enumerate() {
        xml.blank_line();
        while let Some(choir) = waiting.next_if(|choir| choir.parts().start == index) {
            if ends.len() == DEEPEST_CHOIR {
                too_deep.get_or_insert(choir.name());
                continue;
            }
            xml.begin("choir");
            if !choir.name().is_empty() {
                xml.text("name", choir.name());
            }
            ends.push(choir.parts().end);
        }
        let until = silence.take_if(|_| part.tempo().is_none() || index + 1 == score.parts().len());
        voice::write(xml, part, score, until, warnings)?;
        while ends.pop_if(|end| *end == index + 1).is_some() {
            xml.end()?;
        }
    }
    warnings.extend(too_deep.map(|name| {
        Warning::new(format!(
            "choirs more than {DEEPEST_CHOIR} deep, from {} on, are left out; their voices are kept",
            quoted(name)
        ))
    }));
    Ok(())
}
