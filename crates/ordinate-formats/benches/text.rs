//! The text formats at two sizes, ten times apart.

use std::io::sink;

use divan::Bencher;
use ordinate_formats::{csound, json, scala};
use ordinate_score::pitches::C4;
use ordinate_score::{Note, Part, Score};
use ordinate_time::r;

const NOTES: [i64; 2] = [100_000, 1_000_000];
const DEGREES: [i64; 2] = [10_000, 100_000];

fn main() {
    divan::main();
}

/// One voice of sixteenth-note triplets that wanders over three octaves.
fn score(notes: i64) -> Score {
    let notes = (0..notes).map(|k| Note::new(r(k, 24), r(1, 24), 48 + k * k % 37).unwrap());
    Score::new("Bench").with_part(Part::new("A").with_notes(notes.collect()).unwrap()).unwrap()
}

#[divan::bench(args = NOTES, sample_count = 5)]
fn write_json(bencher: Bencher, notes: i64) {
    let score = score(notes);
    bencher.bench(|| json::write(&score, &mut sink()).unwrap());
}

#[divan::bench(args = NOTES, sample_count = 5)]
fn read_json(bencher: Bencher, notes: i64) {
    let mut bytes = Vec::new();
    json::write(&score(notes), &mut bytes).unwrap();
    bencher.bench(|| json::read("bench.json", &bytes).unwrap());
}

#[divan::bench(args = NOTES, sample_count = 5)]
fn write_csound(bencher: Bencher, notes: i64) {
    let score = score(notes);
    bencher.bench(|| csound::write(&score, &mut sink()).unwrap());
}

#[divan::bench(args = DEGREES, sample_count = 5)]
fn read_scala(bencher: Bencher, degrees: i64) {
    let ratios = (1..=degrees).map(|k| format!("{}/{degrees}\n", degrees + k));
    let text = format!("Harmonics\n{degrees}\n{}", ratios.collect::<String>());
    bencher.bench(|| scala::read(("bench.scl", text.as_bytes()), None, C4).unwrap());
}
