//! Loads a tune, finds its key, and writes three variations on it: in figures, in the other mode
//! over a drone, and in canon.
//!
//! `cargo run --example variations [TUNE]`, where a tune is a MusicXML or MIDI file.

use ordinate::prelude::*;
use ordinate::{Error, Result};

pub(crate) const TUNE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tune.musicxml");

fn main() -> Result<()> {
    let score = compose(&std::env::args().nth(1).unwrap_or(TUNE.into()))?;
    println!("the tune is in {}", score.keys()[0].1);
    score.save("variations.musicxml")
}

pub(crate) fn compose(file: &str) -> Result<Score> {
    let mut theme = load_score(file)?;
    let key = theme.estimated_key().ok_or(Error::new("the tune has no pitches"))?;
    theme.add_key(0, key)?;

    let mut all = theme.clone();
    let variations = [
        ("Figures", figures(&theme)?),
        ("Other mode", other_mode(&theme, key)?),
        ("Canon", canon(&theme)?),
    ];
    for (name, mut variation) in variations {
        variation.add_marker(0, name)?;
        all = all.then(variation)?;
    }
    Ok(all)
}

/// Each note of the first part becomes a triplet around its lower neighbour.
fn figures(theme: &Score) -> Result<Score> {
    let tune = &theme.parts()[0];
    let mut figured = tune.retain_notes(|_| false);
    for note in tune.notes() {
        let third = note.duration() / 3;
        for (step, pitch) in (0..).zip([note.pitch(), note.pitch() - 1, note.pitch()]) {
            let onset = note.onset() + third * step;
            figured.push(Note::new(onset, third, pitch)?.with_slur(step < 2))?;
        }
    }
    let mut variation = theme.clone();
    variation.replace_part(tune.name(), figured)?;
    Ok(variation)
}

/// The third and sixth change between major and minor, softly, over the tonic.
fn other_mode(theme: &Score, key: Key) -> Result<Score> {
    let (mode, degrees, change) =
        if key.is_minor() { ("major", [3, 8], "A1") } else { ("minor", [4, 9], "-A1") };
    let tonic: Pitch = format!("{}3", key.tonic()).parse()?;
    let change: ordinate::theory::Interval = change.parse()?;
    let mut variation = theme.map_notes(|note| {
        let moves = degrees.contains(&(note.pitch().key() - tonic.key()).rem_euclid(12));
        note.with_pitch(if moves { note.pitch() + change } else { note.pitch() })?.with_velocity(P)
    })?;
    variation.add_key(0, format!("{} {mode}", key.tonic()).parse()?)?;
    variation.overlay(bassoon(vec![Note::new(0, theme.length(), tonic)?.with_velocity(PP)?])?)
}

/// The tune, short and dry, over its own first half an octave lower and twice as slow.
fn canon(theme: &Score) -> Result<Score> {
    let slow = theme.parts()[0].slice(0, theme.length() / 2)?.stretched(2)?.transposed(-12)?;
    let dry = theme.map_notes(|note| Ok(note.with_marks(Mark::Staccato)))?;
    dry.overlay(bassoon(slow.notes().to_vec())?)
}

fn bassoon(notes: Vec<Note>) -> Result<Score> {
    Score::new("")
        .with_part(Part::new("Bassoon").with_instrument("bassoon".parse()?).with_notes(notes)?)
}
