//! A synthesiser that notes down what it would play. It parses with midly, in strict mode, and
//! shares no code with the writer. It panics at events that a real one would mishandle.

use std::collections::BTreeMap;

use midly::{Format, MetaMessage, MidiMessage, Smf, Timing, TrackEventKind};

/// A note from its note-on until it is silent. Channels count from 1.
#[derive(Clone, Debug)]
pub(super) struct Heard {
    pub(super) track: usize,
    pub(super) port: u8,
    pub(super) channel: u8,
    pub(super) key: u8,
    pub(super) velocity: u8,
    pub(super) program: u8,
    /// The bank that was selected when the program was.
    pub(super) bank: u8,
    pub(super) start: u64,
    /// The tick of its note-off.
    pub(super) end: u64,
    pub(super) wheel: u16,
    pub(super) range: u8,
    /// Each tick at which its pitch is new, under the pedal too.
    pub(super) pitches: Vec<(u64, f64)>,
    /// The controllers at its note-on.
    pub(super) controllers: BTreeMap<u8, u8>,
}

impl Heard {
    pub(super) fn pitch(&self) -> f64 {
        self.pitches[0].1
    }

    pub(super) fn last_pitch(&self) -> f64 {
        self.pitches[self.pitches.len() - 1].1
    }
}

#[derive(Default)]
pub(super) struct Recording {
    pub(super) ppq: u64,
    /// By start, then track.
    pub(super) notes: Vec<Heard>,
    pub(super) names: Vec<String>,
    pub(super) track_ends: Vec<u64>,
    pub(super) tempi: Vec<(u64, u32)>,
    /// With the count and the unit.
    pub(super) meters: Vec<(u64, u8, u32)>,
    /// The MIDI clocks in each meter's click.
    pub(super) clicks: Vec<u8>,
    /// Each port that is given an MPE zone, and its channels for notes.
    pub(super) zones: Vec<(u8, u8)>,
    pub(super) lyrics: Vec<(u64, String)>,
    pub(super) keys: Vec<(u64, i8, bool)>,
    pub(super) markers: Vec<(u64, String)>,
    /// With the channel, number and value.
    pub(super) controllers: Vec<(u64, u8, u8, u8)>,
    /// The seconds at each of `tempi`.
    tempo_times: Vec<f64>,
}

#[derive(Default)]
struct Channel {
    program: Option<u8>,
    bank: u8,
    wheel: Option<u16>,
    range: Option<u8>,
    controllers: BTreeMap<u8, u8>,
    /// The notes whose keys are down, by key.
    down: BTreeMap<u8, usize>,
    sustained: Vec<usize>,
    /// Notes that sounded during a change of program at this tick.
    disturbed: Vec<(u64, usize)>,
}

impl Recording {
    pub(super) fn of(bytes: &[u8]) -> Self {
        let file = Smf::parse(bytes).unwrap();
        let (Format::Parallel, Timing::Metrical(ppq)) = (file.header.format, file.header.timing)
        else {
            panic!("unexpected {:?}", file.header);
        };
        let mut recording = Self { ppq: ppq.as_int().into(), ..Self::default() };
        let mut messages = Vec::new();
        for (track, events) in file.tracks.iter().enumerate() {
            let (mut tick, mut port, mut last) = (0, 0, (0, 0));
            for event in events {
                tick += u64::from(event.delta.as_int());
                match event.kind {
                    TrackEventKind::Meta(MetaMessage::MidiPort(number)) => port = number.as_int(),
                    TrackEventKind::Meta(meta) => recording.note_down(tick, meta),
                    TrackEventKind::Midi { channel, message } => {
                        // Two drum kits on one tick must take turns, and a zone comes first.
                        let is_exempt = match message {
                            MidiMessage::ProgramChange { .. } => channel == 9,
                            MidiMessage::Controller { controller, .. } => {
                                last == (0, 0) && [6, 38, 100, 101].contains(&controller.as_int())
                            }
                            _ => false,
                        };
                        if !is_exempt {
                            assert!(
                                last <= (tick, phase(message)),
                                "{message:?} is late at {tick}"
                            );
                            last = (tick, phase(message));
                        }
                        messages.push((tick, track, port, channel.as_int() + 1, message));
                    }
                    other => panic!("unexpected {other:?}"),
                }
            }
            assert_eq!(events.last().unwrap().kind, TrackEventKind::Meta(MetaMessage::EndOfTrack));
        }
        messages.sort_by_key(|message| message.0);
        let mut channels = BTreeMap::<_, Channel>::new();
        for (tick, track, port, number, message) in messages {
            let channel = channels.entry((port, number)).or_default();
            recording.play(channel, (tick, track, port, number), message);
        }
        for channel in channels.values() {
            assert!(channel.down.is_empty(), "a note never ends");
            for &(tick, note) in &channel.disturbed {
                assert_eq!(recording.notes[note].end, tick, "a sounding note's program changes");
            }
        }
        recording
    }

    /// The seconds at `tick`, by the tempo events.
    pub(super) fn seconds(&self, tick: u64) -> f64 {
        let current = self.tempi.partition_point(|tempo| tempo.0 <= tick) - 1;
        let (since, tempo) = self.tempi[current];
        self.tempo_times[current] + (tick - since) as f64 * f64::from(tempo) / 1e6 / self.ppq as f64
    }

    /// Something of each note.
    pub(super) fn each<T>(&self, of: impl Fn(&Heard) -> T) -> Vec<T> {
        self.notes.iter().map(of).collect()
    }

    fn note_down(&mut self, tick: u64, meta: MetaMessage) {
        let text = |bytes: &[u8]| String::from_utf8(bytes.to_vec()).unwrap();
        match meta {
            MetaMessage::TrackName(name) => self.names.push(text(name)),
            MetaMessage::Marker(words) => self.markers.push((tick, text(words))),
            MetaMessage::Lyric(words) => self.lyrics.push((tick, text(words))),
            MetaMessage::EndOfTrack => self.track_ends.push(tick),
            MetaMessage::Tempo(tempo) => {
                self.tempo_times.push(if tick == 0 { 0.0 } else { self.seconds(tick) });
                self.tempi.push((tick, tempo.as_int()));
            }
            MetaMessage::TimeSignature(count, power, click, _) => {
                self.clicks.push(click);
                self.meters.push((tick, count, 1 << power))
            }
            MetaMessage::KeySignature(fifths, minor) => self.keys.push((tick, fifths, minor)),
            _ => {}
        }
    }

    fn play(&mut self, channel: &mut Channel, at: (u64, usize, u8, u8), message: MidiMessage) {
        let (tick, track, port, number) = at;
        match message {
            MidiMessage::NoteOn { key, vel } => {
                let key = key.as_int();
                assert_eq!(channel.down.insert(key, self.notes.len()), None, "key {key} is down");
                self.notes.push(Heard {
                    track,
                    port,
                    channel: number,
                    key,
                    velocity: vel.as_int(),
                    program: channel.program.expect("a program comes first"),
                    bank: channel.bank,
                    start: tick,
                    end: u64::MAX,
                    wheel: channel.wheel.unwrap_or(8192),
                    range: channel.range.unwrap_or(2),
                    pitches: vec![(tick, f64::from(key) + channel.bend())],
                    controllers: channel.controllers.clone(),
                });
            }
            MidiMessage::NoteOff { key, .. } => {
                let index = channel.down.remove(&key.as_int()).expect("an off follows an on");
                let note = &mut self.notes[index];
                assert!(note.track == track && note.start < tick, "{note:?} is cut at {tick}");
                note.end = tick;
                // A bend from an earlier track at this very tick was never heard.
                note.pitches.pop_if(|last| last.0 == tick && !channel.is_pedal_down());
                if channel.is_pedal_down() {
                    channel.sustained.push(index);
                }
            }
            MidiMessage::ProgramChange { program } => {
                let before = channel.program.replace(program.as_int());
                channel.bank = channel.controllers.get(&0).copied().unwrap_or(0);
                if number != 10 && before != channel.program {
                    channel.disturbed.extend(channel.down.values().map(|&note| (tick, note)));
                }
            }
            MidiMessage::Controller { controller, value } => {
                let (controller, value) = (controller.as_int(), value.as_int());
                self.controllers.push((tick, number, controller, value));
                channel.controllers.insert(controller, value);
                if controller == 6 && channel.controllers[&100] == 6 {
                    assert!(
                        number == 1
                            && self
                                .notes
                                .iter()
                                .all(|note| note.port != port || note.channel == 10)
                    );
                    self.zones.push((port, value));
                } else if controller == 6 {
                    assert_eq!([channel.controllers[&101], channel.controllers[&100]], [0, 0]);
                    assert!(value <= if self.zones.is_empty() { 24 } else { 48 });
                    channel.range = Some(value);
                }
                if !channel.is_pedal_down() {
                    for note in channel.sustained.drain(..) {
                        let pitches = &mut self.notes[note].pitches;
                        pitches.pop_if(|last| last.0 == tick);
                    }
                }
            }
            MidiMessage::PitchBend { bend } => {
                assert!(channel.range.is_some(), "a bend comes before its range");
                channel.wheel = Some(bend.0.as_int());
            }
            other => panic!("unexpected {other:?}"),
        }
        for &note in channel.down.values().chain(&channel.sustained) {
            let note = &mut self.notes[note];
            let pitch = f64::from(note.key) + channel.bend();
            if pitch != note.last_pitch() {
                note.pitches.push((tick, pitch));
            }
        }
    }
}

impl Channel {
    fn bend(&self) -> f64 {
        (f64::from(self.wheel.unwrap_or(8192)) / 8192.0 - 1.0) * f64::from(self.range.unwrap_or(2))
    }

    fn is_pedal_down(&self) -> bool {
        self.controllers.get(&64).is_some_and(|&value| value >= 64)
    }
}

/// The order of a track's messages at one tick.
fn phase(message: MidiMessage) -> u8 {
    match message {
        MidiMessage::NoteOff { .. } => 0,
        MidiMessage::Controller { controller, .. } if controller == 0 || controller == 32 => 1,
        MidiMessage::ProgramChange { .. } => 2,
        MidiMessage::Controller { .. } => 3,
        MidiMessage::PitchBend { .. } => 4,
        _ => 5,
    }
}
