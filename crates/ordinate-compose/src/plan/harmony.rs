//! Starting a harmony.

use std::collections::VecDeque;
use std::sync::Arc;

use ordinate_chance::Source;
use ordinate_report::{Error, Result};
use ordinate_score::theory::Chord;
use ordinate_time::{Ratio, Value};

use super::host::{Names, Purpose, start, start_picker};
use super::setting::Setting;
use crate::build::Written;
use crate::harmony::{Chords, Every, Harmony, Keys, drawn_to_end, key_at};
use crate::resolve::chord;
use crate::resolve::tree::{self, HarmonyChords};
use crate::value::{Amount, overflow};

/// `resolved`, on the clock and the random streams of `setting`.
pub(super) fn harmony(resolved: &tree::Harmony, setting: Setting<'_>) -> Result<Harmony> {
    let (written, scopes, bars) = (&*resolved.written, setting.scopes(), setting.clock.bars());
    let check = |value: &Value| {
        value.flat().iter().try_for_each(|it| Amount::check_listed(it, bars, "every"))
    };
    let every = written
        .every
        .clone()
        .unwrap_or_else(|| Written { value: Source::new("1 bar"), place: written.place.clone() });
    let every = start(
        &every,
        setting.path.name("every"),
        Purpose { lists_times: true, ..Purpose::new("every", &check) },
        setting,
    );
    let length = setting.span(written.length.as_ref(), "length");
    let (chords, at) = match resolved.chords.as_ref().ok_or_else(Error::already_reported)? {
        HarmonyChords::Listed(items, at) => {
            (Some(Chords::Listed(Arc::clone(items), written.is_looping)), *at)
        }
        HarmonyChords::Drawn(source) => {
            let is_named = &|name: &str, site| scopes.get(site, name, |it| &it.scales).is_some();
            let names = Names {
                is_named,
                read: &|text, site| chord(text, scopes, site, &setting.planner.limits),
                likely: &Vec::new,
                unlisted: str::parse,
            };
            (
                start_picker(source, "chords", &names, setting)
                    .map(|picker| Chords::Drawn(picker.into())),
                None,
            )
        }
    };
    let (mut chords, every) = chords
        .zip(every)
        .filter(|_| length.is_some() == written.length.is_some())
        .ok_or_else(Error::already_reported)?;
    let (mut every, keys) = (Every(every, VecDeque::new()), keys(resolved, setting)?);
    let from = at.map_or_else(|| bars.bar(1).map(|bar| bar.start()), Ok)?;
    let end = |length: &Written<_>| {
        bars.length(&length.value, from)?.checked_add(from).ok_or_else(overflow)
    };
    let mut stop = written.length.as_ref().map(end).transpose()?;
    if let (Chords::Drawn(picker), Some(to)) = (&mut chords, stop) {
        let in_key = |chord: &Chord, time| {
            chord.numeral().map_or(Ok(chord.clone()), |it| {
                Chord::in_key(it, key_at(&keys, time).unwrap_or_default())
            })
        };
        let is_same = |a: &Chord, b: &Chord, time| in_key(a, time).ok() == in_key(b, time).ok();
        let end =
            (&resolved.end[..], &written.place.attribute("end"), setting.path.name("end").stream());
        let items = drawn_to_end(
            (picker, &mut every),
            (bars, (from, to.max(from))),
            end,
            is_same,
            &setting.planner.limits,
        )?;
        if items.is_empty() {
            return Err(Error::new("the harmony ends before bar 1, where it starts")
                .help("give it a longer `length`"));
        }
        (chords, stop) = (Chords::Listed(items.into(), written.is_looping), None);
    }
    let span = (from, stop.filter(|&stop| stop > from));
    Ok(Harmony::new(
        (chords, every),
        span,
        (Arc::clone(bars), keys),
        setting.planner.limits.clone(),
        written.place.clone(),
    ))
}

/// The keys of its numerals, on its own clock.
fn keys(resolved: &tree::Harmony, setting: Setting<'_>) -> Result<Keys> {
    match resolved.key {
        Some(key) => Ok([(Ratio::ZERO, key)].into()),
        None if setting.clock.is_score() => Ok(Arc::clone(&setting.frame.keys)),
        None => setting
            .frame
            .keys
            .iter()
            .map(|&(at, key)| Ok((setting.clock.own_time(at)?, key)))
            .collect(),
    }
}
