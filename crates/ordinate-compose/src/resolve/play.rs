//! Resolving a play of a phrase or a section.

use ordinate_chance::Source;
use ordinate_report::Error;

use super::scale::{scale_or_harmony, tuning};
use super::scope::bare;
use super::surroundings::Surroundings;
use super::tree::{Count, Play};
use crate::build::{self, Written};
use crate::value::Defaults;

/// What both kinds of play have, and whether it is endless.
pub(super) fn either(
    play: &build::Play,
    defaults: Defaults,
    around: &mut Surroundings<'_, '_>,
) -> (Play, bool) {
    let (place, has_length) = (&play.common.place, play.given("length").is_some());
    let times = play
        .given("repeat")
        .map_or(Count::Fixed((!has_length).then_some(1)), |it| around.count(it, "repeat"));
    let is_endless =
        times.is_endless() && !has_length && around.is_for_ever(&place.attribute("repeat"));
    let music = play
        .music
        .clone()
        .map_or_else(|source| source, |it| Source::new(format!("@{}", bare(&it.name))));
    let written = build::Play { music: Err(music.clone()), ..play.clone() };
    let (music, site) = (Written { value: music, place: place.clone() }, around.owner.scope.into());
    (
        Play {
            written,
            music,
            site,
            streams: around.numbered("play"),
            defaults,
            scale: None,
            into: None,
            times,
        },
        is_endless,
    )
}

/// A play of a phrase, and whether it is endless.
pub(super) fn play(
    play: &build::Play,
    defaults: Defaults,
    around: &mut Surroundings<'_, '_>,
) -> (Play, bool) {
    let (findings, scopes, place) =
        (around.survey.findings, &around.survey.scopes, &play.common.place);
    let (mut resolved, is_endless) = either(play, defaults, around);
    let tuning = findings.keep(tuning(play.scale.as_ref(), scopes, resolved.site));
    let into = play
        .into
        .as_ref()
        .map(|into| into.judge("into", |it| scale_or_harmony(it, scopes, resolved.site)));
    resolved.into = into.and_then(|into| findings.keep(into));
    resolved.scale = tuning.as_ref().and_then(|(tuning, _)| tuning.scale().cloned());

    let has = |attribute| play.given(attribute).is_some();
    let (has_end, lacks_scale) = (play.end.is_some(), tuning.is_some() && resolved.scale.is_none());
    let is_section = play.is_section == Some(true)
        || play
            .music
            .as_ref()
            .is_ok_and(|it| it.brought.as_ref().is_some_and(|it| it.is::<build::Section>()));
    let only_sections = "it is for a play of a section, in the `<form>`";
    let mistakes = [
        (
            is_section,
            "section",
            "a voice cannot play a section",
            "play it in the `<form>`, and give the voice a `<part>` in it",
        ),
        (
            play.varies,
            "vary",
            "a phrase always has the same notes, so it cannot `vary`",
            "put the generators in a `<repeat>`, where they give new notes each time",
        ),
        (!play.without.is_empty(), "without", "a phrase has no voices to leave out", only_sections),
        (has("dynamics"), "dynamics", "a phrase takes the dynamics of its voice", only_sections),
        (play.marker.is_some(), "marker", "a phrase adds no marker", only_sections),
        (
            has_end && play.common.at.is_some(),
            "end",
            "`at` and `end` are both given",
            "each places the phrase: keep one",
        ),
        (
            has_end && resolved.times.is_endless() && !has("length"),
            "end",
            "a phrase that repeats for ever has no `end`",
            "give it a `length`, or a number of times",
        ),
        (
            has("degrees") && has("transpose"),
            "degrees",
            "`transpose` and `degrees` are both given",
            "move by semitones or by steps of a scale, not both",
        ),
        (
            has("degrees") && lacks_scale,
            "degrees",
            "degrees need a scale",
            "give the play a `scale`, such as `D dorian`",
        ),
        (
            play.into.is_some() && lacks_scale,
            "into",
            "`into` needs the scale that the phrase is in",
            "give the play a `scale`, such as `D major`",
        ),
        (
            !has("degrees") && play.into.is_none() && play.scale.is_some(),
            "scale",
            "`scale` does nothing without `degrees` or `into`",
            "say with `degrees` how many steps to move by, or with `into` which scale to map to",
        ),
        (
            tuning.is_some_and(|(_, harmony)| harmony.is_some()),
            "scale",
            "a play's `scale` cannot be a harmony",
            "give the scale that the phrase is in, and the harmony as `into`",
        ),
    ];
    for (_, attribute, message, help) in mistakes.into_iter().filter(|(is_made, ..)| *is_made) {
        findings.report(Error::new(message).help(help).at(&place.attribute(attribute)));
    }
    if is_section {
        resolved.music.value = Source::failed(Error::already_reported());
    }
    (resolved, is_endless)
}
