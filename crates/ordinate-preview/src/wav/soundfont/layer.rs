//! One sample of a note, with all that the zones and their modulators say of it.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_2;

use super::envelope::{Envelope, Oscillator, amplitude};
use super::file::Contents;
use super::generator::{self, *};
use super::modulator::Modulator;
use super::sample::Sample;
use super::zone::{Settings, Zones};

/// The most samples that one note layers.
const MAX_LAYERS: usize = 32;

/// The share of a zone's attenuation that is heard. So it was on the sound cards that fonts were
/// made for, and players have kept to it. It does not apply to modulators.
const ATTENUATION_SHARE: f64 = 0.4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Looping {
    Never,
    Always,
    WhileHeld,
}

#[derive(Debug)]
pub(super) struct Layer<'a> {
    pub(super) sample: &'a Sample,
    /// The points by which the sample's start and end, and its loop's, are moved.
    pub(super) offsets: [isize; 4],
    pub(super) looping: Looping,
    /// A later note with the same class stops it, unless that is 0.
    pub(super) exclusive_class: i16,
    /// How far above its recorded pitch it plays.
    pub(super) cents: f64,
    /// To the left and the right.
    pub(super) gains: [f64; 2],
    /// The filter, in cents above key 0 and in decibels.
    pub(super) cutoff: f64,
    pub(super) resonance: f64,
    pub(super) volume: Envelope,
    pub(super) sweep: Envelope,
    pub(super) lfo: Oscillator,
    pub(super) vibrato: Oscillator,
    /// The cents by which the sweep, the LFO and the vibrato move the pitch.
    pub(super) to_pitch: [f64; 3],
    /// The cents by which the sweep and the LFO move the cutoff.
    pub(super) to_cutoff: [f64; 2],
    /// The decibels by which the LFO moves the volume.
    pub(super) tremolo: f64,
}

impl<'a> Layer<'a> {
    /// The layers that `preset` has for a note.
    pub(super) fn all(font: &'a Contents, preset: &Zones, key: u8, velocity: u8) -> Vec<Self> {
        let pairs = preset.holding(key, velocity).take(MAX_LAYERS).flat_map(|(number, outer)| {
            let zones = font.instruments.get(number).map(|it| it.holding(key, velocity));
            zones.into_iter().flatten().map(move |(sample, inner)| (sample, outer, inner))
        });
        let layers = pairs.filter_map(|(sample, outer, inner)| {
            Some(Self::new(font.samples.get(sample)?.as_ref()?, outer, inner, key, velocity))
        });
        layers.take(MAX_LAYERS).collect()
    }

    fn new(sample: &'a Sample, preset: Settings, own: Settings, key: u8, velocity: u8) -> Self {
        let chosen = |number| own.get(number).unwrap_or(generator::default(number));
        let or = |number, given| u8::try_from(chosen(number)).map_or(given, |it| it.min(127));
        let (key, velocity) = (or(FIXED_KEY, key), or(FIXED_VELOCITY, velocity));

        let mut values: [f64; COUNT] = std::array::from_fn(|number| {
            let added = preset.get(number).filter(|_| generator::adds_up(number));
            f64::from(chosen(number)) + f64::from(added.unwrap_or(0))
        });
        values[ATTENUATION] *= ATTENUATION_SHARE;
        for (usual, zone) in [(Some(&Modulator::VELOCITY_TO_LEVEL), own), (None, preset)] {
            let all = usual.into_iter().chain(zone.modulators());
            for (route, modulator) in BTreeMap::from_iter(all.map(|it| (it.route, it))) {
                if let Some(value) = values.get_mut(usize::from(route.generator)) {
                    *value += modulator.value(key, velocity);
                }
            }
        }

        let offset =
            |fine: usize, coarse: usize| (values[fine] + 32_768.0 * values[coarse]) as isize;
        let keys_up = f64::from(key) - f64::from(or(ROOT_KEY, sample.root_key));
        let tuning = 100.0 * values[COARSE_TUNING] + values[FINE_TUNING] + f64::from(sample.cents);
        let resonance = (values[RESONANCE] / 10.0).clamp(0.0, 96.0);
        // Half of the resonance is taken from the rest of the sound.
        let level = amplitude(-values[ATTENUATION].max(0.0) / 10.0 - resonance / 2.0);
        let (right, left) = libm::sincos(FRAC_PI_2 * (values[PAN] / 1000.0 + 0.5).clamp(0.0, 1.0));
        Self {
            sample,
            offsets: [
                offset(START, COARSE_START),
                offset(END, COARSE_END),
                offset(LOOP_START, COARSE_LOOP_START),
                offset(LOOP_END, COARSE_LOOP_END),
            ],
            looping: match chosen(LOOP_MODE) & 3 {
                1 => Looping::Always,
                3 => Looping::WhileHeld,
                _ => Looping::Never,
            },
            exclusive_class: chosen(EXCLUSIVE_CLASS),
            cents: keys_up * values[CENTS_A_KEY] + tuning,
            gains: [left * level, right * level],
            cutoff: values[CUTOFF],
            resonance,
            volume: Envelope::new(&values[VOLUME..], key, true),
            sweep: Envelope::new(&values[SWEEP..], key, false),
            lfo: Oscillator::new(&values[LFO..]),
            vibrato: Oscillator::new(&values[VIBRATO..]),
            to_pitch: [SWEEP_TO_PITCH, LFO_TO_PITCH, VIBRATO_TO_PITCH].map(|it| values[it]),
            to_cutoff: [SWEEP_TO_CUTOFF, LFO_TO_CUTOFF].map(|it| values[it]),
            tremolo: (values[LFO_TO_VOLUME] / 10.0).clamp(-96.0, 96.0),
        }
    }
}
