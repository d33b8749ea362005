//! The built-in pitched sounds, and which of them plays each General MIDI program.

use super::patch::{Layer, Patch, Spectrum};

/// A sound's maker, and the programs that it plays, counted from 0.
type Entry = (fn() -> Patch, &'static [std::ops::RangeInclusive<u8>]);

const SOUNDS: [Entry; 20] = [
    (piano, &[0..=3]),
    (electric_piano, &[4..=5]),
    (harpsichord, &[6..=7, 15..=15, 104..=106]),
    (bell, &[8..=10, 14..=14, 98..=98, 112..=112]),
    (vibraphone, &[11..=11, 114..=114]),
    (marimba, &[12..=13, 108..=108, 113..=113, 115..=115]),
    (kettledrum, &[47..=47, 116..=118]),
    (organ, &[16..=20]),
    (guitar, &[24..=31, 107..=107]),
    (bass, &[32..=39]),
    (harp, &[45..=46]),
    (bowed, &[40..=43, 110..=110]),
    (ensemble, &[44..=44, 48..=51, 55..=55]),
    (choir, &[52..=54, 85..=85, 91..=91]),
    (brass, &[56..=63]),
    (reed, &[21..=23, 64..=70, 109..=109, 111..=111]),
    (clarinet, &[71..=71]),
    (flute, &[72..=79]),
    (lead, &[80..=84, 86..=87]),
    (pad, &[88..=90, 92..=97, 99..=103, 119..=127]),
];

/// How many pitched sounds there are.
pub(super) const COUNT: u8 = SOUNDS.len() as u8;

/// The number of the sound for each program.
const NUMBERS: [u8; 128] = {
    let mut numbers = [COUNT; 128];
    let mut number = 0;
    while number < COUNT {
        let mut ranges = SOUNDS[number as usize].1;
        while let [range, rest @ ..] = ranges {
            let mut program = *range.start();
            while program <= *range.end() {
                numbers[program as usize] = number;
                program += 1;
            }
            ranges = rest;
        }
        number += 1;
    }
    numbers
};

pub(super) fn patches() -> impl Iterator<Item = Patch> {
    SOUNDS.iter().map(|(make, _)| make())
}

pub(super) fn number(program: u8) -> u8 {
    NUMBERS[usize::from(program)]
}

fn piano() -> Patch {
    let string = |slope, cutoff| Spectrum::sloped(slope, cutoff).struck_at(0.125);
    let layers = [
        Layer::wave(0.45, string(1.5, 900.0)).dies(1.7).cents(-0.5),
        Layer::wave(0.55, string(1.3, 1700.0)).dies(0.55).cents(0.7).touch(0.2),
        Layer::wave(0.5, string(0.8, 3200.0)).dies(0.18).touch(1.2),
        Layer::noise(0.1, 1.2).at(420.0).dies(0.012).touch(0.3),
    ];
    Patch::new(0.045, layers).tracking(0.55)
}

fn electric_piano() -> Patch {
    let layers = [
        Layer::wave(0.85, Spectrum::listed(&[1.0, 0.12, 0.03])).rises(0.0015).dies(1.3),
        Layer::wave(0.45, Spectrum::listed(&[0.4, 1.0, 0.5, 0.3, 0.12])).dies(0.35).touch(1.4),
        Layer::sine(0.12).times(14.0).dies(0.04).touch(0.6),
    ];
    Patch::new(0.04, layers).tracking(0.45)
}

fn harpsichord() -> Patch {
    let string = |slope, cutoff| Spectrum::sloped(slope, cutoff).struck_at(0.09);
    let layers = [
        Layer::wave(0.5, string(1.3, 3000.0)).dies(0.9),
        Layer::wave(0.55, string(0.7, 6500.0)).dies(0.28),
        Layer::noise(0.07, 1.5).at(3200.0).dies(0.006),
    ];
    Patch::new(0.03, layers).tracking(0.45)
}

/// The modes of a free metal bar.
fn bell() -> Patch {
    let layers = [
        Layer::sine(0.9).dies(1.2),
        Layer::sine(0.32).times(2.756).dies(0.45).touch(0.4),
        Layer::sine(0.2).times(5.404).dies(0.18).touch(0.8),
        Layer::sine(0.12).times(8.933).dies(0.07).touch(1.0),
    ];
    Patch::new(0.3, layers).tracking(0.3)
}

fn vibraphone() -> Patch {
    let layers = [
        Layer::sine(0.95).rises(0.0012).dies(1.5),
        Layer::sine(0.3).times(4.0).dies(0.35).touch(0.7),
        Layer::sine(0.09).times(10.0).dies(0.06).touch(1.0),
    ];
    Patch::new(0.12, layers).tracking(0.35)
}

fn marimba() -> Patch {
    let layers = [
        Layer::sine(1.35).dies(0.26),
        Layer::sine(0.5).times(3.98).dies(0.06).touch(0.6),
        Layer::sine(0.18).times(9.6).dies(0.018).touch(1.0),
        Layer::noise(0.1, 1.5).at(900.0).dies(0.006),
    ];
    Patch::new(0.2, layers).tracking(0.6)
}

fn kettledrum() -> Patch {
    let layers = [
        Layer::sine(1.1).rises(0.002).dies(0.45),
        Layer::sine(0.5).times(1.5).dies(0.35).touch(0.3),
        Layer::sine(0.3).times(1.98).dies(0.25).touch(0.6),
        Layer::noise(0.5, 0.9).times(1.6).dies(0.035).touch(0.5),
    ];
    Patch::new(0.35, layers).tracking(0.3)
}

fn organ() -> Patch {
    const RANKS: &[f64] =
        &[1.0, 0.75, 0.35, 0.5, 0.04, 0.2, 0.0, 0.24, 0.0, 0.03, 0.0, 0.08, 0.0, 0.0, 0.0, 0.06];
    let layers = [
        Layer::wave(0.62, Spectrum::listed(RANKS)).rises(0.005),
        Layer::noise(0.08, 7.0).times(3.0).rises(0.003).dies(0.03),
    ];
    Patch::new(0.022, layers)
}

fn guitar() -> Patch {
    const BODY: &[[f64; 3]] = &[[200.0, 60.0, 0.8], [2600.0, 900.0, 0.8]];
    let string = |slope, cutoff| Spectrum::sloped(slope, cutoff).struck_at(0.2).formants(BODY);
    let layers = [
        Layer::wave(0.65, string(1.9, 1300.0)).dies(0.6),
        Layer::wave(0.5, string(1.2, 2800.0)).dies(0.17).touch(0.4),
        Layer::wave(0.5, string(0.5, 5000.0)).dies(0.04).touch(0.8),
    ];
    Patch::new(0.04, layers).tracking(0.4)
}

fn bass() -> Patch {
    let string = |slope, cutoff| Spectrum::sloped(slope, cutoff).struck_at(0.18);
    let layers = [
        Layer::wave(0.85, string(1.6, 420.0)).rises(0.002).dies(0.7),
        Layer::wave(0.55, string(1.0, 1200.0)).rises(0.0015).dies(0.1).touch(0.8),
    ];
    Patch::new(0.028, layers).tracking(0.3)
}

fn harp() -> Patch {
    let string = |slope, cutoff| Spectrum::sloped(slope, cutoff).struck_at(0.4);
    let layers = [
        Layer::wave(0.8, string(2.2, 1400.0)).rises(0.0015).dies(0.55),
        Layer::wave(0.6, string(1.1, 3000.0)).dies(0.09).touch(0.7),
    ];
    Patch::new(0.18, layers).tracking(0.5)
}

const FIDDLE_BODY: &[[f64; 3]] = &[[290.0, 70.0, 0.6], [480.0, 110.0, 0.9], [2500.0, 700.0, 1.5]];

fn bowed() -> Patch {
    let string = |slope, cutoff| Spectrum::sloped(slope, cutoff).formants(FIDDLE_BODY);
    let layers = [
        Layer::wave(0.42, string(1.3, 2000.0)).rises(0.022),
        Layer::wave(0.28, string(0.9, 3600.0)).rises(0.045).touch(0.8),
        Layer::noise(0.02, 1.2).at(2800.0).rises(0.008).falls(0.08, 0.3),
    ];
    Patch::new(0.05, layers).vibrato(0.08)
}

/// Players a little apart in pitch, evenly about the note.
fn section(gain: f64, spectrum: Spectrum, attack: f64, cents: f64) -> [Layer; 3] {
    let player = |share: f64| Layer::wave(gain * share, spectrum).rises(attack);
    [player(1.0), player(0.3).cents(cents), player(0.3).cents(-cents * 0.83)]
}

fn ensemble() -> Patch {
    let string = Spectrum::sloped(1.15, 2400.0).formants(FIDDLE_BODY);
    Patch::new(0.09, section(0.55, string, 0.04, 9.0)).vibrato(0.04)
}

fn choir() -> Patch {
    const AH: &[[f64; 3]] = &[[700.0, 110.0, 5.0], [1100.0, 120.0, 4.0], [2800.0, 220.0, 4.0]];
    let throat = Spectrum::sloped(1.7, 2200.0).formants(AH);
    Patch::new(0.07, section(0.58, throat, 0.035, 7.0)).vibrato(0.09)
}

fn brass() -> Patch {
    const BELL: &[[f64; 3]] = &[[1150.0, 550.0, 1.6]];
    let blare = Spectrum::sloped(0.45, 2100.0).formants(BELL);
    let layers = [
        Layer::wave(0.42, Spectrum::sloped(0.9, 850.0)).rises(0.01).falls(0.15, 0.85),
        Layer::wave(0.45, blare).rises(0.028).falls(0.2, 0.7).touch(1.3),
    ];
    Patch::new(0.03, layers).vibrato(0.02)
}

fn reed() -> Patch {
    const BORE: &[[f64; 3]] = &[[520.0, 120.0, 0.6], [1250.0, 190.0, 5.0], [3000.0, 400.0, 2.5]];
    let cone = |slope, cutoff| Spectrum::sloped(slope, cutoff).even(0.45).formants(BORE);
    let layers = [
        Layer::wave(0.46, cone(1.2, 1700.0)).rises(0.009),
        Layer::wave(0.22, cone(0.7, 2900.0)).rises(0.018).touch(1.0),
    ];
    Patch::new(0.025, layers).vibrato(0.04)
}

fn clarinet() -> Patch {
    let cylinder = |slope, cutoff, even| Spectrum::sloped(slope, cutoff).even(even);
    let layers = [
        Layer::wave(0.52, cylinder(1.1, 1500.0, 0.04)).rises(0.012),
        Layer::wave(0.22, cylinder(0.6, 2600.0, 0.15)).rises(0.022).touch(1.0),
        Layer::noise(0.006, 1.5).at(2200.0).rises(0.01),
    ];
    Patch::new(0.028, layers)
}

fn flute() -> Patch {
    let layers = [
        Layer::wave(0.62, Spectrum::sloped(2.6, 2400.0)).rises(0.014),
        Layer::wave(0.16, Spectrum::listed(&[0.3, 1.0, 0.5, 0.15, 0.06])).rises(0.03).touch(0.8),
        Layer::noise(0.05, 3.5).times(2.0).rises(0.005).falls(0.05, 0.25),
    ];
    Patch::new(0.032, layers).vibrato(0.06)
}

fn lead() -> Patch {
    let layers = [
        Layer::wave(0.42, Spectrum::sloped(1.0, 2200.0).even(0.45)).rises(0.002),
        Layer::wave(0.32, Spectrum::sloped(0.8, 6000.0)).rises(0.002).falls(0.15, 0.4).touch(0.7),
    ];
    Patch::new(0.025, layers)
}

fn pad() -> Patch {
    Patch::new(0.2, section(0.6, Spectrum::sloped(1.2, 1100.0), 0.07, 8.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_program_has_exactly_one_sound() {
        for program in 0..128 {
            let ranges = SOUNDS.iter().flat_map(|(_, ranges)| *ranges);
            assert_eq!(ranges.filter(|range| range.contains(&program)).count(), 1, "{program}");
            assert!(SOUNDS[usize::from(number(program))].1.iter().any(|r| r.contains(&program)));
        }
    }
}
