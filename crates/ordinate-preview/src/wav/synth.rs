//! The built-in synthesiser: it plays each layer of a patch from a wavetable or a band of noise.

use std::f64::consts::TAU;

use ordinate_report::Result;

use super::player::Player;
use super::wavetable::{Table, Tables};
use super::{Frame, RATE, STEP};
use crate::sound::{Layer, Source, Spectrum, Tone, VELOCITY_CURVE, hertz};

const STEP_SECONDS: f64 = STEP as f64 / RATE;

/// Vibrato's rate in hertz, the seconds before it starts, and the seconds in which it grows.
const VIBRATO_RATE: f64 = 5.4;
const VIBRATO_DELAY: f64 = 0.25;
const VIBRATO_GROWTH: f64 = 0.5;

/// A layer that has decayed by this factor is dropped.
const INAUDIBLE: f64 = 1e-4;

/// The highest centre of a band of noise, in hertz.
const HIGHEST_NOISE: f64 = 15_000.0;

pub(super) struct Synth;

/// One sounding note.
pub(super) struct Sound {
    layers: Vec<Strand>,
    /// The pitch that the oscillators are tuned for.
    pitch: f64,
    /// What is left of the note since it was damped.
    release: Decay,
}

impl Player for Synth {
    type Sound = Sound;

    const VELOCITY_CURVE: f64 = VELOCITY_CURVE;

    fn silent_from(&self, tone: &Tone) -> f64 {
        tone.patch().silent_from(tone.pitch, tone.start, tone.damped)
    }

    fn start(&self, tone: &Tone, serial: u64) -> Result<Sound> {
        let patch = tone.patch();
        let layers = (0..patch.layers.len()).map(|index| Strand::new(tone, index, serial));
        let release = Decay::new(patch.release);
        Ok(Sound { layers: layers.collect(), pitch: f64::NAN, release })
    }

    fn step(&self, sound: &mut Sound, tone: &Tone, age: f64, out: &mut [Frame; STEP]) -> bool {
        let middle = age + STEP_SECONDS / 2.0;
        let pitch = tone.pitch_at(middle) + vibrato(tone, middle);
        let moved = pitch != std::mem::replace(&mut sound.pitch, pitch);
        if tone.start + middle >= tone.damped {
            sound.release.advance();
        }
        let mut mono = [0.0; STEP];
        for strand in &mut sound.layers {
            strand.add(&mut mono, pitch, moved, sound.release.left);
        }
        sound.layers.retain(|strand| strand.layer.sustain > 0.0 || strand.fall.left > 0.0);
        for (frame, sample) in out.iter_mut().zip(mono) {
            *frame = [sample; 2];
        }
        !sound.layers.is_empty()
    }
}

/// The semitones that vibrato adds `age` seconds into `tone`.
fn vibrato(tone: &Tone, age: f64) -> f64 {
    let (depth, since) = (tone.patch().vibrato, age - VIBRATO_DELAY);
    if depth == 0.0 || since <= 0.0 {
        return 0.0;
    }
    depth * (since / VIBRATO_GROWTH).min(1.0) * libm::sin(TAU * VIBRATO_RATE * since)
}

/// A value that falls from 1 by one factor each step, and ends at 0.
struct Decay {
    left: f64,
    factor: f64,
}

impl Decay {
    fn new(time_constant: f64) -> Self {
        Self { left: 1.0, factor: libm::exp(-STEP_SECONDS / time_constant) }
    }

    fn advance(&mut self) -> f64 {
        self.left = if self.left > INAUDIBLE { self.left * self.factor } else { 0.0 };
        self.left
    }
}

/// One sounding layer.
struct Strand {
    layer: &'static Layer,
    generator: Generator,
    gain: f64,
    rise: Decay,
    fall: Decay,
    sweep: Decay,
    /// The level at the end of the last step.
    level: f32,
}

enum Generator {
    Wave(Oscillator),
    Noise(Noise),
}

impl Strand {
    fn new(tone: &Tone, index: usize, serial: u64) -> Self {
        let layer = &tone.patch().layers[index];
        let generator = match &layer.source {
            Source::Wave(spectrum) => {
                Generator::Wave(Oscillator::new(Tables::of(tone.patch_number, index), spectrum))
            }
            Source::Noise(sharpness) => {
                let centre = hertz(pitch_of(layer, tone.pitch));
                Generator::Noise(Noise::new(centre, *sharpness, serial << 3 | index as u64))
            }
        };
        Self {
            layer,
            generator,
            gain: layer.gain * libm::pow(tone.force(), VELOCITY_CURVE + layer.touch),
            rise: Decay::new(layer.attack),
            fall: Decay::new(layer.decay * tone.patch().decay_scale(tone.pitch)),
            sweep: Decay::new(layer.settle),
            level: 0.0,
        }
    }

    /// Adds one step at the note's `pitch`, which has `moved` since the last or has not.
    fn add(&mut self, out: &mut [f32; STEP], pitch: f64, moved: bool, release: f64) {
        let Layer { sustain, sweep, .. } = *self.layer;
        let shape = (1.0 - self.rise.advance()) * (sustain + (1.0 - sustain) * self.fall.advance());
        let level = (self.gain * shape * release) as f32;
        let ramp = Ramp { from: std::mem::replace(&mut self.level, level), to: level };
        match &mut self.generator {
            Generator::Wave(oscillator) => {
                if moved || sweep != 0.0 {
                    oscillator.tune(pitch_of(self.layer, pitch) + sweep * self.sweep.advance());
                }
                oscillator.add(out, ramp);
            }
            Generator::Noise(noise) => noise.add(out, ramp),
        }
    }
}

fn pitch_of(layer: &Layer, note: f64) -> f64 {
    layer.semitones + if layer.fixed { 0.0 } else { note }
}

/// A level that moves in a straight line across one step.
#[derive(Clone, Copy)]
struct Ramp {
    from: f32,
    to: f32,
}

impl Ramp {
    #[inline]
    fn add(self, out: &mut [f32; STEP], mut next: impl FnMut() -> f32) {
        let (mut level, slope) = (self.from, (self.to - self.from) / STEP as f32);
        for sample in out {
            *sample += level * next();
            level += slope;
        }
    }
}

struct Oscillator {
    tables: &'static Tables,
    spectrum: &'static Spectrum,
    table: Option<&'static Table>,
    /// The table of the last step, where a glide has just left it.
    leaving: Option<&'static Table>,
    phase: u32,
    increment: u32,
}

impl Oscillator {
    fn new(tables: &'static Tables, spectrum: &'static Spectrum) -> Self {
        Self { tables, spectrum, table: None, leaving: None, phase: 0, increment: 0 }
    }

    fn tune(&mut self, pitch: f64) {
        let table = self.tables.at(self.spectrum, pitch);
        self.leaving = self.table.replace(table).filter(|&old| !std::ptr::eq(old, table));
        self.increment = (hertz(pitch) / RATE * (1_u64 << u32::BITS) as f64) as u32;
    }

    fn add(&mut self, out: &mut [f32; STEP], mut ramp: Ramp) {
        if let Some(old) = self.leaving.take() {
            self.play(old, out, Ramp { to: 0.0, ..ramp });
            ramp.from = 0.0;
        }
        if let Some(table) = self.table {
            self.play(table, out, ramp);
        }
        self.phase = self.phase.wrapping_add(self.increment.wrapping_mul(STEP as u32));
    }

    fn play(&self, table: &Table, out: &mut [f32; STEP], ramp: Ramp) {
        let mut phase = self.phase;
        ramp.add(out, || {
            let sample = table.read(phase);
            phase = phase.wrapping_add(self.increment);
            sample
        });
    }
}

/// White noise through a two-pole band-pass filter, with a root-mean-square near 1.
struct Noise {
    random: u64,
    gain: f32,
    feedback: [f32; 2],
    outputs: [f32; 2],
    inputs: [f32; 2],
}

impl Noise {
    fn new(centre: f64, sharpness: f64, seed: u64) -> Self {
        let angle = TAU * centre.min(HIGHEST_NOISE) / RATE;
        let alpha = libm::sin(angle) / (2.0 * sharpness);
        let peak = alpha / (1.0 + alpha);
        // A filter of unit peak passes `peak` of the power, and uniform noise has a third.
        let gain = peak * (3.0 / peak).sqrt() / f64::from(i32::MAX);
        let feedback = [2.0 * libm::cos(angle), alpha - 1.0].map(|it| (it / (1.0 + alpha)) as f32);
        let random = (seed + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        Self { random, gain: gain as f32, feedback, outputs: [0.0; 2], inputs: [0.0; 2] }
    }

    fn add(&mut self, out: &mut [f32; STEP], ramp: Ramp) {
        ramp.add(out, || {
            self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let input = self.gain * (self.random >> 32) as i32 as f32;
            let older = input - self.inputs[1] + self.feedback[1] * self.outputs[1];
            let output = older + self.feedback[0] * self.outputs[0];
            self.inputs = [input, self.inputs[0]];
            self.outputs = [output, self.outputs[0]];
            output
        });
    }
}
