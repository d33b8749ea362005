//! From one voice to its part.

use std::sync::Arc;

use ordinate_chance::Step;
use ordinate_report::{Error, Place, Result, Warning, quoted};
use ordinate_score::{MF, Note, Part, Swing};
use ordinate_time::{Meters, Ratio, Value, r};
use rayon::prelude::*;

use super::budget::Budget;
use super::clock::{Clock, too_fine};
use super::compiler::{Compiler, Owner, Setting};
use super::controls::ControlNode;
use super::elements::Ordinals;
use super::generator::{held_in_range, held_velocity, listed_velocity};
use super::host::{Drawn, Purpose};
use super::node::Node;
use super::passage::cut;
use super::player::Player;
use super::rules::{Ensemble, Heard};
use super::scope::ScopeId;
use crate::build::{Parameter, Voice};

/// A checked voice, ready to make its notes.
#[derive(Debug)]
pub(crate) struct VoiceNode {
    /// The part that its notes will join.
    part: Part,
    pub(crate) clock: Arc<Clock>,
    nodes: Vec<Node>,
    /// The velocity of written and played notes that give none.
    dynamics: Option<Drawn>,
    pub(crate) controls: Vec<ControlNode>,
    place: Place,
}

/// What the voices of a piece share while they make their notes.
#[derive(Debug)]
pub(crate) struct Stage<'a> {
    pub(crate) score_clock: &'a Clock,
    pub(crate) length: Option<Ratio>,
    pub(crate) budget: Budget,
    pub(crate) ensemble: Ensemble,
}

/// A voice that has made its notes.
#[derive(Debug)]
pub(crate) struct Finished {
    pub(crate) part: Part,
    /// Where its last step ends, on the score's clock.
    pub(crate) end: Ratio,
    pub(crate) warnings: Vec<Warning>,
    /// The preferences that it broke.
    pub(crate) remarks: Vec<Warning>,
    /// Its notes as written, if the rules of another voice read them.
    heard: Option<Heard>,
    pub(crate) readings: Vec<(Place, bool)>,
}

impl<'p> Compiler<'p> {
    pub(crate) fn voice(&mut self, voice: &'p Voice, scope: ScopeId) -> VoiceNode {
        let site = self.scopes.site(scope);
        let path = self.scopes.0[scope].path;
        let part = self.part(voice, site.clock.meters());
        let check = |value: &Value| listed_velocity(value).map(drop);
        let dynamics = self.dynamics(scope).and_then(|(written_in, dynamics)| {
            let purpose = Purpose {
                parameter: Some(Parameter::Velocity),
                written_in: Some(written_in),
                ..Purpose::new("value", &check)
            };
            let started =
                self.start(dynamics, &site, path.name("dynamics"), purpose).and_then(|started| {
                    let segments = started.contour().map_or(0, |it| it.segments_for(&site.clock));
                    self.copies.add(segments).map_err(|error| started.blame(error))?;
                    Ok(started)
                });
            self.findings.keep(started)
        });
        let setting = Setting { site, path, instrument: None };
        let nodes = self.nodes(
            &voice.music,
            Owner { scope, phrase: None },
            &setting,
            &mut Ordinals::default(),
        );
        self.casting.end_voice();
        VoiceNode {
            part,
            clock: setting.site.clock,
            nodes,
            dynamics,
            controls: self.controls(scope),
            place: voice.place.clone(),
        }
    }

    /// The part of `voice`, with no notes.
    fn part(&mut self, voice: &Voice, meters: &Meters) -> Part {
        let instrument =
            voice.instrument.as_ref().and_then(|given| self.findings.keep(given.get("instrument")));
        let clef = voice.clef.as_ref().and_then(|given| self.findings.keep(given.get("clef")));
        let unit = self.span(voice.swing_unit.as_ref(), meters, "swing-unit").unwrap_or(r(1, 8));
        let swing = voice.swing.as_ref().and_then(|share| {
            let exact = |share: &Value| share.ratio().ok_or_else(|| Error::new(format!("{} is not a swing", quoted(share))).help("write the share of a pair that its first note takes, such as `2/3` or `0.6`"));
            self.findings.keep(share.judge("swing", |share| Swing::new(exact(share)?, unit)))
        });
        let part = Part::new(&voice.name)
            .with_instrument(instrument.unwrap_or_default())
            .with_clef(clef)
            .with_swing(swing);
        let Some(channel) = &voice.channel else { return part };
        let with_channel = channel.judge("channel", |&channel| match u8::try_from(channel) {
            Ok(channel) => part.clone().with_channel(channel),
            Err(_) => Err(Error::new(format!("there is no channel {channel}"))
                .help("channels count from 1 to 16")),
        });
        self.findings.keep(with_channel).unwrap_or(part)
    }
}

impl Stage<'_> {
    /// Makes each voice after those that its rules read, and in parallel where it can.
    pub(crate) fn perform(&mut self, voices: &mut [VoiceNode]) -> Vec<Result<Finished>> {
        let rounds = std::mem::take(&mut self.ensemble.rounds);
        let mut waiting: Vec<_> = voices.iter_mut().enumerate().collect();
        waiting.sort_by_key(|(number, _)| rounds[*number]);
        let mut results: Vec<(usize, Result<Finished>)> = Vec::with_capacity(waiting.len());
        for round in waiting.chunk_by_mut(|a, b| rounds[a.0] == rounds[b.0]) {
            let first = results.len();
            results
                .par_extend(round.par_iter_mut().map(|(number, it)| (*number, it.perform(self))));
            for finished in results[first..].iter_mut().flat_map(|(_, result)| result) {
                if let Some(heard) = finished.heard.take() {
                    self.ensemble.add(finished.part.name(), heard);
                }
            }
        }
        results.sort_by_key(|(number, _)| *number);
        results.into_iter().map(|(_, result)| result).collect()
    }
}

impl VoiceNode {
    /// Makes its notes.
    fn perform(&mut self, stage: &Stage<'_>) -> Result<Finished> {
        let name = self.part.name().to_owned();
        let _span = tracing::info_span!("voice", name).entered();
        let mut finished =
            self.make_part(stage).map_err(|error| error.in_voice(&name).at(&self.place))?;
        finished.warnings =
            finished.warnings.into_iter().map(|warning| warning.in_voice(&name)).collect();
        Ok(finished)
    }

    fn make_part(&mut self, stage: &Stage<'_>) -> Result<Finished> {
        // Once the limit is passed, no further voice starts.
        stage.budget.spend(0)?;
        let clock = Arc::clone(&self.clock);
        let horizon = stage.length.map(|length| clock.own_time(length)).transpose()?;
        let mut player = Player::of_voice(&clock, stage.score_clock, &stage.budget, horizon);
        player.searches = stage.ensemble.searches();
        player.sequence(&mut std::mem::take(&mut self.nodes), Ratio::ZERO, Ratio::ZERO)?;
        let passage = std::mem::take(&mut player.passage);
        let end = if passage.length.is_zero() {
            Ratio::ZERO
        } else {
            clock.score_time(passage.length)?
        };
        let mut notes = passage.into_notes(&|time| player.bar(time))?;
        self.settle(&mut notes, &mut player)?;
        let mut part = self.part.clone();
        let heard = stage.ensemble.reads(part.name()).then(|| {
            let written = notes.iter().map(|&note| on_score_clock(note, &clock));
            written.collect::<Result<_>>().map(Heard::new)
        });
        if let Some(swing) = part.swing().filter(|_| clock.shift().is_none()) {
            // Its bars are not the score's, so the swing cannot be left to the performance.
            notes = swung(notes, swing, clock.meters())?;
            part = part.with_swing(None);
        }
        if !clock.is_score() {
            notes
                .iter_mut()
                .try_for_each(|note| on_score_clock(*note, &clock).map(|moved| *note = moved))?;
        }
        if let Some(length) = stage.length {
            cut_all(&mut notes, length)?;
        }
        let dynamics =
            self.dynamics.as_ref().and_then(|dynamics| dynamics.contour()?.on_score_clock(&clock));
        let Player { hints, warnings, readings, searches, .. } = player;
        let remarks = searches.into_remarks().into_iter();
        let remarks = remarks.map(|remark| remark.in_voice(part.name())).collect();
        let part = part.with_dynamics(hints.into_contour(dynamics, &clock)).with_notes(notes)?;
        Ok(Finished { part, end, warnings, remarks, heard: heard.transpose()?, readings })
    }

    /// Gives the voice's dynamics to the notes that wait for them, and forgets an instrument that is the voice's own.
    fn settle(&mut self, notes: &mut [Note], player: &mut Player<'_>) -> Result<()> {
        let own = Some(self.part.instrument());
        let mut waiting = Vec::new();
        for note in notes {
            if note.instrument() == own {
                *note = note.with_instrument(None);
            }
            match (note.velocity(), &self.dynamics) {
                (0, None) => *note = note.with_velocity(MF)?,
                (0, Some(_)) => waiting.push(note),
                _ => {}
            }
        }
        let Some(dynamics) = &mut self.dynamics else { return Ok(()) };
        waiting.sort_by_key(|note| note.onset());
        let mut has_warned = false;
        for (number, chord) in (0..).zip(waiting.chunk_by_mut(|a, b| a.onset() == b.onset())) {
            let (onset, length) = (chord[0].onset(), Some(chord[0].duration()));
            let pitch = chord.iter().map(|note| note.pitch()).max().map(|pitch| pitch.semitones());
            let step =
                Step { duration: length, sustain: length, pitch, ..Step::new(number, onset) };
            let velocity =
                dynamics.number(&step).map_err(|error| error.in_bar(player.bar(onset)))?;
            let (held, was_held) = held_in_range(velocity);
            for note in chord {
                **note = note.with_velocity(held)?;
            }
            if was_held && !std::mem::replace(&mut has_warned, true) {
                player.warn(held_velocity(velocity).at(&dynamics.place), onset);
            }
        }
        Ok(())
    }
}

/// `notes` at the times that `swing` gives them.
fn swung(mut notes: Vec<Note>, swing: Swing, meters: &Meters) -> Result<Vec<Note>> {
    notes.sort_by_key(|note| (note.onset(), note.pitch()));
    let bare = notes
        .iter()
        .map(|note| Note::unchecked(note.onset(), note.duration(), note.pitch(), MF.velocity()))
        .collect();
    let part = Part::new("").with_swing(swing).with_notes(bare)?;
    for (note, performed) in notes.iter_mut().zip(part.performed(meters)) {
        *note = note.with_times_unchecked(
            performed.start(),
            performed.end().checked_sub(performed.start()).ok_or_else(too_fine)?,
        );
    }
    Ok(notes)
}

fn on_score_clock(note: Note, clock: &Clock) -> Result<Note> {
    let onset = clock.score_time(note.onset())?;
    if clock.shift().is_some() {
        return Ok(note.with_times_unchecked(onset, note.duration()));
    }
    let end = clock.score_time(note.onset().checked_add(note.duration()).ok_or_else(too_fine)?)?;
    let duration = end.checked_sub(onset).ok_or_else(too_fine)?;
    Ok(note
        .with_times_unchecked(onset, if duration.is_positive() { duration } else { clock.grid() }))
}

fn cut_all(notes: &mut Vec<Note>, length: Ratio) -> Result<()> {
    let mut verdict = Ok(());
    notes.retain_mut(|note| match cut(*note, length) {
        Ok(kept) => kept.map(|kept| *note = kept).is_some(),
        Err(error) => {
            verdict = Err(error);
            false
        }
    });
    verdict
}
