//! The built-in drum kit, on General MIDI's keys.

use super::patch::{Layer, Patch, hertz};

/// The open hi-hat, and the keys that close it.
pub(super) const OPEN_HAT: u8 = 46;
pub(super) const HAT_CLOSERS: [u8; 2] = [42, 44];

/// The time constant in which a closed hi-hat stops ringing.
const CHOKE: f64 = 0.012;

pub(super) fn patch(key: u8) -> Patch {
    let layers = match key {
        35 => kick(48.0),
        36 => kick(55.0),
        37 => block(1700.0, 0.012),
        38 => snare(185.0, 3200.0),
        39 => clap(),
        40 => snare(215.0, 4200.0),
        41 | 43 | 45 | 47 | 48 | 50 => skin(hertz(40.0 + 1.6 * f64::from(key - 41)), 0.16),
        42 => cymbal(0.4, 9000.0, 0.022),
        44 => cymbal(0.3, 7500.0, 0.03),
        OPEN_HAT => cymbal(0.33, 8500.0, 0.2),
        49 => cymbal(0.42, 5600.0, 0.55),
        57 => cymbal(0.42, 6400.0, 0.5),
        52 => cymbal(0.42, 3900.0, 0.35),
        55 => cymbal(0.38, 7400.0, 0.22),
        51 => ride(3150.0),
        59 => ride(3500.0),
        53 => metal(0.3, 1180.0, 0.35),
        54 => shaker(7800.0, 0.001, 0.07),
        56 => metal(0.7, 560.0, 0.07),
        58 => shaker(2600.0, 0.002, 0.25),
        60 => skin(400.0, 0.045),
        61 => skin(300.0, 0.055),
        62 => skin(330.0, 0.025),
        63 => skin(290.0, 0.08),
        64 => skin(200.0, 0.09),
        65 => snare(420.0, 2400.0),
        66 => snare(310.0, 2000.0),
        67 => metal(0.5, 900.0, 0.1),
        68 => metal(0.5, 670.0, 0.11),
        69 => shaker(6800.0, 0.008, 0.035),
        70 | 82 => shaker(8200.0, 0.004, 0.025),
        71 => whistle(2500.0, 0.0, 0.05),
        72 => whistle(2100.0, 0.0, 0.18),
        73 => shaker(3000.0, 0.004, 0.03),
        74 => shaker(2800.0, 0.02, 0.1),
        75 => block(2450.0, 0.022),
        76 => block(1050.0, 0.025),
        77 => block(780.0, 0.03),
        78 => whistle(700.0, -5.0, 0.05),
        79 => whistle(380.0, 6.0, 0.1),
        80 => metal(0.22, 4100.0, 0.04),
        81 => metal(0.22, 4100.0, 0.45),
        83 | 84 => shaker(9000.0, 0.003, 0.2),
        86 => skin(80.0, 0.06),
        87 => skin(72.0, 0.22),
        ..35 => skin(hertz(f64::from(key.max(12)) + 24.0), 0.05),
        _ => block(hertz(f64::from(key.min(108))), 0.02),
    };
    Patch::new(CHOKE, layers)
}

fn kick(pitch: f64) -> Vec<Layer> {
    vec![
        Layer::sine(1.7).at(pitch).sweeps(19.0, 0.022).dies(0.1),
        Layer::noise(0.22, 0.9).at(1800.0).dies(0.006).touch(0.6),
    ]
}

fn snare(pitch: f64, wires: f64) -> Vec<Layer> {
    vec![
        Layer::sine(0.9).at(pitch).sweeps(5.0, 0.012).dies(0.04),
        Layer::sine(0.4).at(pitch * 1.78).dies(0.028),
        Layer::noise(0.65, 0.7).at(wires).dies(0.055).touch(0.2),
    ]
}

fn clap() -> Vec<Layer> {
    vec![
        Layer::noise(0.6, 1.8).at(1100.0).dies(0.008),
        Layer::noise(0.8, 1.4).at(1400.0).rises(0.012).dies(0.045),
    ]
}

/// A tom, bongo or conga.
fn skin(pitch: f64, decay: f64) -> Vec<Layer> {
    vec![
        Layer::sine(1.2).at(pitch).sweeps(4.0, decay / 4.0).dies(decay),
        Layer::sine(0.35).at(pitch * 1.59).sweeps(4.0, decay / 4.0).dies(decay / 2.0).touch(0.4),
        Layer::noise(0.2, 1.0).at(pitch * 7.0).dies(0.01).touch(0.6),
    ]
}

fn cymbal(gain: f64, centre: f64, decay: f64) -> Vec<Layer> {
    vec![
        Layer::noise(gain, 1.8).at(centre * 1.2).dies(decay * 0.7),
        Layer::noise(gain * 0.5, 9.0).at(centre * 0.83).dies(decay),
        Layer::noise(gain * 0.3, 14.0).at(centre * 0.57).dies(decay),
    ]
}

fn ride(ping: f64) -> Vec<Layer> {
    [cymbal(0.13, 7800.0, 0.45), metal(0.1, ping, 0.25)].concat()
}

/// A cowbell, agogo or triangle.
fn metal(gain: f64, pitch: f64, decay: f64) -> Vec<Layer> {
    let mode = |(ratio, share): (f64, f64)| {
        Layer::sine(gain * share).at(pitch * ratio).dies(decay / ratio.sqrt())
    };
    [(1.0, 1.0), (1.506, 0.7), (2.63, 0.4), (3.42, 0.2)].map(mode).into()
}

fn block(pitch: f64, decay: f64) -> Vec<Layer> {
    vec![
        Layer::sine(0.95).at(pitch).dies(decay),
        Layer::noise(0.35, 3.0).at(pitch * 1.9).dies(decay / 3.0),
    ]
}

fn shaker(centre: f64, attack: f64, decay: f64) -> Vec<Layer> {
    vec![Layer::noise(0.42, 2.5).at(centre).rises(attack).dies(decay)]
}

fn whistle(pitch: f64, sweep: f64, decay: f64) -> Vec<Layer> {
    vec![Layer::sine(0.55).at(pitch).sweeps(sweep, decay).rises(0.006).dies(decay)]
}
