//! Writes scores and reads the MusicXML back with a reader that shares no code with the writer.

mod dynamics;
mod instruments;
mod lengths;
mod lilypond;
mod limits;
mod marks;
mod parts;
mod pitches;
mod properties;
mod reader;
mod rhythms;
mod signs;
mod staves;

use ordinate_score::{Note, Part, Pitch, Score};
use ordinate_time::{Contour, Meters, Ratio, Segment};

fn ratio(text: &str) -> Ratio {
    text.parse().unwrap()
}

/// Notes in a row: `1/4` is a C5, `r:1/4` a rest, `E4,G4:1/4` a chord, and `@1/2` a new time.
fn notes(text: &str) -> Vec<Note> {
    let (mut notes, mut onset) = (Vec::new(), Ratio::ZERO);
    for word in text.split_whitespace() {
        if let Some(time) = word.strip_prefix('@') {
            onset = ratio(time);
            continue;
        }
        let (pitches, duration) = word.split_once(':').unwrap_or(("C5", word));
        for pitch in pitches.split(',').filter(|&pitch| pitch != "r") {
            notes.push(Note::new(onset, ratio(duration), pitch.parse::<Pitch>().unwrap()).unwrap());
        }
        onset += ratio(duration);
    }
    notes
}

fn part(instrument: &str, notes: Vec<Note>) -> Part {
    Part::new(instrument).with_instrument(instrument.parse().unwrap()).with_notes(notes).unwrap()
}

fn solo(instrument: &str, text: &str) -> Score {
    score_of(part(instrument, notes(text)))
}

/// As [`solo`], with each note changed, given its index.
fn changed(instrument: &str, text: &str, change: impl Fn(usize, Note) -> Note) -> Score {
    let notes = notes(text).into_iter().enumerate().map(|(index, note)| change(index, note));
    score_of(part(instrument, notes.collect()))
}

/// A score of the first instrument, whose notes are each for the one beside them.
fn doubling(stretches: &[(&str, &str)]) -> Score {
    let own = |&(name, text): &(&str, &str)| {
        let instrument = Some(name.parse().unwrap()).filter(|_| name != stretches[0].0);
        notes(text).into_iter().map(move |note| note.with_instrument(instrument))
    };
    score_of(part(stretches[0].0, stretches.iter().flat_map(own).collect()))
}

fn in_key(mut score: Score, key: &str) -> Score {
    score.add_key(0, key.parse().unwrap()).unwrap();
    score
}

/// Straight lines through the points.
fn contour(points: &[(i32, f64)]) -> Contour<f64> {
    let segment =
        |two: &[(i32, f64)]| Segment::new(two[0].0, two[1].0, two[0].1, two[1].1).unwrap();
    Contour::from_segments(points.windows(2).map(segment)).unwrap()
}

fn score_of(part: Part) -> Score {
    Score::new("Test").with_part(part).unwrap()
}

/// A meter, and after a space its pickup if it has one.
fn meters(text: &str) -> Meters {
    let (meter, pickup) = text.split_once(' ').unwrap_or((text, "0"));
    Meters::new(meter.parse().unwrap(), Some(ratio(pickup))).unwrap()
}

/// A seeded source of numbers: SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}
