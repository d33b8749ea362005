//! One cycle of each layer's wave, for each few semitones, holding no harmonic that would alias.

use std::f64::consts::{SQRT_2, TAU};
use std::sync::{LazyLock, OnceLock};

use crate::sound::{PATCHES, Spectrum, hertz};

const SIZE_BITS: u32 = 11;
const SIZE: usize = 1 << SIZE_BITS;
const FRACTION_BITS: u32 = u32::BITS - SIZE_BITS;

/// With few harmonics for the table's size, reading between its points adds little noise.
const MAX_HARMONICS: usize = 128;
const HIGHEST_HERTZ: f64 = 20_000.0;

/// One table serves this many semitones. The last zone is beyond hearing, and so is silent.
const ZONE_SEMITONES: f64 = 3.0;
const ZONES: usize = 47;

/// The tables of one layer, each made when it is first played.
pub(super) struct Tables([OnceLock<Box<Table>>; ZONES]);

/// By patch, then layer.
static TABLES: LazyLock<Vec<Vec<Tables>>> = LazyLock::new(|| {
    let unmade = |_| Tables([const { OnceLock::new() }; ZONES]);
    PATCHES.iter().map(|patch| patch.layers.iter().map(unmade).collect()).collect()
});

static SINE: LazyLock<Vec<f32>> = LazyLock::new(|| {
    (0..SIZE).map(|index| libm::sin(TAU * index as f64 / SIZE as f64) as f32).collect()
});

impl Tables {
    pub(super) fn of(patch: u8, layer: usize) -> &'static Self {
        &TABLES[usize::from(patch)][layer]
    }

    /// The table for a wave of `spectrum` at `pitch`.
    pub(super) fn at(&self, spectrum: &Spectrum, pitch: f64) -> &Table {
        let zone = ((pitch / ZONE_SEMITONES) as usize).min(ZONES - 1);
        self.0[zone].get_or_init(|| Table::new(spectrum, zone))
    }
}

/// Each point of a cycle, with the rise to the next. Its root-mean-square is 1, unless it is silent.
pub(super) struct Table([[f32; 2]; SIZE]);

impl Table {
    fn new(spectrum: &Spectrum, zone: usize) -> Box<Self> {
        let bottom = zone as f64 * ZONE_SEMITONES;
        let (middle, top) = (hertz(bottom + ZONE_SEMITONES / 2.0), hertz(bottom + ZONE_SEMITONES));
        let count = ((HIGHEST_HERTZ / top) as usize).min(MAX_HARMONICS);
        let strengths: Vec<f64> = (1..=count).map(|k| spectrum.strength(k, middle)).collect();
        let norm = strengths.iter().map(|strength| strength * strength).sum::<f64>().sqrt();
        let (mut cycle, sine) = ([0.0_f32; SIZE], SINE.as_slice());
        for (k, strength) in (1..).zip(strengths).filter(|&(_, strength)| strength > 0.0) {
            let amplitude = (SQRT_2 * strength / norm) as f32;
            // Phases that grow with the square of the harmonic spread a cycle's energy: no spike.
            let phase = (k * k - 1) * SIZE / 29;
            for (index, point) in cycle.iter_mut().enumerate() {
                *point += amplitude * sine[(k * index + phase) % SIZE];
            }
        }
        let point = |index: usize| [cycle[index], cycle[(index + 1) % SIZE] - cycle[index]];
        Box::new(Self(std::array::from_fn(point)))
    }

    /// The wave at `phase`, where the whole range of the integer is one cycle.
    #[inline]
    pub(super) fn read(&self, phase: u32) -> f32 {
        let [point, rise] = self.0[(phase >> FRACTION_BITS) as usize];
        let fraction = (phase & ((1 << FRACTION_BITS) - 1)) as f32 / (1 << FRACTION_BITS) as f32;
        point + rise * fraction
    }
}
