//! Resolving the elements of a voice or a phrase.

use std::sync::Arc;

use ordinate_report::{Error, Place};

use super::generator::{generate, generator};
use super::play::play;
use super::surroundings::Surroundings;
use super::tree::{Count, Element, From, Kind, MAX_DEPTH, Origin, too_deep};
use super::typed::typed;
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
                findings.report(never_starts(place));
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

/// The error for an element at `place` that follows an endless one.
pub(super) fn never_starts(place: &Place) -> Error {
    let error = Error::new("this follows music that never ends, so it would never start");
    error.help("give that an end, or put the two in a `together`").at(place)
}

/// How many lines `music` adds beside the one that it stands in.
pub(super) fn lines_within(music: &Music, depth: usize) -> usize {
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
        Box::new(generator(written, origin, whereabouts, defaults, around))
    };
    let has_endless = |music: &[Element]| music.iter().any(|element| element.is_endless);
    let (kind, is_endless) = match &music.0 {
        build::Element::Note(note) if written::is_constant(note) => {
            around.check_settings(&note.settings);
            (Kind::Steps(Arc::new(vec![written::step(note, &defaults, findings)?])), false)
        }
        build::Element::Note(note) => {
            (Kind::Generate(as_generator(written::single(note), Origin::Note, around)), false)
        }
        build::Element::Notes(notes) if !notes.typed.is_empty() => {
            let (written, phrase) = typed(notes, findings);
            around.may_pause |= phrase.notes.iter().any(|note| note.is_marked());
            let mut generator = as_generator(written, Origin::Notes, around);
            generator.from = Some(From::Typed(Arc::new(phrase)));
            (Kind::Generate(generator), false)
        }
        build::Element::Notes(notes) => (
            Kind::Generate(as_generator(written::line(notes, findings), Origin::Notes, around)),
            false,
        ),
        build::Element::Generate(own) => {
            let (generator, is_endless) = generate(own, outer, around)?;
            (Kind::Generate(generator.into()), is_endless)
        }
        build::Element::Play(written) => {
            let (play, is_endless) = play(written, defaults, around);
            (Kind::Play(play.into()), is_endless)
        }
        build::Element::Repeat(repeat) => {
            let (times, streams, is_for_ever) = around.repeat(repeat);
            let music = sequence(&repeat.music, defaults, depth + 1, around);
            let is_endless =
                is_for_ever || !matches!(times, Count::Fixed(Some(0))) && has_endless(&music);
            (Kind::Repeat(times, streams, music), is_endless)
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
        Kind::Generate(generator) => !generator.rules.is_empty() && generator.from.is_none(),
        Kind::Repeat(.., music) | Kind::Together(music) => music.iter().any(|it| it.searches),
        Kind::Steps(_) | Kind::Play(_) | Kind::Material(..) => false,
    };
    Some(Element { kind, at: common.at.clone(), is_endless, searches, place: place.clone() })
}
