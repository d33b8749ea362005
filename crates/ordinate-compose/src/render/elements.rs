//! Checking the elements of a voice or a phrase, and making nodes of them.

use std::sync::Arc;

use ordinate_chance::{Draw, IntoValues, Recipe, Running, Setup, Source, Step, Values};
use ordinate_report::{Error, Place, Result};
use ordinate_score::Instrument;
use ordinate_time::{Ratio, Time, Value};

use super::compiler::{Compiler, Owner, Setting};
use super::generator::{Amount, Manner, Pitcher, playable};
use super::node::{Node, NodeKind};
use super::scales::Tuning;
use super::scope::bare;
use crate::build::{
    Common, Element, Generate, Music, NoteBuilder, Notes, Parameter, Settings, Written, generate,
};

/// How deep elements and phrases may lie within one another.
pub(crate) const DEEPEST_MUSIC: usize = 100;

/// The error for music that lies too deep.
pub(crate) fn too_deep() -> Error {
    Error::new(format!(
        "elements and phrases lie more than {DEEPEST_MUSIC} deep within one another"
    ))
    .help("nest fewer")
}

/// How many unnamed elements of each kind a voice or a phrase has had. Their streams follow from it.
#[derive(Debug, Default)]
pub(crate) struct Ordinals {
    generators: u64,
    notes: u64,
    plays: u64,
}

fn next(ordinal: &mut u64) -> u64 {
    *ordinal += 1;
    *ordinal - 1
}

impl<'p> Compiler<'p> {
    /// The nodes of `music`. Those with a mistake, which has been reported, are left out.
    pub(crate) fn nodes(
        &mut self,
        music: &'p [Music],
        owner: Owner,
        setting: &Setting,
        ordinals: &mut Ordinals,
    ) -> Vec<Node> {
        if let Some(first) = music.first().filter(|_| self.depth >= DEEPEST_MUSIC) {
            self.findings.report(too_deep().at(&first.common().place));
            return Vec::new();
        }
        self.depth += 1;
        let mut nodes = Vec::with_capacity(music.len());
        for element in music {
            if self.findings.is_full() {
                break;
            }
            let common = element.common();
            let at = common.at.as_ref().map(|at| {
                self.findings.position(&at.value, setting.site.clock.meters(), &at.place, "at")
            });
            let at = at.and_then(|at| self.findings.keep(at));
            nodes.extend(self.node(element, owner, setting, ordinals).map(|kind| Node {
                at,
                kind,
                place: common.place.clone(),
            }));
        }
        self.depth -= 1;
        nodes
    }

    fn node(
        &mut self,
        music: &'p Music,
        owner: Owner,
        setting: &Setting,
        ordinals: &mut Ordinals,
    ) -> Option<NodeKind> {
        let path = setting.path;
        if let Element::Generate(generate) = &music.0 {
            let path = match &generate.name {
                Some(name) => path.name("generate").name(bare(&name.value)),
                None => path.name("generate").index(next(&mut ordinals.generators)),
            };
            return self
                .generator(generate, owner, setting, path)
                .map(|generator| NodeKind::Generate(generator.into()));
        }
        let instrument = self.instrument(music.common(), setting.instrument);
        let within = || Setting { instrument, ..setting.clone() };
        match &music.0 {
            Element::Note(note) if is_constant(note) => self.step(note, setting, instrument),
            Element::Note(note) => {
                let path = path.name("note").index(next(&mut ordinals.notes));
                self.plan(&single(note), &within(), path, false)
                    .map(|generator| NodeKind::Generate(generator.into()))
            }
            Element::Notes(notes) => {
                let path = path.name("note").index(next(&mut ordinals.notes));
                self.plan(&line(notes), &within(), path, false)
                    .map(|generator| NodeKind::Line(generator.into()))
            }
            Element::Play(play) => {
                self.play(play, &within(), path.name("play").index(next(&mut ordinals.plays)))
            }
            Element::Repeat(repeat) => Some(NodeKind::Repeat {
                times: repeat.times,
                music: self.nodes(&repeat.music, owner, &within(), ordinals),
            }),
            Element::Together(together) => {
                Some(NodeKind::Together(self.nodes(&together.music, owner, &within(), ordinals)))
            }
            Element::Material(material) => {
                let score = material
                    .score
                    .clone()
                    .map_err(|error| error.at(&material.common.place.attribute("file")));
                let score = self.findings.keep(score)?;
                self.findings.warn(
                    score
                        .warnings()
                        .iter()
                        .map(|warning| warning.clone().at(&material.common.place)),
                );
                self.files.extend_from_slice(score.inputs());
                Some(NodeKind::Material { score, instrument })
            }
            Element::Generate(_) => None,
        }
    }

    /// The element's own instrument, or else `outer`.
    pub(crate) fn instrument(
        &mut self,
        common: &Common,
        outer: Option<Instrument>,
    ) -> Option<Instrument> {
        common
            .instrument
            .as_ref()
            .and_then(|given| self.findings.keep(given.get("instrument")))
            .or(outer)
    }

    /// A note whose values are all written out.
    fn step(
        &mut self,
        note: &NoteBuilder,
        setting: &Setting,
        instrument: Option<Instrument>,
    ) -> Option<NodeKind> {
        let place = &note.common.place;
        let (pitch, duration) = (note.pitch.value()?, note.duration.value()?);
        let pitcher = Pitcher { tuning: Tuning::Semitones, by_degree: false };
        let mut manner = Manner::new(instrument);
        for (parameter, source) in note.settings.iter() {
            let set = source.judge(parameter.name(), |source| {
                source.value().map_or(Ok(()), |value| manner.set(parameter, value, &pitcher))
            });
            self.findings.keep(set);
        }
        self.check_rivals(&note.settings);
        self.findings.doubt(duration, place, "duration");
        let length = Amount::check_listed(duration, setting.site.clock.meters(), "duration")
            .and_then(|()| exact(duration));
        let length =
            self.findings.keep(length.map_err(|error| error.at(&place.attribute("duration"))));
        let mut notes = Vec::with_capacity(pitch.flat().len());
        for (index, member) in pitch.flat().iter().enumerate() {
            if self.findings.is_full() {
                break;
            }
            let pitch = pitcher
                .pitch(member)
                .and_then(|pitch| pitch.map_or(Ok(()), playable).map(|()| pitch));
            let pitch =
                self.findings.keep(pitch.map_err(|error| {
                    error.at(&place.attribute("pitch").item(&member.to_string()))
                }));
            let Some(pitch) = pitch.flatten() else { continue };
            let glide =
                if note.settings.get(Parameter::Glide).is_some() { "glide" } else { "glide-to" };
            notes.extend(
                self.findings.keep(
                    manner
                        .note(Ratio::ZERO, Ratio::ONE, pitch, index)
                        .map_err(|error| error.at(&place.attribute(glide))),
                ),
            );
        }
        notes.sort_by_key(|note| note.pitch());
        Some(NodeKind::Step { notes: notes.into(), length: length? })
    }
}

/// A note's duration as a time. A float that equals no simple fraction takes the usual grid.
fn exact(duration: &Value) -> Result<Time> {
    match (duration.ratio(), duration.number()) {
        (Some(ratio), _) => Ok(ratio.into()),
        (None, Some(real)) => Ok(Ratio::on_grid(real, super::generator::USUAL_GRID)?
            .max(super::generator::USUAL_GRID)
            .into()),
        (None, None) => Ok(duration.clone().into()),
    }
}

fn is_constant(note: &NoteBuilder) -> bool {
    let mut sources = [&note.pitch, &note.duration]
        .into_iter()
        .chain(note.settings.iter().map(|(_, source)| &source.value));
    sources.all(|source| {
        source
            .value()
            .is_some_and(|value| value.flat().iter().all(|member| member.reference().is_none()))
    })
}

/// A generator of `count` steps that stands for written notes.
fn standing_for(settings: &Settings, count: u64, place: &Place) -> Generate {
    Generate { settings: settings.clone(), ..generate().count(count).written_at(place.clone()) }
}

/// The generator of one step that a note with moving values is.
fn single(note: &NoteBuilder) -> Generate {
    let place = &note.common.place;
    let mut single = standing_for(&note.settings, 1, place);
    for (parameter, source) in
        [(Parameter::Pitch, &note.pitch), (Parameter::Duration, &note.duration)]
    {
        single.settings.set(parameter, Written { value: source.clone(), place: place.clone() });
    }
    single
}

/// The generator that goes through the lists of `notes`.
fn line(notes: &Notes) -> Generate {
    let place = &notes.common.place;
    let mut line = standing_for(
        &notes.settings,
        notes.pitches.as_ref().map_or(0, |pitches| pitches.len() as u64),
        place,
    );
    let pitches = Written { value: notes.pitches.clone(), place: place.clone() };
    let slur = notes.settings.get(Parameter::Slur);
    let is_within = |slur: &&Written<Source>| slur.value.value() == Some(&"within".into());
    let slurs = slur.filter(is_within).map(|slur| {
        let count = line.count.unwrap_or(0);
        Written {
            value: (1..=count).map(|step| step < count).into_values(),
            place: slur.place.clone(),
        }
    });
    let lists = [
        (Parameter::Slur, "slur", slurs.as_ref()),
        (Parameter::Pitch, "pitches", Some(&pitches)),
        (Parameter::Duration, "durations", notes.durations.as_ref()),
        (Parameter::Velocity, "velocities", notes.velocities.as_ref()),
    ];
    for (parameter, attribute, list) in lists {
        let Some(Written { value, place }) = list else { continue };
        let source = Source::from_recipe(List {
            values: value.clone(),
            attribute,
            place: place.attribute(attribute),
        });
        line.settings.set(parameter, Written { value: source, place: place.clone() });
    }
    line
}

/// One of the lists of `<notes>`, as a source that cycles.
struct List {
    values: Values,
    attribute: &'static str,
    place: Place,
}

impl Recipe for List {
    fn start(&self, setup: &mut Setup<'_>) -> Result<Running> {
        let values = setup.values(self.attribute, &self.values)?;
        if values.is_empty() {
            return Err(
                Error::new(format!("`{}` is empty", self.attribute)).help("list at least one")
            );
        }
        Ok(Running::new(InTurn { values, next: 0 }))
    }

    fn place(&self) -> Option<&Place> {
        Some(&self.place)
    }
}

#[derive(Clone)]
struct InTurn {
    values: Arc<[Value]>,
    next: usize,
}

impl Draw for InTurn {
    fn draw(&mut self, _: &Step) -> Result<Value> {
        let value = self.values[self.next].clone();
        self.next = (self.next + 1) % self.values.len();
        Ok(value)
    }
}
