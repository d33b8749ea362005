//! Resolving a whole piece: its phrases, harmonies, voices, sections and form.

use std::collections::BTreeMap;
use std::path::PathBuf;

use ordinate_report::{Error, Limits};
use ordinate_score::{Control, Part};

use super::form::form;
use super::harmony::{harmony, material};
use super::like::Owner;
use super::music::{lines_within, sequence};
use super::rules::rules;
use super::scale;
use super::scope::{Holder, ROOT, ScopeId, bare};
use super::surroundings::{Ending, Surroundings};
use super::survey::{SectionScopes, Survey};
use super::tree::{Count, Element, Kind, Phrase, Resolved, Section, Streams, Voice};
use crate::build::{self, ControlBuilder, Piece};
use crate::findings::Findings;
use crate::value::Defaults;

/// Resolves `piece`, and reports its mistakes to `findings`. Only if it `streams` may it have no end.
pub(crate) fn resolve(
    piece: &Piece,
    streams: bool,
    findings: &Findings,
    limits: &Limits,
) -> Resolved {
    let survey = Survey::of(piece, findings, limits);
    let ending = if piece.length.is_some() { Ending::Stated } else { Ending::Needed };
    let open = if streams && ending == Ending::Needed { Ending::Open } else { ending };
    let mut all = Resolver { survey: &survey, files: piece.files.clone(), may_pause: false };
    let harmonies =
        survey.harmonies.iter().map(|&(it, scope)| harmony(it, scope, &survey)).collect();
    for score in survey.harmonies.iter().filter_map(|(it, _)| material(&it.0)?.ok()) {
        all.files.extend_from_slice(score.inputs());
    }
    let phrases = (0..survey.phrases.len()).map(|id| all.phrase(id, ending)).collect();
    let form = piece
        .form
        .as_ref()
        .map(|it| all.within(ROOT, None, open, |around| form(&it.music, 0, around)));
    let form_ends = form.as_ref().is_some_and(|it| !it.is_endless && !it.items.is_empty());
    let open = if form_ends && ending == Ending::Needed { Ending::WithForm } else { open };
    let voices: Vec<_> = (0..survey.voices.len()).map(|index| all.voice(index, open)).collect();
    let sections = survey.sections.iter().map(|it| all.section(it, &voices, ending)).collect();
    let rules_of = |(id, definitions): (ScopeId, &Vec<&build::Definitions>)| {
        let of_a_choir = matches!(survey.scopes.all[id].holder, Holder::Choir(_));
        rules(definitions.iter().flat_map(|it| &it.rules), id.into(), of_a_choir, &survey)
    };
    let rules = survey.definitions.iter().enumerate().map(rules_of).collect();
    let Resolver { files, may_pause, .. } = all;
    Resolved {
        scopes: survey.scopes,
        rules,
        phrases,
        harmonies,
        voices,
        sections,
        form,
        choirs: survey.choirs,
        files,
        may_pause,
    }
}

/// A surveyed piece, and what its music has shown so far.
struct Resolver<'a, 'p> {
    survey: &'a Survey<'p>,
    files: Vec<PathBuf>,
    may_pause: bool,
}

impl<'a, 'p> Resolver<'a, 'p> {
    /// What `resolve` makes of the music of one owner.
    fn within<T>(
        &mut self,
        scope: ScopeId,
        phrase: Option<usize>,
        ending: Ending,
        resolve: impl FnOnce(&mut Surroundings<'a, 'p>) -> T,
    ) -> T {
        let mut around = Surroundings::new(self.survey, Owner { scope, phrase }, ending);
        let resolved = resolve(&mut around);
        self.files.append(&mut around.files);
        self.may_pause |= around.may_pause;
        resolved
    }

    fn phrase(&mut self, id: usize, ending: Ending) -> Phrase {
        let (survey, (written, scope), mut music) =
            (self.survey, self.survey.phrases[id], Vec::new());
        let is_in = |section: ScopeId| matches!(survey.scopes.all[section].holder, Holder::Section(id) if survey.sections[id].0.length.is_some());
        let ending = if survey.scopes.section_of(scope).is_some_and(is_in) {
            Ending::Stated
        } else {
            ending
        };
        let verdict = survey.findings.faultless(|| {
            music = self.within(scope, Some(id), ending, |around| {
                sequence(&written.music, Defaults::default(), 0, around)
            });
            Some(())
        });
        let (name, place) = (written.name.clone(), written.place.clone());
        Phrase { name, seed: written.seed, scope, music, has_mistakes: verdict.is_none(), place }
    }

    fn voice(&mut self, index: usize, ending: Ending) -> Voice {
        let (survey, (written, scope)) = (self.survey, self.survey.voices[index]);
        let defaults = Defaults { instrument: None, ..self.defaults(written) };
        let (music, ends_with_form) = self.within(scope, None, ending, |around| {
            (sequence(&written.music, defaults, 0, around), around.ends_with_form)
        });
        let (part, controls) = (part(written, survey.findings), controls(scope, survey));
        let (setup, chords, place) =
            (written.setup.clone(), self.chords(written, scope), written.place.clone());
        Voice { index, setup, scope, part, music, ends_with_form, controls, chords, place }
    }

    fn defaults(&self, voice: &build::Voice) -> Defaults {
        let staff = voice.staff.as_ref().and_then(|it| self.survey.findings.keep(it.get("staff")));
        Defaults {
            instrument: voice.instrument.as_ref().and_then(|it| it.get("instrument").ok()),
            staff,
            ..Defaults::default()
        }
    }

    fn chords(&self, voice: &build::Voice, scope: ScopeId) -> Option<usize> {
        let harmony = voice
            .chords
            .as_ref()?
            .judge("chords", |it| scale::harmony(it, &self.survey.scopes, scope.into()));
        self.survey.findings.keep(harmony)
    }

    fn section(
        &mut self,
        (section, scope, parts): &SectionScopes<'p>,
        voices: &[Voice],
        ending: Ending,
    ) -> Section {
        let ending = if section.length.is_some() { Ending::Stated } else { ending };
        let parts = parts
            .iter()
            .map(|(&index, (scope, parts))| self.parts(parts, *scope, &voices[index], ending));
        let (name, length, timeline) =
            (bare(&section.name).to_owned(), section.length.clone(), section.timeline.clone());
        Section {
            name,
            scope: *scope,
            length,
            timeline,
            parts: parts.collect(),
            place: section.place.clone(),
        }
    }

    /// The parts of `voice` in one section, which sound together.
    fn parts(
        &mut self,
        parts: &[&'p build::Voice],
        scope: ScopeId,
        voice: &Voice,
        ending: Ending,
    ) -> Voice {
        let (staff, place) =
            (self.defaults(self.survey.voices[voice.index].0).staff, parts[0].place.clone());
        let defaults: Vec<_> = parts.iter().map(|part| self.defaults(part)).collect();
        let holder = |kind, searches| Element {
            kind,
            at: None,
            is_endless: false,
            searches,
            place: place.clone(),
        };
        let mut line = usize::from(parts.len() > 1);
        let lines = self.within(scope, None, ending, |around| {
            let resolve = |(part, own): (&&'p build::Voice, Defaults)| {
                check_part(part, around.survey.findings);
                let music = sequence(
                    &part.music,
                    Defaults { line, staff: own.staff.or(staff), ..own },
                    2,
                    around,
                );
                line += 1 + part.music.iter().map(|it| lines_within(it, 0)).max().unwrap_or(0);
                let searches = music.iter().any(|element| element.searches);
                holder(Kind::Repeat(Count::Fixed(Some(1)), Streams::Seeded(0), music), searches)
            };
            parts.iter().zip(defaults).map(resolve).collect::<Vec<_>>()
        });
        let searches = lines.iter().any(|line| line.searches);
        let (music, chords) = (
            vec![holder(Kind::Together(lines), searches)],
            parts.iter().find_map(|it| self.chords(it, scope)),
        );
        let (setup, controls) = Default::default();
        Voice {
            index: voice.index,
            setup,
            scope,
            part: voice.part.clone(),
            music,
            ends_with_form: false,
            controls,
            chords,
            place,
        }
    }
}

/// Reports what only a voice may have, and a script has given to a part.
fn check_part(part: &build::Voice, findings: &Findings) {
    let build::VoiceSetup { at, swing, swing_unit, seed, keep, tempo, meters, is_mute } =
        &part.setup;
    findings.keep(part.instrument.as_ref().map(|it| it.get("instrument")).transpose());
    let given = [
        ("at", at.is_some()),
        ("swing", swing.is_some() || swing_unit.is_some()),
        ("seed", seed.is_some()),
        ("keep", keep.is_some()),
        ("tempo", tempo.is_some()),
        ("meter", !meters.is_empty()),
        ("mute", *is_mute),
        ("channel", part.channel.is_some()),
        ("clef", part.clef.is_some()),
        ("control", !part.definitions.controls.is_empty()),
    ];
    for (name, _) in given.into_iter().filter(|(_, is_given)| *is_given) {
        let error = Error::new(format!("a part of a section has no `{name}` of its own"));
        findings.report(error.help("give it to the voice in the piece").at(&part.place));
    }
}

/// The part of `voice`, with no swing and no notes.
fn part(voice: &build::Voice, findings: &Findings) -> Part {
    if let Some(keep) = voice.setup.keep.as_ref().filter(|_| voice.setup.seed.is_some()) {
        let error = Error::new("`seed` and `keep` are both given");
        findings.report(keep.blame(
            "keep",
            error.help("both keep the voice's notes the same when the seed changes: remove one"),
        ));
    }
    let instrument = voice.instrument.as_ref().and_then(|it| findings.keep(it.get("instrument")));
    let clef = voice.clef.as_ref().and_then(|given| findings.keep(given.get("clef")));
    let plain =
        || Part::new(&voice.name).with_instrument(instrument.unwrap_or_default()).with_clef(clef);
    let part = voice.model.clone().unwrap_or_else(plain);
    let Some(channel) = &voice.channel else { return part };
    let with_channel = channel.judge("channel", |&channel| match u8::try_from(channel) {
        Ok(channel) => part.clone().with_channel(channel),
        Err(_) => Err(Error::new(format!("there is no channel {channel}"))
            .help("channels count from 1 to 16")),
    });
    findings.keep(with_channel).unwrap_or(part)
}

/// The nearest control of each number, for the voice with this `scope`.
fn controls(scope: ScopeId, survey: &Survey<'_>) -> Vec<(u8, ScopeId, ControlBuilder)> {
    let mut nearest = BTreeMap::new();
    for (id, _) in survey.scopes.outward(scope) {
        let mut own = BTreeMap::new();
        for control in survey.definitions[id].iter().flat_map(|it| &it.controls) {
            let is_number = control.name.trim().parse::<f64>().is_ok();
            let added = Control::number_of(&control.name).and_then(|number| {
                own.insert(number, (number, id, control.clone())).map_or(Ok(()), |_| {
                    Err(Error::new(format!("controller {number} is set twice here"))
                        .help("put all of its segments in one control"))
                })
            });
            let place = || control.place.attribute(if is_number { "number" } else { "name" });
            survey.findings.keep(added.map_err(|error| error.at(&place())));
        }
        own.append(&mut nearest);
        nearest = own;
    }
    nearest.into_values().collect()
}
