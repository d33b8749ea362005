//! A little room: eight delay lines that feed each other, behind two diffusers on each side.

use super::{BLOCK, Frame, RATE};

/// The seconds in which the room falls by 60 dB.
const DECAY_SECONDS: f64 = 0.9;

/// The seconds after the last note in which the room falls below the smallest 16-bit step.
pub(super) const TAIL_SECONDS: f64 = 1.25;

/// The level of the room beside the direct sound.
const WET: f32 = 0.075;

/// The share of each new sample that a wall passes at once; the rest is smeared, which dulls it.
const BRIGHTNESS: f32 = 0.6;
const DIFFUSION: f32 = 0.6;

/// Lengths in frames. They are prime, so that echoes do not pile up.
const LINES: [usize; 8] = [887, 1063, 1259, 1447, 1663, 1889, 2113, 2357];
const DIFFUSERS: [[usize; 2]; 2] = [[131, 337], [157, 293]];

/// After this many silent blocks the room is emptied, before its numbers grow too small to be quick.
const SILENT_BLOCKS: usize = (2.0 * TAIL_SECONDS * RATE) as usize / BLOCK;

struct Delay {
    samples: Vec<f32>,
    at: usize,
}

impl Delay {
    fn new(length: usize) -> Self {
        Self { samples: vec![0.0; length], at: 0 }
    }

    fn oldest(&self) -> f32 {
        self.samples[self.at]
    }

    fn push(&mut self, sample: f32) {
        self.samples[self.at] = sample;
        self.at = if self.at + 1 == self.samples.len() { 0 } else { self.at + 1 };
    }

    /// Acts as an all-pass filter.
    fn diffuse(&mut self, sample: f32) -> f32 {
        let delayed = self.oldest();
        let fed = sample + DIFFUSION * delayed;
        self.push(fed);
        delayed - DIFFUSION * fed
    }
}

pub(super) struct Room {
    diffusers: [[Delay; 2]; 2],
    lines: [Delay; 8],
    losses: [f32; 8],
    dulled: [f32; 8],
    silent_blocks: usize,
}

impl Room {
    pub(super) fn new() -> Self {
        let loss = |length| libm::pow(1e-3, length as f64 / (DECAY_SECONDS * RATE)) as f32;
        Self {
            diffusers: DIFFUSERS.map(|side| side.map(Delay::new)),
            lines: LINES.map(Delay::new),
            losses: LINES.map(loss),
            dulled: [0.0; 8],
            silent_blocks: SILENT_BLOCKS,
        }
    }

    /// Adds the room's answer to `block`.
    pub(super) fn surround(&mut self, block: &mut [Frame]) {
        if block.as_flattened().iter().any(|&sample| sample != 0.0) {
            self.silent_blocks = 0;
        } else if self.silent_blocks == SILENT_BLOCKS {
            return;
        } else {
            self.silent_blocks += 1;
        }
        for frame in block {
            let answer = self.answer(*frame);
            *frame = [0, 1].map(|side| frame[side] + WET * answer[side]);
        }
        if self.silent_blocks == SILENT_BLOCKS {
            *self = Self::new();
        }
    }

    #[inline]
    fn answer(&mut self, frame: Frame) -> Frame {
        // Far below hearing, this keeps a side with no sound out of the slow, subnormal numbers.
        const FLOOR: f32 = 1e-20;
        let diffused = [0, 1].map(|side| {
            let [first, second] = &mut self.diffusers[side];
            second.diffuse(first.diffuse(frame[side] + FLOOR))
        });
        for ((dulled, line), loss) in self.dulled.iter_mut().zip(&self.lines).zip(self.losses) {
            *dulled += BRIGHTNESS * (loss * line.oldest() - *dulled);
        }
        // A Householder reflection mixes the lines and loses nothing.
        let shared = self.dulled.iter().sum::<f32>() / 4.0;
        for (index, line) in self.lines.iter_mut().enumerate() {
            line.push(diffused[index % 2] + self.dulled[index] - shared);
        }
        let [a, b, c, d, e, f, g, h] = self.dulled;
        [a - c + e - g, b - d + f - h]
    }
}
