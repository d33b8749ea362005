//! From the music as it is written to a score, with its repeats played out.

mod conductor;
mod dynamics;
mod lyrics;
mod notes;
mod order;
mod route;
mod signs;

use std::collections::{HashMap, HashSet};

use ordinate_report::{Error, Result, counted, did_you_mean, listed, quoted};
use ordinate_score::{Part, Progression, Score};

use self::route::Route;
use super::losses::Losses;
use super::written::{Sign, Written, WrittenPart};

/// The name of a file's first harmony.
const HARMONY: &str = "chords";

pub(super) fn play(written: Written, only: Option<&str>, losses: &mut Losses) -> Result<Score> {
    let Written { score, bars, mut parts, groups } = written;
    number_names(&mut parts);
    let only = only.map(|part| position(&parts, part)).transpose()?;
    let route = Route::new(&bars, &parts, losses)?;
    let mut score = conductor::conduct(score, &route, &parts)?;
    let keys = conductor::keys(&route, &parts)?;
    for (index, mut written) in parts.into_iter().enumerate() {
        let harmony = add_harmony(&mut score, &written, &route, losses)?;
        if only.is_none_or(|only| only == index) {
            let part = part(&mut written, &route, losses);
            let part = part.map_err(|error| error.in_voice(written.part.name()))?;
            score.add_part(part.with_chords(harmony.as_deref()))?;
        }
    }
    conductor::add_keys(&mut score, keys)?;
    for (name, parts) in groups.into_iter().filter(|_| only.is_none()) {
        if (parts.len() > 1 || !name.is_empty()) && score.add_choir(name, parts).is_err() {
            losses.leave_out(1, "bracket", " across another");
        }
    }
    Ok(score)
}

fn part(written: &mut WrittenPart, route: &Route, losses: &mut Losses) -> Result<Part> {
    signs::apply(written, losses)?;
    let hairpins = dynamics::apply(written, route)?;
    let notes = notes::play(written, route, losses)?;
    let mut part = written.part.clone().with_dynamics(hairpins).with_notes(notes)?;
    signs::pedal(written, route)?.into_iter().try_for_each(|pedal| part.add_control(pedal))?;
    Ok(part)
}

/// Adds the chord symbols of a part, unless the part before had the same, and gives their name.
fn add_harmony(
    score: &mut Score,
    part: &WrittenPart,
    route: &Route,
    losses: &mut Losses,
) -> Result<Option<String>> {
    let mut written =
        part.signs(|sign| if let Sign::Chord(chord) = sign { Some(chord) } else { None });
    if written.is_empty() {
        return Ok(None);
    }
    written.dedup();
    let count = written.len();
    written.dedup_by_key(|&mut (at, _)| at);
    losses.leave_out(count - written.len(), "chord symbol", " at the time of another");
    let chords = route.in_force(&written, None)?.into_iter().map(|(at, chord)| (at, chord.clone()));
    let chords: Vec<_> = chords.collect();
    let name = match score.harmonies().last() {
        Some(last) if last.chords() == chords => return Ok(Some(last.name().to_owned())),
        Some(_) => format!("{} {HARMONY}", part.part.name()),
        None => HARMONY.to_owned(),
    };
    score.add_harmony(Progression::new(&name, chords)?)?;
    Ok(Some(name))
}

/// Numbers the parts that share a name: `Violin`, `Violin 2`.
fn number_names(parts: &mut [WrittenPart]) {
    let mut taken: HashSet<String> = parts.iter().map(|it| it.part.name().to_owned()).collect();
    let mut uses: HashMap<String, usize> = HashMap::new();
    for WrittenPart { part, .. } in parts {
        let count = uses.entry(part.name().to_owned()).or_default();
        *count += 1;
        while *count > 1 {
            let name = format!("{} {count}", part.name());
            if taken.insert(name.clone()) {
                *part = part.clone().with_name(name);
                break;
            }
            *count += 1;
        }
    }
}

/// The place of the part with a name, in any letter case, or with a number from 1.
fn position(parts: &[WrittenPart], wanted: &str) -> Result<usize> {
    let (wanted, names) = (wanted.trim(), || parts.iter().map(|it| it.part.name()));
    let lower = wanted.to_lowercase();
    (names().position(|name| name == wanted))
        .or_else(|| names().position(|name| name.to_lowercase() == lower))
        .or_else(|| wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&it| it < parts.len()))
        .ok_or_else(|| {
            let count = counted(parts.len(), "part");
            let all = || format!("give a number from 1, or {}", listed(names().take(40), "or"));
            Error::new(format!("there is no part {}: the file has {count}", quoted(wanted)))
                .help(did_you_mean(wanted, names()).unwrap_or_else(all))
        })
}
