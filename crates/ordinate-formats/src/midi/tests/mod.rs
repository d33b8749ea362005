//! Files are judged by what a synthesiser would play from them.

mod channels;
mod marks;
mod mpe;
mod random;
mod reading;
mod synth;
mod timing;

use ordinate_report::Warning;
use ordinate_score::{Control, Note, Part, Pitch, Score};
use ordinate_time::{Contour, Curve, Ratio, Segment};

use self::synth::Recording;

fn time(text: &str) -> Ratio {
    text.parse().unwrap()
}

fn note(onset: &str, duration: &str, pitch: f64) -> Note {
    Note::new(time(onset), time(duration), Pitch::new(pitch).unwrap()).unwrap()
}

/// `count` notes of `duration`, one after another, on two keys in turn.
fn run(count: i64, duration: Ratio) -> Vec<Note> {
    let note = |i| Note::new(duration * i, duration, Pitch::from_key(60 + (i % 2) as u8)).unwrap();
    (0..count).map(note).collect()
}

fn part(name: &str, instrument: &str, notes: impl IntoIterator<Item = Note>) -> Part {
    let part = Part::new(name).with_instrument(instrument.parse().unwrap());
    part.with_notes(notes.into_iter().collect()).unwrap()
}

fn score(parts: impl IntoIterator<Item = Part>) -> Score {
    parts.into_iter().fold(Score::new("Test"), |score, part| score.with_part(part).unwrap())
}

fn solo(notes: impl IntoIterator<Item = Note>) -> Score {
    score([part("Solo", "flute", notes)])
}

/// Segments as their ends, origins and goals, each from the end of the one before.
fn contour(curve: Curve, segments: &[(&str, f64, f64)]) -> Contour<f64> {
    let mut from = Ratio::ZERO;
    let segments = segments.iter().map(|&(to, origin, goal)| {
        let segment = Segment::new(std::mem::replace(&mut from, time(to)), time(to), origin, goal);
        segment.unwrap().with_curve(curve).unwrap()
    });
    Contour::from_segments(segments).unwrap()
}

fn controlled(mut part: Part, name: &str, contour: Contour<f64>) -> Part {
    part.add_control(Control::named(name, contour).unwrap()).unwrap();
    part
}

fn written(score: &Score, ppq: Option<u16>) -> (Vec<u8>, Vec<Warning>) {
    let mut bytes = Vec::new();
    let warnings = super::write(score, ppq, &mut bytes).unwrap();
    (bytes, warnings)
}

/// What is heard of a score that MIDI holds whole.
#[track_caller]
fn play(score: &Score) -> Recording {
    let (bytes, warnings) = written(score, None);
    assert_eq!(warnings, []);
    Recording::of(&bytes)
}

/// What is heard of a score that earns one warning, and that warning.
#[track_caller]
fn play_warned(score: &Score, ppq: Option<u16>) -> (Recording, String) {
    let (bytes, warnings) = written(score, ppq);
    assert_eq!(warnings.len(), 1, "{warnings:?}");
    (Recording::of(&bytes), warnings[0].to_string())
}

#[track_caller]
fn refusal(score: &Score, ppq: Option<u16>) -> String {
    let mut bytes = Vec::new();
    let error = super::write(score, ppq, &mut bytes).unwrap_err();
    assert!(bytes.is_empty());
    error.to_string()
}

#[track_caller]
fn assert_says(message: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(message.contains(phrase), "{message:?} does not say {phrase:?}");
    }
}
