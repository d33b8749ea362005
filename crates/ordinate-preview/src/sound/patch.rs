//! The description of a built-in sound: a few layers, each a wave or a noise under an envelope.

use serde::Serialize;

/// A note's amplitude is its share of full velocity to this power.
pub(crate) const VELOCITY_CURVE: f64 = 1.5;

/// After this many time constants a decay is 65 dB down, and may stop.
const DECAYS_TO_SILENCE: f64 = 7.5;

/// The frequency of a pitch in semitones, where A4 is 69.
pub(crate) fn hertz(semitones: f64) -> f64 {
    440.0 * libm::exp2((semitones - 69.0) / 12.0)
}

/// One built-in sound.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Patch {
    pub(crate) layers: Vec<Layer>,
    /// The time constant, in seconds, of the fade once the note is damped.
    pub(crate) release: f64,
    /// How many times decays halve for each octave above middle C.
    pub(crate) tracking: f64,
    /// The depth, in semitones, of the vibrato that a held note grows.
    pub(crate) vibrato: f64,
}

impl Patch {
    pub(super) fn new(release: f64, layers: impl Into<Vec<Layer>>) -> Self {
        Self { layers: layers.into(), release, tracking: 0.0, vibrato: 0.0 }
    }

    pub(super) fn tracking(self, tracking: f64) -> Self {
        Self { tracking, ..self }
    }

    pub(super) fn vibrato(self, vibrato: f64) -> Self {
        Self { vibrato, ..self }
    }

    /// What decay times are multiplied by at `pitch`.
    pub(crate) fn decay_scale(&self, pitch: f64) -> f64 {
        libm::exp2(self.tracking * (60.0 - pitch) / 12.0)
    }

    /// The time constant of the slowest layer at `pitch`; infinite if one holds its level.
    pub(super) fn longest_decay(&self, pitch: f64) -> f64 {
        let decay = |layer: &Layer| if layer.sustain > 0.0 { f64::INFINITY } else { layer.decay };
        self.layers.iter().map(decay).fold(0.0, f64::max) * self.decay_scale(pitch)
    }

    /// The second from which a note that sounds from `start` until it is `damped` is too faint to hear.
    pub(crate) fn silent_from(&self, pitch: f64, start: f64, damped: f64) -> f64 {
        let decayed = start + DECAYS_TO_SILENCE * self.longest_decay(pitch);
        decayed.min(damped + DECAYS_TO_SILENCE * self.release)
    }
}

/// A part of a sound. Its level rises towards `gain`, then falls towards `sustain` times that.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Layer {
    #[serde(flatten)]
    pub(crate) source: Source,
    /// The root-mean-square level at full velocity.
    pub(crate) gain: f64,
    /// Added to the velocity curve, so that loud notes are brighter too.
    pub(crate) touch: f64,
    /// The distance above the note, or the pitch itself if `fixed`.
    pub(crate) semitones: f64,
    pub(crate) fixed: bool,
    /// The time constants, in seconds, of the rise and the fall.
    pub(crate) attack: f64,
    pub(crate) decay: f64,
    pub(crate) sustain: f64,
    /// The semitones that the pitch starts sharp, and the time constant in which it settles.
    pub(crate) sweep: f64,
    pub(crate) settle: f64,
}

/// What a layer is made of.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Source {
    /// Harmonics of the layer's pitch.
    Wave(Spectrum),
    /// A band of noise around the layer's pitch, with this ratio of centre to width.
    Noise(f64),
}

impl Layer {
    fn new(source: Source, gain: f64) -> Self {
        Self {
            source,
            gain,
            touch: 0.0,
            semitones: 0.0,
            fixed: false,
            attack: 0.0012,
            decay: 1.0,
            sustain: 1.0,
            sweep: 0.0,
            settle: 1.0,
        }
    }

    pub(super) fn wave(gain: f64, spectrum: Spectrum) -> Self {
        Self::new(Source::Wave(spectrum), gain)
    }

    pub(super) fn sine(gain: f64) -> Self {
        Self::wave(gain, Spectrum::listed(&[1.0]))
    }

    pub(super) fn noise(gain: f64, sharpness: f64) -> Self {
        Self::new(Source::Noise(sharpness), gain)
    }

    /// Sounds at `ratio` times the note's frequency.
    pub(super) fn times(self, ratio: f64) -> Self {
        Self { semitones: 12.0 * libm::log2(ratio), ..self }
    }

    pub(super) fn cents(self, cents: f64) -> Self {
        Self { semitones: cents / 100.0, ..self }
    }

    /// Sounds at `hertz` whatever the note.
    pub(super) fn at(self, hertz: f64) -> Self {
        Self { semitones: 69.0 + 12.0 * libm::log2(hertz / 440.0), fixed: true, ..self }
    }

    pub(super) fn touch(self, touch: f64) -> Self {
        Self { touch, ..self }
    }

    pub(super) fn rises(self, attack: f64) -> Self {
        Self { attack, ..self }
    }

    pub(super) fn dies(self, decay: f64) -> Self {
        self.falls(decay, 0.0)
    }

    pub(super) fn falls(self, decay: f64, sustain: f64) -> Self {
        Self { decay, sustain, ..self }
    }

    pub(super) fn sweeps(self, sweep: f64, settle: f64) -> Self {
        Self { sweep, settle, ..self }
    }
}

/// The strengths of a wave's harmonics. Its filters lie at fixed frequencies, as a body's do.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Spectrum {
    /// The first harmonics outright. If there are any, there are no others.
    listed: &'static [f64],
    /// Harmonic `k` has strength `k` to the minus this.
    slope: f64,
    /// The frequency above which harmonics fall a further 12 dB an octave.
    cutoff: f64,
    /// What even harmonics are multiplied by.
    even: f64,
    /// The share of a string's length at which it is plucked or struck, or 0.
    strike: f64,
    /// Resonances: centre and half-width in hertz, and added gain.
    formants: &'static [[f64; 3]],
}

impl Spectrum {
    pub(super) fn sloped(slope: f64, cutoff: f64) -> Self {
        Self { listed: &[], slope, cutoff, even: 1.0, strike: 0.0, formants: &[] }
    }

    pub(super) fn listed(listed: &'static [f64]) -> Self {
        Self { listed, ..Self::sloped(0.0, 1.0) }
    }

    pub(super) fn even(self, even: f64) -> Self {
        Self { even, ..self }
    }

    pub(super) fn struck_at(self, strike: f64) -> Self {
        Self { strike, ..self }
    }

    pub(super) fn formants(self, formants: &'static [[f64; 3]]) -> Self {
        Self { formants, ..self }
    }

    /// The strength of harmonic `number`, counted from 1, over `fundamental` hertz.
    pub(crate) fn strength(&self, number: usize, fundamental: f64) -> f64 {
        if !self.listed.is_empty() {
            return self.listed.get(number - 1).copied().unwrap_or(0.0);
        }
        let square = |x: f64| x * x;
        let (k, frequency) = (number as f64, number as f64 * fundamental);
        let resonance =
            |[centre, width, gain]: &[f64; 3]| gain / (1.0 + square((frequency - centre) / width));
        let body = 1.0 + self.formants.iter().map(resonance).sum::<f64>();
        let parity = if number.is_multiple_of(2) { self.even } else { 1.0 };
        let comb = libm::sin(std::f64::consts::PI * k * self.strike).abs();
        let comb = if self.strike > 0.0 { 0.15 + comb } else { 1.0 };
        libm::pow(k, -self.slope) * body * parity * comb / (1.0 + square(frequency / self.cutoff))
    }
}
