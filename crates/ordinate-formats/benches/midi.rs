//! Writing and reading MIDI, at two sizes and in several textures.

use divan::Bencher;
use divan::counter::ItemsCount;
use ordinate_formats::midi;
use ordinate_report::Result;
use ordinate_score::{Instrument, Note, Part, Pitch, Score};
use ordinate_time::{Contour, Curve, Ratio, Segment, Tempo, r};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

const SIZES: [usize; 2] = [100_000, 1_000_000];
const VOICES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Texture {
    Lines,
    Chords,
    Gated,
    TempoCurve,
    Microtones,
    Drums,
}

const TEXTURES: [Texture; 6] = [
    Texture::Lines,
    Texture::Chords,
    Texture::Gated,
    Texture::TempoCurve,
    Texture::Microtones,
    Texture::Drums,
];

fn part(voice: usize, count: usize, texture: Texture) -> Result<Part> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(voice as u64);
    let (mut notes, mut onset) = (Vec::with_capacity(count), Ratio::ZERO);
    while notes.len() < count {
        let bits = random.next_u64();
        let duration = [r(1, 16), r(1, 8), r(1, 12), r(1, 4)][bits as usize % 4];
        let key = (36 + 12 * voice as u64 + (bits >> 8) % 12) as f64;
        let note = |semitones| Note::new(onset, duration, Pitch::new(semitones)?);
        match texture {
            Texture::Chords => notes.extend([note(key)?, note(key + 4.0)?, note(key + 7.0)?]),
            Texture::Gated => notes.push(note(key)?.with_gate(r(4, 5))?),
            Texture::Microtones => notes.push(note(key + ((bits >> 16) % 6) as f64 / 6.0)?),
            _ => notes.push(note(key)?),
        }
        onset += duration;
    }
    let instrument =
        if texture == Texture::Drums { Instrument::DRUMS } else { Instrument::default() };
    Part::new(format!("Voice {voice}")).with_instrument(instrument).with_notes(notes)
}

fn score(count: usize, texture: Texture) -> Result<Score> {
    let mut score = Score::new("Benchmark");
    for voice in 0..VOICES {
        score.add_part(part(voice, count / VOICES, texture)?)?;
    }
    if texture == Texture::TempoCurve {
        let rise = Segment::new(0, score.length(), 60.0, 180.0)?.with_curve(Curve::Exponential)?;
        score = score.with_tempo(Tempo::new(Contour::from_segments([rise])?, r(1, 4))?);
    }
    Ok(score)
}

#[divan::bench(consts = SIZES, args = TEXTURES, sample_count = 10)]
fn write<const NOTES: usize>(bencher: Bencher, texture: Texture) {
    let score = score(NOTES, texture).unwrap();
    let write = || midi::write(&score, None, &mut std::io::sink()).unwrap();
    bencher.counter(ItemsCount::new(NOTES)).bench(write);
}

#[divan::bench(consts = SIZES, args = [Texture::Lines, Texture::Microtones], sample_count = 5)]
fn read<const NOTES: usize>(bencher: Bencher, texture: Texture) {
    let mut bytes = Vec::new();
    midi::write(&score(NOTES, texture).unwrap(), None, &mut bytes).unwrap();
    bencher.counter(ItemsCount::new(NOTES)).bench(|| midi::read(&bytes, None).unwrap());
}

fn main() {
    divan::main();
}
