//! The time to write MusicXML, at two sizes: ten times the notes should cost ten times as much.

use divan::Bencher;
use divan::counter::ItemsCount;
use ordinate_score::{Note, Part, Pitch, Score};
use ordinate_time::{Ratio, r};

const SIZES: [usize; 2] = [10_000, 100_000];
const VOICES: usize = 4;

fn main() {
    divan::main();
}

/// Sixteenths, eighths, triplet eighths and quarters in any order, all written exactly.
#[divan::bench(args = SIZES, sample_count = 10)]
fn mixed_rhythms(bencher: Bencher, notes: usize) {
    let step = |draw: u64| r([3, 3, 3, 3, 6, 6, 6, 4, 4, 12][(draw % 10) as usize], 48);
    write(bencher, notes, |draw| (step(draw), step(draw)));
}

/// Overlapping notes on a grid of 1/1920, all quantised.
#[divan::bench(args = SIZES, sample_count = 10)]
fn cloud(bencher: Bencher, notes: usize) {
    write(bencher, notes, |draw| (r((draw % 400) as i64, 1920), r((draw % 997) as i64 + 60, 1920)));
}

/// Times a score whose steps and lengths are what `rhythm` makes of random numbers.
fn write(bencher: Bencher, notes: usize, rhythm: impl Fn(u64) -> (Ratio, Ratio)) {
    let mut state = 1_u64;
    let mut draw = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        state >> 33
    };
    let mut score = Score::new("Benchmark");
    for voice in 0..VOICES {
        let (mut part, mut onset) = (Part::new(format!("Voice {voice}")), Ratio::ZERO);
        for _ in 0..notes / VOICES {
            let (step, length) = rhythm(draw());
            let pitch = Pitch::from_key(36 + 12 * voice as u8 + (draw() % 13) as u8);
            part.push(Note::new(onset, length, pitch).unwrap()).unwrap();
            onset += step;
        }
        score.add_part(part).unwrap();
    }
    let write = || ordinate_notation::musicxml::write(&score, 15, &mut std::io::sink()).unwrap();
    bencher.counter(ItemsCount::new(notes)).bench(write);
}
