//! Resolving the elements of a voice or a phrase.

use std::sync::Arc;

use ordinate_report::{Error, Place, quoted};
use ordinate_score::IntoPitch;
use ordinate_time::{Ratio, Value};

use super::generator::{generate, generator};
use super::scale::tuning;
use super::surroundings::Surroundings;
use super::tree::{Element, Kind, MAX_DEPTH, Origin, Play, too_deep};
use super::written;
use crate::build::{self, Music};
use crate::run::Material;
use crate::value::Defaults;

/// Elements that follow one another, and lie within `depth` others.
pub(super) fn sequence<'p>(
    music: &'p [Music],
    outer: Defaults,
    depth: usize,
    around: &mut Surroundings<'_, 'p>,
) -> Vec<Element> {
    let (mut elements, findings) = (Vec::<Element>::new(), around.survey.findings);
    for music in music.iter().take_while(|_| !findings.is_full()) {
        let Some(mut element) = element(music, outer, depth, around) else { continue };
        match (elements.last_mut(), &mut element) {
            (Some(Element { is_endless: true, .. }), Element { place, .. }) => {
                let error =
                    Error::new("this follows music that never ends, so it would never start");
                findings.report(
                    error.help("give that an end, or put the two in a `together`").at(place),
                );
            }
            (
                Some(Element { kind: Kind::Steps(earlier), .. }),
                Element { kind: Kind::Steps(steps), at: None, .. },
            ) => {
                if let Some((earlier, steps)) = Arc::get_mut(earlier).zip(Arc::get_mut(steps)) {
                    earlier.append(steps);
                    continue;
                }
            }
            _ => {}
        }
        elements.push(element);
    }
    elements
}

/// How many lines `music` adds beside the one that it stands in.
fn lines_within(music: &Music, depth: usize) -> usize {
    let held =
        music.held().iter().filter(|_| depth < MAX_DEPTH).map(|it| lines_within(it, depth + 1));
    match music.0 {
        build::Element::Together(_) => held.map(|lines| lines + 1).sum(),
        _ => held.max().unwrap_or(0),
    }
}

fn element<'p>(
    music: &'p Music,
    outer: Defaults,
    depth: usize,
    around: &mut Surroundings<'_, 'p>,
) -> Option<Element> {
    let (common, findings) = (music.common(), around.survey.findings);
    let place = &common.place;
    if depth >= MAX_DEPTH {
        findings.report(too_deep().at(place));
        return None;
    }
    let defaults = around.defaults(common, outer);
    let as_generator = |written, origin, around: &mut Surroundings<'_, '_>| {
        let whereabouts = (around.owner.scope.into(), around.numbered("note"));
        (Kind::Generate(generator(written, origin, whereabouts, defaults, around).into()), false)
    };
    let has_endless = |music: &[Element]| music.iter().any(|element| element.is_endless);
    let (kind, is_endless) = match &music.0 {
        build::Element::Note(note) if written::is_constant(note) => {
            around.check_settings(&note.settings);
            (Kind::Steps(Arc::new(vec![written::step(note, &defaults, findings)?])), false)
        }
        build::Element::Note(note) => as_generator(written::single(note), Origin::Note, around),
        build::Element::Notes(notes) => {
            as_generator(written::line(notes, findings), Origin::Notes, around)
        }
        build::Element::Generate(own) => {
            let (generator, is_endless) = generate(own, outer, around)?;
            (Kind::Generate(generator.into()), is_endless)
        }
        build::Element::Play(written) => {
            let play = play(written, defaults, around);
            let is_forever = play.times.is_none() && written.length.is_none();
            (Kind::Play(play.into()), is_forever && around.is_endless(|| for_ever(place, "repeat")))
        }
        build::Element::Repeat(repeat) => {
            let times = around.times(&repeat.times, place, "times");
            let music = sequence(&repeat.music, defaults, depth + 1, around);
            let is_forever = times.is_none() && around.is_endless(|| for_ever(place, "times"));
            let is_endless = is_forever || times != Some(0) && has_endless(&music);
            (Kind::Repeat(times, music), is_endless)
        }
        build::Element::Together(together) => {
            let (mut lines, mut line) = (Vec::new(), defaults.line + 1);
            for music in together.music.iter().take_while(|_| !findings.is_full()) {
                lines.extend(element(music, Defaults { line, ..defaults }, depth + 1, around));
                line += 1 + lines_within(music, depth);
            }
            let is_endless = has_endless(&lines);
            (Kind::Together(lines), is_endless)
        }
        build::Element::Material(material) => {
            let score = material.score.clone().map_err(|error| error.at(&place.attribute("file")));
            let score = findings.keep(score)?;
            let warnings = score.warnings().iter().filter(|_| material.part.is_none());
            warnings.for_each(|warning| findings.warn(warning.clone().at(place)));
            around.files.extend_from_slice(score.inputs());
            let material = Material { score, part: material.part, defaults };
            around.may_pause |= material.parts().iter().any(|part| part.is_marked());
            (Kind::Material(material), false)
        }
    };
    let searches = match &kind {
        Kind::Generate(generator) => !generator.rules.is_empty(),
        Kind::Repeat(_, music) | Kind::Together(music) => music.iter().any(|it| it.searches),
        Kind::Steps(_) | Kind::Play(_) | Kind::Material(..) => false,
    };
    Some(Element { kind, at: common.at.clone(), is_endless, searches, place: place.clone() })
}

fn for_ever(place: &Place, attribute: &str) -> Error {
    Error::new("the music repeats for ever, and the piece has no end")
        .help("give the score a `length`, or give a number of times")
        .at(&place.attribute(attribute))
}

fn play(play: &build::Play, defaults: Defaults, around: &mut Surroundings<'_, '_>) -> Play {
    let (findings, scopes) = (around.survey.findings, &around.survey.scopes);
    let (site, place) = (around.owner.scope.into(), &play.common.place);
    let phrase = scopes.find(site, "phrase", &play.phrase.name, |scope| &scope.phrases);
    let phrase = findings.keep(phrase.map_err(|error| error.at(&place.attribute("phrase"))));
    let tuning = findings.keep(tuning(play.scale.as_ref(), scopes, site));
    let axis =
        play.invert.as_ref().and_then(|it| findings.keep(it.judge("invert", |it| it.into_pitch())));
    let stretch = play.stretch.as_ref().and_then(|factor| {
        findings.doubt(&factor.value, &factor.place, "stretch");
        findings.keep(factor.judge("stretch", stretch))
    });
    let times = match &play.repeat {
        Some(times) => around.times(&times.value, &times.place, "repeat"),
        None => play.length.is_none().then_some(1),
    };
    let (has_end, has_degrees) = (play.end.is_some(), play.degrees.is_some());
    let lacks_scale = tuning.as_ref().is_some_and(|tuning| tuning.scale().is_none());
    let refuse = |is_wrong: bool, attribute, message: &str, help: &str| {
        if is_wrong {
            findings.report(Error::new(message).help(help).at(&place.attribute(attribute)));
        }
    };
    refuse(
        has_end && play.common.at.is_some(),
        "end",
        "`at` and `end` are both given",
        "each places the phrase: keep one",
    );
    refuse(
        has_end && times.is_none() && play.length.is_none(),
        "end",
        "a phrase that repeats for ever has no `end`",
        "give it a `length`, or a number of times",
    );
    refuse(
        has_degrees && play.transpose.is_some(),
        "degrees",
        "`transpose` and `degrees` are both given",
        "move by semitones or by steps of a scale, not both",
    );
    refuse(
        has_degrees && lacks_scale,
        "degrees",
        "degrees need a scale",
        "give the play a `scale`, such as `D dorian`",
    );
    refuse(
        !has_degrees && play.scale.is_some(),
        "scale",
        "`scale` does nothing without `degrees`",
        "say with `degrees` how many steps to move by",
    );
    let mut written = play.clone();
    written.phrase.brought = None;
    Play {
        written,
        phrase: phrase.map(|(_, id)| *id),
        site,
        streams: around.numbered("play"),
        defaults,
        scale: tuning.and_then(|tuning| tuning.scale().cloned()),
        axis,
        stretch: stretch.unwrap_or(Ratio::ONE),
        times,
    }
}

fn stretch(factor: &Value) -> ordinate_report::Result<Ratio> {
    factor.ratio().filter(|factor| factor.is_positive()).ok_or_else(|| {
        Error::new(format!("`stretch` is {}, but must be an exact number above 0", quoted(factor)))
            .help("write a ratio such as `3/2`; 2 is half the speed")
    })
}
