//! The programs, tuning and controllers of one channel, from whichever tracks set them.

use std::collections::BTreeMap;

use ordinate_report::Result;
use ordinate_score::Control;

use super::clock::Clock;
use super::keyboard::Press;
use super::losses::{Loss, Losses};
use super::sound::{Selection, Sound};
use super::steps::{Steps, single_events};
use super::tuning::{self, Tuning};
use crate::midi::protocol::{controller, wheel};

/// The controllers that Reset All Controllers resets, by recomrepaired practice RP-015.
const RESET_CONTROLLERS: [u8; 6] = [1, 11, 64, 65, 66, 67];

const BEND_RANGE: [u8; 2] = [0, 0];
const FINE_TUNING: [u8; 2] = [0, 1];
const COARSE_TUNING: [u8; 2] = [0, 2];
const UNSELECTED: [u8; 2] = [controller::NO_PARAMETER; 2];

#[derive(Clone, Copy)]
pub(super) enum Message {
    Program(u8),
    Bend(u16),
    Controller(u8, u8),
    /// Whether the channel is a drum part.
    Drums(bool),
    /// All goes back to how it is when the synthesiser is switched on.
    Reset,
}

pub(super) struct Setting {
    pub(super) tick: u64,
    /// Its place among the events of its tick.
    pub(super) order: u32,
    pub(super) message: Message,
}

pub(super) struct Channel {
    first_sound: Sound,
    /// Each with its tick and order.
    sounds: Vec<((u64, u32), Sound)>,
    pub(super) tuning: Tuning,
    controllers: BTreeMap<u8, Steps<u8>>,
    single_events: BTreeMap<u8, Vec<(u64, u8)>>,
}

impl Channel {
    pub(super) fn new(
        mut settings: Vec<Setting>,
        mut selection: Selection,
        losses: &mut Losses,
    ) -> Self {
        settings.sort_by_key(|it| (it.tick, !matches!(it.message, Message::Reset), it.order));
        let mut channel = Self {
            first_sound: selection.sound(),
            sounds: Vec::new(),
            tuning: Tuning::default(),
            controllers: BTreeMap::new(),
            single_events: BTreeMap::new(),
        };
        let mut pitch = PitchState::INITIAL;
        for Setting { tick, order, message } in settings {
            match message {
                Message::Program(program) => {
                    selection.set_program(program, losses);
                    channel.sounds.push(((tick, order), selection.sound()));
                }
                Message::Bend(position) => pitch.wheel = position,
                Message::Controller(controller::BANK, bank) => {
                    channel.set(tick, controller::BANK, selection.set_bank(bank));
                }
                Message::Controller(number, value) => {
                    channel.control(tick, number, value, &mut pitch, losses);
                }
                Message::Drums(is_drum_part) => {
                    selection.set_drum_part(is_drum_part);
                    channel.change_sound((tick, order), selection.sound());
                }
                Message::Reset => {
                    selection.reset();
                    channel.change_sound((tick, 0), selection.sound());
                    pitch = PitchState::INITIAL;
                    channel.reset(tick, |_| true);
                }
            }
            channel.tuning.set(tick, pitch.offset());
        }
        channel
    }

    fn change_sound(&mut self, at: (u64, u32), sound: Sound) {
        if sound != self.sounds.last().map_or(self.first_sound, |last| last.1) {
            self.sounds.push((at, sound));
        }
    }

    fn reset(&mut self, tick: u64, is_reset: impl Fn(&u8) -> bool) {
        let numbers: Vec<u8> = self.controllers.keys().copied().filter(is_reset).collect();
        numbers.into_iter().for_each(|number| self.set(tick, number, controller::initial(number)));
    }

    fn set(&mut self, tick: u64, number: u8, value: u8) {
        use controller::*;
        if Control::is_single_event(number) {
            let events = self.single_events.entry(number).or_default();
            events.pop_if(|last| last.0 == tick);
            return events.push((tick, value));
        }
        let steps = self.controllers.entry(number).or_insert_with(|| Steps::new(initial(number)));
        if PEDALS.contains(&number) {
            steps.set_pedal(tick, value, |value| value >= PEDAL_DOWN);
        } else {
            steps.set(tick, value);
        }
    }

    fn control(
        &mut self,
        tick: u64,
        number: u8,
        value: u8,
        pitch: &mut PitchState,
        losses: &mut Losses,
    ) {
        use controller::*;
        match number {
            RPN => (pitch.parameter[0], pitch.is_registered) = (value, true),
            RPN_FINE => (pitch.parameter[1], pitch.is_registered) = (value, true),
            NRPN | NRPN_FINE => pitch.is_registered = false,
            DATA if pitch.selects(BEND_RANGE) => pitch.range = [value, 0],
            DATA_FINE if pitch.selects(BEND_RANGE) => pitch.range[1] = value,
            DATA if pitch.selects(FINE_TUNING) || pitch.selects(COARSE_TUNING) => {
                losses.add(Loss::Tuning)
            }
            DATA | INCREMENT | DECREMENT => losses.add(Loss::Parameter),
            DATA_FINE | ALL_SOUND_OFF | ALL_NOTES_OFF => {}
            RESET => {
                (pitch.wheel, pitch.parameter) = (wheel::CENTRE, UNSELECTED);
                self.reset(tick, |number| RESET_CONTROLLERS.contains(number));
            }
            ALL_SOUND_OFF.. => losses.add(Loss::Mode),
            _ => self.set(tick, number, value),
        }
    }

    /// How many changes its controllers make.
    pub(super) fn step_count(&self) -> usize {
        let events = self.single_events.values().map(Vec::len);
        self.controllers.values().map(Steps::len).chain(events).sum()
    }

    pub(super) fn controls(&self, clock: &Clock) -> Result<Vec<Control>> {
        let steps = self.controllers.iter().map(|(number, steps)| (number, steps.contour(clock)));
        let events = self.single_events.iter();
        let events = events.map(|(number, events)| (number, single_events(events, clock)));
        steps.chain(events).map(|(&number, contour)| Control::new(number, contour?)).collect()
    }

    /// What plays `press`. The channel's first program counts from the start of its tick.
    #[inline]
    pub(super) fn sound(&self, press: &Press) -> Sound {
        let earlier = self.sounds.partition_point(|&(at, _)| at < (press.start, press.order));
        let current = self.sounds.get(earlier.saturating_sub(1));
        current.filter(|((tick, _), _)| *tick <= press.start).map_or(self.first_sound, |it| it.1)
    }
}

/// All that moves a channel's pitch.
struct PitchState {
    wheel: u16,
    /// Semitones and cents.
    range: [u8; 2],
    /// The registered parameter that is selected, unless another kind has been since.
    parameter: [u8; 2],
    is_registered: bool,
}

impl PitchState {
    const INITIAL: Self = Self {
        wheel: wheel::CENTRE,
        range: [wheel::USUAL_RANGE, 0],
        parameter: UNSELECTED,
        is_registered: true,
    };

    fn offset(&self) -> i32 {
        tuning::offset(self.wheel, tuning::range(self.range))
    }

    fn selects(&self, parameter: [u8; 2]) -> bool {
        self.is_registered && self.parameter == parameter
    }
}
