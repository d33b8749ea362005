//! The least that a program can do for `benches/specs/midi.xml`: whole ticks, one thread, no spec and no checks.
//!
//! Usage: `bare-loop OUT.mid`

use std::error::Error;

use midly::{Format, Header, MetaMessage, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind};
use rand::distr::weighted::WeightedIndex;
use rand::prelude::*;

const NOTES_A_VOICE: usize = 250_000;
/// Semitones above a C, and ticks at 480 a quarter note, each with its weight.
const STEPS: [(u8, u32); 8] = [(0, 5), (2, 1), (4, 3), (5, 2), (7, 4), (9, 2), (11, 1), (12, 3)];
const LENGTHS: [(u32, u32); 4] = [(120, 4), (240, 3), (160, 2), (480, 1)];

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("usage: bare-loop OUT.mid")?;
    let steps = WeightedIndex::new(STEPS.map(|(_, weight)| weight))?;
    let lengths = WeightedIndex::new(LENGTHS.map(|(_, weight)| weight))?;
    let mut dice = StdRng::seed_from_u64(1);
    let mut file = Smf::new(Header::new(Format::Parallel, Timing::Metrical(480.into())));
    for (channel, lowest) in (0..).zip([36, 48, 60, 72]) {
        let mut events = Vec::with_capacity(2 * NOTES_A_VOICE + 1);
        let mut send = |delta: u32, kind| events.push(TrackEvent { delta: delta.into(), kind });
        let midi = |message| TrackEventKind::Midi { channel: u8::into(channel), message };
        for note in 0..NOTES_A_VOICE {
            let key = (lowest + STEPS[steps.sample(&mut dice)].0).into();
            let vel = (40 + (70 * note / NOTES_A_VOICE) as u8).into();
            send(0, midi(MidiMessage::NoteOn { key, vel }));
            send(LENGTHS[lengths.sample(&mut dice)].0, midi(MidiMessage::NoteOff { key, vel }));
        }
        send(0, TrackEventKind::Meta(MetaMessage::EndOfTrack));
        file.tracks.push(events);
    }
    Ok(file.save(path)?)
}
