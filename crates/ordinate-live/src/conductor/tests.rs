//! The conductor in simulated time.

use std::collections::BTreeMap;
use std::sync::mpsc::{self, Receiver};

use midly::{MidiMessage, Smf, TrackEventKind};
use ordinate::{Format, Loader, Piece, Save, SaveOptions, Score, bar, r};

use super::*;
use crate::cursor::Queues;
use crate::midi_state::Addressed;
use crate::output::{Cue, Sound};

const PORT: Needs = Needs { ports: 1, mpe: false, clock: false };

fn piece(spec: &str) -> Piece {
    Loader::from_bytes(&format!("<score>{spec}</score>")).piece().unwrap()
}

/// An endless voice of quarter notes on one pitch.
fn quarters(pitch: u8) -> String {
    format!(r#"<voice name="A"><generate pitch="{pitch}" duration="1/4"/></voice>"#)
}

struct Rig {
    conductor: Conductor,
    replacement: Option<Replacement>,
    origin: Instant,
    now: f64,
    is_over: bool,
    cues: Receiver<(Instant, Cue)>,
    sounds: Receiver<(Instant, Sound)>,
    notices: Receiver<(Instant, Notice)>,
}

impl Rig {
    fn new(music: impl Into<Music>, from: impl Into<Time>, is_looping: bool, needs: Needs) -> Self {
        let (from, origin) = (from.into(), Instant::now());
        let feed = Feed::start(music.into(), Begin::At(from.clone()), needs);
        let ((port, cues), (listener, sounds)) = (mpsc::channel(), mpsc::channel());
        let (queues, (teller, notices)) =
            (Queues { ports: vec![port], listeners: vec![listener] }, mpsc::channel());
        let conductor = Conductor {
            cursor: Cursor::new(feed.wait().unwrap().into(), origin, queues, needs.clock),
            feed,
            needs,
            loop_from: is_looping.then_some(from),
            patience: Duration::from_secs(60),
            remote: Remote::default(),
            notices: teller,
        };
        Self {
            conductor,
            replacement: None,
            origin,
            now: 0.0,
            is_over: false,
            cues,
            sounds,
            notices,
        }
    }

    fn of(music: impl Into<Music>) -> Self {
        Self::new(music, 0, false, PORT)
    }

    fn run_to(&mut self, seconds: f64) -> &mut Self {
        while self.now < seconds {
            self.now = seconds.min(self.now + 0.37);
            let moment = self.origin + Duration::from_secs_f64(self.now);
            if self.is_over {
                self.conductor.cursor.advance(self.conductor.cursor.time_at(moment));
            } else {
                self.is_over =
                    self.conductor.queue_until(moment, &mut self.replacement).unwrap().is_some();
            }
        }
        self
    }

    fn replace(&mut self, music: impl Into<Music>) -> &mut Self {
        self.replacement = Some(self.conductor.prepare(music.into()));
        self
    }

    /// What has been queued since the last look, with its milliseconds.
    fn cues(&self) -> Vec<(u64, Cue)> {
        let at = |due: Instant| ((due - self.origin).as_secs_f64() * 1e3).round() as u64;
        self.cues.try_iter().map(|(due, cue)| (at(due), cue)).collect()
    }

    fn messages(&self) -> Vec<(u64, Addressed)> {
        let message = |(at, cue)| if let Cue::Channel(it) = cue { Some((at, it)) } else { None };
        self.cues().into_iter().filter_map(message).collect()
    }

    /// The messages as `milliseconds kind number value`.
    fn lines(&self) -> Vec<String> {
        let line = |(at, (_, message))| match message {
            MidiMessage::NoteOn { key, .. } => format!("{at} on {key}"),
            MidiMessage::NoteOff { key, .. } => format!("{at} off {key}"),
            MidiMessage::Controller { controller, value } => {
                format!("{at} cc {controller} {value}")
            }
            MidiMessage::ProgramChange { program } => format!("{at} program {program}"),
            MidiMessage::PitchBend { bend } => format!("{at} bend {}", bend.as_int()),
            other => panic!("{other:?}"),
        };
        self.messages().into_iter().map(line).collect()
    }

    /// Each sound's key and start.
    fn sounds(&self) -> Vec<(i32, f64)> {
        self.sounds
            .try_iter()
            .map(|(_, it)| (it.pitch.key(), (it.start * 1e3).round() / 1e3))
            .collect()
    }

    fn notices(&self) -> Vec<String> {
        self.notices.try_iter().map(|(_, notice)| notice.to_string()).collect()
    }
}

/// The channel messages of the file, by tick and then by track, at 120 quarter notes a minute.
fn filed(score: &Score, is_mpe: bool) -> Vec<(f64, Addressed)> {
    let mut bytes = Vec::new();
    score.write_to(Format::Midi, &SaveOptions::new().mpe(is_mpe), &mut bytes).unwrap();
    let (file, mut all) = (Smf::parse(&bytes).unwrap(), Vec::new());
    let ppq = f64::from(u16::from_be_bytes([bytes[12], bytes[13]]));
    for track in &file.tracks {
        let mut tick = 0;
        for event in track {
            tick += event.delta.as_int();
            if let TrackEventKind::Midi { channel, message } = event.kind {
                all.push((f64::from(tick) / ppq * 500.0, (channel, message)));
            }
        }
    }
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    all
}

/// Microtones that overlap and borrow channels, a change of instrument, drums, and every kind of controller.
const BAND: &str = r#"
    <voice name="Glass" instrument="vibraphone">
      <control name="pan"><integers min="0" max="127"/></control>
      <generate duration="1/8" gate="3"><pitch><choice values="60.25 62.5 64 65.75 67.1 71"/></pitch></generate>
    </voice>
    <voice name="Cello" instrument="cello">
      <control name="expression" loop="true"><segment to="3/2" origin="40" goal="70"/><segment to="3" goal="40"/></control>
      <control name="volume" value="90"/>
      <repeat times="forever">
        <note pitch="43.5" duration="7"/>
        <note pitch="48" duration="1/4" instrument="pizzicato-strings" marks="mordent" shift="-40"/>
      </repeat>
    </voice>
    <voice name="Kit" instrument="drums" swing="2/3"><generate pitch="hat" duration="1/8"/></voice>"#;

#[test]
fn a_port_gets_what_the_file_holds() {
    for mpe in [false, true] {
        let score = piece(BAND).length(12).render().unwrap();
        let played = Rig::new(&score, 0, false, Needs { mpe, ..PORT }).run_to(30.0).messages();
        let filed = filed(&score, mpe);
        assert_eq!(played.len(), filed.len());
        for (played, filed) in played.iter().zip(filed) {
            assert!(
                played.1 == filed.1 && (played.0 as f64 - filed.0).abs() <= 0.51,
                "{played:?} {filed:?}"
            );
        }
    }
}

/// Each note as a synthesiser would hear it: start, end, key, and the program, bend, volume and pan
/// of its channel. It panics if a channel's bend or program changes under a note.
fn heard(
    messages: impl Iterator<Item = (f64, Addressed)>,
    until: f64,
) -> Vec<(f64, f64, u8, [i32; 4])> {
    let (mut settings, mut down, mut notes) = ([[0, 0, 100, 64]; 16], BTreeMap::new(), Vec::new());
    for (at, (channel, message)) in messages {
        let (set, is_busy) = (
            &mut settings[usize::from(channel.as_int())],
            down.keys().any(|(it, _)| *it == channel),
        );
        match message {
            MidiMessage::NoteOn { key, .. } => {
                assert!(down.insert((channel, key), (at, *set)).is_none())
            }
            MidiMessage::NoteOff { key, .. } => {
                let (start, set) = down.remove(&(channel, key)).unwrap();
                notes.extend((at < until).then_some((start, at, key.as_int(), set)));
            }
            MidiMessage::ProgramChange { .. } | MidiMessage::PitchBend { .. } if is_busy => {
                panic!("{message:?} at {at}")
            }
            MidiMessage::ProgramChange { program } => set[0] = program.as_int().into(),
            MidiMessage::PitchBend { bend } => set[1] = bend.as_int().into(),
            MidiMessage::Controller { controller, value } if controller == 7 => {
                set[2] = value.as_int().into()
            }
            MidiMessage::Controller { controller, value } if controller == 10 => {
                set[3] = value.as_int().into()
            }
            _ => {}
        }
    }
    notes.sort_by_key(|note| (note.2, note.0.round() as u64));
    notes
}

#[test]
fn an_endless_piece_sounds_as_the_file_of_its_opening_does() {
    for mpe in [false, true] {
        let mut rig = Rig::new(piece(BAND), 0, false, Needs { mpe, ..PORT });
        let played = heard(
            rig.run_to(120.0).messages().into_iter().map(|(at, it)| (at as f64, it)),
            119_100.0,
        );
        let filed =
            heard(filed(&piece(BAND).length(70).render().unwrap(), mpe).into_iter(), 119_100.0);
        assert!(
            played.len() > 900 && played.len() == filed.len(),
            "{} {}",
            played.len(),
            filed.len()
        );
        for (a, b) in played.iter().zip(filed) {
            assert!(
                (a.0 - b.0).abs() < 1.0 && (a.1 - b.1).abs() < 1.0 && (a.2, a.3) == (b.2, b.3),
                "{a:?} {b:?}"
            );
        }
    }
}

#[test]
fn an_endless_piece_keeps_the_seconds_of_its_stream() {
    let endless = piece(
        r#"<tempo><segment to="40" origin="60" goal="200"/></tempo>
        <voice name="A"><generate pitch="60" duration="1/4">
          <marks><choice values="none none none fermata"/></marks>
          <shift><uniform min="-30" max="30"/></shift>
        </generate></voice>"#,
    );
    let mut rig = Rig::of(&endless);
    let played: Vec<_> = rig.run_to(600.0).sounds.try_iter().collect();
    assert!(played.len() > 1000);
    for ((due, sound), note) in played.iter().zip(endless.stream().unwrap().flatten()) {
        let strays = [
            sound.start - note.start(),
            sound.end - note.end(),
            (*due - rig.origin).as_secs_f64() - note.start(),
        ];
        assert!(strays.iter().all(|stray| stray.abs() < 1e-5), "{sound:?} {note:?}");
    }
}

#[test]
fn a_later_start_first_sends_the_state_there() {
    let spec = r#"<voice name="A" instrument="flute">
        <control name="expression"><segment to="1" origin="0" goal="100"/></control>
        <note pitch="60.25" duration="5/4"/><generate pitch="62" duration="1/4"/></voice>"#;
    for music in [piece(spec), piece(spec).length(3)] {
        let mut rig = Rig::new(music, bar(2), false, PORT);
        let range =
            ["101 0", "100 0", "6 2", "38 0", "101 127", "100 127"].map(|it| format!("0 cc {it}"));
        let lines = rig.run_to(0.6).lines();
        assert_eq!(lines[..6], range);
        assert_eq!(lines[6..9], ["0 program 73", "0 cc 11 100", "0 bend 1024"]);
        let notes: Vec<_> = lines.iter().filter(|line| line.contains(" o")).collect();
        assert_eq!((notes, rig.sounds()), (vec![&"500 on 62".to_owned()], vec![(62, 2.5)]));
    }
}

#[test]
fn a_downbeat_that_is_played_early_is_not_lost() {
    let early = piece(
        r#"<voice name="A"><generate pitch="60" duration="1" shift="-20" count="4"/></voice>"#,
    );
    let mut rig = Rig::new(early, bar(2), false, PORT);
    assert_eq!(rig.run_to(1.0).lines(), ["0 program 0", "0 on 60"]);
    assert_eq!(rig.sounds(), [(60, 2.0)]);
}

#[test]
fn a_loop_goes_back_to_where_it_started() {
    let scale = piece(r#"<voice name="A"><notes pitches="60 62 64" durations="1"/></voice>"#);
    let mut rig = Rig::new(scale, bar(2), true, PORT);
    assert_eq!(rig.run_to(9.0).sounds(), [(62, 2.0), (64, 4.0), (62, 6.0), (64, 8.0), (62, 10.0)]);
    assert_eq!(rig.lines()[3..7], ["2000 on 64", "4000 off 64", "4000 on 62", "6000 off 62"]);
    let mut empty = Rig::new(Score::new(""), 0, true, PORT);
    assert!(empty.conductor.queue_until(empty.origin + AHEAD, &mut None).is_err());
}

#[test]
fn a_replacement_takes_over_at_the_next_barline() {
    let new = format!(r#"<tempo bpm="60"/><meter signature="3/4"/>{}"#, quarters(72));
    for (old, new) in
        [(None, None), (Some(99), None), (None, Some(99)), (Some(99), Some(99))].map(|(a, b)| {
            [(a, quarters(60)), (b, new.clone())]
                .map(|(length, spec)| length.into_iter().fold(piece(&spec), Piece::length))
                .into()
        })
    {
        let mut rig = Rig::of(old);
        rig.run_to(40.7).sounds();
        let sounds = rig.replace(new).run_to(44.5).sounds();
        assert_eq!(sounds, [(60, 41.0), (60, 41.5), (72, 42.0), (72, 43.0), (72, 44.0)]);
        assert_eq!(rig.notices(), ["the change is heard from bar 22"]);
        assert_eq!(rig.run_to(80.5).sounds().len(), 36);
    }
}

#[test]
fn a_replacement_holds_the_notes_that_it_shares_and_ends_the_others() {
    let drone = |chord: &str, setup: &str| {
        piece(&format!(r#"<voice name="A">{setup}<note pitch="{chord}" duration="2"/></voice>"#))
    };
    let mut rig = Rig::of(drone("[48 55]", r#"<control name="sustain" value="127"/>"#));
    rig.run_to(1.0).lines();
    rig.replace(drone("[48 57]", r#"<control name="pan" value="20"/>"#));
    assert_eq!(
        rig.run_to(5.0).lines(),
        ["2000 off 55", "2000 cc 10 20", "2000 cc 64 0", "4000 off 48"]
    );
}

#[test]
fn a_broken_replacement_is_refused_and_the_music_goes_on() {
    let too_high = r#"<voice name="A"><generate duration="1"><pitch><segment to="9" origin="100" goal="200"/></pitch></generate></voice>"#;
    for broken in [piece(too_high), piece(too_high).length(9)] {
        let mut rig = Rig::of(piece(&quarters(60)));
        assert_eq!(rig.run_to(0.1).replace(broken).run_to(4.9).sounds().len(), 10);
        assert!(matches!(&rig.notices()[..], [only] if only.contains("error")));
    }
}

#[test]
fn a_replacement_that_is_already_over_ends_the_playing_or_loops() {
    for (is_looping, expected) in [(false, vec![]), (true, vec![(72, 6.0), (72, 6.5)])] {
        let mut rig = Rig::new(piece(&quarters(60)).length(9), 0, is_looping, PORT);
        rig.run_to(5.9).sounds();
        assert_eq!(rig.replace(piece(&quarters(72)).length(1)).run_to(6.9).sounds(), expected);
        assert_eq!(rig.is_over, !is_looping);
    }
}

#[test]
fn notes_that_are_made_go_on_while_the_next_are_late() {
    let mut rig = Rig::of(piece(&quarters(60)));
    let (_stalled, passages) = mpsc::sync_channel(0);
    let feed = std::mem::replace(&mut rig.conductor.feed, Feed::of(passages));
    rig.conductor.patience = Duration::ZERO;
    assert_eq!(rig.run_to(30.2).sounds().len(), 40);
    assert_eq!(rig.lines().last().unwrap(), "20000 off 60");
    (rig.conductor.feed, rig.conductor.patience) = (feed, Duration::from_secs(60));
    assert_eq!(rig.run_to(31.2).sounds(), [(60, 30.5), (60, 31.0)]);
    assert!(
        matches!(&rig.notices()[..], [only] if only.contains("bar 11") && only.contains("too late"))
    );
}

#[test]
fn the_clock_follows_a_curve_of_tempo() {
    let tempo = r#"<tempo><segment to="2" origin="60" goal="180" curve="linear"/></tempo>"#;
    let music = piece(&format!("{tempo}{}", quarters(60))).length(2);
    let cues = Rig::new(music, 0, false, Needs { clock: true, ..PORT }).run_to(9.0).cues();
    let clock: Vec<_> = cues.iter().filter(|(_, cue)| !matches!(cue, Cue::Channel(_))).collect();
    let [(0, Cue::Start(start)), pulses @ .., (_, Cue::Stop)] = &clock[..] else {
        panic!("{clock:?}")
    };
    assert_eq!((start.as_int(), pulses.len()), (0, 192));
    for (index, (at, _)) in pulses.iter().enumerate() {
        // The tempo is 60 + 15 b at beat b, so the seconds are 4 ln(1 + b / 4).
        let beats = 4.0 * libm::expm1(*at as f64 / 4000.0);
        assert!((beats * 24.0 - index as f64).abs() < 0.05, "pulse {index} at {at}");
    }
}

#[test]
fn the_clock_starts_at_a_song_position_and_runs_through_a_loop() {
    let music = piece(&quarters(60)).length(2);
    let cues = Rig::new(music, r(5, 4), true, Needs { clock: true, ..PORT }).run_to(5.99).cues();
    assert!(matches!(cues[0], (0, Cue::Start(sixteenths)) if sixteenths == 20));
    let pulses = cues.iter().filter(|(_, cue)| matches!(cue, Cue::Pulse)).map(|(at, _)| *at);
    let on_time = pulses
        .enumerate()
        .map(|(index, at)| (at as f64 - index as f64 * 500.0 / 24.0).abs() < 0.51);
    assert_eq!(on_time.collect::<Vec<_>>(), [true; 288]);
}
