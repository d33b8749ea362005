//! What a MIDI port has been told, and the fewest messages that lead from one such state to another.

use midly::num::{u4, u7};
use midly::{MidiMessage, PitchBend};
use ordinate_score::Control;

const BANKS: [usize; 2] = [0, 32];
const DATA: u8 = 6;
const DATA_FINE: u8 = 38;
const NRPN: [u8; 2] = [99, 98];
const RPN: [u8; 2] = [101, 100];
/// Sustain, sostenuto, soft and hold 2.
const PEDALS: [usize; 4] = [64, 66, 67, 69];
/// The registered parameters that a file sets: an MPE zone, which resets the next, and the bend range.
const PARAMETERS: [u8; 2] = [6, 0];
const NO_PARAMETER: u8 = 127;
const RELEASE_VELOCITY: u7 = u7::new(64);

/// A message and its channel.
pub(crate) type Addressed = (u4, MidiMessage);

#[derive(Clone, Debug, Default)]
pub(crate) struct MidiState(Box<[Channel; 16]>);

#[derive(Clone, Debug)]
struct Channel {
    /// The velocity of each key that is down, and 0 for the others.
    keys: [u8; 128],
    controllers: [Option<u8>; 128],
    program: Option<u7>,
    bend: PitchBend,
    /// The two halves of the registered parameter that is selected.
    selected: [u8; 2],
    /// The values of [`PARAMETERS`].
    parameters: [Option<u8>; 2],
}

impl Default for Channel {
    fn default() -> Self {
        Self {
            keys: [0; 128],
            controllers: [None; 128],
            program: None,
            bend: PitchBend::mid_raw_value(),
            selected: [NO_PARAMETER; 2],
            parameters: [None; 2],
        }
    }
}

impl MidiState {
    /// Takes in a message. It is not worth sending, and this is false, if it ends no note.
    pub(crate) fn hear(&mut self, (channel, message): Addressed) -> bool {
        let channel = &mut self.0[usize::from(channel.as_int())];
        match message {
            MidiMessage::NoteOn { key, vel } => {
                channel.keys[usize::from(key.as_int())] = vel.into()
            }
            MidiMessage::NoteOff { key, .. } => {
                return std::mem::take(&mut channel.keys[usize::from(key.as_int())]) > 0;
            }
            MidiMessage::Controller { controller, value } => {
                channel.control(controller.into(), value.into())
            }
            MidiMessage::ProgramChange { program } => channel.program = Some(program),
            MidiMessage::PitchBend { bend } => channel.bend = bend,
            MidiMessage::Aftertouch { .. } | MidiMessage::ChannelAftertouch { .. } => {}
        }
        true
    }

    /// The messages that end every note and lift every pedal. The wheel stays, or the last notes
    /// would slide as they die away.
    pub(crate) fn silence(&self) -> Vec<Addressed> {
        let mut quiet = self.clone();
        for channel in quiet.0.iter_mut() {
            channel.keys = [0; 128];
            PEDALS.into_iter().for_each(|pedal| channel.controllers[pedal] = None);
        }
        self.towards(&quiet, &quiet, |_, _| false)
    }

    /// The messages that lead to `goal`, which at once becomes `next`. A key that is down in both
    /// stays down. One that is down in `goal` alone is struck if `is_due` with its velocity.
    pub(crate) fn towards(
        &self,
        goal: &Self,
        next: &Self,
        is_due: impl Fn(u8, u8) -> bool,
    ) -> Vec<Addressed> {
        let (mut releases, mut settings, mut strikes) = (Vec::new(), Vec::new(), Vec::new());
        let is_new_zone = self.0[0].parameters[0] != goal.0[0].parameters[0];
        for (index, ((now, goal), next)) in self.0.iter().zip(&*goal.0).zip(&*next.0).enumerate() {
            let channel = u4::new(index as u8);
            for (key, (&now, &goal)) in (0..).zip(now.keys.iter().zip(&goal.keys)) {
                if now > 0 && goal == 0 {
                    releases.push((
                        channel,
                        MidiMessage::NoteOff { key: key.into(), vel: RELEASE_VELOCITY },
                    ));
                } else if now == 0 && goal > 0 && is_due(key, goal) {
                    strikes
                        .push((channel, MidiMessage::NoteOn { key: key.into(), vel: goal.into() }));
                }
            }
            now.settings_towards(goal, next, is_new_zone, |message| {
                settings.push((channel, message))
            });
        }
        [releases, settings, strikes].concat()
    }
}

impl Channel {
    fn control(&mut self, number: u8, value: u8) {
        if let Some(half) = RPN.iter().position(|&half| half == number) {
            self.selected[half] = value;
        } else if NRPN.contains(&number) {
            self.selected = [NO_PARAMETER; 2];
        } else if number == DATA {
            let selected = PARAMETERS.iter().position(|&number| self.selected == [0, number]);
            selected.into_iter().for_each(|index| self.parameters[index] = Some(value));
        } else if !matches!(number, DATA_FINE | 96 | 97) && !Control::is_single_event(number) {
            self.controllers[usize::from(number)] = Some(value);
        }
    }

    fn settings_towards(
        &self,
        goal: &Self,
        next: &Self,
        is_new_zone: bool,
        mut send: impl FnMut(MidiMessage),
    ) {
        let set = |number: u8, value: u8| MidiMessage::Controller {
            controller: number.into(),
            value: value.into(),
        };
        for ((number, now), goal) in
            PARAMETERS.into_iter().zip(self.parameters).zip(goal.parameters)
        {
            if let Some(value) = goal.filter(|_| now != goal || is_new_zone) {
                let steps = [(RPN[0], 0), (RPN[1], number), (DATA, value), (DATA_FINE, 0)];
                let steps = steps.into_iter().chain(RPN.map(|half| (half, NO_PARAMETER)));
                steps.for_each(|(number, value)| send(set(number, value)));
            }
        }
        // A controller that the goal has never set goes back to rest, unless it is about to be set.
        let change = |number: usize| {
            let now = self.controllers[number];
            let is_stale = now.is_some() && next.controllers[number].is_none();
            let value =
                goal.controllers[number].or(is_stale.then(|| Control::initial_value(number as u8)));
            value.filter(|_| value != now).map(|value| set(number as u8, value))
        };
        let banks: Vec<_> = BANKS.into_iter().filter_map(change).collect();
        let program = goal.program.filter(|_| goal.program != self.program || !banks.is_empty());
        banks
            .into_iter()
            .chain(program.map(|program| MidiMessage::ProgramChange { program }))
            .for_each(&mut send);
        (0..128).filter(|number| !BANKS.contains(number)).filter_map(change).for_each(&mut send);
        if goal.bend != self.bend {
            send(MidiMessage::PitchBend { bend: goal.bend });
        }
    }
}
