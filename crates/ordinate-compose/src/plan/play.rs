//! Starting the sources of a play.

use ordinate_chance::Source;
use ordinate_time::{Ratio, Value};

use super::host::{Purpose, start};
use super::setting::Setting;
use crate::build::Written;
use crate::resolve::tree;
use crate::run::{Change, Lyrics, Play};
use crate::value::{Amount, words};

/// The cursor of `resolved`. After a mistake, which is reported, it may be `None`.
pub(super) fn play(resolved: &tree::Play, outer: Setting<'_>) -> Option<Play> {
    let setting =
        Setting { site: resolved.site, path: resolved.streams.under(outer.path), ..outer };
    let (written, place) = (&resolved.written, &resolved.written.common.place);
    let phrase = resolved.phrase.and_then(|id| {
        let phrase = setting.shared.phrase(id, setting.depth + 1);
        setting.findings().keep(phrase.map_err(|error| error.at(&place.attribute("phrase"))))
    });
    if let Some(place) = phrase.as_ref().and_then(|phrase| phrase.drum_name.as_ref()) {
        setting.name_a_drum(place, resolved.defaults.instrument);
    }
    let number = |value: &Value| words::number(value).map(drop);
    let time = |value: &Value| Amount::of(value, setting.clock.meters(), Ratio::ZERO).map(drop);
    let start = |source: &Option<Written<Source>>, attribute, check| {
        let purpose =
            Purpose { lists_times: attribute == "rotate", ..Purpose::new(attribute, check) };
        start(source.as_ref()?, setting.path.name(attribute), purpose, setting)
    };
    let (reverse, axis, stretch) = (written.reverse, resolved.axis, resolved.stretch);
    Some(Play {
        rotate: start(&written.rotate, "rotate", &time),
        transpose: start(&written.transpose, "transpose", &number),
        degrees: resolved.scale.clone().zip(start(&written.degrees, "degrees", &number)),
        length: setting.length(written.length.as_ref()),
        end: setting.position(written.end.as_ref(), "end"),
        phrase: phrase?,
        change: Change {
            rotate: Ratio::ZERO,
            reverse,
            axis,
            semitones: 0.0,
            degrees: None,
            stretch,
        },
        times: resolved.times,
        lyrics: written
            .lyrics
            .as_ref()
            .map(|it| (Lyrics::new(&it.value), it.place.attribute("lyrics"))),
        defaults: resolved.defaults,
        place: place.clone(),
        draws: 0,
        paused: None,
    })
}
