//! Resolving a whole piece: its phrases, its voices, and who reads whom.

use std::collections::BTreeMap;

use ordinate_report::{Error, Limits};
use ordinate_score::{Control, Part};

use super::dependencies::rounds;
use super::like::Owner;
use super::music::sequence;
use super::scope::ScopeId;
use super::surroundings::{Ending, Surroundings};
use super::survey::Survey;
use super::tree::{Phrase, Resolved, Voice};
use crate::build::{self, ControlBuilder, Piece};
use crate::findings::Findings;
use crate::value::Defaults;

/// Resolves `piece`, and reports its mistakes to `findings`. Only if it `streams` may it have no end.
pub(crate) fn resolve<'p>(
    piece: &'p Piece,
    streams: bool,
    findings: &'p Findings,
    limits: &'p Limits,
) -> Resolved {
    let survey = Survey::of(piece, findings, limits);
    let (mut files, mut may_pause) = (piece.files.clone(), false);
    let mut resolve_music = |music, owner: Owner| {
        let ending = match piece.length {
            Some(_) => Ending::Stated,
            None if streams && owner.phrase.is_none() => Ending::Open,
            None => Ending::Needed,
        };
        let mut around = Surroundings::new(&survey, owner, ending);
        let music = sequence(music, Defaults::default(), 0, &mut around);
        files.append(&mut around.files);
        may_pause |= around.may_pause;
        (music, around.reads)
    };
    let mut phrases = Vec::new();
    for (id, &(build::Phrase { name, seed, music: written, place }, scope)) in
        survey.phrases.iter().enumerate()
    {
        let mut music = Vec::new();
        let has_mistakes = findings.faultless(|| {
            music = resolve_music(written, Owner { scope, phrase: Some(id) }).0;
            Some(())
        });
        let (name, place, has_mistakes) = (name.clone(), place.clone(), has_mistakes.is_none());
        phrases.push(Phrase { name, seed: *seed, scope, music, has_mistakes, place });
    }
    let (mut voices, mut reads) = (Vec::new(), Vec::new());
    for &(written, scope) in &survey.voices {
        let (music, read) = resolve_music(&written.music, Owner { scope, phrase: None });
        let (part, controls) = (part(written, findings), controls(scope, &survey));
        voices.push(Voice {
            setup: written.setup.clone(),
            scope,
            part,
            music,
            controls,
            round: 0,
            is_read: false,
            place: written.place.clone(),
        });
        reads.push(read);
    }
    let names: Vec<&str> = survey.voices.iter().map(|(voice, _)| &*voice.name).collect();
    for (voice, round) in
        voices.iter_mut().zip(findings.keep(rounds(&reads, &names)).unwrap_or_default())
    {
        voice.round = round;
    }
    reads.iter().flatten().for_each(|&(read, _)| voices[read].is_read = true);
    Resolved { scopes: survey.scopes, phrases, voices, choirs: survey.choirs, files, may_pause }
}

/// The part of `voice`, with no swing and no notes.
fn part(voice: &build::Voice, findings: &Findings) -> Part {
    if let Some(keep) = voice.setup.keep.as_ref().filter(|_| voice.setup.seed.is_some()) {
        let error = Error::new("`seed` and `keep` are both given");
        findings.report(keep.blame("keep", error.help("each holds the voice still: take one off")));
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
        for control in &survey.definitions[id].controls {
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
