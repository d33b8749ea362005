//! A score as a spec of plain notes.

mod contour;
mod markup;
mod voice;

use std::collections::BTreeSet;
use std::io;

use ordinate_report::{Result, Warning, quoted};
use ordinate_score::{Part, Score};
use ordinate_time::{Curve, Meters, Ratio, Tempo, r};

use crate::limits::{LARGEST_FILE, MOST_ATTRIBUTES, MOST_ELEMENTS};
use crate::vocabulary::VERSION;
use markup::Markup;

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
    // With no `length`, notes that a composer adds by hand are not cut off.
    let last_end = score.parts().iter().map(Part::end).max().unwrap_or_default();
    xml.set_unless("seed", score.seed(), 1).set_unless("length", score.length(), last_end);
    tempo(&mut xml, score.tempo())?;
    meters(&mut xml, score.meters())?;
    for (at, key) in score.keys() {
        xml.begin("key").set_unless("at", *at, Ratio::ZERO).set("name", key).end()?;
    }
    for (at, text) in score.markers() {
        xml.begin("marker").set("at", at).text("text", text).end()?;
    }
    contours(&mut xml, score)?;
    choirs(&mut xml, score, &mut warnings)?;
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

fn tempo(xml: &mut Markup<'_>, tempo: &Tempo) -> io::Result<()> {
    xml.begin("tempo").set_unless("beat", tempo.beat(), r(1, 4));
    contour::value_or_segments(xml, "bpm", tempo.contour(), Curve::Exponential)?;
    xml.end()
}

fn meters(xml: &mut Markup<'_>, meters: &Meters) -> io::Result<()> {
    meters.changes().iter().try_for_each(|(at, meter)| {
        let pickup = meters.pickup().filter(|_| at.is_zero());
        xml.begin("meter").set_unless("at", *at, Ratio::ZERO).set("signature", meter);
        xml.set_some("pickup", pickup).end()
    })
}

/// The named contours, which only pictures show. Of several with one name, the first is kept.
fn contours(xml: &mut Markup<'_>, score: &Score) -> io::Result<()> {
    let mut names = BTreeSet::new();
    for (name, shape) in score.contours() {
        if !shape.is_empty() && is_plain_name(name) && names.insert(name) {
            xml.blank_line();
            xml.begin("contour").text("name", name);
            contour::segments(xml, shape, Curve::Linear)?;
            xml.end()?;
        }
    }
    Ok(())
}

/// Whether a spec can define it.
fn is_plain_name(name: &str) -> bool {
    !name.is_empty()
        && name.trim() == name
        && !name.starts_with('@')
        && !name.contains([',', '[', ']'])
}

/// The parts, each within its choirs.
fn choirs(xml: &mut Markup<'_>, score: &Score, warnings: &mut Vec<Warning>) -> io::Result<()> {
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
        voice::write(xml, part, score.meters())?;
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
