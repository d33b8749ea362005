//! Starting the sources of a play.

use std::collections::BTreeMap;

use ordinate_chance::Source;
use ordinate_report::{Error, Result, quoted};
use ordinate_score::pitches::C4;
use ordinate_time::Value;

use super::extent::{count, length};
use super::host::{Names, Purpose, start, start_picker};
use super::setting::{Owner, Setting};
use crate::build::Written;
use crate::resolve::{Scope, Site, tree};
use crate::run::{Changes, Lyrics, Play};
use crate::source::{Picker, SourceState};
use crate::value::{Velocity, words};

/// Gives the phrases or the sections of a scope, by name.
type ByName = fn(&Scope) -> &BTreeMap<String, usize>;

/// The source of the phrases or the sections that `play` names: those of this `kind`, among `all` of a scope.
pub(super) fn named<T>(
    play: &tree::Play,
    (kind, all): (&str, ByName),
    get: impl Fn(usize) -> Result<T>,
    setting: Setting<'_>,
) -> Option<Picker<T>> {
    let scopes = setting.scopes();
    let is_named = &|name: &str, site: Site| {
        scopes.get(site, name, all).is_some() || scopes.get(site, name, |it| &it.sources).is_none()
    };
    let read = &|name: &str, site| get(*scopes.find(site, kind, name, all)?.1);
    // Within a phrase, some of those in sight may be waiting for it.
    let visible =
        || scopes.visible(setting.site).filter(|_| !matches!(setting.owner, Owner::Phrase));
    let likely = &|| visible().flat_map(|(_, scope)| all(scope).keys().cloned()).collect();
    let unlisted = |name: &str| {
        Err(Error::new(format!("{} names nothing that can be played here", quoted(name)))
            .help("list the names in a source, such as `<choice values=\"@call @answer\"/>`"))
    };
    start_picker(&play.music, kind, &Names { is_named, read, likely, unlisted }, setting)
}

/// The source of a change of a play, which was given as `attribute`.
pub(super) fn change(
    written: &Written<Source>,
    attribute: &str,
    setting: Setting<'_>,
) -> Option<SourceState> {
    let check = |value: &Value| match attribute {
        "bar" => words::number(value).map(drop),
        "dynamics" => Velocity::listed(value).map(drop),
        _ => Changes::check(attribute, value, setting.clock.bars()),
    };
    let purpose = Purpose {
        lists_times: matches!(attribute, "rotate" | "stretch"),
        ..Purpose::new(attribute, &check)
    };
    start(written, setting.path.name(attribute), purpose, setting)
}

/// The cursor of `resolved`. After a mistake, which is reported, it may be `None`.
pub(super) fn play(resolved: &tree::Play, outer: Setting<'_>) -> Option<Play> {
    let setting =
        Setting { site: resolved.site, path: resolved.streams.under(outer.path), ..outer };
    let (written, place) = (&resolved.written, &resolved.written.common.place);
    let phrase = |id| setting.shared.phrase(id, Setting { depth: setting.depth + 1, ..setting });
    let phrases = named(resolved, ("phrase", |scope| &scope.phrases), phrase, setting);
    for place in phrases
        .iter()
        .flat_map(|it| it.items.iter().flatten())
        .filter_map(|it| it.drum_name.as_ref())
    {
        setting.name_a_drum(place, resolved.defaults.instrument);
    }
    let started = |attribute| change(written.given(attribute)?, attribute, setting);
    let sources = ["rotate", "reverse", "invert", "transpose", "degrees", "stretch"]
        .into_iter()
        .filter_map(|it| Some((it, started(it)?)));
    let into = resolved.scale.clone().zip(resolved.into.as_ref()).and_then(|(scale, into)| {
        let into =
            setting.findings().keep(setting.scales(into, scale.pitch_of(0).unwrap_or(C4), true))?;
        Some(Box::new((scale, into)))
    });
    Some(Play {
        bar: started("bar"),
        changes: Changes { sources: sources.collect(), scale: resolved.scale.clone() },
        into,
        times: count(&resolved.times, "repeat", setting),
        length: length(written.given("length"), "length", setting),
        end: setting.position(written.end.as_ref(), "end"),
        phrases: phrases?,
        lyrics: written
            .lyrics
            .as_ref()
            .map(|it| (Lyrics::new(&it.value), it.place.attribute("lyrics"))),
        defaults: resolved.defaults,
        place: place.clone(),
        paused: None,
    })
}
