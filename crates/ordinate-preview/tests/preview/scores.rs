//! Small scores to test with. At the default tempo a whole note lasts two seconds.

use ordinate_score::{Control, Note, Part, Pitch, Score};
use ordinate_time::{Contour, Ratio, Segment};

pub(crate) fn time(seconds: f64) -> Ratio {
    Ratio::simplest(seconds / 2.0).unwrap()
}

/// A note placed in seconds.
pub(crate) fn note(start: f64, length: f64, pitch: f64) -> Note {
    Note::new(time(start), time(length), Pitch::new(pitch).unwrap()).unwrap()
}

pub(crate) fn part(instrument: &str, notes: impl IntoIterator<Item = Note>) -> Part {
    let part = Part::new(instrument).with_instrument(instrument.parse().unwrap());
    part.with_notes(notes.into_iter().collect()).unwrap()
}

/// A score of `parts`, which it numbers.
pub(crate) fn score(parts: impl IntoIterator<Item = Part>) -> Score {
    let add = |score: Score, (index, part): (usize, Part)| {
        score.with_part(part.with_name(format!("Voice {index}"))).unwrap()
    };
    parts.into_iter().enumerate().fold(Score::new("Test"), add)
}

pub(crate) fn solo(instrument: &str, notes: impl IntoIterator<Item = Note>) -> Score {
    score([part(instrument, notes)])
}

/// Straight segments, each from a second, to a second, with an origin and a goal.
pub(crate) fn contour(segments: &[[f64; 4]]) -> Contour<f64> {
    let segment = |&[from, to, origin, goal]: &[f64; 4]| {
        Segment::new(time(from), time(to), origin, goal).unwrap()
    };
    Contour::from_segments(segments.iter().map(segment)).unwrap()
}

pub(crate) fn controlled(mut part: Part, name: &str, segments: &[[f64; 4]]) -> Score {
    part.add_control(Control::named(name, contour(segments)).unwrap()).unwrap();
    score([part])
}
