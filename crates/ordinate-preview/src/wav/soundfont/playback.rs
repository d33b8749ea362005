//! One layer as it sounds: the sample at its pitch, through a filter, under an envelope.

use std::f64::consts::{FRAC_1_SQRT_2, PI};
use std::ops::Range;
use std::sync::Arc;

use super::envelope::{amplitude, hertz};
use super::generator::OPEN;
use super::layer::{Layer, Looping};
use super::sample::Point;
use crate::wav::{Frame, RATE, STEP};

/// The bits of a position that lie below a whole point.
const FRACTION: u32 = 32;

/// The most points that one frame moves by.
const MAX_STRIDE: f64 = 4096.0;

/// The seconds in which a layer fades when a note of its exclusive class stops it.
const CHOKE: f64 = 0.02;

const STEP_SECONDS: f64 = STEP as f64 / RATE;

pub(super) struct Playback<'a> {
    layer: Arc<Layer<'a>>,
    reader: Reader<'a>,
    filter: Filter,
    /// The cents for which the reader's stride was worked out.
    cents: f64,
    /// The level that the last step ended at.
    level: Option<f32>,
    /// The age at which another note stops it.
    choked: f64,
}

impl<'a> Playback<'a> {
    /// `None` if its sample cannot be decoded from `data`.
    pub(super) fn new(layer: &Arc<Layer<'a>>, data: &'a [u8], choked: f64) -> Option<Self> {
        let (points, place) = layer.sample.points(data)?;
        let places = [place.start, place.end, layer.sample.looped.start, layer.sample.looped.end];
        let [start, end, loop_start, loop_end] = std::array::from_fn(|index| {
            places[index].saturating_add_signed(layer.offsets[index]).min(points.len())
        });
        // A loop that has nothing in the sample is none.
        let looped = Some(loop_start.max(start.min(place.start))..loop_end.min(end.max(place.end)));
        let looped = looped.filter(|it| layer.looping != Looping::Never && !it.is_empty());
        let position = (start as u64) << FRACTION;
        let reader = Reader { points, start, end, looped, position, stride: 0 };
        let (layer, filter) = (Arc::clone(layer), Filter::default());
        Some(Self { layer, reader, filter, cents: f64::NAN, level: None, choked })
    }

    /// Adds the step that begins at `age` to `out`, `bend` cents above its key, and says whether
    /// more will follow. The key comes up at the age `held`.
    pub(super) fn add(&mut self, age: f64, held: f64, bend: f64, out: &mut [Frame; STEP]) -> bool {
        let layer = &*self.layer;
        let (middle, end) = (age + STEP_SECONDS / 2.0, age + STEP_SECONDS);
        if layer.volume.is_waiting(end) {
            return end < held;
        }
        let has_sweep = layer.to_pitch[0] != 0.0 || layer.to_cutoff[0] != 0.0;
        let sweep = has_sweep.then(|| layer.sweep.at(middle, held)).flatten().unwrap_or(0.0);
        let moves = [sweep, layer.lfo.at(middle), layer.vibrato.at(middle)];
        let moved = |depths: &[f64]| depths.iter().zip(moves).map(|(a, b)| a * b).sum::<f64>();

        let cents = layer.cents + bend + moved(&layer.to_pitch);
        if std::mem::replace(&mut self.cents, cents) != cents {
            let stride = f64::from(layer.sample.rate) / RATE * libm::exp2(cents / 1200.0);
            self.reader.stride = (stride.min(MAX_STRIDE) * (1_u64 << FRACTION) as f64) as u64;
        }
        if layer.looping == Looping::WhileHeld && middle > held {
            self.reader.looped = None;
        }
        let mut values = [0.0; STEP];
        let has_more = self.reader.fill(&mut values);
        self.filter.apply(layer.cutoff + moved(&layer.to_cutoff), layer.resonance, &mut values);

        let volume = layer.volume.at(end, held).filter(|_| end < self.choked + CHOKE);
        let tremolo = if layer.tremolo == 0.0 { 1.0 } else { amplitude(layer.tremolo * moves[1]) };
        let fade = (1.0 - (end - self.choked) / CHOKE).clamp(0.0, 1.0);
        let after = (volume.unwrap_or(0.0) * tremolo * fade) as f32;
        let first = || layer.volume.at(age, held).unwrap_or(0.0) as f32;
        let before = self.level.replace(after).unwrap_or_else(first);
        let gains = layer.gains.map(|gain| (gain / 32_768.0) as f32);
        let slope = (after - before) / STEP as f32;
        for ((frame, value), index) in out.iter_mut().zip(values).zip(0_i32..) {
            let value = value * (before + slope * index as f32);
            *frame = [frame[0] + value * gains[0], frame[1] + value * gains[1]];
        }
        has_more && volume.is_some()
    }
}

/// Reads a sample at any speed, along a cubic through the four nearest points.
struct Reader<'a> {
    points: &'a [Point],
    start: usize,
    end: usize,
    looped: Option<Range<usize>>,
    position: u64,
    stride: u64,
}

impl Reader<'_> {
    /// Says whether the sample goes on after `values`.
    fn fill(&mut self, values: &mut [f32; STEP]) -> bool {
        let index_of = |position: u64| (position >> FRACTION) as usize;
        let end = self.looped.as_ref().map_or(self.end, |looped| looped.end);
        let last = index_of(self.position + self.stride * STEP as u64);
        if index_of(self.position) > self.start && last + 2 < end {
            // The points are gathered first, so that several frames can be worked out at once.
            let (mut near, mut fractions) = ([[[0; 2]; 4]; STEP], [0; STEP]);
            for (near, fraction) in near.iter_mut().zip(&mut fractions) {
                near.copy_from_slice(&self.points[index_of(self.position) - 1..][..4]);
                *fraction = self.position as u32;
                self.position += self.stride;
            }
            *values = std::array::from_fn(|index| cubic(near[index], fractions[index]));
            return true;
        }
        for value in values {
            let whole = index_of(self.position);
            let index = self.within_loop(whole);
            self.position -= ((whole - index) as u64) << FRACTION;
            let near = [index.wrapping_sub(1), index, index + 1, index + 2].map(|index| {
                let index = if index == usize::MAX { index } else { self.within_loop(index) };
                if index < end { self.points[index] } else { [0; 2] }
            });
            *value = cubic(near, self.position as u32);
            self.position += self.stride;
        }
        self.looped.is_some() || index_of(self.position) < end
    }

    fn within_loop(&self, index: usize) -> usize {
        match &self.looped {
            Some(it) if index >= it.end => it.start + (index - it.start) % it.len(),
            _ => index,
        }
    }
}

/// The Catmull-Rom spline between the middle two of `points`, at `fraction` of the way.
fn cubic(points: [Point; 4], fraction: u32) -> f32 {
    let [a, b, c, d] = points.map(|point| f32::from(i16::from_le_bytes(point)));
    let x = (fraction >> 8) as i32 as f32 / (1 << 24) as f32;
    b + 0.5 * x * (c - a + x * (2.0 * a - 5.0 * b + 4.0 * c - d + x * (3.0 * (b - c) + d - a)))
}

/// A low-pass filter of two poles. As a state-variable filter it is stable however it is swept.
#[derive(Default)]
struct Filter {
    /// The cutoff that `terms` are for; 0 until it has first had something to do.
    cutoff: f64,
    terms: [f32; 3],
    state: [f32; 2],
}

impl Filter {
    fn apply(&mut self, cutoff: f64, resonance: f64, values: &mut [f32; STEP]) {
        let cutoff = cutoff.clamp(1500.0, f64::from(OPEN));
        if self.cutoff == 0.0 && cutoff == f64::from(OPEN) && resonance == 0.0 {
            self.state[1] = values[STEP - 1];
            return;
        }
        if std::mem::replace(&mut self.cutoff, cutoff) != cutoff {
            let turn = libm::tan(PI * hertz(cutoff) / RATE);
            let damping = 1.0 / (FRAC_1_SQRT_2 * amplitude(resonance));
            let scale = 1.0 / (1.0 + turn * (turn + damping));
            self.terms = [scale, turn * scale, turn * turn * scale].map(|term| term as f32);
        }
        let ([a, b, c], [mut band, mut low]) = (self.terms, self.state);
        for value in values {
            let gap = *value - low;
            let rise = b * band + c * gap;
            *value = low + rise;
            (band, low) = ((2.0 * a - 1.0) * band + 2.0 * b * gap, low + 2.0 * rise);
        }
        // Numbers that are nearly zero are very slow.
        self.state = [band, low].map(|it| if it.abs() < 1e-10 { 0.0 } else { it });
    }
}
