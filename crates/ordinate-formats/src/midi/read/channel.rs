//! The programs, tuning and controllers of one channel, from whichever tracks set them.

use std::collections::BTreeMap;

use super::keyboard::Press;
use super::losses::{Loss, Losses};
use super::steps::Steps;
use super::tuning::{self, Tuning};
use crate::midi::protocol::{controller, wheel};

/// The controllers that Reset All Controllers resets, by recommended practice RP-015.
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
}

pub(super) struct Setting {
    pub(super) tick: u64,
    /// Its place among the events of its tick.
    pub(super) order: u32,
    pub(super) message: Message,
}

#[derive(Default)]
pub(super) struct Channel {
    /// Each with its tick and order.
    programs: Vec<((u64, u32), u8)>,
    pub(super) tuning: Tuning,
    pub(super) controllers: BTreeMap<u8, Steps<u8>>,
}

impl Channel {
    pub(super) fn new(mut settings: Vec<Setting>, losses: &mut Losses) -> Self {
        settings.sort_by_key(|setting| (setting.tick, setting.order));
        let (mut channel, mut pitch) = (Self::default(), PitchState::INITIAL);
        for Setting { tick, order, message } in settings {
            match message {
                Message::Program(program) => channel.programs.push(((tick, order), program)),
                Message::Bend(position) => pitch.wheel = position,
                Message::Controller(number, value) => {
                    channel.control(tick, number, value, &mut pitch, losses);
                }
            }
            channel.tuning.set(tick, pitch.offset());
        }
        channel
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
                for number in RESET_CONTROLLERS {
                    self.controllers
                        .entry(number)
                        .and_modify(|steps| steps.set(tick, initial(number)));
                }
            }
            ALL_SOUND_OFF.. => losses.add(Loss::Mode),
            _ => {
                let steps = self.controllers.entry(number);
                steps.or_insert_with(|| Steps::new(initial(number))).set(tick, value);
            }
        }
    }

    /// The program that plays `press`. The channel's first counts from the start of its tick.
    #[inline]
    pub(super) fn program(&self, press: &Press) -> u8 {
        let earlier = self.programs.partition_point(|&(at, _)| at < (press.start, press.order));
        let current = self.programs.get(earlier.saturating_sub(1));
        current.filter(|((tick, _), _)| *tick <= press.start).map_or(0, |&(_, program)| program)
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
