//! The numbers of the settings that a zone can make, which the specification calls generators.

pub(super) const START: usize = 0;
pub(super) const END: usize = 1;
pub(super) const LOOP_START: usize = 2;
pub(super) const LOOP_END: usize = 3;
pub(super) const COARSE_START: usize = 4;
pub(super) const LFO_TO_PITCH: usize = 5;
pub(super) const VIBRATO_TO_PITCH: usize = 6;
pub(super) const SWEEP_TO_PITCH: usize = 7;
pub(super) const CUTOFF: usize = 8;
pub(super) const RESONANCE: usize = 9;
pub(super) const LFO_TO_CUTOFF: usize = 10;
pub(super) const SWEEP_TO_CUTOFF: usize = 11;
pub(super) const COARSE_END: usize = 12;
pub(super) const LFO_TO_VOLUME: usize = 13;
pub(super) const PAN: usize = 17;
/// The first of two each: delay and frequency.
pub(super) const LFO: usize = 21;
pub(super) const VIBRATO: usize = 23;
/// The first of eight each: delay, attack, hold, decay, sustain, release, and how the key changes
/// the hold and the decay. The sweep is the specification's modulation envelope.
pub(super) const SWEEP: usize = 25;
pub(super) const VOLUME: usize = 33;
pub(super) const INSTRUMENT: usize = 41;
pub(super) const KEYS: usize = 43;
pub(super) const VELOCITIES: usize = 44;
pub(super) const COARSE_LOOP_START: usize = 45;
pub(super) const FIXED_KEY: usize = 46;
pub(super) const FIXED_VELOCITY: usize = 47;
pub(super) const ATTENUATION: usize = 48;
pub(super) const COARSE_LOOP_END: usize = 50;
pub(super) const COARSE_TUNING: usize = 51;
pub(super) const FINE_TUNING: usize = 52;
pub(super) const SAMPLE: usize = 53;
pub(super) const LOOP_MODE: usize = 54;
pub(super) const CENTS_A_KEY: usize = 56;
pub(super) const EXCLUSIVE_CLASS: usize = 57;
pub(super) const ROOT_KEY: usize = 58;
pub(super) const COUNT: usize = 59;

/// The time, in 1200ths of a doubling from one second, that stands for none at all.
pub(super) const AT_ONCE: i16 = -12_000;

/// The cutoff, in cents above key 0, at which the filter is open.
pub(super) const OPEN: i16 = 13_500;

/// What an instrument has where it sets nothing.
pub(super) fn default(generator: usize) -> i16 {
    let is_time = |envelope| matches!(generator.checked_sub(envelope), Some(0..=3 | 5));
    match generator {
        CUTOFF => OPEN,
        CENTS_A_KEY => 100,
        FIXED_KEY | FIXED_VELOCITY | ROOT_KEY => -1,
        LFO | VIBRATO => AT_ONCE,
        _ if is_time(SWEEP) || is_time(VOLUME) => AT_ONCE,
        _ => 0,
    }
}

/// Whether a preset's value is added to the instrument's. The others are the instrument's alone.
pub(super) fn adds_up(generator: usize) -> bool {
    let places = [START, END, LOOP_START, LOOP_END];
    let coarse_places = [COARSE_START, COARSE_END, COARSE_LOOP_START, COARSE_LOOP_END];
    let choices = [FIXED_KEY, FIXED_VELOCITY, LOOP_MODE, EXCLUSIVE_CLASS, ROOT_KEY];
    ![&places[..], &coarse_places, &choices].iter().any(|group| group.contains(&generator))
}
