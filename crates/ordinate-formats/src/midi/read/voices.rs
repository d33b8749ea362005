//! A voice for each track and channel.

use std::collections::{BTreeMap, BTreeSet};

use ordinate_report::Result;
use ordinate_score::{Control, Instrument, Note, Part, Pitch};

use super::channel::Channel;
use super::keyboard::Press;
use super::losses::{Loss, Losses};
use super::sequence::{Sequence, Track};
use super::{Clock, too_many};
use crate::midi::protocol::{DRUM_CHANNEL, Lane, SEMITONE};

/// The most controller changes in all voices together. A channel's count for each of its voices.
const MOST_CONTROLLER_STEPS: usize = 5_000_000;
/// The most characters of a track's name that its voices take.
const LONGEST_NAME: usize = 1000;

/// The voices of `sequence`, by track and then channel.
pub(super) fn parts(sequence: &mut Sequence, clock: &Clock) -> Result<Vec<Part>> {
    let tracks = std::mem::take(&mut sequence.tracks);
    let first_port = tracks.iter().flat_map(|track| &track.presses).map(|p| p.lane.port()).min();
    let mut maker = Maker {
        clock,
        kits: std::array::from_fn(|program| Instrument::drum_kit(program as u8)),
        losses: &mut sequence.losses,
    };
    let mut channels = BTreeMap::new();
    let (mut parts, mut controller_steps) = (Vec::new(), 0);
    for Track { name, instrument_name, mut presses, .. } in tracks {
        presses.sort_by_key(|press| press.lane);
        let voices = presses.chunk_by(|a, b| a.lane == b.lane);
        // The name of a lone track with a whole ensemble is only the title.
        let name = name.or(instrument_name);
        let name = name.filter(|_| !sequence.is_single_track || voices.clone().count() == 1);
        for presses in voices {
            let lane = presses[0].lane;
            let channel = channels.entry(lane).or_insert_with(|| {
                Channel::new(sequence.settings.remove(&lane).unwrap_or_default(), maker.losses)
            });
            controller_steps +=
                channel.controllers.values().map(|steps| steps.len()).sum::<usize>();
            if controller_steps > MOST_CONTROLLER_STEPS {
                return Err(too_many(
                    MOST_CONTROLLER_STEPS,
                    "controller changes over all its voices",
                ));
            }
            let number = (Some(lane.port()) == first_port).then(|| lane.channel() + 1);
            parts.push(maker.part(name.as_deref(), presses, channel)?.with_channel(number)?);
        }
    }
    Ok(with_unique_names(parts))
}

struct Maker<'a> {
    clock: &'a Clock,
    /// By program.
    kits: [Instrument; 128],
    losses: &'a mut Losses,
}

impl Maker<'_> {
    /// The voice of `presses`, which are all on `channel`. Its instrument is its first note's.
    fn part(&mut self, name: Option<&str>, presses: &[Press], channel: &Channel) -> Result<Part> {
        let instrument = self.instrument(presses[0].lane, channel.program(&presses[0]));
        let mut notes = Vec::with_capacity(presses.len());
        for press in presses {
            let program = channel.program(press);
            let own = self.instrument(press.lane, program);
            if own.program() != program {
                self.losses.add(Loss::Kit);
            }
            notes.push(
                self.note(press, channel)?.with_instrument((own != instrument).then_some(own)),
            );
        }
        let name = match name {
            Some(name) => name.chars().take(LONGEST_NAME).collect(),
            None => capitalised(instrument.name()),
        };
        let mut part = Part::new(name).with_instrument(instrument).with_notes(notes)?;
        for (&number, steps) in &channel.controllers {
            part.add_control(Control::new(number, steps.contour(self.clock)?)?)?;
        }
        Ok(part)
    }

    #[inline]
    fn instrument(&self, lane: Lane, program: u8) -> Instrument {
        match lane.channel() {
            DRUM_CHANNEL => self.kits[usize::from(program)],
            _ => Instrument::from_program(program).unwrap_or_default(),
        }
    }

    #[inline]
    fn note(&mut self, press: &Press, channel: &Channel) -> Result<Note> {
        let (onset, duration) = self.clock.span(press.start, press.end)?;
        let plain = Note::unchecked(onset, duration, Pitch::from_key(press.key), press.velocity);
        let bend = channel.tuning.during(press.start, press.end);
        if press.lane.channel() == DRUM_CHANNEL {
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
