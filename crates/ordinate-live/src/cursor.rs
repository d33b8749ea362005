//! The place that has been reached in a passage, and the queues that its events go to.

use std::sync::Arc;
use std::time::{Duration, Instant};

use midly::num::u14;
use ordinate_formats::midi::Message;
use ordinate_score::Pitch;

use crate::midi_state::{Addressed, MidiState};
use crate::output::{Cue, Queue, Sound};
use crate::passage::{Passage, Stroke};

/// MIDI clock's pulses in a whole note, and in a sixteenth.
const PULSES: f64 = 96.0;
const PULSES_IN_SIXTEENTH: u64 = 6;

/// The queues of all outputs.
pub(crate) struct Queues {
    pub(crate) ports: Vec<Queue<Cue>>,
    pub(crate) listeners: Vec<Queue<Sound>>,
}

/// Turns the times of passages into moments. A queue whose output has failed takes nothing, and
/// the playing then stops.
pub(crate) struct Cursor {
    pub(crate) passage: Arc<Passage>,
    /// All that comes before this time has been queued.
    pub(crate) time: f64,
    /// The time at which it entered the passage.
    pub(crate) entered: f64,
    queues: Queues,
    /// What each port will have been told.
    states: Vec<MidiState>,
    /// The number of the clock's next pulse, if there is a clock.
    pulse: Option<u64>,
    /// The one moment that all others are counted from, and the seconds of playing at it.
    origin: (Instant, f64),
    /// The seconds of playing, less those of the passage.
    offset: f64,
}

impl Cursor {
    /// Starts at the beginning of `passage`, which is due at `moment`.
    pub(crate) fn new(
        passage: Arc<Passage>,
        moment: Instant,
        queues: Queues,
        has_clock: bool,
    ) -> Self {
        let time = passage.begin.to_f64();
        let states = vec![MidiState::default(); queues.ports.len()];
        let origin = (moment, passage.seconds(time));
        let mut cursor = Self {
            passage: Arc::clone(&passage),
            time,
            entered: time,
            queues,
            states,
            pulse: None,
            origin,
            offset: 0.0,
        };
        if has_clock {
            // A song position counts sixteenths, so the first pulse waits for one.
            let sixteenths = (time * 16.0).ceil() as u64;
            let position =
                u16::try_from(sixteenths).ok().and_then(u14::try_from).unwrap_or_default();
            cursor.to_all_ports(Cue::Start(position), time);
            cursor.pulse = Some(sixteenths * PULSES_IN_SIXTEENTH);
        }
        cursor.catch_up(&[]);
        cursor
    }

    /// The seconds of playing at `moment`.
    pub(crate) fn seconds_at(&self, moment: Instant) -> f64 {
        self.origin.1 + moment.saturating_duration_since(self.origin.0).as_secs_f64()
    }

    /// The time in the passage at `moment`.
    pub(crate) fn time_at(&self, moment: Instant) -> f64 {
        self.passage.time_at((self.seconds_at(moment) - self.offset).max(0.0))
    }

    /// When `time` of the passage is due.
    pub(crate) fn moment(&self, time: f64) -> Instant {
        let seconds = self.passage.seconds(time) + self.offset - self.origin.1;
        self.origin.0 + Duration::from_secs_f64(seconds.clamp(0.0, u32::MAX.into()))
    }

    /// Queues all that comes before `time`.
    pub(crate) fn advance(&mut self, time: f64) {
        let (passage, time) = (Arc::clone(&self.passage), time.max(self.time));
        let span = |before: fn(&Passage, f64) -> usize| {
            before(&passage, self.time)..before(&passage, time)
        };
        let (messages, strokes) = (span(Passage::messages_before), span(Passage::strokes_before));
        for message in &passage.messages[messages] {
            self.pulse_before(message.time.next_up());
            self.send(
                message.port.into(),
                (message.channel, message.message),
                self.moment(message.time),
            );
        }
        self.pulse_before(time);
        passage.strokes[strokes].iter().for_each(|stroke| self.announce(stroke));
        self.time = time;
    }

    /// Goes on from `time` of `passage`, with no break in the beat.
    pub(crate) fn jump(&mut self, passage: Arc<Passage>, time: f64) {
        self.offset += self.passage.seconds(self.time) - passage.seconds(time);
        if time != self.time {
            self.pulse = self.pulse.map(|_| (time * PULSES - 1e-6).ceil() as u64);
        }
        let old = std::mem::replace(&mut self.passage, passage);
        let struck: Vec<_> = old.early_strokes(self.time).map(|it| (it.voice, it.pitch)).collect();
        (self.time, self.entered) = (time, time);
        self.catch_up(&struck);
    }

    /// Puts each port in the state that the passage has here, and strikes the notes of this place
    /// that were to come early, but for those already `struck`.
    fn catch_up(&mut self, struck: &[(usize, Pitch)]) {
        let (passage, time) = (Arc::clone(&self.passage), self.time);
        let early: Vec<_> = passage.early_strokes(time).collect();
        let is_due = |key: u8, velocity| {
            early.iter().any(|it| it.velocity == velocity && it.pitch.key() == i32::from(key))
        };
        let (past, coming) = passage.messages.split_at(passage.messages_before(time));
        let heard = |mut states: Vec<MidiState>, messages: &[Message]| {
            messages
                .iter()
                .for_each(|it| _ = states[usize::from(it.port)].hear((it.channel, it.message)));
            states
        };
        let goals = heard(vec![MidiState::default(); self.states.len()], past);
        let next = heard(goals.clone(), &coming[..coming.partition_point(|it| it.time == time)]);
        for (port, (goal, next)) in goals.iter().zip(&next).enumerate() {
            for message in self.states[port].towards(goal, next, is_due) {
                self.send(port, message, self.moment(time));
            }
        }
        for stroke in early.iter().filter(|it| !struck.contains(&(it.voice, it.pitch))) {
            self.announce(&Stroke { start: time, ..**stroke });
        }
    }

    /// Stops the clock's pulses.
    pub(crate) fn stop_clock(&mut self) {
        if self.pulse.take().is_some() {
            self.to_all_ports(Cue::Stop, self.time);
        }
    }

    fn pulse_before(&mut self, time: f64) {
        while let Some(pulse) = self.pulse.filter(|&pulse| pulse as f64 / PULSES < time) {
            self.to_all_ports(Cue::Pulse, pulse as f64 / PULSES);
            self.pulse = Some(pulse + 1);
        }
    }

    fn to_all_ports(&self, cue: Cue, time: f64) {
        self.queues.ports.iter().for_each(|port| _ = port.send((self.moment(time), cue)));
    }

    fn send(&mut self, port: usize, message: Addressed, moment: Instant) {
        if self.states[port].hear(message) {
            let _ = self.queues.ports[port].send((moment, Cue::Channel(message)));
        }
    }

    fn announce(&self, stroke: &Stroke) {
        let Stroke { start, end, voice, instrument, pitch, velocity, .. } = *stroke;
        for listener in &self.queues.listeners {
            let (voice, moment) = (Arc::clone(&self.passage.voices[voice]), self.moment(start));
            let [start, end] = [start, end].map(|time| self.passage.seconds(time) + self.offset);
            let _ =
                listener.send((moment, Sound { voice, instrument, pitch, velocity, start, end }));
        }
    }
}
