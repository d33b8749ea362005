//! A voice for each track and channel.

use std::collections::{BTreeMap, BTreeSet};

use ordinate_report::Result;
use ordinate_score::{Note, Part, Pitch};

use super::channel::Channel;
use super::keyboard::Press;
use super::losses::{Loss, Losses};
use super::lyrics::sing;
use super::sequence::{Sequence, Track};
use super::sound::Selection;
use super::{Clock, too_many};
use crate::midi::protocol::{DRUM_CHANNEL, MOST_PORTS, SEMITONE};

/// The most controller changes in all voices together. A channel's count for each of its voices.
const MAX_CONTROLLER_STEPS: usize = 5_000_000;
/// The most characters of a track's name that its voices take.
const MAX_NAME_LENGTH: usize = 1000;

/// The voices of `sequence`, by track and then channel.
pub(super) fn parts(sequence: &mut Sequence, clock: &Clock) -> Result<Vec<Part>> {
    let tracks = std::mem::take(&mut sequence.tracks);
    let first_port = tracks.iter().flat_map(|track| &track.presses).map(|p| p.lane.port()).min();
    let mut maker = Maker { clock, losses: &mut sequence.losses };
    let (mut channels, mut drum_ports) = (BTreeMap::new(), BTreeMap::new());
    let (mut parts, mut controller_steps) = (Vec::new(), 0);
    for Track { name, instrument_name, mut presses, lyrics, .. } in tracks {
        let first_part = parts.len();
        presses.sort_by_key(|press| press.lane);
        let voices = presses.chunk_by(|a, b| a.lane == b.lane);
        // The name of a lone track with a whole ensemble is only the title.
        let name = name.or(instrument_name).map(|name| sequence.words.line(name));
        let name = name.filter(|_| !sequence.is_single_track || voices.clone().count() == 1);
        for presses in voices {
            let lane = presses[0].lane;
            let channel = channels.entry(lane).or_insert_with(|| {
                let settings = sequence.settings.remove(&lane).unwrap_or_default();
                Channel::new(settings, Selection::new(lane.channel(), sequence.is_xg), maker.losses)
            });
            controller_steps += channel.step_count();
            if controller_steps > MAX_CONTROLLER_STEPS {
                return Err(too_many(
                    MAX_CONTROLLER_STEPS,
                    "controller changes over all its voices",
                ));
            }
            let part = maker.part(name.as_deref(), presses, channel)?;
            let is_on_first_port = Some(lane.port()) == first_port;
            parts.push(if part.instrument().is_drums() {
                // A score's drums are all on channel 10, so each kit needs a port of its own.
                let next = drum_ports.len().min(usize::from(MOST_PORTS) - 1) as u8;
                let port = *drum_ports.entry(lane).or_insert(next);
                part.with_drum_port(port).with_channel(DRUM_CHANNEL + 1)?
            } else {
                let is_kept = is_on_first_port && !lane.is_for_drums();
                part.with_channel(is_kept.then(|| lane.channel() + 1))?
            });
        }
        sing(&mut parts[first_part..], &lyrics, &sequence.words, clock)?;
    }
    if !sing(&mut parts, &sequence.lyrics, &sequence.words, clock)? {
        sequence.losses.add_many(Loss::Lyric, sequence.lyrics.len());
    }
    Ok(with_unique_names(parts))
}

struct Maker<'a> {
    clock: &'a Clock,
    losses: &'a mut Losses,
}

impl Maker<'_> {
    /// The voice of `presses`, which are all on `channel`. Its instrument is its first note's.
    fn part(&mut self, name: Option<&str>, presses: &[Press], channel: &Channel) -> Result<Part> {
        let instrument = channel.sound(&presses[0]).instrument;
        let mut notes = Vec::with_capacity(presses.len());
        for press in presses {
            let sound = channel.sound(press);
            self.losses.add_many(Loss::Kit, sound.is_substitute.into());
            let own = sound.instrument;
            let note = self.note(press, channel, own.is_drums())?;
            notes.push(note.with_instrument((own != instrument).then_some(own)));
        }
        let name = match name {
            Some(name) => name.chars().take(MAX_NAME_LENGTH).collect(),
            None => capitalised(instrument.name()),
        };
        let mut part = Part::new(name).with_instrument(instrument).with_notes(notes)?;
        channel.controls(self.clock)?.into_iter().try_for_each(|it| part.add_control(it))?;
        Ok(part)
    }

    #[inline]
    fn note(&mut self, press: &Press, channel: &Channel, is_drum: bool) -> Result<Note> {
        let (onset, duration) = self.clock.span(press.start, press.end)?;
        let plain = Note::unchecked(onset, duration, Pitch::from_key(press.key), press.velocity);
        let bend = channel.tuning.during(press.start, press.end);
        if is_drum {
            // A drum's key chooses its sound, so no bend may move it.
            self.losses.add_many(Loss::DrumBend, (bend.at_start != 0 || bend.glide != 0).into());
            return Ok(plain);
        }
        self.losses.add_many(Loss::BendShape, (!bend.is_even).into());
        let (offset, glide) = (bend.at_start, bend.glide);
        if (offset, glide) == (0, 0) {
            return Ok(plain);
        }
        let pitch = Pitch::from_micro(plain.pitch().micro() + offset);
        if !pitch.is_playable() || !Pitch::from_micro(pitch.micro() + glide).is_playable() {
            self.losses.add(Loss::BendOutOfRange);
            return Ok(plain);
        }
        plain.with_pitch(pitch)?.with_glide(f64::from(glide) / f64::from(SEMITONE))
    }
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
