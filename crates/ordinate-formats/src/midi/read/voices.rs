//! A voice for each track and channel.

use std::collections::{BTreeMap, BTreeSet};

use ordinate_report::Result;
use ordinate_score::{Note, Part, Pitch};
use rayon::prelude::*;

use super::channel::Channel;
use super::clock::Clock;
use super::faults::too_many;
use super::keyboard::Press;
use super::losses::{Loss, Losses};
use super::lyrics::sing;
use super::sequence::Sequence;
use super::sound::Selection;
use super::track::Track;
use crate::midi::protocol::{DRUM_CHANNEL, Lane, MOST_PORTS, SEMITONE};

/// The most controller changes in all voices together. A channel's count for each of its voices.
const MAX_CONTROLLER_STEPS: usize = 5_000_000;
/// The most characters of a track's name that its voices take.
const MAX_NAME_LENGTH: usize = 1000;

/// The voices of `sequence`, by track and then channel.
pub(super) fn parts(sequence: &mut Sequence, clock: &Clock) -> Result<Vec<Part>> {
    let tracks = std::mem::take(&mut sequence.tracks);
    let lanes: Vec<Lane> = tracks.iter().flat_map(|track| &track.voices).map(|it| it.0).collect();
    let channels = channels(sequence, &lanes)?;
    let read = |Track { name, instrument_name, voices, lyrics, .. }| {
        // The name of a lone track with a whole ensemble is only the title.
        let name =
            name.or(instrument_name).filter(|_| !sequence.is_single_track || voices.len() == 1);
        let name: Option<String> =
            name.map(|name| sequence.words.line(name).chars().take(MAX_NAME_LENGTH).collect());
        let (mut parts, mut losses) = (Vec::new(), Losses::default());
        for (lane, presses) in voices {
            parts.push(part(name.clone(), presses, &channels[&lane], clock, &mut losses)?);
        }
        sing(&mut parts, &lyrics, &sequence.words, clock).map(|_| (parts, losses))
    };
    let mut parts = Vec::with_capacity(lanes.len());
    for track in tracks.into_par_iter().map(read).collect::<Vec<Result<_>>>() {
        let (mut voices, losses) = track?;
        parts.append(&mut voices);
        sequence.losses.include(&losses);
    }
    if !sing(&mut parts, &sequence.lyrics, &sequence.words, clock)? {
        sequence.losses.add_many(Loss::Lyric, sequence.lyrics.len());
    }
    seated(parts, &lanes).map(with_unique_names)
}

/// The channel of each voice's lane.
fn channels(sequence: &mut Sequence, lanes: &[Lane]) -> Result<BTreeMap<Lane, Channel>> {
    let (mut channels, mut steps) = (BTreeMap::new(), 0);
    for &lane in lanes {
        let channel = channels.entry(lane).or_insert_with(|| {
            let settings = sequence.settings.remove(&lane).unwrap_or_default();
            let selection = Selection::new(lane.channel(), sequence.is_xg);
            Channel::new(settings, selection, &mut sequence.losses)
        });
        steps += channel.step_count();
        if steps > MAX_CONTROLLER_STEPS {
            return Err(too_many(MAX_CONTROLLER_STEPS, "controller changes over all its voices"));
        }
    }
    Ok(channels)
}

/// Gives each part the channel that it came on, where a score can hold that.
fn seated(parts: Vec<Part>, lanes: &[Lane]) -> Result<Vec<Part>> {
    let first_port = lanes.iter().map(|lane| lane.port()).min();
    let mut drum_ports = BTreeMap::new();
    let seat = |(part, &lane): (Part, &Lane)| {
        if part.instrument().is_drums() {
            // A score's drums are all on channel 10, so each kit needs a port of its own.
            let next = drum_ports.len().min(usize::from(MOST_PORTS) - 1) as u8;
            let port = *drum_ports.entry(lane).or_insert(next);
            return part.with_drum_port(port).with_channel(DRUM_CHANNEL + 1);
        }
        let is_kept = Some(lane.port()) == first_port && !lane.is_for_drums();
        part.with_channel(is_kept.then(|| lane.channel() + 1))
    };
    parts.into_iter().zip(lanes).map(seat).collect()
}

/// The voice of `presses`, which are all on `channel`. Its instrument is its first note's.
fn part(
    name: Option<String>,
    presses: Vec<Press>,
    channel: &Channel,
    clock: &Clock,
    losses: &mut Losses,
) -> Result<Part> {
    let instrument = channel.sound(&presses[0]).instrument;
    let mut notes = Vec::with_capacity(presses.len());
    for press in presses {
        let (onset, duration) = clock.span(press.start, press.end)?;
        let sound = channel.sound(&press);
        losses.add_many(Loss::Kit, sound.is_substitute.into());
        let note = Note::unchecked(onset, duration, Pitch::from_key(press.key), press.velocity)
            .with_instrument((sound.instrument != instrument).then_some(sound.instrument));
        notes.push(match channel.tuning.is_level() {
            true => note,
            false => bent(note, &press, channel, sound.instrument.is_drums(), losses)?,
        });
    }
    let part = Part::new(name.unwrap_or_else(|| capitalised(instrument.name())));
    let mut part = part.with_instrument(instrument).with_notes(notes)?;
    channel.controls(clock)?.into_iter().try_for_each(|control| part.add_control(control))?;
    Ok(part)
}

fn bent(
    plain: Note,
    press: &Press,
    channel: &Channel,
    is_drum: bool,
    losses: &mut Losses,
) -> Result<Note> {
    let bend = channel.tuning.during(press.start, press.end);
    let (offset, glide) = (bend.at_start, bend.glide);
    losses.add_many(Loss::BendShape, (!bend.is_even && !is_drum).into());
    if (offset, glide) == (0, 0) {
        return Ok(plain);
    }
    let pitch = Pitch::from_micro(plain.pitch().micro() + offset);
    // A drum's key chooses its sound, so no bend may move it.
    if is_drum || !pitch.is_playable() || !Pitch::from_micro(pitch.micro() + glide).is_playable() {
        losses.add(if is_drum { Loss::DrumBend } else { Loss::BendOutOfRange });
        return Ok(plain);
    }
    plain.with_pitch(pitch)?.with_glide(f64::from(glide) / f64::from(SEMITONE))
}

fn capitalised(name: &str) -> String {
    let mut letters = name.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

/// Numbers the second and later voices of one name, without taking a name that another has.
fn with_unique_names(parts: Vec<Part>) -> Vec<Part> {
    let mut taken: BTreeSet<String> = parts.iter().map(|part| part.name().to_owned()).collect();
    let mut last_numbers = BTreeMap::<String, usize>::new();
    let rename = |part: Part| {
        let number = last_numbers.entry(part.name().to_owned()).or_default();
        loop {
            *number += 1;
            if *number == 1 {
                return part;
            }
            let name = format!("{} {number}", part.name());
            if taken.insert(name.clone()) {
                return part.with_name(name);
            }
        }
    };
    parts.into_iter().map(rename).collect()
}
