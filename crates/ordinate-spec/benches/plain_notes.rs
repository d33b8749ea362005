//! A score of plain notes written as a spec, read, and rendered, at two sizes.

use std::path::Path;

use divan::Bencher;
use ordinate_score::{Note, Part, Pitch, Score};
use ordinate_time::{Ratio, r};

const SIZES: [usize; 2] = [100_000, 1_000_000];

fn main() {
    divan::main();
}

fn score(notes: usize) -> Score {
    let mut part = Part::new("Voice");
    let mut onset = Ratio::ZERO;
    for index in 0..notes {
        let duration = r(1, [16, 8, 12, 4, 16][index % 5]);
        let note = Note::new(onset, duration, Pitch::from_key(36 + (index * 7 % 48) as u8));
        part.push(note.and_then(|note| note.with_velocity(30 + (index % 90) as u8)).unwrap())
            .unwrap();
        onset += duration;
    }
    Score::new("Plain notes").with_part(part).unwrap()
}

fn spec(notes: usize) -> Vec<u8> {
    let mut spec = Vec::new();
    ordinate_spec::write(&score(notes), &mut spec).unwrap();
    spec
}

#[divan::bench(args = SIZES, sample_count = 3)]
fn write(bencher: Bencher, notes: usize) {
    let score = score(notes);
    bencher.bench(|| ordinate_spec::write(&score, &mut std::io::sink()).unwrap());
}

#[divan::bench(args = SIZES, sample_count = 3)]
fn read(bencher: Bencher, notes: usize) {
    let spec = spec(notes);
    bencher.bench(|| ordinate_spec::read("notes.xml", &spec, Path::new("")).unwrap());
}

#[divan::bench(args = SIZES, sample_count = 3)]
fn render(bencher: Bencher, notes: usize) {
    let piece = ordinate_spec::read("notes.xml", &spec(notes), Path::new("")).unwrap();
    bencher.bench(|| piece.render().unwrap());
}
