//! One note on its way into the mix: its own clock, its voice's controllers, and its last fade.

use std::f64::consts::FRAC_PI_2;

use ordinate_report::Result;

use super::player::Player;
use super::{Frame, RATE, STEP};
use crate::sound::{Controls, Envelope, Tone};

/// The frames in which a stopped note fades.
const FADE: u64 = 6 * STEP as u64;

/// The share of the way to a controller's new value that one step goes: a jump takes some 15 ms.
const SMOOTHING: f32 = 0.25;

pub(super) fn frame_at(seconds: f64) -> u64 {
    (seconds * RATE).round() as u64
}

pub(super) struct Voice<P: Player> {
    pub(super) tone: Tone,
    pub(super) serial: u64,
    /// The frames at which it starts, and starts to fade.
    pub(super) start: u64,
    pub(super) stop: u64,
    state: State<P::Sound>,
}

enum State<S> {
    Waiting,
    Sounding(Box<Sounding<S>>),
    Finished,
}

struct Sounding<S> {
    sound: S,
    /// The first frame not yet made.
    next: u64,
    fader: Fader,
}

impl<P: Player> Voice<P> {
    pub(super) fn new(player: &P, tone: Tone, serial: u64) -> Self {
        let (start, stop) = (frame_at(tone.start), frame_at(player.silent_from(&tone)));
        Self { tone, serial, start, stop, state: State::Waiting }
    }

    pub(super) fn is_finished(&self) -> bool {
        matches!(self.state, State::Finished)
    }

    /// Adds whole steps to `out`, which begins at frame `from`, for as long as they fit.
    /// Steps count from the note's own start, so its onset is exact to the frame.
    pub(super) fn add(
        &mut self,
        player: &P,
        controls: &Controls,
        from: u64,
        out: &mut [Frame],
    ) -> Result<()> {
        if matches!(self.state, State::Waiting) {
            self.state = self.begin(player, controls)?;
        }
        let State::Sounding(sounding) = &mut self.state else { return Ok(()) };
        let Sounding { sound, next, fader } = &mut **sounding;
        let fade =
            |frame: u64| (self.stop + FADE).saturating_sub(frame).min(FADE) as f32 / FADE as f32;
        let mut step = [Frame::default(); STEP];
        for target in out[(*next - from) as usize..].chunks_exact_mut(STEP) {
            let age = (*next - self.start) as f64 / RATE;
            let goes_on = player.step(sound, &self.tone, age, &mut step);
            let before = fader.gains.map(|gain| gain * fade(*next));
            *next += STEP as u64;
            let after = fader.advance(controls, *next as f64 / RATE).map(|gain| gain * fade(*next));
            add_scaled(target, &step, before, after);
            if !goes_on || *next >= self.stop + FADE {
                self.state = State::Finished;
                break;
            }
        }
        Ok(())
    }

    fn begin(&self, player: &P, controls: &Controls) -> Result<State<P::Sound>> {
        if self.stop <= self.start {
            return Ok(State::Finished);
        }
        let sound = player.start(&self.tone, self.serial)?;
        let fader = Fader::new(controls, self.tone.start);
        Ok(State::Sounding(Box::new(Sounding { sound, next: self.start, fader })))
    }
}

/// Adds `step` to `target` under gains that move from `before` to `after`.
fn add_scaled(target: &mut [Frame], step: &[Frame; STEP], before: Frame, after: Frame) {
    let slope = [0, 1].map(|side| (after[side] - before[side]) / STEP as f32);
    for ((sum, frame), index) in target.iter_mut().zip(step).zip(0_i32..) {
        for side in 0..2 {
            sum[side] += frame[side] * (before[side] + slope[side] * index as f32);
        }
    }
}

/// The left and right gains that volume, expression and pan give.
struct Fader {
    hints: [usize; 3],
    values: [f64; 3],
    goal: Frame,
    gains: Frame,
}

impl Fader {
    fn new(controls: &Controls, seconds: f64) -> Self {
        let mut fader =
            Self { hints: [0; 3], values: [f64::NAN; 3], goal: [0.0; 2], gains: [0.0; 2] };
        fader.read(controls, seconds);
        Self { gains: fader.goal, ..fader }
    }

    fn read(&mut self, controls: &Controls, seconds: f64) {
        let envelopes: [&Envelope; 3] = [&controls.volume, &controls.expression, &controls.pan];
        let values = [0, 1, 2].map(|index| envelopes[index].read(&mut self.hints[index], seconds));
        if values != std::mem::replace(&mut self.values, values) {
            // General MIDI's curves: levels are squared, and pan keeps the power, with 64 central.
            let [volume, expression, pan] = values;
            let level = volume * expression / (127.0 * 127.0);
            let (right, left) = libm::sincos(FRAC_PI_2 * (pan - 1.0).max(0.0) / 126.0);
            self.goal = [left, right].map(|side| (side * level * level) as f32);
        }
    }

    fn advance(&mut self, controls: &Controls, seconds: f64) -> Frame {
        self.read(controls, seconds);
        for (gain, goal) in self.gains.iter_mut().zip(self.goal) {
            let gap = goal - *gain;
            *gain = if gap.abs() < 1e-6 { goal } else { *gain + SMOOTHING * gap };
        }
        self.gains
    }
}
