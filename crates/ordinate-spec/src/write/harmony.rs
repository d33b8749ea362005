//! Harmonies as lists of chords.

use std::collections::BTreeSet;
use std::io;

use ordinate_report::{Warning, quoted};
use ordinate_score::theory::Chord;
use ordinate_score::{Progression, Score};
use ordinate_time::Ratio;

use super::markup::{Markup, is_plain_name};

/// Writes each harmony that a spec can hold, and adds what it defines to `names`.
pub(super) fn write_all(
    xml: &mut Markup<'_>,
    score: &Score,
    names: &mut BTreeSet<String>,
    warnings: &mut Vec<Warning>,
) -> io::Result<()> {
    names.extend(score.harmonies().iter().map(|harmony| harmony.name().to_owned()));
    for harmony in score.harmonies().iter().filter(|harmony| !harmony.chords().is_empty()) {
        let name = harmony.name();
        let Some((chords, lengths)) = steps(harmony) else {
            let message =
                format!("a spec cannot hold the name or the times of harmony {}", quoted(name));
            warnings.push(Warning::new(message).help("to keep it, write JSON"));
            continue;
        };
        xml.blank_line();
        let every = match &lengths[..] {
            [] => None,
            [first, later @ ..] if later.iter().all(|length| length == first) => {
                Some(first.to_string())
            }
            _ => {
                let mut source = format!("{name} rhythm");
                while !names.insert(source.clone()) {
                    source.push('+');
                }
                xml.begin("source").text("name", &source);
                xml.begin("cycle").set("values", spaced(&lengths)).end()?;
                xml.end()?;
                Some(format!("@{source}"))
            }
        };
        xml.begin("harmony").text("name", name).text("chords", &spaced(&chords));
        if let Some(every) = every {
            xml.text("every", &every);
        }
        xml.end()?;
    }
    Ok(())
}

/// Whether `harmony` is among those that are written.
pub(super) fn is_written(harmony: &Progression) -> bool {
    steps(harmony).is_some()
}

/// Its chords from time 0, and how long each lasts but the last.
fn steps(harmony: &Progression) -> Option<(Vec<Chord>, Vec<Ratio>)> {
    let (first, _) = harmony.chords().first().filter(|_| is_plain_name(harmony.name()))?;
    let silence = first.is_positive().then(|| (Ratio::ZERO, Chord::silence()));
    let (times, chords): (Vec<_>, _) = silence.into_iter().chain(harmony.chords().to_vec()).unzip();
    Some((
        chords,
        times.windows(2).map(|pair| pair[1].checked_sub(pair[0])).collect::<Option<_>>()?,
    ))
}

fn spaced(items: &[impl ToString]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}
