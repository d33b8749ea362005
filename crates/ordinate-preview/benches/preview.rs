//! How fast sound and pictures are made. For sound an item is one second of music, so items a
//! second is how many times faster than it plays. For pictures an item is a note.

use std::io;

use divan::Bencher;
use ordinate_preview::{html, svg, wav};
use ordinate_score::{Note, Part, Pitch, Score};
use ordinate_time::r;

fn main() {
    divan::main();
}

/// `notes` in all, shared among four voices that move in sixteenths, eighths and quarters.
fn quartet(notes: usize) -> Score {
    let voices = [("flute", 72, 8), ("violin", 62, 8), ("piano", 52, 16), ("cello", 38, 4)];
    let beats: i64 = voices.iter().map(|(_, _, division)| division).sum();
    let mut score = Score::new("Quartet");
    for (name, lowest, division) in voices {
        let note = |at: i64| {
            let pitch = Pitch::from_key((lowest + at * at % 19) as u8);
            Note::unchecked(r(at, division), r(1, division), pitch, (50 + at * 13 % 60) as u8)
        };
        let notes = (0..notes as i64 * division / beats).map(note).collect();
        let part = Part::new(name).with_instrument(name.parse().unwrap());
        score.add_part(part.with_notes(notes).unwrap()).unwrap();
    }
    score
}

#[divan::bench(args = [1080, 10_800], sample_count = 5)]
fn sound(bencher: Bencher, notes: usize) {
    let score = quartet(notes);
    let play = || wav::write(&score, &wav::WavOptions::new(), &mut io::sink()).unwrap();
    bencher.counter(score.seconds() as u64).bench(play);
}

#[divan::bench(args = [10_000, 100_000, 1_000_000], sample_count = 5)]
fn roll(bencher: Bencher, notes: usize) {
    let score = quartet(notes);
    bencher.counter(notes).bench(|| svg::write(&score, &mut io::sink()).unwrap());
}

#[divan::bench(args = [100_000, 1_000_000], sample_count = 5)]
fn page(bencher: Bencher, notes: usize) {
    let score = quartet(notes);
    bencher.counter(notes).bench(|| html::write(&score, &mut io::sink()).unwrap());
}
