//! Turns the sound down just before a peak would clip, and slowly up again.

use super::{Frame, STEP};

/// The greatest sample: 1 dB below full scale.
const CEILING: f32 = 0.89;

/// The steps before a peak in which the gain falls.
const LOOK_AHEAD: usize = 6;

/// The share of the way back to full gain that one step goes: some 200 ms.
const RECOVERY: f32 = 0.007;

pub(super) struct Limiter {
    /// Frames that are ready, then those that wait to see what follows them.
    frames: Vec<Frame>,
    ready: usize,
    gain: Option<f32>,
}

impl Limiter {
    pub(super) fn new() -> Self {
        Self { frames: Vec::new(), ready: 0, gain: None }
    }

    /// Takes whole steps, and gives back all that it has but the last few. Nothing is delayed.
    pub(super) fn limit(&mut self, block: &[Frame]) -> &[Frame] {
        self.frames.drain(..self.ready);
        self.frames.extend_from_slice(block);
        let allowed: Vec<f32> = self.frames.chunks(STEP).map(allowed_gain).collect();
        let mut gain = self.gain.unwrap_or(allowed[0]);
        for (step, ahead) in self.frames.chunks_mut(STEP).zip(allowed.windows(LOOK_AHEAD + 1)) {
            // The gain ends this step within its bound, and on course for each later step's.
            let recovered = (gain + (1.0 - gain) * RECOVERY).min(ahead[0]);
            let courses = (1_u8..).zip(&ahead[1..]).filter(|&(_, &bound)| bound < recovered);
            let courses = courses.map(|(steps, bound)| gain + (bound - gain) / f32::from(steps));
            let next = courses.fold(recovered, f32::min);
            for (frame, index) in step.iter_mut().zip(0_u8..) {
                let between = gain + (next - gain) * f32::from(index) / STEP as f32;
                *frame = frame.map(|sample| sample * between);
            }
            gain = next;
        }
        self.gain = Some(gain);
        self.ready = self.frames.len() - LOOK_AHEAD * STEP;
        &self.frames[..self.ready]
    }
}

fn allowed_gain(step: &[Frame]) -> f32 {
    // Magnitudes order as their bits do, and integers compare many at a time.
    let magnitudes = step.as_flattened().iter().map(|sample| sample.abs().to_bits());
    CEILING / f32::from_bits(magnitudes.fold(CEILING.to_bits(), u32::max))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spike_anywhere_is_held_to_the_ceiling_and_stays_in_its_place() {
        let block = 16 * STEP;
        for at in (0..2 * block).step_by(37) {
            let mut sound = vec![[0.5, -0.5]; 3 * block];
            sound[at] = [3.0, -900.0];
            let mut limiter = Limiter::new();
            let out: Vec<Frame> =
                sound.chunks(block).flat_map(|block| limiter.limit(block).to_vec()).collect();
            assert!(out.as_flattened().iter().all(|sample| sample.abs() <= CEILING * 1.001));
            assert!(out[at][1] < -0.8, "{at}");
        }
    }

    #[test]
    fn quiet_sound_passes_unchanged() {
        let sound = vec![[0.25, -0.8]; 16 * STEP];
        assert_eq!(Limiter::new().limit(&sound), &sound[..(16 - LOOK_AHEAD) * STEP]);
    }
}
