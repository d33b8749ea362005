//! Measures a WAV file, which another crate decodes.

use std::f64::consts::TAU;
use std::ops::Range;

use ordinate_preview::wav::{self, WavOptions};
use ordinate_report::Warning;
use ordinate_score::Score;

pub(crate) const RATE: f64 = 44_100.0;

pub(crate) fn hertz(pitch: f64) -> f64 {
    440.0 * libm::exp2((pitch - 69.0) / 12.0)
}

pub(crate) fn decibels(ratio: f64) -> f64 {
    20.0 * libm::log10(ratio)
}

pub(crate) struct Recording {
    pub(crate) sides: [Vec<f64>; 2],
    pub(crate) warnings: Vec<Warning>,
}

impl Recording {
    pub(crate) fn of(score: &Score) -> Self {
        Self::with(score, &WavOptions::new())
    }

    pub(crate) fn with(score: &Score, options: &WavOptions) -> Self {
        let mut bytes = Vec::new();
        let warnings = wav::write(score, options, &mut bytes).unwrap();
        Self { warnings, ..Self::read(&bytes) }
    }

    pub(crate) fn read(bytes: &[u8]) -> Self {
        let reader = hound::WavReader::new(bytes).unwrap();
        let spec = reader.spec();
        assert_eq!((spec.channels, spec.sample_rate, spec.bits_per_sample), (2, 44_100, 16));
        assert_eq!(44 + 2 * reader.len() as usize, bytes.len());
        let samples: Vec<i16> = reader.into_samples().map(Result::unwrap).collect();
        let side = |side| samples.iter().skip(side).step_by(2).map(|&it| f64::from(it) / 32768.0);
        Self { sides: [side(0).collect(), side(1).collect()], warnings: Vec::new() }
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.sides[0].len() as f64 / RATE
    }

    fn slice(&self, side: usize, seconds: Range<f64>) -> &[f64] {
        &self.sides[side][(seconds.start * RATE) as usize..(seconds.end * RATE) as usize]
    }

    pub(crate) fn peak(&self) -> f64 {
        self.sides.iter().flatten().fold(0.0, |peak, sample| sample.abs().max(peak))
    }

    /// The root-mean-square of the left side.
    pub(crate) fn level(&self, seconds: Range<f64>) -> f64 {
        self.level_of(0, seconds)
    }

    pub(crate) fn level_of(&self, side: usize, seconds: Range<f64>) -> f64 {
        let samples = self.slice(side, seconds);
        (samples.iter().map(|it| it * it).sum::<f64>() / samples.len() as f64).sqrt()
    }

    /// A function that gives the amplitude at a frequency, seen through a Hann window.
    pub(crate) fn spectrum(&self, seconds: Range<f64>) -> impl Fn(f64) -> f64 + use<> {
        let samples = self.slice(0, seconds);
        let count = samples.len() as f64;
        let window =
            |(at, sample): (usize, &f64)| sample * (1.0 - libm::cos(TAU * at as f64 / count));
        let windowed: Vec<f64> = samples.iter().enumerate().map(window).collect();
        move |frequency| {
            // Goertzel's recurrence.
            let twice_cosine = 2.0 * libm::cos(TAU * frequency / RATE);
            let (a, b) =
                windowed.iter().fold((0.0, 0.0), |(a, b), x| (x + twice_cosine * a - b, a));
            2.0 * (a * a + b * b - twice_cosine * a * b).sqrt() / count
        }
    }

    /// The cents from `pitch` to the strongest frequency within 60 cents of it.
    pub(crate) fn cents_from(&self, pitch: f64, seconds: Range<f64>) -> f64 {
        let spectrum = self.spectrum(seconds);
        let candidates = (-120..=120).map(|halves| f64::from(halves) / 2.0);
        let measured = candidates.map(|cents| (cents, spectrum(hertz(pitch + cents / 100.0))));
        measured.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0
    }

    /// The second at which the sound first passes a fiftieth of its peak, within `seconds`.
    pub(crate) fn onset(&self, seconds: Range<f64>) -> f64 {
        let samples = self.slice(0, seconds.clone());
        let peak = samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
        seconds.start + samples.iter().position(|it| it.abs() > peak / 50.0).unwrap() as f64 / RATE
    }

    /// The greatest fourth difference, which a click makes large and a low tone leaves small.
    pub(crate) fn roughness(&self) -> f64 {
        let difference = |w: &[f64]| (w[0] - 4.0 * w[1] + 6.0 * w[2] - 4.0 * w[3] + w[4]).abs();
        self.sides[0].windows(5).map(difference).fold(0.0, f64::max)
    }
}
