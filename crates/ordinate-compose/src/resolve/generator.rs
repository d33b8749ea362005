//! Resolving a generator and its rules.

use ordinate_report::{Error, Result};
use ordinate_score::pitches::C4;

use super::rules::rules;
use super::scale::{harmony_in, root, tuning};
use super::scope::{Scopes, Site, bare, unknown};
use super::surroundings::Surroundings;
use super::tree::{Count, From, Generator, Origin, Streams};
use crate::build::Generate;
use crate::value::{Defaults, Parameter, Tuning};

/// A `<generate>`, and whether it is endless; `None` if what it is `like` cannot be found.
pub(super) fn generate<'p>(
    own: &'p Generate,
    outer: Defaults,
    around: &mut Surroundings<'_, 'p>,
) -> Option<(Generator, bool)> {
    let streams = match &own.name {
        Some(name) => Streams::Named(bare(&name.value).to_owned()),
        None => around.numbered("generate"),
    };
    let streams = own.seed.map_or(streams, Streams::Seeded);
    let survey = around.survey;
    let (merged, fallback) =
        survey.findings.keep(survey.generators.inherited(own, around.owner))?;
    let site = Site { scope: around.owner.scope, fallback };
    let defaults = around.defaults(&merged.common, outer);
    let generator = generator(merged, Origin::Generate, (site, streams), defaults, around);
    let error = || {
        Error::new("the generator has no end")
            .help("give it a `length` or a `count`, or give the score a `length`")
            .at(&own.common.place)
    };
    let harmony_ends = generator.ends_with.is_some_and(|id| {
        let harmony = &survey.harmonies[id].0.0;
        let is_typed = harmony
            .chords
            .as_ref()
            .is_none_or(|chords| chords.value.value().is_some_and(|it| it.reference().is_none()));
        if is_typed {
            harmony.length.is_some() || !harmony.is_looping
        } else {
            harmony.length.is_some() && !harmony.is_looping
        }
    });
    let written = &generator.written;
    let has_end = written.length.is_some()
        || !generator.count.is_endless()
        || written.from.is_some()
        || harmony_ends;
    Some((generator, !has_end && around.is_endless(error)))
}

/// The generator that `written` describes in full.
pub(super) fn generator(
    written: Generate,
    origin: Origin,
    (site, streams): (Site, Streams),
    defaults: Defaults,
    around: &mut Surroundings<'_, '_>,
) -> Generator {
    let (survey, settings) = (around.survey, &written.settings);
    let (findings, scopes) = (survey.findings, &survey.scopes);
    let (mut tuning, harmony) = findings.keep(tuning(written.scale.as_ref(), scopes, site)).unzip();
    let (harmony, lacks_scale) =
        (harmony.flatten(), tuning.as_ref().is_some_and(|it| it.scale().is_none()));
    let anchor = written.anchor.as_ref().and_then(|it| findings.keep(it.judge("anchor", root)));
    if let (Some(Tuning::Scale(scale)), Some(anchor)) = (&mut tuning, anchor) {
        *scale = scale.anchored(anchor);
    }
    let count = written.count.as_ref().map_or(Count::Fixed(None), |it| around.count(it, "count"));
    let ends_with =
        settings.get(Parameter::Duration).and_then(|it| harmony_in(&it.value, scopes, site));
    let from = written
        .from
        .as_ref()
        .and_then(|it| findings.keep(it.judge("from", |it| from(&it.name, scopes, site))));
    around.check_settings(settings);

    let has = |parameter| settings.has(parameter);
    let (has_pitch, keeps_rhythm) = (
        has(Parameter::Pitch) || has(Parameter::Degree),
        !has(Parameter::Duration) && !has(Parameter::Density),
    );
    let (is_derived, give_scale) = (
        written.from.is_some(),
        "give the generator a `scale`, such as `D dorian` or a harmony's `@name`",
    );
    let moves = [Parameter::Transpose, Parameter::Degrees].into_iter().find(|&it| has(it));
    let mistakes = [
        (
            moves.is_some() && (!is_derived || has_pitch),
            moves.map_or("", Parameter::name),
            "`transpose` and `degrees` move only the pitches that are taken `from` other music",
            "give the generator a `from`, and no `pitch` or `degree`; for a step of the scale itself, write `degree`",
        ),
        (has(Parameter::Degrees) && lacks_scale, "degrees", "degrees need a scale", give_scale),
        (written.anchor.is_some() && lacks_scale, "anchor", "`anchor` needs a scale", give_scale),
        (has(Parameter::Snap) && lacks_scale, "snap", "`snap` needs a scale", give_scale),
        (
            has(Parameter::Snap) && (has(Parameter::Degree) || has(Parameter::Voicing)),
            "snap",
            "`snap` has no pitch to move",
            "a `degree` or a `voicing` is in the scale already: remove `snap`",
        ),
        (
            has(Parameter::Voicing) && tuning.is_some() && harmony.is_none(),
            "voicing",
            "`voicing` needs a harmony",
            "name one as the generator's scale: `scale=\"@changes\"`",
        ),
        (
            has(Parameter::Voicing) && has(Parameter::Chord),
            "voicing",
            "`voicing` and `chord` are both given",
            "each makes the step a chord: keep one",
        ),
        (
            written.delay.is_some() && !is_derived,
            "delay",
            "`delay` does nothing without `from`",
            "to start later, use `at`",
        ),
        (
            is_derived && has(Parameter::Chord) && !has_pitch,
            "chord",
            "`chord` has no source of pitches to draw from",
            "give the generator a `pitch` or a `degree`",
        ),
        (
            is_derived && keeps_rhythm && (written.grid.is_some() || written.unit.is_some()),
            "from",
            "`unit` and `grid` shape a `duration`, and the rhythm here is inherited",
            "give the generator a `duration`, or remove them",
        ),
        (
            !written.rules.is_empty() && !has_pitch && (is_derived || has(Parameter::Voicing)),
            "rules",
            "the rules have no pitches to choose among",
            "give the generator a `pitch` or a `degree`, or put the rules in the voice, where they only check these notes",
        ),
    ];
    for (_, attribute, message, help) in mistakes.into_iter().filter(|(is_made, ..)| *is_made) {
        findings
            .report(Error::new(message).help(help).at(&written.common.place.attribute(attribute)));
    }
    let (rules, anchor) = (rules(written.rules.iter(), site, false, survey), anchor.unwrap_or(C4));
    Generator {
        written,
        origin,
        site,
        streams,
        defaults,
        tuning,
        harmony,
        anchor,
        count,
        ends_with,
        from,
        rules,
    }
}

/// The phrase or the voice that `name` stands for. With an `@`, a phrase comes first.
fn from(name: &str, scopes: &Scopes, site: Site) -> Result<From> {
    let phrase = scopes.get(site, name, |scope| &scope.phrases).map(|(_, &id)| From::Phrase(id));
    let (voice, is_marked) =
        (scopes.voice(name).ok().map(From::Voice), name.trim().starts_with('@'));
    if is_marked { phrase.or(voice) } else { voice.or(phrase) }.ok_or_else(|| {
        let phrases = scopes.visible(site).flat_map(|(_, scope)| scope.phrases.keys());
        match scopes.find(site, "phrase", name, |scope| &scope.phrases) {
            Err(error) if is_marked => error,
            _ => unknown(
                "voice or phrase",
                name,
                scopes.voices.keys().chain(phrases).map(String::as_str),
            ),
        }
    })
}
